"""What an import brings over. One takes a second or two, so each test follows a whole story."""

import csv
from decimal import Decimal

import pytest
from playwright.sync_api import expect
from sqlalchemy import select

from portal.accounts import postal_addresses as postal
from portal.accounts import users
from portal.accounts.models import Role, User
from portal.backoffice import checks
from portal.backoffice.audit import AuditEntry
from portal.bank import symbols
from portal.books import deferrals, reports
from portal.books.models import Invoice
from portal.catalog import files, lookup
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family import queries, seats
from portal.gifts.models import Gift
from portal.orders import deferring
from portal.outbox import webhooks
from portal.outbox.events import Topic
from portal.outbox.models import WebhookCall
from portal.payments import ledger
from portal.plans.models import PaymentMethod, Plan
from portal.privacy import erasure
from portal.subscriptions import periods
from tests.remp.conftest import ZONE, charges, know_cards, person, without_chance
from tests.remp.old_site import NEXT_YEAR, PASSWORD, code_for, php_hash
from tests.support import story
from tests.support.browser import press
from tests.support.clients import Api


def family_of(name):
    (family,) = queries.owned_by(person(name))
    return family


def counts_of(term):
    return {lookup.get_by_id(key).code: count for key, count in term.seating.counts.items()}


def reasons(report, table):
    return sorted(row["reason"] for row in report["rows"] if row["table"] == table)


def paywall(app, name):
    answer = Api(app, code_for(name)).get("users/subscriptions").json
    return (
        [each["access"] for each in answer["subscriptions"]] if "subscriptions" in answer else None
    )


def test_every_oddity_comes_over_in_silence_and_is_reported(
    app, old, move, invoicing_on, bank, tmp_path
):
    with transaction():
        webhooks.save(None, url="https://example.com/hook", topics=list(Topic), is_on=True)
    before = story.everything()
    rehearsal = move("--dry-run")
    assert story.everything() == before
    report = move("--rows", str(tmp_path / "rows.csv"))

    assert report | {"dry_run": True, "rows": None} == rehearsal | {"rows": None}
    assert (report["users_compared"], report["differences"]) == (len(old.users), [])
    assert report["tables_not_read"] == ["sales_funnels"]
    assert {table: " ".join(reasons(report, table)) for table in report["tables"]} == {
        "content_access": "needs_address",
        "subscription_types": "member_type not_for_sale not_for_sale not_supported one_rate other_code",
        "users": "blocked no_address no_address no_password not_staff",
        "access_tokens": "no_account no_account same_token",
        "subscriptions": "ends_first needs_row no_dates other_kind",
        "families": "new_link no_child no_seats outlives_seat own_dates own_dates second_seat",
        "family_requests": "needs_row",
        "payments": "bad_amount balanced other_status other_status other_status other_symbol other_symbol outlives_refund",
        "payment_gift_coupons": "by_code own_payment",
        "addresses": "erased not_present",
        "recurrent_payments": "charge_pending no_card other_gateway other_plan stripe_charges",
    }
    with (tmp_path / "rows.csv").open() as file:
        listed = {(row["table"], int(row["remp_id"])) for row in csv.DictReader(file)}
    for table in ("users", "access_tokens", "subscriptions", "payments", "addresses"):
        assert {(table, key) for (key,) in old.remp.run(f"SELECT id FROM {table}")} <= listed
    assert story.work() == []
    assert (story.mails(), story.count_of(WebhookCall), story.count_of(Invoice)) == ([], 0, 0)
    assert (list(checks.breaches()), story.count_of(AuditEntry), charges(bank)) == ([], 1, [])

    unchanged = without_chance()
    again = move()
    assert {each["written_now"] for each in again["tables"].values()} == {0}
    assert without_chance() | {"audit_log": None} == unchanged | {"audit_log": None}
    assert again["rows"] == report["rows"]


