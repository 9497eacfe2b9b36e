"""Steps and questions that the tests of plans share."""

from portal.backoffice import merging
from portal.catalog import lookup
from portal.core.transactions import transaction
from portal.orders import auto_renewal
from portal.payments import ledger
from portal.plans import holding
from portal.renewals import price_changes
from portal.subscriptions import periods
from tests.support import story
from tests.support.story import mails, period, text_of

ORDER = "Order and pay"
IBAN = "SK3112000000198742637541"


def held(user):
    found = sorted(periods.held_by(user), key=lambda each: each.start_at)
    return [(each.type.code, *(moment[:10] for moment in period(each))) for each in found]


def renewing(user):
    on = [each for each in holding.held_by(user) if each.is_on]
    return [(each.type.code, auto_renewal.next_charge(each).amount) for each in on]


def last_payment(user):
    return ledger.made_by(user)[0]


def option(visit, user, code, kind):
    keys = [each["value"] for each in visit(user).get(f"/buy/{code}").html.select("[name=option]")]
    return next(key for key in keys if key.startswith(kind))


def give_notice(visit, user, **fields):
    form = visit().get("/cancel")
    form.submit(form.texts("main form button")[0], name="Ann Berg", email=user.email, **fields)
    return text_of(mails("notice_received")[-1])


def withdraw(visit, user, payment):
    form = visit(user).get("/withdraw")
    page = form.submit(form.texts("main form button")[0], name="Ann Berg")
    page.visitor.post(page.url, {"withdraw": payment.variable_symbol})
    return page.text


def raise_price(code, price, *, needs_consent=False):
    story.edit_type(code, price=price)
    with transaction():
        day = price_changes.earliest_day()
        price_changes.move(lookup.get(code), day, needs_consent=needs_consent)
    story.work()


def merge(duplicate, kept):
    with transaction():
        merging.merge(duplicate, kept, by=story.STAFF)
