"""What the desk may not do by another door, and what it can still find."""

import pytest

from portal.accounts import users
from portal.backoffice import merging
from portal.core.transactions import transaction
from tests.support import story
from tests.support.story import buy_term, open_seats

pytestmark = pytest.mark.one_database

ONLY_ADMINS = "Only an admin can change a staff account."


def test_support_gives_staff_nothing_and_takes_nothing_from_them(support, admin, owner):
    term, own = buy_term(owner), support.user.email
    admins_seat = story.join(term, admin.user)
    admins_family = buy_term(admin.user).family
    payment = support.get(f"/admin/payments/new?email={own}&subscription_type_code=web_year")
    with story.unchanged():
        pages = [
            payment.submit("Save the payment", paid="y"),
            support.post(f"/admin/families/{term.family_id}/transfer", {"email": own}),
            support.post(f"/admin/families/{admins_family.id}/transfer", {"email": owner.email}),
            support.post(f"/admin/seats/{open_seats(term)[0].id}/activate", {"email": own}),
            support.post(f"/admin/seats/{admins_seat.id}/free"),
        ]
    assert [ONLY_ADMINS in page.text for page in pages] == [True] * 5


def test_an_account_that_the_api_made_and_gave_a_token_needs_approval(api, support):
    api.post("users/create", email="eva@example.com", password=story.PASSWORD)
    eva = users.get("eva@example.com")
    support.post(f"/admin/customers/{eva.id}/address", {"email": "private@example.org"})
    assert eva.email == "eva@example.com"


def test_an_unproved_address_is_not_told_the_new_one(ann, support, visit):
    visit(ann)
    support.post(f"/admin/customers/{ann.id}/address", {"email": "private@example.org"})
    page = visit().get(story.link_in("address_move_request"))
    mail = story.text_of(story.mails("address_move_request")[0])
    for text in (mail, page.text, page.submit("Move my account").text):
        assert "pr…@example.org" in text
        assert "private@" not in text
    assert ann.email == "private@example.org"


def test_a_family_is_not_transferred_to_a_blocked_account(owner, ann, admin):
    family = buy_term(owner).family
    story.block(ann)
    page = admin.post(f"/admin/families/{family.id}/transfer", {"email": ann.email})
    assert "is blocked" in page.error("email")
    assert family.owner is owner


def test_the_log_and_the_seats_are_found_by_a_merged_accounts_address(owner, ann, bob, admin):
    story.join(buy_term(owner), ann)
    admin.post(f"/admin/customers/{ann.id}/note", {"note": "Called twice"})
    with transaction():
        merging.merge(ann, bob, by=story.STAFF)
    for email in ("ann@example.com", bob.email):
        assert "Wrote a note" in admin.get(f"/admin/audit/?search={email}").text
        assert owner.email in admin.get(f"/admin/seats/?search={email}").text
