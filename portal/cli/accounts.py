"""The `portal users` and `portal tokens` commands."""

import click

from portal.accounts import passwords, tokens, two_step, users
from portal.accounts.models import Role
from portal.api import ENDPOINTS
from portal.backoffice import audit
from portal.cli.context import audited, on_site
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.text import parse_email
from portal.core.transactions import transaction
from portal.http.audience import Audience


@click.group("users")
def user_commands() -> None:
    """Manage accounts."""


@user_commands.command("create")
@click.argument("email")
@click.option("--password", help="Asked for when it is not given.")
@click.option("--role", type=click.Choice([role.value for role in Role]))
@on_site
def create_user(email: str, password: str | None, role: str | None) -> None:
    """Create an account, for a customer or for staff."""
    email = parse_email(email)
    if password is None:
        password = click.prompt(_("Password"), hide_input=True, confirmation_prompt=True)
    password_hash = passwords.hash_new(password)
    audited()
    with transaction():
        users.create(email, source="cli", password=password_hash, role=Role(role) if role else None)
    click.echo(_("Created %(email)s.", email=email))


@user_commands.command("set-role")
@click.argument("email")
@click.argument("role", type=click.Choice([*(role.value for role in Role), "none"]))
@on_site
def set_role(email: str, role: str) -> None:
    """Give an account a staff role, or take it away."""
    audited()
    with transaction():
        users.set_role(users.get(email), None if role == "none" else Role(role))
    click.echo(_("The changes are saved."))


@user_commands.command("reset-two-step")
@click.argument("email")
@on_site
def reset_two_step(email: str) -> None:
    """Switch off a staff member's two-step sign-in.

    Use it when they have lost their phone and their recovery codes. It also signs them out
    everywhere.
    """
    audited()
    with transaction():
        user = users.get(email)
        audit.concerns(user)
        two_step.switch_off(user)
        tokens.sign_out_everywhere(user)
    click.echo(_("Two-step sign-in is off."))


@click.group("tokens")
def token_commands() -> None:
    """Manage API tokens."""


@token_commands.command("create")
@click.argument("name")
@click.option("--allow", "allowed", multiple=True, metavar="ENDPOINT...", help="What it may call.")
# A click option takes a fixed number of values, so this collects the rest of `--allow a b c`.
@click.argument("more_allowed", nargs=-1, metavar="")
@click.option("--all", "allows_all", is_flag=True, help="Allow all endpoints, future ones too.")
@on_site
def create_token(
    name: str, allowed: tuple[str, ...], more_allowed: tuple[str, ...], allows_all: bool
) -> None:
    """Print a new API token. It is shown only this once."""
    if more_allowed and not allowed:
        raise click.UsageError(_("Put a name of several words in quotes."))
    audiences = {endpoint.name: endpoint.audience for endpoint in ENDPOINTS}
    endpoints = [each.removeprefix("/api/v1").strip("/") for each in (*allowed, *more_allowed)]
    for endpoint in endpoints:
        if endpoint not in audiences:
            raise Invalid(
                _("Choose one of: %(choices)s.", choices=", ".join(audiences)), field=endpoint
            )
        if audiences[endpoint] is Audience.USER_TOKEN:
            click.echo(_("Note: %(name)s takes only user tokens.", name=endpoint), err=True)
    audited()
    with transaction():
        token = tokens.create_api_token(name, endpoints, allows_all=allows_all)
    click.echo(token)
