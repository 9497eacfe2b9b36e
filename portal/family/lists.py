"""Inviting a list of people."""

from portal.accounts.actors import Actor
from portal.catalog import lookup
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.transactions import lock
from portal.family import history, invitations
from portal.family.invitation_mail import Invitee
from portal.family.models import Family
from portal.spreadsheets.people import People, Reason, Skipped


def child_type_id(family: Family, code: str | None) -> int:
    """The child type with this code, which need not be given when the family has only one."""
    offered = {
        lookup.get_by_id(type_id).code: type_id for type_id in family.current_term.plan.counts
    }
    chosen = code or (next(iter(offered)) if len(offered) == 1 else "")
    if chosen not in offered:
        message = _("Choose one of: %(choices)s.", choices=", ".join(offered))
        raise Invalid(message, field="subscription_type_code")
    return offered[chosen]


def sort_out(family: Family, type_id: int, listed: People) -> People:
    """Who would be invited and who not. Refuses a list with more new people than open seats."""
    term, owner = family.current_term, family.owner.email
    emails = [person.email for person in listed.people]
    since = term.previous.subscription.end_at if term.previous else family.created_at
    reasons = dict.fromkeys(history.declined_since(family, since), Reason.DECLINED)
    asked = invitations.already_in(term, type_id, emails, any_seat=True)
    reasons |= dict.fromkeys(asked, Reason.ALREADY_IN)
    reasons[owner] = Reason.OWNER
    new = [person for person in listed.people if person.email not in reasons]
    known = [
        Skipped(row, email, reasons[email])
        for row, email, _name in listed.people
        if email in reasons
    ]
    invitations.require_room(term, type_id, len(new))
    return People(new, sorted([*listed.skipped, *known], key=lambda skipped: skipped.row))


def invite(
    family: Family, type_id: int, listed: People, *, message: str | None, by: Actor
) -> People:
    lock(family)
    sorted_out = sort_out(family, type_id, listed)
    invitees = [Invitee(person.email, person.name) for person in sorted_out.people]
    invitations.invite_all(family, type_id, invitees, message=message, by=by)
    return sorted_out
