"""Who may move an account to another address, and who may change which account at all."""

import pytest

from portal.accounts import mailed_links, users
from portal.accounts.models import MailedLink, Role
from portal.backoffice import blocking, merging
from portal.core import urls
from portal.core.db import db
from portal.core.transactions import transaction
from portal.privacy import download, erasure
from tests.support import story
from tests.support.story import PASSWORD, link_in, mails, text_of

OLD = "ann@example.com"
NEW = "private@example.org"
APPROVAL = "address_move_request"
MOVE = "Move my account"


def correct(staff, customer, email=NEW):
    return staff.post(f"/admin/customers/{customer.id}/address", {"email": email})


@pytest.fixture
def link(ann, support):
    """The link that asks Ann to approve a move."""
    correct(support, story.confirm(ann))
    return link_in(APPROVAL, OLD)


@pytest.mark.one_database
@pytest.mark.parametrize("use", ["confirmed", "signed in", "confirmed before", "in REMP", "merged"])
def test_support_alone_cannot_move_an_account_that_was_used(ann, bob, support, admin, visit, use):
    if use == "confirmed":
        story.confirm(ann)
    elif use == "signed in":
        visit(ann)
    elif use == "confirmed before":
        correct(admin, story.confirm(ann), "between@example.com")
    elif use == "in REMP":
        with transaction():
            ann.signed_in_elsewhere = True
    else:
        visit(bob)
        with transaction():
            merging.merge(bob, ann, by=story.STAFF)
    present = ann.email
    assert f"We have asked {present}" in correct(support, ann).text
    assert ann.email == present
    assert mails(to=NEW) == []


@pytest.mark.one_database
def test_support_corrects_a_typo_that_nobody_used_even_twice(ann, support):
    correct(support, ann, "anm@example.com")
    correct(support, ann)
    assert ann.email == NEW
    assert mails(APPROVAL) == []


def test_the_old_address_moves_the_account_with_a_button(ann, link, visit, admin):
    signed_in = visit(ann)
    assert NEW in text_of(mails(APPROVAL)[0])
    reader = visit()
    with story.unchanged():
        page = reader.get(link)
    assert NEW in page.text
    assert f"We have sent a link to {NEW}" in page.submit(MOVE).text
    assert ann.email == NEW
    assert not reader.is_signed_in
    assert not signed_in.is_signed_in
    assert page.submit(MOVE).status == 404
    reader.post(link_in("address_corrected", NEW), {"password": PASSWORD})
    assert reader.is_signed_in
    assert admin.get("/admin/audit/").texts("tbody td:nth-child(-n+2)") == [
        *("Approved a move to another address", NEW),
        *("Asked a customer to approve another address", "support@example.com"),
    ]


@pytest.mark.one_database
def test_the_old_address_can_refuse(ann, link, visit):
    assert "keeps its address" in visit().get(link).submit("Keep my address").text
    assert visit().post(link).status == 404
    assert ann.email == OLD


@pytest.mark.one_database
def test_an_approval_signs_nobody_in_and_no_other_link_approves(ann, link, visit):
    code, signature = link.split("/")[-2:]
    stranger = visit()
    for url in (f"/link/{code}/{signature}", urls.signed(MailedLink.path_of(code))):
        assert stranger.post(url, {"password": PASSWORD}).status == 404
    with transaction():
        other = mailed_links.create_sign_in_path(ann)
    assert stranger.post(urls.signed(other.replace("/link/", "/move/"))).status == 404
    assert stranger.post(f"/move/{code}/wrong").status == 404


@pytest.mark.one_database
def test_staff_cannot_read_the_link(link, admin):
    shown = admin.get(f"/admin/mail/{mails(APPROVAL)[0].id}")
    assert link.rpartition("/")[2] not in shown.response.text


@pytest.mark.one_database
@pytest.mark.parametrize("event", ["a day", "asked again", "moved", "blocked", "role", "taken"])
def test_an_approval_ends_with_what_it_was_asked_for(ann, link, support, admin, visit, time, event):
    if event == "a day":
        time.passes(hours=24)
    elif event == "asked again":
        correct(support, ann, "other@example.org")
    elif event == "moved":
        correct(admin, ann, "other@example.org")
    elif event == "taken":
        story.person(NEW)
    else:
        with transaction():
            blocking.block(ann) if event == "blocked" else users.set_role(ann, Role.ADMIN)
    with story.unchanged():
        answer = visit().post(link)
    assert answer.status in (404, 409)


@pytest.mark.one_database
def test_asking_is_throttled(ann, link, support):
    statuses = [correct(support, ann).status for _each in range(5)]
    assert statuses == [200, 200, 200, 200, 429]


@pytest.mark.one_database
def test_an_address_that_gets_no_mail_is_not_asked(support, visit):
    imported = story.person("someone@example.com")
    with transaction():
        imported.email = "remp-1@no-address.invalid"
    visit(imported)
    with story.unchanged():
        assert "Ask an admin" in correct(support, imported).text


@pytest.mark.parametrize("erased", [OLD, NEW])
def test_the_asked_address_is_personal_data(ann, link, erased):
    assert NEW.encode() in download.export_personal_data(ann).content
    user = users.find(erased) or story.person(erased)
    with transaction():
        erasure.erase(user, by=story.STAFF)
    assert NEW not in str(story.everything())


def changing_urls(app, view, row_id):
    """The URL of each of the view's routes that posts to one row."""
    for rule in app.url_map.iter_rules():
        if (
            rule.endpoint.startswith(f"{view}.")
            and "row_id" in rule.arguments
            and "POST" in rule.methods
        ):
            yield rule.build(dict.fromkeys(rule.arguments, row_id))[1]


@pytest.mark.one_database
def test_support_changes_nothing_of_staff(app, support, admin):
    for staff in (admin.user, support.user):
        held = story.grant(staff, "web_year")
        urls = [
            *changing_urls(app, "admin_customers", staff.id),
            *changing_urls(app, "admin_subscriptions", held.id),
        ]
        assert {support.post(url).status for url in urls} == {403}
        page = support.get(f"/admin/customers/{staff.id}")
        assert page.texts(".minor-actions a") == []
        assert "Stop" not in support.get(f"/admin/subscriptions/{held.id}").texts("main a")
        fields = {"subscription_type_code": "web_month"}
        with story.unchanged():
            grant = support.post("/admin/subscriptions/new", fields | {"email": staff.email})
            listed = support.post(
                "/admin/subscriptions/for-a-list", fields | {"pasted": staff.email, "confirmed": ""}
            )
        assert "Only an admin" in grant.error("email")
        assert "0 subscriptions are granted" in listed.text


@pytest.mark.one_database
def test_an_erased_account_cannot_be_edited(app, admin, ann):
    with transaction():
        erasure.erase(ann, by=story.STAFF)
    fields = {"first_name": "Ann", "note": "Ann", "email": NEW, "role": "admin"}
    for url in changing_urls(app, "admin_customers", ann.id):
        with story.unchanged():
            admin.post(url, fields)
    db.session.refresh(ann)
    assert ann.first_name is None