def test_customers_catalog_and_money_are_as_they_were(app, old, move, admin, api):
    move()
    assert [paywall(app, name) for name in ("hana", "unclaimed", "banned", "erased")] == [
        [["web"]],
        [["web"]],
        None,
        None,
    ]
    assert (person("peter").id, person("boss").name, person("boss").role) == (
        old.users["peter"],
        "Boss Šéf <b>",
        None,
    )
    assert story.period(periods.held_by(person("peter"))[0]) == (
        "2026-06-01 10:00",
        "2027-06-01 10:00",
    )
    for name, password in (("hana", PASSWORD), ("long", "ž" * 36 + " PHP read no more")):
        assert (
            Api(app).post("users/login", email=f"{name}@example.com", password="no").status_code
            != 200
        )
        assert (
            Api(app)
            .post("users/login", email=f"{name}@example.com", password=password)
            .json["access"]
        )
        assert person(name).password_hash.startswith("$argon2")
    assert paywall(app, "hana") == [["web"]]
    assert story.person("new@example.com").id > max(old.users.values())
    assert str(postal.find(person("pavol"))) == "Pavol, Dlhá 7, 949 01 Nitra, Slovakia"
    assert "Her name" not in str(story.everything())

    assert [each.code for each in lookup.for_sale()] == [
        "web",
        "paper",
        "family",
        "team",
        "duo",
    ]
    assert (str(lookup.get("month").length), lookup.get("web").vat) == ("1 month", Decimal(23))
    with transaction():
        files.load(files.dump().encode())
    year = reports.Period(*(story.at(day).date() for day in ("2026-01-02", "2027-01-01")))
    paid = old.remp.run(
        "SELECT SUM(amount) FROM payments WHERE status IN ('paid', 'prepaid') AND amount > 0"
    )
    assert (
        sum(row.gross for row in reports.sales(year))
        == sum(row.amount for row in reports.movements(year))
        == paid[0][0] * 100
    )
    assert ledger.made_by(person("office"))[0].billing.company == "Lumen s.r.o."
    assert list(deferring.IMPORTED.run())
    assert list(deferring.IMPORTED.run()) == []
    assert deferrals.total_on(story.clock.today()) > 0
    assert ledger.get("12345678").variable_symbol == "0012345678"
    assert story.access_of(person("refunded")) == {"web"}
    (awaited,) = symbols.find_payments("42", "")
    assert counts_of(queries.find_term_of_parent(story.settle(awaited))) == {"member": 3}
    donation = ledger.made_by(person("zero"))[0]
    found = admin.get("/admin/search?q=order-17")
    assert found.url == f"/admin/payments/{donation.id}"
    assert admin.get(f"/admin/payments/{donation.id}").status == 200
    assert (
        api.post("payments/refund", variable_symbol=donation.variable_symbol, amount="5").json[
            "payment"
        ]["status"]
        == "refunded"
    )
    for name in old.users:
        account = db.session.scalars(select(User).filter_by(remp_id=old.users[name])).one()
        assert admin.post(f"/admin/customers/{account.id}/zone").status == 200


def test_families_keep_their_terms_seats_and_links(old, move, visit, ann, bob):
    move()
    first, running = family_of("hana").terms
    (peters,) = story.seats_of(running, "accepted")
    assert (peters.predecessor_id, peters.member_since.year) == (story.seats_of(first)[0].id, 2025)
    assert (running.seating.total, seats.get(code_for("grandpa")).note) == (4, "For Grandpa")
    for label, heading in (
        ("dead link", "was not renewed"),
        ("stopped link", "has ended"),
        ("expired", "has expired"),
    ):
        assert heading in visit(ann).get(f"/family/requests/default/{code_for(label)}").heading
    assert code_for("expired") not in visit(person("hana")).get("/subscriptions").response.text
    story.activate(seats.get("a" * 29), ann)
    story.activate(seats.get(code_for("ivan's 2026")), bob)
    assert story.members_of(family_of("ivan").last_term) == {person("jana"), bob}

    assert [len(family.terms) for family in queries.owned_by(person("karol"))] == [1, 1]
    assert (periods.held_by(person("lena"))[0].kind, lookup.get("web").for_sale) == ("family", True)
    assert counts_of(family_of("tomas").last_term) == {"member": 5}
    assert counts_of(family_of("office").last_term) == {"member": 6, "club": 2}
    assert story.activate(seats.get(code_for("club link")), ann).subscription.is_paid is False
    assert (
        story.access_of(person("longer"), "2027-07-01")
        == story.access_of(person("lingering"))
        == {"web"}
    )
    assert [
        story.period(story.activate(seats.get(code_for(e)), bob).subscription)[1]
        for e in ("pass", "summer pass")
    ] == ["2027-04-09 10:00", "2027-09-01 00:00"]
    renewing = visit(person("patron")).get("/subscriptions").follow("Renew")
    assert (renewing.url, "€100.00" in renewing.text) == ("/buy/web", True)
    renewed = story.renew(family_of("office").last_term, mix={"member": 6, "club": 2})
    assert story.members_of(renewed) >= {person("twice"), person("longer"), ann}


