from contextlib import nullcontext

import pytest

from portal.accounts import credentials, users
from portal.accounts.actors import Actor
from portal.core.transactions import transaction
from portal.family import managers, seats
from portal.family.inviting import join_links
from portal.jobs import pruning
from portal.outbox import sending, webhooks
from portal.outbox.events import Topic
from portal.payments.billing_details import BillingDetails
from portal.privacy import erasure
from tests.support import story
from tests.support.clients import Api

ADDRESS = "zora@example.com"


@pytest.fixture
def zora(app):
    with transaction():
        webhooks.save(None, url="http://127.0.0.1:9/", topics=list(Topic), is_on=True)
    user = story.person(ADDRESS, first_name="Zorislava")
    with transaction():
        credentials.confirm_address(user)
    return user


def erase(browser, password=story.PASSWORD):
    return (
        browser.get("/account")
        .follow("Erase my account")
        .submit("Erase my account", password=password)
    )


def tables_with(text):
    return {name for name, rows in story.everything().items() if text in repr(rows).lower()}


def test_an_erased_member_is_gone_from_everywhere(app, zora, owner, bob, visit, support):
    story.edit_type("duo_year", family={"swaps_per_term": 1})
    term = story.buy_term(owner, "duo_year")
    seat = story.open_seats(term)[0]
    story.invite(seat, ADDRESS, "Zorislava")
    story.activate(seat, zora)
    later = story.renew(term)
    other = story.buy_term(bob)
    story.invite(story.open_seats(other)[0], ADDRESS)
    with transaction():
        managers.appoint(other.family, ADDRESS, by=story.STAFF)
    story.give(bob, ADDRESS, when="2027-03-10 10:00", recipient_name="Zorislava")
    paid = story.order(zora, "web_month", paid=True, billing=BillingDetails(company="Zorislava"))
    pending = story.order(zora, "web_year")
    story.work()
    support.post(f"/admin/customers/{zora.id}/edit", {"first_name": "Zorislava", "locale": "sk"})
    browser, reader = visit(zora), Api(app).as_user(zora)
    assert len(tables_with(ADDRESS)) >= 8

    assert "The account is erased." in erase(browser.get("/account?lang=en").visitor).text

    assert tables_with(ADDRESS) == tables_with("zorislava") == set()
    assert not browser.is_signed_in
    assert reader.get("users/subscriptions").status_code == 403
    assert story.access_of(zora) == set()
    assert (paid.status, paid.amount, pending.status) == ("paid", 990, "canceled")
    assert [len(story.open_seats(each)) for each in (term, later, other)] == [1, 1, 4]
    assert story.access_of(owner) == {"web"}
    assert "An erased account" in visit(owner).get(f"/families/{term.family_id}").text
    assert support.get(f"/admin/customers/{zora.id}").heading == "An erased account"
    assert story.person(ADDRESS).id != zora.id


@pytest.mark.parametrize(("by_staff", "reopened"), [(False, 0), (True, 1)])
def test_erasing_ones_account_is_no_way_round_the_swap_limit(owner, ann, by_staff, reopened):
    term = story.buy_term(owner, "duo_year")
    story.join_for_good(term, ann)
    with transaction():
        erasure.erase(ann, by=story.STAFF if by_staff else Actor.customer(ann))
    assert len(story.open_seats(term)) == reopened


def test_erasing_clears_an_invitation_that_has_lapsed_and_a_repeat_does_nothing(zora, owner, time):
    story.invite(story.open_seats(story.buy_term(owner))[0], ADDRESS)
    time.set("2028-06-01")
    with transaction():
        erasure.erase(zora, by=story.STAFF)
    assert not tables_with(ADDRESS)
    with story.unchanged(), transaction():
        erasure.erase(zora, by=story.STAFF)


def test_an_owner_is_told_first_and_members_keep_what_was_paid_for(zora, ann, bob, visit, time):
    term = story.buy_term(zora)
    seat = story.join(term, ann)
    story.renew(term)
    story.invite(story.open_seats(term)[0], "invited@example.com")
    gift = story.give(zora, "gran@example.com", message="From Zorislava")
    with transaction():
        join_path = join_links.set_link(term.family, seat.type_id, [], by=story.STAFF).path
    unused, browser = story.open_seats(term)[0], visit(zora)
    assert "keep their access until 10 March 2029" in browser.get("/account/erase").text

    erase(browser)

    assert tables_with(ADDRESS) == set()
    assert story.access_of(ann, "2029-03-01") == {"web"}
    assert unused.status == "canceled"
    assert story.open_seats(term) == []
    assert visit(bob).get(join_path).status == 404
    assert visit(ann).get("/subscriptions").status == 200
    time.set("2027-12-24 18:00")
    story.work()
    assert (gift.status, gift.donor_name, gift.message) == ("sent", "A friend", None)
    time.set("2029-03-01 10:00")
    story.work()
    assert not [mail for mail in story.mails() if mail.user_id == zora.id]


