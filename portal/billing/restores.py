"""What a restore from a backup leaves in doubt, and the renewals that wait because of it.

Cards may have been charged, and invoices issued, after the backup was made. `lost_charges` finds
those charges. Only the operator can know the invoices' numbers.
"""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import ColumnElement, exists, false, func, or_, select

from portal.accounts.models import User
from portal.billing import gateways
from portal.billing.models import CardAttempt, LostCharge, Restore
from portal.books import numbering
from portal.books.models import Invoice
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.sql import add
from portal.core.transactions import lock
from portal.plans.models import PaymentMethod, Plan

_MARGIN = timedelta(hours=1)  # A charge may have been under way while the backup was made.


def find() -> Restore | None:
    return db.session.scalar(select(Restore))


def find_unfinished() -> Restore | None:
    """Return the restore if anything about it still needs an admin."""
    restore = find()
    is_unfinished = restore and (not restore.seen_at or restore.uncompared or count_open_charges())
    return restore if is_unfinished else None


def count_open_charges() -> int:
    return db.session.scalars(select(func.count()).where(LostCharge.is_open)).one()


def record(last_numbers: Sequence[str]) -> Restore:
    """Note that the site has just been filled from a backup, which holds all card renewals."""
    latest = [db.session.scalar(select(func.max(e.created_at))) for e in (CardAttempt, User)]
    lost_since = max((each - _MARGIN for each in latest if each), default=None)
    if earlier := find():
        if earlier.uncompared:  # What the restore before this one lost is still unknown.
            lost_since = earlier.lost_since
        db.session.delete(earlier)
    saved_at = db.session.scalars(select(PaymentMethod.gateway).distinct())
    restore = Restore(
        restored_at=clock.now(),
        lost_since=lost_since,
        last_invoice_id=db.session.scalar(select(func.max(Invoice.id))) or 0,
        uncompared=sorted({*saved_at, *(gateway.code for gateway in gateways.for_cards())}),
        last_numbers=[],
    )
    state_last_numbers(add(restore), last_numbers)
    return restore


def state_last_numbers(restore: Restore, numbers: Sequence[str]) -> None:
    """Go on numbering after these invoices and credit notes, the last that went out before."""
    lock(restore)
    places = {number: numbering.parse(number) for number in numbers}
    for number, (series, position) in places.items():
        if position < numbering.find_highest(series, until_id=restore.last_invoice_id):
            raise Invalid(_("The backup itself has later numbers than %(number)s.", number=number))
    earlier = [numbering.parse(each)._replace(position=0) for each in restore.last_numbers]
    # What was stated before is taken back first, and of two in one series the higher counts.
    for place in sorted([*earlier, *places.values()]):
        numbering.skip_to(place)
    restore.last_numbers = list(places)


def list_reused_numbers(restore: Restore) -> list[Invoice]:
    """Return the invoices since the restore whose numbers had gone out before it."""
    stated = map(numbering.parse, restore.last_numbers)
    reused = ((Invoice.series == e.series) & (Invoice.position <= e.position) for e in stated)
    since = select(Invoice).where(Invoice.id > restore.last_invoice_id, or_(false(), *reused))
    return list(db.session.scalars(since.order_by(Invoice.id)))


def release(restore: Restore, gateway_codes: Sequence[str]) -> None:
    """Let these gateways' renewals go on, since their charges have been compared."""
    lock(restore)
    restore.uncompared = [each for each in restore.uncompared if each not in gateway_codes]


def holds_plan() -> ColumnElement[bool]:
    """Return the condition for plans whose card may have been charged already."""
    restore = find()
    if restore is None:
        return false()
    is_lost_charge = LostCharge.is_open & (LostCharge.card_ref == PaymentMethod.card_ref)
    by_card = PaymentMethod.gateway.in_(restore.uncompared) | exists().where(is_lost_charge)
    by_address = exists().where(LostCharge.is_open, LostCharge.email == User.email)
    return Plan.payment_method.has(by_card) | Plan.user.has(by_address)


def is_held(plan: Plan) -> bool:
    return db.session.scalar(select(Plan.id).where(Plan.id == plan.id, holds_plan())) is not None
