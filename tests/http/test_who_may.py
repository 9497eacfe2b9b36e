"""Every route, tried by every kind of caller."""

import re
from fnmatch import fnmatchcase

import pytest
from sqlalchemy import select

from portal.accounts.models import ApiToken
from portal.admin.system.audit_actions import ACTIONS
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family import managers
from portal.orders import auto_renewal
from portal.plans import holding
from tests.support import story
from tests.support.clients import Api
from tests.support.organisations import Directory, vouch

ADMIN = {"admin"}
STAFF = ADMIN | {"support"}
OWNER = {"owner"}
KEEPERS = OWNER | {"manager"}
SIGNED_IN = STAFF | KEEPERS | {"customer", "member"}
EVERYONE = SIGNED_IN | {"anonymous", "user token", "API token without rights", "API token"}
EVERYONE |= {"directory token"}

# The first pattern that fits a route's endpoint decides.
WHO_MAY = [
    ("admin_customers.role admin_customers.erase admin_payments.refund", ADMIN),
    ("admin_payments.reverse admin_reports.* admin_retention.* admin_bank.take_back", ADMIN),
    ("admin_payments.write_off admin_restore.*", ADMIN),
    ("admin_discounts.* admin_subscriptions.end_early admin_customers.merge", ADMIN),
    ("zone.show_to_staff", STAFF),
    ("admin_bank.* admin_requests.* admin_print.* admin_quotes.* admin_unpaid.*", STAFF),
    ("two_step.* admin_plans.*", STAFF),
    (
        "admin_access.* admin_types.* admin_shop.* admin_tokens.* admin_webhook* admin_audit.*",
        ADMIN,
    ),
    ("admin.* admin_customers.* admin_payments.* admin_subscriptions.*", STAFF),
    ("admin_families.* admin_companies.* admin_seats.* admin_gifts.*", STAFF),
    (
        "admin_mail.* admin_setbacks.*",
        STAFF,
    ),
    ("api:users/login api_reference openapi static favicon health.report", EVERYONE),
    ("api:users/create api:content-access/* api:subscriptions/* api:payments/*", {"API token"}),
    ("api:plans/* api:licences/*", {"API token"}),
    ("scim.call", {"directory token"}),
    ("api:user/info api:users/logout api:users/subscriptions api:family/*", {"user token"}),
    ("account.* domain_places.* postal.* privacy.* zone.subscriptions gifts.index", SIGNED_IN),
    ("seats.leave", {"member"}),
    ("families.step_down", {"manager"}),
    ("families.managers families.dismiss families.name", OWNER),
    ("families.offer families.answer_offer company.*", OWNER),
    ("company_sign_in.*", EVERYONE),
    ("usage.*", KEEPERS),
    ("shop.renew shop.add_seats shop.upgrade gifts.change cards.switch cards.change_card", OWNER),
    ("plans.* cards.agree gifts.correct leaving.answer", OWNER),
    ("consumer_requests.choose shop.go_on", SIGNED_IN),
    ("consumer_requests.* gifts.enter_code unsubscribing.switch", EVERYONE),
    ("families.* seats.* selections.* lists.* sharing.* staying.* joining.settings", KEEPERS),
    ("invitations.reply", {"customer"}),
    ("auth.* links.* shop.* activation.* invitations.answer joining.join gifts.redeem", EVERYONE),
    ("address_moves.* payments.* quotes.* corrections.* cards.come_back cards.webhook", EVERYONE),
]
# These take a POST, and write nothing but tokens and throttle counts.
NEVER_LOGGED = {
    "api:users/login",
    "api:users/subscriptions",
    "gifts.enter_code",
    "lists.choose",
    "lists.preview",
    "selections.choose",
    "shop.remp_sales_form",
}


def who_may(endpoint):
    for patterns, callers in WHO_MAY:
        if any(fnmatchcase(endpoint, pattern) for pattern in patterns.split()):
            return callers
    pytest.fail(f"The table does not say who may use {endpoint}")


