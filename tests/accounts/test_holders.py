"""What others send to an address is its holder's, and not of whoever registered the address."""

import functools

import pytest
from sqlalchemy import select

from portal.accounts import postal_addresses, users
from portal.accounts.postal import Postal, PostalAddress
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family import activation, queries
from portal.family.models import Family, Seat
from portal.gifts import scheduling
from portal.gifts.details import GiftDetails
from portal.gifts.models import Gift
from portal.orders import family_transfer
from portal.payments import ledger
from portal.payments.models import Payment
from portal.privacy import erasure
from portal.subscriptions.models import Subscription
from tests.support import story
from tests.support.story import PASSWORD, access_of, invite, link_in, mails, open_seats

BOB = "bob@example.com"


def by_gift(owner, user):
    story.give(owner, user.email, "family_year", "2020-01-01", message="Happy birthday")
    story.work()


def by_staff_transfer(owner, user):
    family = story.buy_term(owner).family
    with transaction():
        family_transfer.transfer(family, user, by=story.STAFF)


WAYS_TO_GET_A_FAMILY = {
    "gift": by_gift,
    "payment": lambda _owner, user: story.buy(user, "family_year"),
    "grant": lambda _owner, user: story.grant(user, "family_year"),
    "transfer": by_staff_transfer,
}


@pytest.mark.parametrize("way", WAYS_TO_GET_A_FAMILY)
def test_a_family_sent_to_an_address_waits_for_its_holder(owner, register, prove, api, way):
    registrant = register(BOB)
    WAYS_TO_GET_A_FAMILY[way](owner, registrant.user)
    (family,) = queries.owned_by(registrant.user)
    seat = open_seats(family.current_term)[0]

    zone = registrant.get("/subscriptions")
    assert seat.code not in zone.response.text
    assert "Confirm my address" in zone.text
    assert access_of(registrant.user) == {"web"}
    assert api.as_user(registrant.user).get("family/list").json["codes"] == []
    assert "birthday" not in registrant.get("/gifts").text
    assert "birthday" not in registrant.get("/account/data.json").response.text
    for page in ("", "/hand-over", "/managers", "/name", "/renew", "/add", "/seats.csv"):
        assert registrant.get(f"/families/{family.id}{page}").status == 404
    assert registrant.get(f"/seats/{seat.id}/qr").status == 404
    assert registrant.get("/account/erase").submit("Erase my account", password=PASSWORD)
    assert registrant.user.erased_at is None

    assert seat.code in prove(BOB).get("/subscriptions").response.text
    assert not registrant.is_signed_in


@pytest.mark.parametrize("path", ["/gifts", "/register"])
def test_a_careless_view_finds_nothing_that_is_reserved(app, owner, register, monkeypatch, path):
    registrant = register(BOB)
    user, others = registrant.user, story.buy_term(owner)
    home = Postal(name="Bob", street="1 Lane", postal_code="949 01", city="Nitra", country="SK")
    own_seat = open_seats(story.buy_term(user))[0]
    story.give(owner, BOB, when="2020-01-01")
    story.give(user, "gran@example.com")
    story.work()
    with transaction():
        activation.activate(open_seats(others)[0], user, by=story.STAFF)
        postal_addresses.save(user, home)
    queries_of_a_new_page = [
        select(Payment).filter_by(user_id=user.id),
        select(Family).filter_by(owner_id=user.id),
        select(Subscription).filter_by(user_id=user.id),
        select(Seat).filter_by(member_id=user.id),
        select(Seat).filter_by(id=own_seat.id),
        select(Gift),
        select(PostalAddress),
    ]

    @functools.wraps(app.view_functions[endpoint := app.url_map.bind("").match(path)[0]])
    def careless():
        return [len(db.session.scalars(query).all()) for query in queries_of_a_new_page]

    monkeypatch.setitem(app.view_functions, endpoint, careless)
    assert registrant.get(path).response.json == [0] * 7
    story.confirm(user)
    assert registrant.get(path).response.json == [2, 1, 3, 1, 1, 2, 1]


def test_a_gift_ordered_as_a_guest_is_hidden_from_the_registrant(register, prove, visit, transfers):
    registrant = register(BOB)
    order = {"gift_from": "Bob", "gift_email": "gran@example.com", "gift_day": "2027-12-24"}
    billing = {"billing-company": "Bob Ltd", "billing-address": "7 Secret Lane"}
    visit().get("/gift").submit("Order and pay", order | billing, email=BOB)
    (payment,) = ledger.made_by(registrant.user)
    gift = scheduling.find_by_payment(payment)

    for path in ("/subscriptions", "/gifts", "/account/data.json"):
        shown = registrant.get(path).response.text
        assert not [each for each in ("Secret Lane", "gran@", payment.code) if each in shown]
    assert (
        registrant.post(f"/gifts/{gift.id}", order | {"gift_email": "x@example.com"}).status == 404
    )

    holder = prove(BOB)
    assert "Secret Lane" in holder.get("/account/data.json").response.text
    assert holder.get(f"/gifts/{gift.id}").value("gift_email") == "gran@example.com"


