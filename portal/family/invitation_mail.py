"""The mail that carries an invitation."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy import select

from portal.accounts.models import User
from portal.catalog import lookup
from portal.core import formats
from portal.core.db import db
from portal.core.statements import in_chunks
from portal.family.models import Term, activation_path
from portal.outbox.notices import Notice
from portal.outbox.queue import Address, Letter, notify_all


@dataclass(frozen=True, slots=True)
class Invitee:
    email: str
    name: str | None = None


def send(
    notice: Notice, term: Term, type_id: int, by_code: Mapping[str, Invitee], message: str | None
) -> None:
    owner = term.family.owner
    shared = {
        "owner": term.family.sharer,
        "subscription": lookup.get_by_id(type_id).name,
        "message": message,
        "pass_days": term.plan.pass_days,
        "end_at": term.subscription.end_at,
    }
    # Someone new is written to in the sender's language. A reminder has no sender at hand.
    senders_locale = formats.language() if notice is Notice.INVITATION else owner.locale
    for codes in in_chunks(list(by_code)):
        accounts = select(User.email, User.locale, User.id).where(
            User.email.in_([by_code[code].email for code in codes])
        )
        known = {row.email: (row.locale, row.id) for row in db.session.execute(accounts)}
        letters = []
        for code in codes:
            who = by_code[code]
            locale, user_id = known.get(who.email, (None, None))
            to = Address(who.email, locale or senders_locale, user_id)
            letters.append(Letter(to, shared | {"name": who.name}, activation_path(code)))
        notify_all(notice, letters)