@pytest.mark.one_database
def test_each_route_admits_those_in_the_table_and_nobody_else(
    app, visit, api, admin, support, owner, ann, bob, stand_in, monkeypatch
):
    manager = story.person("manager@example.com")
    term = story.buy_term(owner, "team_year", 5)
    taken = story.join(term, ann)
    renewed = story.renew(term, count=4)
    invited = story.open_seats(term)[0]
    story.invite(invited, bob.email)
    with transaction():
        managers.appoint(term.family, manager.email, by=story.STAFF)
        bob.confirmed_at = manager.confirmed_at = story.at("2027-01-01 10:00")
    stand_in.connect(vouch(term.family).family)
    values = {
        "family_id": term.family_id,
        "term_id": renewed.id,
        "user_id": manager.id,
        "row_id": manager.id,  # Not a staff account, which support may not change.
        "type_id": taken.type_id,
        "seat_id": taken.id,
        "subscription_id": story.buy(owner, "web_year").id,
        "gift_id": story.give(owner, "gran@example.com").id,
        "renewal_id": saved_card(story.buy(owner, "web_month")).id,
    }
    callers = {
        "anonymous": (visit(), None),
        "customer": (visit(bob), None),
        "member": (visit(ann), None),
        "manager": (visit(manager), None),
        "owner": (visit(owner), None),
        "support": (support, None),
        "admin": (admin, None),
        "user token": (visit(), Api(app).as_user(admin.user).token),
        "API token without rights": (visit(), story.api_token()),
        "API token": (visit(), api.token),
        "directory token": (visit(), Directory(app, term.family).token),
    }
    assert set(callers) == EVERYONE
    monkeypatch.setitem(app.config, "WTF_CSRF_ENABLED", False)
    # Each request meets the same data.
    with transaction():
        for token in db.session.scalars(select(ApiToken)):
            token.used_at = manager.confirmed_at.replace(year=2030)
    monkeypatch.setattr(db.session, "commit", db.session.rollback)

    wrong = []
    for rule in app.url_map.iter_rules():
        expected = who_may(rule.endpoint)
        ids = values | ({"seat_id": invited.id} if rule.endpoint == "invitations.reply" else {})
        for method in sorted(rule.methods & {"GET", "POST"}):
            if rule.endpoint == "auth.logout":
                continue  # It would sign the callers out.
            for name, (browser, token) in callers.items():
                headers = {"Authorization": f"Bearer {token}"} if token else {}
                page = browser.open(method, url_of(rule, ids), headers=headers, follow=False)
                if is_refused(page, rule) == (name in expected):
                    wrong.append((rule.endpoint, method, name, page.status))
    assert not wrong, str(wrong)


def saved_card(subscription):
    with transaction():
        plan = holding.plan_of(subscription)
        auto_renewal.keep_card(plan, auto_renewal.SavedCard("stripe", "cus_1", "pm_1", "Visa 4242"))
        auto_renewal.turn_on(plan)
        return plan


def url_of(rule, values):
    def filled(match):
        choices = re.match(r"any\((\w+)", match[1] or "")
        return choices[1] if choices else str(values.get(match[2], 1))

    return re.sub(r"<(?:([^>]+):)?(\w+)>", filled, rule.rule)


def is_refused(page, rule):
    """Someone else's family, seat or gift is not there, as far as a customer can tell."""
    is_about_own_things = any(name.endswith("_id") for name in rule.arguments)
    is_sent_to_sign_in = (page.response.location or "").partition("?")[0] == "/login"
    is_hidden = page.status == 404 and is_about_own_things and not rule.rule.startswith("/admin")
    return page.status in (401, 403) or is_sent_to_sign_in or is_hidden


@pytest.mark.one_database
def test_the_audit_log_has_words_for_every_route_that_takes_a_post(app):
    posted_to = {
        rule.endpoint
        for rule in app.url_map.iter_rules()
        if "POST" in rule.methods
        and app.view_functions[rule.endpoint].__module__.startswith("portal.")
    }
    assert posted_to - set(ACTIONS) == NEVER_LOGGED


@pytest.mark.one_database
def test_the_audit_log_s_words_are_for_routes_that_exist(app):
    names = {action.removeprefix("open:").removeprefix("download:") for action in ACTIONS}
    of_routes = {name for name in names if not name.startswith(("cli:", "demo.", "bank."))}
    named_by_views = {"admin_customers.ask_for_approval", "address_moves.decline"}
    assert of_routes - set(app.view_functions) == named_by_views