@pytest.mark.one_database
def test_gifts_arrive_once_and_cards_wait_until_remp_has_stopped(old, move, bank, time):
    know_cards(bank, "hana", "declined", "trying")
    assert move()["cards"] == {"taken_over": 0, "on_hold": 3}
    story.live_through(time, "2027-03-17 09:00", 1)
    delivered = sorted(mail.recipient for mail in story.mails("welcome_email_gift_coupon"))
    assert delivered == ["klara@example.com", "shop1@example.com", "shop2@example.com"]
    assert (charges(bank), counts_of(family_of("shop2").last_term)) == ([], {"web_member_1": 1})

    # REMP was still running, and has delivered the same gift.
    theirs = old.subscription("klara", "web", ("2027-03-17 09:00", "2028-03-16 09:00"), type="gift")
    old.remp.change(
        "payment_gift_coupons", old.ids.waiting_gift, status="sent", subscription_id=theirs
    )
    report = move("--take-over-cards", exit_code=0)
    assert (len(periods.held_by(person("klara"))), report["cards"]["taken_over"]) == (1, 3)

    old.remp.run("UPDATE recurrent_payments SET state = 'admin_stop'")
    move()
    story.live_through(time, "2027-03-17 10:00", 1)
    assert charges(bank) == [("pm_declined", 890)]
    with transaction():
        db.session.scalars(
            select(Plan).where(Plan.payment_method.has(card_ref="pm_declined"))
        ).one().state = "manual"
    story.live_through(time, "2027-05-30 11:00", 3)
    assert charges(bank) == [("pm_declined", 890), ("pm_hana", 15000), ("pm_trying", 10000)]
    assert story.members_of(family_of("hana").terms[2]) == {person("peter")}
    hanas = select(PaymentMethod.label).filter_by(card_ref="pm_hana")
    assert db.session.scalars(hanas).one() == "Visa •••• 4242"
    assert len(story.mails("welcome_email_gift_coupon")) == 3


