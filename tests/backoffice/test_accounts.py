"""Correcting an address, merging, blocking, looking at a zone, and notes."""

import pytest

from portal.accounts import users
from portal.accounts.models import User
from portal.backoffice import audit, merging
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family import managers
from portal.payments import ledger
from portal.privacy import download, erasure
from portal.subscriptions import periods
from tests.support import story
from tests.support.clients import refusal
from tests.support.story import PASSWORD, link_in, mails, text_of

BLOCKED = "This address cannot be used here"


def page_of(staff, customer):
    return staff.get(f"/admin/customers/{customer.id}")


def correct(staff, customer, email):
    return staff.get(f"/admin/customers/{customer.id}/address").submit("Save", email=email)


def preview_merge(admin, duplicate, kept):
    form = admin.get(f"/admin/customers/{duplicate.id}/merge")
    return form.submit("See what will happen", email=kept.email)


def register(browser, email):
    return browser.get("/register").submit("Create an account", email=email, password=PASSWORD)


def test_a_corrected_address_gets_the_account_and_the_old_one_loses_it(ann, admin, visit):
    story.buy(ann, "web_year")
    stranger = visit(ann)
    stranger.post("/forgot-password", {"email": ann.email})
    assert "Corrected an address" in correct(admin, ann, "anna@example.com").text
    assert not stranger.is_signed_in
    assert visit().get(link_in("password_reset")).status == 404
    assert "anna@" not in text_of(mails("address_changed", "ann@example.com")[0])
    customer = visit()
    customer.post(link_in("address_corrected", "anna@example.com"), {"password": PASSWORD})
    assert "Web, yearly" in customer.get("/subscriptions").text


def test_support_cannot_take_an_account_by_correcting_it(ann, bob, support, admin):
    name, domain = support.user.email.split("@")
    with story.unchanged():
        assert "of your own" in correct(support, ann, f"{name}+x@{domain}").error("email")
        assert "can merge the two" in correct(support, ann, bob.email).error("email")
        assert "your account's page" in correct(admin, admin.user, "new@example.com").text
    correct(admin, support.user, "new@example.com")
    assert support.user.email == "new@example.com"


def test_whoever_only_registered_an_address_cannot_have_its_gift_moved(bob, admin, visit):
    register(visit(), "gran@example.com")
    story.give(bob, "gran@example.com", when="2020-01-01")
    story.work()
    squatter = users.get("gran@example.com")
    with story.unchanged():
        assert "must confirm it first" in correct(admin, squatter, "me@example.com").text
        assert "must confirm it first" in preview_merge(admin, squatter, bob).text


def test_a_merge_loses_no_time_seat_payment_or_gift(ann, bob, owner, admin, time):
    story.buy(bob, "web_year")
    month, own = story.buy(ann, "web_month"), story.buy_term(ann, "team_year", 2)
    story.join(own, owner)
    shared, elsewhere = story.buy_term(owner), story.buy_term(story.person("x@example.com"))
    for term, member in ((shared, ann), (shared, bob), (elsewhere, ann)):
        story.join(term, member)
    with transaction():
        managers.appoint(own.family, bob.email, by=story.STAFF)
    gift = story.give(ann, "gran@example.com")
    time.passes(days=11)
    with story.unchanged():
        preview = preview_merge(admin, ann, bob)
    assert "will run from 10 March 2029 to 30 March 2029" in preview.text
    assert "so this one opens again" in preview.text

    assert "Merged two accounts" in preview.submit("Merge").text
    rest = periods.held_by(bob)[0]
    assert (month.user, rest.type, rest.end_at.date().isoformat()) == (
        bob,
        month.type,
        "2029-03-30",
    )
    assert (own.family.owner, own.family.managers, story.members_of(own)) == (bob, [], {owner})
    assert [story.members_of(each) for each in (shared, elsewhere)] == [{bob}, {bob}]
    assert len(story.open_seats(shared)) == 3
    assert (len(ledger.made_by(bob)), gift.payment.user) == (4, bob)
    assert (periods.held_by(ann, ended_too=True), users.find("ann@example.com")) == ([], None)
    assert mails("address_changed", "ann@example.com")
    assert "ann@example.com" in text_of(mails("accounts_merged", bob.email)[0])
    assert page_of(admin, ann).follow("See the account that was kept").url.endswith(f"/{bob.id}")


def test_after_a_merge_one_card_is_charged_when_both_years_are_used(
    ann, bob, admin, pay_by_card, bank, time
):
    for each in (ann, bob):
        pay_by_card(each, auto_renew="y")
    preview_merge(admin, ann, bob).submit("Merge")
    assert [each.is_on for each in story.plans_with_card(bob)] == [True]
    story.live_through(time, "2028-02-28", 12)
    assert bank.charged == [10000] * 2
    story.live_through(time, "2029-02-27", 13)
    assert bank.charged == [10000] * 3


