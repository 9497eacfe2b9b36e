"""Restoring yesterday's backup charges no card twice, and says what was lost."""

import pytest
from sqlalchemy import select

from portal.accounts import credentials, users
from portal.billing import cards, stripe_gateway
from portal.billing.gateway import Unreachable
from portal.books.models import Invoice, InvoiceSeries
from portal.cli.backups import restore as restore_command
from portal.core import backup
from portal.core.db import db
from portal.core.transactions import transaction
from portal.orders import auto_renewal
from portal.payments import ledger
from portal.plans import holding
from tests.support import site, story

DUE = "2028-03-07 10:00"
WARNING = "The site was restored from a backup"


class Disaster:
    def __init__(self, app, file):
        self.app, self.file = app, file

    def back_up(self):
        backup.write(self.file, lambda _table, _rows: None)

    def restore(self, *options):
        with transaction():
            site.empty_tables()
        result = self.app.test_cli_runner().invoke(restore_command, [str(self.file), *options])
        db.session.expunge_all()
        return result


@pytest.fixture
def disaster(app, tmp_path):
    return Disaster(app, tmp_path / "backup")


@pytest.fixture
def lost_day(invoicing_on, disaster, bank, pay_by_card, ann, bob, time):
    """After the backup, two cards are renewed and a stranger buys. Each gets an invoice."""
    for user in (ann, bob):
        pay_by_card(user, auto_renew="y")
    story.live_through(time, "2028-03-05 10:00", 1)
    disaster.back_up()
    story.live_through(time, DUE, 1)
    pay_by_card(story.person("new@example.com"), "/buy/web_month")
    assert numbers()[-1] == "2028-000003"


@pytest.fixture
def restore_page(visit):
    def open_page():
        admin = users.find("admin@example.com") or story.person("admin@example.com", role="admin")
        return visit(admin).get("/admin/restore/")

    return open_page


def numbers():
    return db.session.scalars(select(Invoice.number).order_by(Invoice.id)).all()


def paid_until(email):
    return holding.held_by(users.get(email))[0].paid_until.year


def test_lost_renewals_are_recorded_and_a_lost_order_is_listed(
    lost_day, disaster, bank, time, restore_page
):
    assert "new@example.com" in disaster.restore("--last-invoice", "2028-000003").output
    story.live_through(time, "2028-03-08 10:00", 4)
    assert bank.charged == [10000] * 4 + [990]
    assert [paid_until(f"{name}@example.com") for name in ("ann", "bob")] == [2029, 2029]
    assert numbers()[2:] == ["2028-000004", "2028-000005"]

    page = restore_page().submit("I have looked")
    assert page.text.count("Recorded as") == 2
    assert WARNING in page.visitor.get("/admin/").text
    assert page.follow("New payment").value("email") == "new@example.com"
    assert "new@example.com" not in page.submit("Dealt with").text
    assert WARNING not in page.visitor.get("/admin/").text


