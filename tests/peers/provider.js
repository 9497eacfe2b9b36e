// A company's OpenID provider. Whoever types a name is the person with that address.
// Arguments: the port, and the portal's redirect URI.
import Provider from "oidc-provider";

const [port, redirectUri] = process.argv.slice(2);
const provider = new Provider(`http://localhost:${port}`, {
  clients: [{ client_id: "portal", client_secret: "a secret + 1", redirect_uris: [redirectUri] }],
  claims: { email: ["email", "email_verified"], profile: ["given_name"] },
  pkce: { required: () => true },
  findAccount: (_context, sub) => ({
    accountId: sub,
    claims: () => ({ sub, email: sub, email_verified: true, given_name: "Colleague" }),
  }),
});
// Its pages for development would load a font from the internet.
provider.use(async (context, next) => {
  await next();
  if (typeof context.body === "string") context.body = context.body.replace(/@import url\(.*?\);/g, "");
});
provider.listen(port, "127.0.0.1");
