"""The command for the cards that an import from REMP CRM has held, and the table of charges."""

import sys
from collections.abc import Sequence
from typing import Any

import click

from portal.cli.context import audited, on_site
from portal.core import money
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.remp.renewals import held_cards
from portal.remp.renewals.held_cards import Charge, Comparison

_LINE = "{:>9}  {:>23}  {:>23}  {}"


@click.command("remp-cards")
@click.option(
    "--accept",
    type=int,
    multiple=True,
    metavar="ID",
    help="Renew this card at the portal's amount and day, and mail its holder both.",
)
@click.option("--accept-all", is_flag=True, help="Accept every held card that is not left off.")
@click.option(
    "--leave-off", type=int, multiple=True, metavar="ID", help="Let this card's renewal stay off."
)
@on_site
def decide(accept: Sequence[int], accept_all: bool, leave_off: Sequence[int]) -> None:
    """List the cards that --take-over-cards has held, or decide about them."""
    if set(accept) & set(leave_off):
        raise Invalid(_("A card cannot be both accepted and left off."))
    held_cards.require_held([*accept, *leave_off])
    audited()
    for remp_id in dict.fromkeys(leave_off):
        with transaction():
            held_cards.leave_off(remp_id)
        click.echo(_("Card %(id)s stays off.", id=remp_id))
    if accept_all:
        accept = [each.remp_id for each in held_cards.list_all()]
    accepted = [_accept(remp_id) for remp_id in dict.fromkeys(accept)]
    held = held_cards.list_all()
    print_table(held)
    click.echo(_("Held cards: %(count)s.", count=len(held)))
    if not all(accepted):
        sys.exit(1)


def _accept(remp_id: int) -> bool:
    """Accept one card, or say why not. A refusal stops no other card."""
    try:
        with transaction():
            charge = held_cards.accept(remp_id)
    except (Conflict, Invalid) as error:
        click.echo(error, err=True)
        return False
    click.echo(_("Card %(id)s renews. Next charge: %(charge)s", id=remp_id, charge=_text(charge)))
    return True


def print_table(comparisons: Sequence[Comparison]) -> None:
    """Print each card's next charge in both systems. Those that differ come last, by reason."""
    if not comparisons:
        return
    click.echo(_LINE.format(_("Card"), _("Next charge in REMP"), _("Next charge here"), ""))
    heading = None
    for each in sorted(comparisons, key=lambda each: each.reason or ""):
        if each.message != heading:
            heading = each.message
            click.secho(heading, bold=True)
        click.echo(_LINE.format(each.remp_id, _text(each.in_remp), _text(each.here), each.email))
    click.echo()


def _text(charge: Charge) -> str:
    return f"{money.plain(charge.amount)}  {charge.day}" if charge.day else "—"


def describe(comparison: Comparison) -> dict[str, Any]:
    """Return a comparison for the JSON report."""

    def written(charge: Charge) -> dict[str, str | None]:
        return {"amount": money.plain(charge.amount), "day": str(charge.day or "") or None}

    return {
        "remp_id": comparison.remp_id,
        "email": comparison.email,
        "in_remp": written(comparison.in_remp),
        "here": written(comparison.here),
        "reason": comparison.reason,
        "message": comparison.message,
    }