@pytest.mark.one_database
class TestRestoring:
    def test_with_no_number_the_site_sells_and_warns(
        self, lost_day, disaster, bank, time, restore_page, visit
    ):
        assert disaster.restore().exit_code == 0
        story.buy(story.person("next@example.com"), "web_month")
        story.work()
        assert (len(bank.charged), paid_until("ann@example.com")) == (5, 2028)
        assert visit().get("/healthz").response.json["jobs"] == {"card_renewals": "behind"}

        page = restore_page()
        assert WARNING in page.visitor.get("/admin/").text
        typo = page.submit("I have looked", last_numbers="2029-000003")
        assert "such as 2028-000123" in typo.error("last_numbers")
        page = page.submit("I have looked", last_numbers="2028-300 2027-000009")
        page = page.submit("Save", last_numbers="2028-000003, CN-2028-000002")
        assert page.value("last_numbers") == "2028-000003 CN-2028-000002"
        assert db.session.get(InvoiceSeries, "2027-#").last == 2
        assert page.texts("#reused a") == ["2028-000001"]
        story.work()
        assert numbers()[2:] == ["2028-000001", "2028-000004", "2028-000005"]
        assert (len(bank.charged), paid_until("ann@example.com")) == (5, 2029)

    def test_a_number_that_the_backup_has_passed_restores_nothing(self, lost_day, disaster):
        assert "later numbers" in str(disaster.restore("--last-invoice", "2027-000001").exception)
        assert users.find("ann@example.com") is None

    def test_renewals_wait_while_the_card_service_is_down(self, lost_day, disaster, bank, time):
        bank.is_down = True
        assert "compare the card charges later" in disaster.restore().output
        story.work()
        assert len(ledger.made_by(users.get("ann@example.com"))) == 1

    def test_a_gateway_that_lists_nothing_waits_for_an_admin(
        self, disaster, bank, pay_by_card, ann, time, restore_page, monkeypatch
    ):
        monkeypatch.setattr(stripe_gateway.Stripe, "list_charges", lambda _self, _since: None)
        pay_by_card(ann, auto_renew="y")
        disaster.back_up()
        disaster.restore()
        story.live_through(time, DUE, 1)
        assert bank.charged == [10000]
        restore_page().submit("I have looked", is_compared="y")
        story.work()
        assert bank.charged == [10000, 10000]

    def test_a_restore_that_lost_nothing_goes_on_by_itself(
        self, disaster, bank, pay_by_card, ann, time
    ):
        pay_by_card(ann, auto_renew="y")
        disaster.back_up()
        assert "knows these charges" not in disaster.restore().output
        story.live_through(time, DUE, 1)
        assert bank.charged == [10000, 10000]

    def test_a_lost_refund_still_ends_the_plan(self, disaster, bank, pay_by_card, ann, time):
        pay_by_card(ann, auto_renew="y")
        disaster.back_up()
        bank.refund(10000)
        time.set(DUE)
        disaster.restore()
        assert not holding.held_by(users.get("ann@example.com"))[0].is_on

    def test_a_lost_upgrade_holds_its_customers_renewal_also_under_a_new_address(
        self, disaster, bank, pay_by_card, ann, bob, time
    ):
        for user in (ann, bob):
            pay_by_card(user, auto_renew="y")
        disaster.back_up()
        with transaction():
            credentials.change_address(ann, "ann@new.example.com")
        pay_by_card(ann, "/buy/family_year")
        disaster.restore()
        story.live_through(time, DUE, 1)
        assert [paid_until(f"{name}@example.com") for name in ("ann", "bob")] == [2028, 2029]

    def test_an_order_that_the_backup_has_is_paid_by_its_lost_charge(self, disaster, bank, ann):
        payment = story.order(ann, "web_year", gateway="stripe")
        disaster.back_up()
        cards.begin_checkout(payment)
        bank.complete()
        disaster.restore()
        story.work()
        assert ledger.made_by(users.get("ann@example.com"))[0].status == "paid"

    def test_a_charge_that_the_backup_caught_halfway_is_not_made_again(
        self, app, disaster, bank, pay_by_card, ann, time
    ):
        def back_up():
            with app.app_context():
                disaster.back_up()

        pay_by_card(ann, auto_renew="y")
        bank.before["create_intent"] = back_up
        story.live_through(time, DUE, 2)
        disaster.restore()
        story.work()
        assert (bank.charged, paid_until("ann@example.com")) == ([10000, 10000], 2029)

    def test_a_renewal_on_a_card_that_the_backup_lacks_is_held(
        self, disaster, bank, pay_by_card, visit, ann, time
    ):
        pay_by_card(ann, auto_renew="y")
        disaster.back_up()
        with transaction():
            auto_renewal.use_new_card(holding.held_by(ann)[0], self.other_card(bank))
        story.live_through(time, DUE, 1)
        bank.all("payment_intent")[-1]["metadata"].pop("portal_user")  # As 0.2.0 made them.
        disaster.restore()
        story.work()
        assert bank.charged == [10000, 10000]

    @pytest.mark.one_database
    def test_nobody_is_told_of_an_end_while_a_lost_charge_waits(
        self, invoicing_on, disaster, bank, pay_by_card, ann, time
    ):
        pay_by_card(ann, auto_renew="y")
        story.live_through(time, "2028-03-05 10:00", 1)
        disaster.back_up()
        story.live_through(time, "2028-03-07 10:00", 1)
        time.set("2028-03-11 12:00")
        disaster.restore()
        story.work()
        assert (bank.charged, story.mails("access_ended")) == ([10000, 10000], [])

    def other_card(self, bank):
        first = bank.all("payment_method")[0]
        alike = {name: first[name] for name in ("type", "card", "customer")}
        card = bank.new("payment_method", "pm", **alike)
        return auto_renewal.SavedCard("stripe", card["customer"], card["id"], "Visa")

    @pytest.mark.parametrize("lost", ["refund", "order"])
    def test_a_look_up_that_fails_keeps_its_customers_renewal_waiting(
        self, disaster, bank, pay_by_card, ann, time, monkeypatch, lost
    ):
        def fail(_gateway, _attempt):
            raise Unreachable(seconds=60)

        pay_by_card(ann, auto_renew="y")
        order = story.order(ann, "web_year", gateway="stripe")
        disaster.back_up()
        if lost == "refund":
            bank.refund(10000)
        else:
            cards.begin_checkout(order)
            bank.complete()
        time.set(DUE)
        before = len(bank.charged)
        with monkeypatch.context() as patch:
            patch.setattr(stripe_gateway.Stripe, "look_up", fail)
            disaster.restore()
            story.work()
        time.passes(minutes=10)
        story.work()
        assert len(bank.charged) == before

    def test_a_lost_order_that_was_refunded_says_so(
        self, disaster, bank, pay_by_card, restore_page
    ):
        disaster.back_up()
        pay_by_card(story.person("new@example.com"))
        bank.refund(10000)
        disaster.restore()
        assert "has refunded €100.00 of it" in restore_page().text
