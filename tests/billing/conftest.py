import pytest

from tests.support import story
from tests.support.plans import ORDER

ALL = "card,sepa_debit,paypal,ideal,bancontact"


@pytest.fixture
def pay(bank, configure, visit, invoicing_on):
    configure(stripe_methods=ALL)

    def pay(user, code="web_month", kind="sepa_debit", **fields):
        browser = visit(user)
        form = browser.get(f"/buy/{code}")
        ticked = {"auto_renew": "y"} if form.html.select("[name=auto_renew]") else {}
        form.submit(ORDER, **ticked | fields)
        return browser.get(bank.complete(kind=kind, last4="3000"))

    return pay


@pytest.fixture
def on(time):
    def live(*days):
        for day in days:
            story.work_at(time, f"2027-{day} 12:00")

    return live