def test_the_registrant_cannot_trade_in_a_gifted_subscription(owner, register, transfers):
    registrant = register(BOB)
    gift = story.give(owner, BOB, "web_year", "2020-01-01")
    story.work()
    assert "Upgrade" not in registrant.get("/subscriptions").text
    assert registrant.get(f"/subscriptions/{gift.subscription_id}/upgrade").status == 404


def test_a_gifted_family_does_not_renew_one_that_the_registrant_filled(owner, ann, register):
    registrant = register(BOB)
    own = story.buy_term(registrant.user, by=story.as_customer(registrant.user))
    story.join(own, ann)
    by_gift(owner, registrant.user)

    assert [len(family.terms) for family in queries.owned_by(registrant.user)] == [1, 1]


def test_what_an_unconfirmed_account_bought_stays_its_own_after_a_strangers_order(
    register, visit, transfers
):
    buyer = register(BOB)
    own = story.buy_term(buyer.user, by=story.as_customer(buyer.user))
    visit().get("/buy/web_month").submit("Order and pay", email=BOB)
    assert open_seats(own)[0].code in buyer.get("/subscriptions").response.text


@pytest.mark.parametrize("way", ["staff", "invitation", "invitation and another link"])
def test_the_registrant_cannot_give_up_a_seat_meant_for_the_address(owner, register, api, way):
    registrant, term = register(BOB), story.buy_term(owner)
    seat, other = open_seats(term)[:2]
    if way == "staff":
        with transaction():
            activation.activate(seat, registrant.user, by=story.STAFF)
    else:
        story.invite(seat, BOB)
        seat = story.activate(seat if way == "invitation" else other, registrant.user)
    (later,) = story.seats_of(story.renew(term), "accepted")

    for held in (seat, later):
        assert registrant.post(f"/seats/{held.id}/leave").status == 404
        assert (
            api.as_user(registrant.user).post("family/release", code=held.code).status_code == 404
        )
    assert registrant.get(f"/subscriptions/{seat.subscription_id}/upgrade").status == 404
    moving = registrant.get("/account/address")
    assert "Confirm it" in moving.submit("Send the link", email="x@b.test", password=PASSWORD).text


def test_a_family_is_offered_only_to_a_member_who_has_proved_their_address(owner, register, visit):
    registrant, term = register(BOB), story.buy_term(owner)
    story.join(term, registrant.user)
    visit(owner).post(f"/families/{term.family_id}/hand-over", {"email": BOB})

    registrant.post(f"/families/{term.family_id}/hand-over/accept")
    assert term.family.owner == owner
    registrant.get(link_in("address_confirmation")).submit("Confirm my address")
    registrant.get("/subscriptions").submit("Accept")
    assert term.family.owner == registrant.user


def test_an_account_made_by_an_api_token_needs_no_confirmation(api, visit):
    api.post("users/create", email=BOB, password=PASSWORD, source="registration")
    term = story.buy_term(users.get(BOB))
    assert open_seats(term)[0].code in visit(users.get(BOB)).get("/subscriptions").response.text


def test_a_staff_role_is_not_given_to_whoever_registered_the_address(admin, register):
    registrant = register("new.colleague@example.com")
    page = admin.get(f"/admin/customers/{registrant.user.id}/role").submit("Save", role="admin")
    assert "confirm" in page.error("role")
    assert registrant.get("/admin/").status == 403


@pytest.mark.parametrize("ending", ["erases", "moves away and erases", "is erased by staff"])
def test_erasing_an_account_that_never_proved_an_address_leaves_what_others_wrote(
    owner, register, ending
):
    granny = "granny@example.com"
    seat = open_seats(story.buy_term(owner))[0]
    story.note(seat, f"for {granny}")
    gift = story.give(owner, granny)
    story.set_metadata(gift.payment, gift_email=granny)
    registrant = register(granny)

    if ending == "moves away and erases":
        story.change_address(registrant, "mallory@example.com")
    if ending == "is erased by staff":
        with transaction():
            erasure.erase(registrant.user, by=story.STAFF)
    else:
        registrant.get("/account/erase").submit("Erase my account", password=PASSWORD)

    assert registrant.user.erased_at
    assert (seat.note, gift.payment.meta) == (f"for {granny}", {"gift_email": granny})
    assert granny in story.text_of(story.mails("created_payment_gift_coupon")[0])


