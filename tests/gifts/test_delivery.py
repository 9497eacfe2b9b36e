from io import BytesIO

import pytest

from portal.accounts import mailed_links, users
from portal.backoffice import dashboard_warnings
from portal.core.errors import Invalid
from portal.core.transactions import transaction
from portal.family import queries
from portal.gifts import scheduling
from portal.gifts.details import GiftDetails
from portal.payments.models import Payment
from portal.subscriptions import periods
from tests.support import story
from tests.support.pdfs import Pdf
from tests.support.story import access_of, give, mails, period, work

EVA = "eva@example.com"
GIFT = {
    "gift": "on",
    "gift_email": "Eva@Example.com",
    "gift_starts_at": "2027-12-25T09:00:00-08:00",
}


def order(api, donor, meta, **more):
    body = {"email": donor.email, "subscription_type_code": "web_year", "payment_metadata": meta}
    return api.post("payments/create", **body | more)


def test_the_recipient_gets_it_at_the_donors_hour_and_nothing_before(api, owner, time):
    payment = order(api, owner, GIFT | {"gift_message": "Enjoy"}, status="paid").json["payment"]
    assert (payment["items"][0]["type"], payment["subscription_id"]) == ("gift", None)
    assert (
        mails("created_payment_gift_coupon", owner.email)[0].variables.items()
        >= {
            "variable_symbol": payment["variable_symbol"],
            "donated_to_email": EVA,
            "gift_starts_at": "2027-12-25T18:00:00+01:00",
        }.items()
    )
    time.set("2027-12-25 17:59:59")
    work()
    assert (users.find(EVA), mails(to=EVA)) == (None, [])

    time.passes(seconds=1)
    work(), work()
    eva = users.get(EVA)
    (held,), (welcome,) = periods.held_by(eva), mails(to=EVA)
    assert (eva.source, held.kind, held.is_paid) == ("gift_coupon", "gift", True)
    assert period(held) == ("2027-12-25 18:00", "2028-12-25 18:00")
    assert welcome.notice == "welcome_email_gift_coupon"
    assert all(
        part in story.text_of(welcome) for part in ("Olga Owner", "Enjoy", "25 December 2028")
    )
    assert "100.00" not in story.text_of(welcome)
    assert (periods.held_by(owner), len(mails("gift_delivered", owner.email))) == ([], 1)


@pytest.mark.parametrize(
    ("mistake", "field"),
    [
        ({"gift_email": None}, "gift_email"),
        ({"gift_email": "eva"}, "gift_email"),
        ({"gift_starts_at": None}, "gift_starts_at"),
        ({"gift_starts_at": "Christmas"}, "gift_starts_at"),
        ({"gift_starts_at": "2029-03-10T10:00:01+01:00"}, "gift_starts_at"),
        ({"gift_message": "x" * 501}, "gift_message"),
        ({"gift": "y"}, "gift"),
    ],
)
def test_a_broken_gift_never_becomes_the_donors_own(api, owner, mistake, field):
    answer = order(api, owner, GIFT | mistake, status="paid")
    assert (answer.status_code, answer.json["field"]) == (400, f"payment_metadata.{field}")
    assert story.count_of(Payment) == 0


@pytest.mark.parametrize(
    ("held_until", "start"),
    [("2028-02-01", "2028-02-01 00:00"), ("2026-02-01", "2027-03-10 10:00")],
)
def test_a_gift_adds_to_a_current_subscription_and_starts_now_for_a_lapsed_one(
    owner, ann, held_until, start
):
    story.edit_type("web_year", extension="start_now")
    story.grant(ann, "web_month", "2026-01-01", held_until)
    gift = give(owner, ann.email, when="2020-01-01")
    work()
    assert period(gift.subscription)[0] == start
    assert [mail.notice for mail in mails(to=ann.email)] == ["new_subscription_gift"]


def test_the_extension_method_for_gifts_is_a_setting(owner, ann, configure):
    configure(gift_extend_method="start_now")
    story.buy(ann, "web_year")
    gift = give(owner, ann.email, when="2020-01-01")
    work()
    assert gift.subscription.is_running


def test_two_gifts_for_one_new_address_make_one_account_one_welcome_and_two_years(owner, bob, time):
    give(owner, EVA), give(bob, EVA)
    time.set("2028-01-01")
    work()
    assert sorted(mail.notice for mail in mails(to=EVA)) == [
        "new_subscription_gift",
        "welcome_email_gift_coupon",
    ]
    assert period(periods.held_by(users.get(EVA))[0]) == ("2029-01-01 00:00", "2030-01-01 00:00")


@pytest.mark.parametrize("statuses", [[], ["failed"], ["canceled"], ["paid", "refunded"]])
def test_an_unpaid_failed_or_refunded_gift_is_never_delivered(owner, time, statuses):
    gift = give(owner, EVA, paid=False)
    for status in statuses:
        story.settle(gift.payment, status)
    time.set("2028-01-01")
    work()
    assert users.find(EVA) is None


