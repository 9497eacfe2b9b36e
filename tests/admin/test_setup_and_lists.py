"""Finding people and subscriptions, and what Setup refuses."""

import pytest

from portal.accounts.models import ApiToken, Role
from portal.admin.customers.subscriptions import SubscriptionView
from portal.backoffice import checks
from portal.core.transactions import transaction
from portal.outbox import webhooks
from portal.outbox.models import WebhookEndpoint
from portal.privacy import erasure
from portal.subscriptions.models import Kind
from tests.support import story

HOOK = "https://example.com/hook"


def erase(user):
    with transaction():
        erasure.erase(user, by=story.STAFF)


def test_a_customer_is_found_by_a_former_address(support, ann, visit):
    story.buy(story.confirm(ann), "web_year")
    story.change_address(visit(ann), "new@example.org")
    assert support.get("/admin/search?q=Ann@example.com").url == f"/admin/customers/{ann.id}"
    assert "new@example.org" in support.get("/admin/customers/?search=ANN@example").text
    assert "new@example.org" in support.get("/admin/subscriptions/?search=ann@example.com").text


@pytest.mark.one_database
def test_search_tells_an_address_s_present_account_from_its_former_one(support, ann, visit):
    story.change_address(visit(ann), "new@example.org")
    story.person("ann@example.com")
    found = support.get("/admin/search?q=ann@example.com").texts("main li a")
    assert found == ["ann@example.com", "new@example.org, formerly ann@example.com"]


@pytest.mark.one_database
def test_an_owner_cannot_look_a_member_up_by_a_former_address(owner, ann, visit):
    term = story.buy_term(owner, "team_year", 30)
    story.join(term, ann)
    story.change_address(visit(ann), "new@example.org")
    listed = visit(owner).get(f"/families/{term.family_id}?search=ann@example.com")
    assert "new@example.org" not in listed.texts("#places")[0]


def test_filters_by_type_and_kind_reach_each_page_and_the_export(support, ann, bob, monkeypatch):
    monkeypatch.setattr(SubscriptionView, "page_size", 1)
    story.buy(bob, "web_year")
    story.grant(bob, "web_month", kind=Kind.FREE)
    story.grant(ann, "web_year", kind=Kind.FREE)
    story.grant(ann, "web_year", kind=Kind.FREE)
    everything = support.get("/admin/subscriptions/")
    free = everything.submit("Search", of_type="web_year", of_kind="free")
    assert "2 results" in free.text
    assert "2 results" in free.follow("Next").text
    exported = free.follow("CSV").response.text
    assert exported.count(ann.email) == 2
    assert bob.email not in exported
    assert "Nothing matches" in support.get("/admin/subscriptions/?of_kind=gift").text


def test_reloading_a_new_token_s_page_makes_no_second_token(admin):
    form = admin.get("/admin/tokens/new")
    assert "Copy the token now" in form.submit("Save", name="Shop").text
    assert "was created already" in form.submit("Save", name="Shop").text
    assert story.count_of(ApiToken) == 1


@pytest.mark.one_database
def test_a_token_s_form_makes_another_when_it_is_changed_or_has_no_key(admin):
    form = admin.get("/admin/tokens/new")
    for name in ("Shop", "App"):
        form.submit("Save", name=name)
        admin.post("/admin/tokens/new", {"name": "Script"})
    assert story.count_of(ApiToken) == 4


@pytest.mark.one_database
def test_an_erased_account_gets_no_role(admin, ann):
    erase(ann)
    with story.unchanged():
        refusal = admin.post(f"/admin/customers/{ann.id}/role", {"role": "admin"})
    assert "erased" in refusal.error("role")


@pytest.mark.one_database
def test_an_erased_account_s_role_is_found_and_can_be_taken_away(admin, ann):
    erase(ann)
    with transaction():
        ann.role = Role.ADMIN
    assert list(checks.breaches()) == [f"Account {ann.id}: it is erased, but has a staff role."]
    last = admin.post(f"/admin/customers/{admin.user.id}/role", {"role": ""})
    assert "this is the last one" in last.error("role")
    admin.get(f"/admin/customers/{ann.id}").follow("Staff role").submit("Save", role=[""])
    assert ann.role is None


@pytest.mark.one_database
@pytest.mark.parametrize("is_on", ["y", ""])
def test_a_new_webhook_needs_a_topic(admin, is_on):
    refusal = admin.get("/admin/webhooks/new").submit("Save", url=HOOK, is_on=is_on)
    assert "at least one" in refusal.error("topics")
    assert story.count_of(WebhookEndpoint) == 0


@pytest.mark.one_database
def test_a_webhook_with_no_topic_can_only_be_switched_off(admin):
    with transaction():
        endpoint = webhooks.save(None, url=HOOK, topics=["seat"], is_on=True)
    form = admin.get(f"/admin/webhooks/{endpoint.id}")
    assert "at least one" in form.submit("Save", topics=[]).error("topics")
    form.submit("Save", topics=[], is_on="")
    assert not endpoint.is_on