def test_a_gift_for_the_closed_address_reaches_the_kept_account(ann, bob, owner, admin, time):
    story.confirm(ann)
    gift = story.give(owner, ann.email, when="2027-04-01 08:00")
    preview_merge(admin, ann, bob).submit("Merge")
    time.set("2027-04-02")
    story.work()
    assert gift.subscription.user is bob


def test_a_merge_knows_every_column_that_names_a_user(app):
    naming = {
        str(key.parent)
        for table in db.metadata.sorted_tables
        for key in table.foreign_keys
        if key.column.table is User.__table__
    }
    moved = {str(each.expression) for each in merging.MOVED_COLUMNS} | {"family_managers.user_id"}
    tables = {name.partition(".")[0] for name in naming - moved}
    records_of_who_acted, ways_in = {"audit_log", "movements"}, {"user_tokens", "mailed_links"}
    assert tables - records_of_who_acted - ways_in == {
        "search_words",
        "second_factors",
        "postal_addresses",
        "identities",
        "last_reads",
    }


def test_a_blocked_customer_has_no_way_in_until_unblocked(
    ann, bob, support, visit, api, pay_by_card
):
    pay_by_card(ann, "/buy/family_year", auto_renew="y")
    term = story.term_of(ledger.made_by(ann)[0])
    story.join(term, bob)
    browser, paywall = visit(ann), api.as_user(ann)
    blocked = page_of(support, ann).follow("Block").submit("Block")
    assert not browser.is_signed_in
    assert paywall.get("users/subscriptions").status_code == 403
    credentials = {"email": ann.email, "password": PASSWORD}
    assert BLOCKED in visit().post("/login", credentials).text
    assert BLOCKED in visit().post("/register", credentials | {"password": "another one"}).text
    assert refusal(api.post("users/login", **credentials)) == (403, "account_blocked")
    visit().post("/forgot-password", {"email": ann.email})
    assert mails("password_reset") == []
    assert BLOCKED in visit().get("/buy/web_year").submit("Order and pay", email=ann.email).text
    assert [each.is_on for each in story.plans_with_card(ann)] == [False]
    assert story.access_of(bob) == {"web"}
    blocked.submit("Unblock")
    assert visit().sign_in(ann).is_signed_in


@pytest.mark.parametrize("email", ["ab@gmail.com", "a.b+2@googlemail.com"])
def test_a_blocked_mailbox_cannot_register_even_after_erasure(support, visit, api, email):
    abuser = story.person("ab@gmail.com")
    page_of(support, abuser).follow("Block").submit("Block")
    with transaction():
        erasure.erase(abuser, by=story.STAFF)
    assert BLOCKED in register(visit(), email).text
    assert refusal(api.post("users/create", email=email)) == (403, "account_blocked")
    seat = story.open_seats(story.buy_term(story.person("x@example.com")))[0]
    assert BLOCKED in visit().post(seat.path, {"email": email, "password": PASSWORD}).text
    assert users.find(email) is None


def test_a_block_reaches_no_other_account_and_no_staff(ann, support, admin, visit):
    page_of(support, story.person("ann+1@example.com")).follow("Block").submit("Block")
    assert visit().sign_in(ann).is_signed_in
    support.post(f"/admin/customers/{admin.user.id}/block")
    assert not admin.user.is_blocked


def test_staff_see_the_zone_without_becoming_the_customer(owner, ann, support, visit):
    story.join(story.buy_term(owner), ann)
    seen = page_of(support, owner).submit("See their zone")
    assert seen.texts("fieldset[disabled]") == [visit(owner).get("/subscriptions").text]
    assert not seen.html.select("header form")
    assert "n_token" not in str(seen.response.headers)
    assert "You have no subscription" in support.get("/subscriptions").text
    (entry,) = db.session.scalars(audit.about(owner))
    assert (entry.action, entry.actor) == ("zone.show_to_staff", support.user)


def test_notes_on_a_customer_and_on_a_seat(owner, support, visit):
    seat = story.open_seats(story.buy_term(owner))[0]
    support.get(f"/admin/seats/{seat.id}").follow("Write a note").submit("Save", note="For Eva")
    noted = page_of(support, owner).follow("Write a note").submit("Save", note="<b>Calls</b> often")
    assert "<b>Calls</b> often" in noted.text
    assert "For Eva" in noted.text
    assert "often" not in visit(owner).get("/subscriptions").text
    assert b"often" in download.export_personal_data(owner).content
    with transaction():
        erasure.erase(owner, by=story.STAFF)
    assert owner.staff_note is None