def test_a_former_address_goes_too_and_a_similar_one_stays(zora, owner, visit, time):
    term = story.buy_term(owner)
    story.invite(story.open_seats(term)[0], f"a{ADDRESS}")
    story.invite(seat := story.open_seats(term)[0], ADDRESS)
    story.activate(seat, zora)
    with transaction():
        credentials.change_address(zora, "moved@example.com")
        for mail in story.mails():
            mail.status = "sent"
    time.passes(days=100)
    list(pruning.prune())
    erase(visit(zora))
    assert tables_with(f"'{ADDRESS}") == tables_with("moved@") == set()
    assert "family_history" in tables_with(f"a{ADDRESS}")


@pytest.mark.one_database
def test_who_cannot_erase(zora, owner, ann, bob, admin, visit):
    story.invite(story.open_seats(story.buy_term(owner))[0], bob.email)
    assert "must confirm it" in erase(visit(bob)).text
    story.give(owner, ann.email, when="2027-03-10 10:00")
    story.work()
    assert erase(visit(zora), "wrong").error("password")
    assert (
        "must confirm it" in erase(visit(ann)).text
    )  # Registering an address must not destroy its gift.
    assert admin.get("/account/erase").status == 409
    assert all(map(users.find, [ADDRESS, "ann@example.com", "admin@example.com"]))


def test_an_admin_erases_on_request(zora, admin):
    admin.get(f"/admin/customers/{zora.id}").follow("Erase").submit("Erase")
    log = admin.get("/admin/audit/")
    assert "Erased a customer" in log.text
    assert ADDRESS not in log.text
    assert tables_with(ADDRESS) == set()


def test_the_download_has_ones_own_data_and_no_secret(zora, owner, ann, visit):
    story.join(story.buy_term(owner), zora)
    member = story.join(story.buy_term(zora, "team_year", 2), ann)
    story.give(zora, "gran@example.com", message="Všetko najlepšie")
    answer = visit(zora).get("/account").follow("Download my data").response
    data = answer.json
    assert data["account"]["first_name"] == "Zorislava"
    assert [each["amount"] for each in data["payments"]] == ["120.00", "100.00"]
    assert {each["type"] for each in data["subscriptions"]} == {"Web", "Team"}
    assert data["seats"][0]["accepted_at"] == "2027-03-10T10:00:00+01:00"
    assert data["gifts_given"][0]["message"] == "Všetko najlepšie"
    assert not any(each in answer.text for each in (ann.email, member.code, zora.password_hash))


def test_nothing_later_gives_an_erased_account_anything(zora, owner, bob, visit, time):
    lapsed = story.buy_term(owner, "duo_year")
    story.join(lapsed, zora)
    time.passes(days=367)
    left = story.buy_term(bob)
    story.edit_type("member_web", upgrades_to=["web_year"])
    upgraded = story.upgrade(story.join(left, zora).subscription, "web_year")
    late = story.order(zora, "family_year")
    erase(visit(zora))

    assert story.members_of(story.renew(lapsed)) == set()
    story.settle(upgraded, "refunded")
    assert story.members_of(left) == set()
    assert story.settle(late) is None
    assert late.problem == "undelivered"


def test_erasing_in_the_middle_of_a_batch_holds_up_no_other_mail(app, zora, ann, bob):
    for user in (ann, zora, zora, bob):
        story.buy(user, "web_month")
    sent = []

    def send(message):
        sent.append(message["To"])
        with app.app_context(), transaction():
            if user := users.find(ADDRESS):
                erasure.erase(user, by=story.STAFF)

    list(sending.send_due(lambda: nullcontext(send), lambda _mail: []))
    assert sent == [ann.email, bob.email]


def test_a_full_note_stays_within_its_limit(owner, visit):
    short, seat = story.person("a@b.sk"), story.open_seats(story.buy_term(owner))[0]
    story.as_owner(seats.write_note, seat, "a@b.sk " + "x" * 493)
    erase(visit(short))
    assert len(seat.note) == 500
    assert "a@b.sk" not in seat.note