def test_appointing_an_address_tells_nothing_about_its_holder(owner, visit):
    eva = story.person("eva@example.com", first_name="Eva", last_name="Secret")
    browser, path = visit(owner), f"/families/{story.buy_term(owner).family_id}"
    browser.get(f"{path}/managers").submit("Appoint a manager", email=eva.email)
    story.confirm(eva)
    story.change_address(visit(eva), "secret@example.com")

    managers = browser.get(f"{path}/managers")
    question = managers.follow("Remove")
    assert question.heading == "Remove eva@example.com as a manager?"
    pages = [managers, question, question.submit("Remove"), browser.get(path)]
    assert not [page.url for page in pages if "secret" in page.text.lower()]


def test_someone_who_was_made_a_manager_can_step_down(owner, ann, visit):
    family = story.buy_term(owner).family
    visit(owner).post(f"/families/{family.id}/managers", {"email": ann.email})
    story.confirm(ann)
    visit(ann).get(f"/families/{family.id}").follow("Stop managing").submit("Stop managing")
    assert family.managers == []


@pytest.fixture
def offered(owner, register, visit):
    registrant, term = register(BOB), story.buy_term(owner)
    story.join(term, registrant.user)
    visit(owner).post(f"/families/{term.family_id}/hand-over", {"email": BOB})
    assert term.family.offered_to == registrant.user
    return registrant, term.family


def test_a_registrant_cannot_take_an_offered_family_by_moving_to_their_own_address(offered, owner):
    registrant, family = offered
    registrant.post("/account/address", {"email": "mallory@example.com", "password": PASSWORD})
    if mails("address_change"):
        registrant.get(link_in("address_change")).submit("Use this address")
    registrant.post(f"/families/{family.id}/hand-over/accept")
    assert family.owner.email == owner.email


def test_a_registrant_cannot_decline_an_offer(offered):
    registrant, family = offered
    registrant.post(f"/families/{family.id}/hand-over/end")
    assert family.offered_to is not None


def test_declining_in_the_zone_tells_the_inviter_no_name(owner, visit):
    eva = story.confirm(story.person("eva@example.com", first_name="Eva", last_name="Secret"))
    term = story.buy_term(owner)
    invite(open_seats(term)[0], eva.email)
    visit(eva).get("/subscriptions").submit("Decline")
    assert "Secret" not in visit(owner).get(f"/families/{term.family_id}").text


def test_an_admin_erasing_a_registrant_leaves_the_holders_gift(owner, register, admin):
    registrant = register(BOB)
    gift = story.give(owner, BOB, "family_year", "2020-01-01", message="Happy birthday")
    story.work()
    admin.post(f"/admin/customers/{registrant.user.id}/erase")
    assert (gift.recipient_email, gift.message) == (BOB, "Happy birthday")


def test_invite_again_shows_a_registrant_no_member_of_a_reserved_family(owner, register, time):
    eva = story.person("eva@example.com", first_name="Eva", last_name="Secret")
    registrant, term = register(BOB), story.buy_term(owner)
    story.join(term, eva)
    with transaction():
        family_transfer.transfer(term.family, registrant.user, by=story.STAFF)
    time.set("2028-03-11 10:00")
    registrant.sign_in_again()
    assert registrant.get(f"/families/{term.family_id}").status == 404
    own = story.buy_term(registrant.user, by=story.as_customer(registrant.user))
    registrant.post(f"/families/{own.family_id}/invite-again")
    assert "eva@example.com" not in registrant.get(f"/families/{own.family_id}").text


def test_a_registrants_erasure_leaves_the_holders_queued_invitation_mail(owner, register):
    registrant = register(BOB)
    invite(open_seats(story.buy_term(owner))[0], BOB)
    registrant.post("/account/erase", {"password": PASSWORD})
    assert registrant.user.erased_at
    assert mails("family_invitation", BOB)


def test_what_a_registrant_got_themselves_stays_usable_beside_what_is_reserved(owner, register):
    registrant, term = register(BOB), story.buy_term(owner, "team_year", 2)
    user, by_self = registrant.user, story.as_customer(registrant.user)
    story.buy(user, "web_year", by=by_self)
    seat = story.join(term, user)
    story.order(
        user, "web_year", gift=GiftDetails(BOB, story.at("2020-01-01")), paid=True, by=by_self
    )
    story.work()
    with transaction():
        family_transfer.transfer(term.family, user, by=story.STAFF)
    assert registrant.get("/subscriptions").html.select("a[href='/buy/web_year']")
    assert len(registrant.get("/account/data.json").response.json["gifts_given"]) == 1
    assert registrant.get(f"/seats/{seat.id}/leave").status == 200