def test_a_gifted_family_is_the_recipients_and_a_refund_takes_all_of_it(owner, ann, bob, time):
    gift = give(owner, ann.email, "family_year", "2020-01-01")
    work()
    term = queries.find_term_of_parent(gift.subscription)
    story.join(term, bob)
    assert term.family.owner == ann
    time.passes(days=1)
    story.settle(gift.payment, "refunded")
    assert (gift.status, access_of(ann), access_of(bob)) == ("canceled", set(), set())


def test_a_gift_that_fails_holds_up_no_other_and_is_shown_to_staff(owner, time, monkeypatch):
    gifts = [give(owner, f"p{number}@example.com") for number in range(4)]
    way_in = mailed_links.create_sign_in_path
    with monkeypatch.context() as patch:
        patch.setattr(
            mailed_links,
            "create_sign_in_path",
            lambda user, *to, **_: way_in(user, *to) if user.email != "p1@example.com" else 1 / 0,
        )
        time.set("2028-01-01")
        work()
    assert [gift.status for gift in gifts] == ["sent", "not_sent", "sent", "sent"]
    assert (dashboard_warnings.current().failed_gifts, users.find("p1@example.com")) == (1, None)
    time.passes(minutes=10)
    work()
    assert (gifts[1].status, dashboard_warnings.current().failed_gifts) == ("sent", 0)


def test_nobody_can_move_a_gift_to_before_its_payment(owner, ann, time):
    gift = give(owner, ann.email)
    time.set("2028-01-01")
    work()
    with pytest.raises(Invalid, match="before its payment"):
        story.move(gift.subscription, "2027-03-10 09:59")
    story.move(gift.subscription, "2027-03-10 10:00")


def test_the_recipient_is_reminded_a_week_before_the_end_unless_more_is_queued(
    owner, ann, bob, time
):
    give(owner, ann.email, when="2020-01-01"), give(owner, bob.email, when="2020-01-01")
    work()
    story.buy(bob, "web_month")
    sent = []
    for day in ("2028-03-03 09:59", "2028-03-03 10:00", "2028-03-05"):
        time.set(day)
        work()
        sent.append([mail.recipient for mail in mails("gift_ending")])
    assert sent == [[], [ann.email], [ann.email]]


def test_the_donor_hears_of_a_refused_address_and_staff_move_the_gift(
    owner, smtp, support, visit, time
):
    smtp.replies["eav@example.com"] = "550 No such user"
    gift = give(owner, "eav@example.com", when="2020-01-01")
    work(), work(), work()
    assert len(smtp.to(owner.email, "gift_bounced")) == 1
    assert "eav@example.com refused our mail" in visit(owner).get("/gifts").text
    assert "Mail refused" in support.get("/admin/gifts/").texts("td")
    time.set("2027-03-12")
    page = (
        support.get("/admin/")
        .follow("1 gift did not reach its recipient.")
        .follow(gift.payment.variable_symbol)
    )
    page.follow("Move to another address").submit("Move", email=EVA)
    assert access_of(users.get("eav@example.com")) == set()
    assert period(periods.held_by(users.get(EVA))[0]) == ("2027-03-12 00:00", "2028-03-12 00:00")


def test_a_gift_that_someone_has_signed_in_to_use_cannot_be_moved_but_resent_or_canceled(
    owner, ann, support, visit, time
):
    gift = give(owner, ann.email, when="2020-01-01")
    work()
    time.passes(hours=1)
    visit(ann)
    page = support.get(f"/admin/gifts/{gift.id}").submit("Send again")
    assert (
        "stays with them" in page.follow("Move to another address").submit("Move", email=EVA).text
    )
    page.follow("Cancel the gift").submit("Cancel the gift")
    assert (len(mails("new_subscription_gift")), access_of(ann)) == (2, set())


def test_an_uploaded_file_is_attached_instead_of_the_card(owner, smtp, support):
    def attached():
        work()
        (part,) = smtp.to(owner.email, "created_payment_gift_coupon")[-1].iter_attachments()
        return part

    def upload(content):
        return support.post(
            "/admin/gifts/attachment", {"file": (BytesIO(content), "Náš poukaz.PDF")}
        )

    give(owner, EVA)
    assert "With best wishes, Olga Owner" in Pdf(attached().get_content()).text
    assert "not a PDF" in upload(b"<html>").error("file")
    assert upload(b"%PDF-" + b"x" * 5 * 2**20).status == 413
    upload(b"%PDF-" + b"x" * 2 * 2**20)
    give(owner, EVA)
    assert attached().get_filename() == "Nas_poukaz.pdf"
    in_person = give(owner, None)
    assert Pdf(attached().get_content()).qr_codes == [in_person.url]


def test_a_gift_canceled_before_its_payment_stays_canceled(owner):
    gift = give(owner, EVA, when="2020-01-01", paid=False)
    with transaction():
        scheduling.cancel(gift, by=story.STAFF)
    story.settle(gift.payment)
    work()
    assert (users.find(EVA), mails("created_payment_gift_coupon")) == (None, [])
    assert gift.payment.problem == "undelivered"


