"""Talking to a company's OpenID provider: the code flow with PKCE, with Authlib's parts.

Every request goes through `outbox.posting`, since an owner typed the address. What goes wrong is
raised as `ProviderError`, in words that the owner can act on. Call these outside a transaction.

Authlib is imported where it is used. It takes 13 MB, which a site with no such sign-in is spared.
"""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple, Self
from urllib.parse import quote

from pydantic import ValidationError

from portal.core import clock, lanes
from portal.core.db import release_connection
from portal.core.errors import Invalid, PortalError
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.text import NOTE_LENGTH, as_short_note, new_code
from portal.organisations.models import Provider
from portal.outbox import posting

_DISCOVERY = "/.well-known/openid-configuration"
_MOST_BYTES = 256 * 1024
_ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512"]
_CLOCKS_MAY_DIFFER_SECONDS = 120


class ProviderError(PortalError):
    """The provider cannot be reached, refuses, or says something that does not count."""

    code = "company_sign_in_failed"

    @classmethod
    def from_answer(cls, error: object, description: object = None) -> Self:
        """Return an OAuth error in words, followed by the provider's own."""
        known = {
            "invalid_client": _("The provider does not accept the client ID or its secret."),
            "access_denied": _("The person declined, or the provider does not let them use this."),
            "invalid_grant": _("The provider did not accept its own code. It may have expired."),
        }
        words = known.get(str(error), _("The provider refused the sign-in."))
        own = f"{error}: {description}" if description else str(error)
        return cls(f"{words} ({as_short_note(own, 300)})")


class Attempt(NamedTuple):
    """The secrets of one sign-in, which its browser keeps while it is with the provider."""

    state: str
    nonce: str
    verifier: str

    @classmethod
    def new(cls) -> Self:
        return cls(new_code(), new_code(), new_code() + new_code())


def discover(issuer: str, client_id: str, client_secret: str) -> Provider:
    """Ask an issuer for its endpoints. People also paste its discovery address, which will do."""
    base = issuer.removesuffix(_DISCOVERY).rstrip("/")
    document = _ask(base + _DISCOVERY)
    try:
        provider = Provider.model_validate(
            document | {"client_id": client_id, "client_secret": client_secret}
        )
    except ValidationError:
        raise ProviderError(_("%(url)s is no OpenID Connect issuer.", url=base)) from None
    # Or one company could claim to be another's issuer, and with that to be any of its people.
    if provider.issuer.rstrip("/") != base or len(provider.issuer) > NOTE_LENGTH:
        message = _(
            "The provider calls itself “%(name)s”. Give the issuer of your own organisation, "
            "exactly.",
            name=as_short_note(provider.issuer, 200),
        )
        raise ProviderError(message)
    _require_safe(provider.authorization_endpoint)
    return provider


def authorization_url(
    provider: Provider, attempt: Attempt, return_url: str, hint: str | None
) -> str:
    from authlib.oauth2.rfc6749.parameters import prepare_grant_uri
    from authlib.oauth2.rfc7636 import create_s256_code_challenge

    return prepare_grant_uri(
        provider.authorization_endpoint,
        provider.client_id,
        "code",
        return_url,
        "openid email profile",
        attempt.state,
        nonce=attempt.nonce,
        code_challenge=create_s256_code_challenge(attempt.verifier),
        code_challenge_method="S256",
        login_hint=hint,
    )


def fetch_claims(
    provider: Provider, attempt: Attempt, return_url: str, code: str
) -> dict[str, Any]:
    """Trade a code for what the provider says of the person, checked to be for this attempt."""
    from authlib.oauth2 import ClientAuth
    from authlib.oauth2.rfc6749.parameters import prepare_token_request

    knows_post = "client_secret_post" in provider.token_endpoint_auth_methods_supported
    knows_basic = "client_secret_basic" in provider.token_endpoint_auth_methods_supported
    method = "client_secret_post" if knows_post and not knows_basic else "client_secret_basic"
    url, headers, body = ClientAuth(provider.client_id, provider.client_secret, method).prepare(
        "POST",
        provider.token_endpoint,
        {"Content-Type": "application/x-www-form-urlencoded"},
        prepare_token_request(
            "authorization_code", redirect_uri=return_url, code=code, code_verifier=attempt.verifier
        ),
    )
    answer = _ask(url, body.encode(), headers)
    claims = _read_id_token(provider, attempt, answer)
    if "email" not in claims and provider.userinfo_endpoint:
        token = quote(str(answer.get("access_token")), safe="+/=", errors="ignore")
        more = _ask(provider.userinfo_endpoint, None, {"Authorization": f"Bearer {token}"})
        claims = (more if more.get("sub") == claims["sub"] else {}) | claims
    return claims


def _read_id_token(
    provider: Provider, attempt: Attempt, answer: Mapping[str, Any]
) -> dict[str, Any]:
    from authlib.oidc.core import CodeIDToken
    from joserfc import jwt
    from joserfc.errors import JoseError
    from joserfc.jwk import KeySet
    from joserfc.jws import JWSRegistry

    keys: Any = _ask(provider.jwks_uri)
    try:
        registry = JWSRegistry(algorithms=_ALGORITHMS, strict_check_header=False)
        token = jwt.decode(answer["id_token"], KeySet.import_key_set(keys), registry=registry)
        claims = CodeIDToken(
            token.claims,
            token.header,
            {"iss": {"values": [provider.issuer]}},
            {"nonce": attempt.nonce, "client_id": provider.client_id},
        )
        claims.validate(int(clock.now().timestamp()), _CLOCKS_MAY_DIFFER_SECONDS)
    # What is not even shaped like a token or a key fails in the libraries in many ways.
    except (JoseError, LookupError, ValueError, TypeError, AttributeError, RecursionError) as error:
        cause = as_short_note(str(error), 200)
        raise ProviderError(
            _("The provider's ID token is not valid: %(cause)s", cause=cause)
        ) from None
    return dict(claims)


def _require_safe(url: str) -> None:
    try:
        posting.check_url(url)
    except Invalid:
        is_safe = False
    else:
        is_encrypted = url.startswith("https://") or settings.webhooks_allow_private
        is_safe = is_encrypted and url.isprintable()
    if not is_safe:
        raise ProviderError(_("“%(url)s” must start with https://.", url=as_short_note(url, 200)))


def _ask(url: str, body: bytes | None = None, headers: Mapping[str, str] = {}) -> dict[str, Any]:
    """Return the JSON object that a provider answers with, or raise `ProviderError`."""
    _require_safe(url)
    release_connection()
    try:
        with lanes.COMPANY_PROVIDERS.visit():
            status, content = posting.fetch(
                url, body, {"Accept": "application/json", **headers}, _MOST_BYTES
            )
    except posting.NoAnswer as error:
        raise ProviderError(
            _("%(url)s did not answer: %(cause)s", url=url[:200], cause=error)
        ) from None
    try:
        answer = json.loads(content)
    except (ValueError, RecursionError):
        answer = None
    if isinstance(answer, dict) and "error" in answer:
        raise ProviderError.from_answer(answer["error"], answer.get("error_description"))
    if status != 200 or not isinstance(answer, dict):
        message = _(
            "%(url)s answered with status %(status)s, and not as an OpenID provider does.",
            url=url[:200],
            status=status,
        )
        raise ProviderError(message)
    return answer