def test_a_later_run_brings_what_changed_and_undoes_nothing_done_here(app, old, move, visit):
    operator = story.person("boss@example.com", role=Role.ADMIN)
    squatter = story.person("peter@example.com", "not peter's", is_self_registered=True)
    move()
    assert (person("boss"), person("peter"), squatter.password_hash[:4]) == (
        operator,
        squatter,
        "$2y$",
    )
    visit().sign_in(person("hana"), PASSWORD)
    with transaction():
        erasure.erase(person("abandoned"), by=story.STAFF)
    story.edit_type("web", for_sale=False, description="Ours")
    mailed = len(story.mails())

    change, ids = old.remp.change, old.ids
    change("users", old.users["hana"], last_name="Nová")
    change("users", old.users["abandoned"], first_name="Back")
    change("users", old.users["jana"], email="jana.new@example.com", password=php_hash("new one"))
    for name in ("long", "generous"):
        change("users", old.users[name], deleted_at="2027-03-09", active=0)
    old.remp.run("DELETE FROM access_tokens WHERE token = %s", code_for("lena"))
    change("payments", ids.hanas_payment, note="Called us")
    (peters,) = old.remp.run(
        "SELECT slave_subscription_id FROM family_requests WHERE id = %s", ids.peters_seat
    )[0]
    change("subscriptions", peters, end_time="2027-03-09 12:00")
    change("family_requests", ids.peters_seat, status="canceled")
    old.request(ids.hanas_term, "after peter")
    for seat, name in ((ids.grandpas_seat, "grandpa"), (ids.on_demand, "colleague")):
        child = old.subscription(name, "member", type="family")
        change("family_requests", seat, status="accepted", slave_subscription_id=child)
    old.request(ids.team, "next on demand")
    renewed, payment = old.paid("hana", "family", "stripe_recurrent", NEXT_YEAR)
    old.meta(
        "subscriptions_meta",
        "subscription_id",
        ids.hanas_term,
        {"next_family_subscription_id": renewed},
    )
    old.request(renewed, "grandpa next", "grandpa", dates=NEXT_YEAR)
    change("recurrent_payments", ids.hanas_card, state="charged", payment_id=payment)
    old.card("hana", "family", payment)
    change("payment_gift_coupons", ids.waiting_gift, email="klara.right@example.com")
    change("subscription_types", old.types["web"], price=110)
    report = move()

    assert report["tables"]["subscriptions"]["written_now"] == 5
    assert person("lena").signed_in_elsewhere  # Although her token is gone.
    assert (person("hana").name, person("hana").password_hash[:7]) == ("Hana Nová", "$argon2")
    assert (users.find("abandoned@example.com"), users.find("long@example.com")) == (None, None)
    assert visit().sign_in(person("jana.new"), "new one")
    assert (paywall(app, "lena"), paywall(app, "peter"), len(story.mails())) == (None, [], mailed)
    _first, running, last = family_of("hana").terms
    assert story.members_of(running) == story.members_of(last) == {person("grandpa")}
    assert (len(story.open_seats(family_of("tomas").last_term)), lookup.get("web").price) == (
        3,
        11000,
    )
    assert (lookup.get("web").for_sale, lookup.get("web").description) == (False, "Ours")
    (card,) = db.session.scalars(
        select(Plan).where(Plan.payment_method.has(user_id=person("hana").id))
    )
    assert (card.last_period, card.is_on_hold) == (last.subscription, True)
    assert db.session.scalar(
        select(Gift.due_at).filter_by(recipient_email="klara.right@example.com")
    )


@pytest.mark.one_database
def test_an_older_database_gives_the_same_and_a_difference_in_access_fails(old, move, command):
    for statement in (
        "ALTER TABLE addresses RENAME COLUMN street TO address",
        "ALTER TABLE users DROP locale, DROP uuid, DROP email_validated_at",
        "ALTER TABLE family_requests DROP slave_subscription_id, DROP note, DROP expires_at",
        "ALTER TABLE recurrent_payments DROP payment_method_id",
        "DROP TABLE payment_methods, payment_item_meta, product_properties",
    ):
        old.remp.run(statement)
    assert "no_card" in reasons(move(), "recurrent_payments")
    assert story.members_of(family_of("hana").last_term) == {person("peter")}
    assert postal.find(person("pavol")).street == "Dlhá 7"

    story.stop(periods.held_by(person("generous"))[0])
    result = command(old.url, *ZONE)
    assert result.exit_code == 1
    assert (
        f"users {old.users['generous']} (generous@example.com), web: in REMP 2027-03-10T10:00:00+01:00/2027-06-01T10:00:00+02:00; here —"
        in result.stdout
    )


@pytest.mark.one_database
def test_an_old_password_signs_in_an_old_link_activates_and_the_family_renews(
    old, move, browse, bank
):
    move()
    grandpa = browse()
    grandpa.goto(f"/family/requests/default/{code_for('grandpa')}")
    grandpa.get_by_label("Email address").fill("grandpa@example.com")
    grandpa.get_by_label("Password").fill(story.PASSWORD)
    press(grandpa, "Activate my access")
    expect(grandpa.get_by_role("heading", level=1)).to_have_text("You're in")

    hana = browse()
    hana.goto("/login")
    hana.get_by_label("Email address").fill("hana@example.com")
    hana.get_by_label("Password").fill(PASSWORD)
    press(hana, "Sign in")
    hana.get_by_role("link", name="Renew", exact=True).click()
    hana.get_by_role("button", name="Order and pay").click()
    hana.get_by_role("button", name="Pay", exact=True).click()
    hana.get_by_role("link", name="Share the places").click()
    expect(hana.locator(".plan .lead")).to_contain_text("2 of 4 places taken · until 31 May 2028")
    db.session.expire_all()
    assert story.members_of(family_of("hana").terms[2]) == {person("peter"), person("grandpa")}