def test_an_upgraded_gift_is_not_moved_and_once_canceled_does_not_come_back(
    owner, ann, admin, time
):
    story.edit_type("duo_year", price="90")
    gift = give(owner, ann.email, when="2020-01-01")
    work()
    time.passes(days=1)
    free_upgrade = story.upgrade(gift.subscription, "duo_year")
    page = admin.get(f"/admin/gifts/{gift.id}")
    assert (
        "stays with them" in page.follow("Move to another address").submit("Move", email=EVA).text
    )
    page.follow("Cancel the gift").submit("Cancel the gift")
    admin.get(f"/admin/payments/{free_upgrade.id}/refund").submit("Refund")
    assert (free_upgrade.status, access_of(ann)) == ("refunded", set())


@pytest.mark.parametrize(
    ("flag", "item_type"),
    [*((flag, "gift") for flag in ("1", "true", "yes", True)), ("0", "subscription_type")],
)
def test_each_spelling_of_true_makes_a_gift(api, owner, flag, item_type):
    assert order(api, owner, GIFT | {"gift": flag}).json["payment"]["items"][0]["type"] == item_type


def test_a_gift_may_be_two_years_ahead_with_500_characters(api, owner):
    utmost = {"gift_starts_at": "2029-03-10T10:00:00+01:00", "gift_message": "x" * 500}
    assert order(api, owner, GIFT | utmost).status_code == 200


def test_a_known_recipient_sees_nothing_early_and_then_all_but_the_price(api, owner, ann, time):
    words = {"gift_email": ann.email, "gift_from": "Granny", "gift_message": "Enjoy"}
    order(api, owner, GIFT | words, status="paid")
    work()
    assert api.as_user(ann).get("users/subscriptions").json["subscriptions"] == []
    assert mails(to=ann.email) == []
    time.set("2027-12-25 18:00")
    work()
    text = story.text_of(mails("new_subscription_gift", ann.email)[0])
    assert all(part in text for part in ("Granny", "Enjoy", "25 December 2028", "/link/"))
    assert "100.00" not in text


def test_the_welcome_lets_a_new_recipient_in(owner, visit):
    give(owner, EVA, when="2020-01-01")
    work()
    page = visit().get(story.link_in("welcome_email_gift_coupon"))
    assert "Olga Owner" in page.submit("Open my gift", password=story.PASSWORD).text


def test_a_gift_paid_after_its_day_runs_its_full_length_from_then(owner, time):
    gift = give(owner, EVA, paid=False)
    time.set("2028-01-05 12:00")
    story.settle(gift.payment)
    work()
    assert period(gift.subscription) == ("2028-01-05 12:00", "2029-01-05 12:00")


def test_a_refund_cancels_a_waiting_gift_and_stops_a_delivered_one(owner, ann, time):
    waiting, delivered = give(owner, EVA), give(owner, ann.email, when="2020-01-01")
    work()
    time.set("2027-04-01")
    story.settle(waiting.payment, "refunded"), story.settle(delivered.payment, "refunded")
    assert (waiting.status, period(delivered.subscription)[1]) == ("canceled", "2027-04-01 00:00")


def test_staff_change_the_address_day_and_message_of_a_waiting_gift(owner, support, time):
    gift = give(owner, "eav@example.com")
    form = support.get(f"/admin/gifts/{gift.id}/edit")
    form.submit("Save", gift_email=EVA, gift_day="2027-04-01", gift_message="Sooner")
    time.set("2027-04-01 18:00")
    work()
    assert "Sooner" in story.text_of(mails("welcome_email_gift_coupon", EVA)[0])


def test_a_gift_with_fewer_seats_costs_a_family_no_member(owner, ann, bob):
    term = story.buy_term(owner, "team_year", 2)
    story.join(term, ann)
    story.join(term, bob)
    story.order(
        bob, "team_year", 1, gift=GiftDetails(owner.email, story.at("2020-01-01")), paid=True
    )
    story.work()
    assert [len(each.terms) for each in queries.owned_by(owner)] == [1, 1]
    assert story.mails("family_member_not_renewed") == []


@pytest.mark.parametrize(("meta", "open_seats"), [({}, 3), ({"keep_requests_unactivated": "1"}, 4)])
def test_a_gift_renews_a_family_as_its_payment_says(owner, ann, bob, meta, open_seats):
    term = story.buy_term(owner)
    story.join(term, ann)
    gift = GiftDetails(owner.email, story.at("2020-01-01"))
    story.order(bob, "family_year", gift=gift, paid=True, meta=meta)
    story.work()
    assert len(story.open_seats(term.family.terms[1])) == open_seats


def test_a_gift_entered_for_a_donor_is_in_the_donors_language(app):
    story.give(
        story.person("zuzana@example.com", locale="sk"), "eva@example.com", when="2020-01-01"
    )
    story.work()
    assert [mail.locale for mail in story.mails(to="eva@example.com")] == ["sk"]
