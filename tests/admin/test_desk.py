"""Search, API tokens and the audit log."""

import pytest
from sqlalchemy import select

from portal.admin.system import audit_rows
from portal.backoffice import audited
from portal.backoffice.audit import AuditEntry
from portal.core.db import db
from tests.support import story
from tests.support.clients import Api


def search(staff, words):
    return staff.get("/admin/search", query_string={"q": words})


def test_search_is_blind_to_case_and_accents(support, ann):
    found = story.person("l.stur@example.com", first_name="Ľudovít", last_name="Štúr")
    for words in (
        "ŠTÚR",
        "stur",
        " ludov  štú ",
        "L.Stur@Example.com",
        "l.stur@",
        "Ľudo <l.stur@example.com>",
        "mailto:l.stur@example.com",
    ):
        assert search(support, words).url == f"/admin/customers/{found.id}", words
    for words in ("%", "_", "stur ann", ""):
        assert "@example.com" not in search(support, words).text


def test_search_finds_payments_seats_and_gifts(support, owner):
    payment = story.order(owner, "family_year", paid=True)
    seat = story.open_seats(story.buy_term(owner))[0]
    story.invite(seat, "invited@example.com")
    gift = story.give(owner, "gran@example.com")
    for words, path in [
        (payment.variable_symbol, f"payments/{payment.id}"),
        (
            f"VS {payment.variable_symbol[:5]} {payment.variable_symbol[5:]}",
            f"payments/{payment.id}",
        ),
        (f"{seat.url}.", f"seats/{seat.id}"),
        (seat.code.upper(), f"seats/{seat.id}"),
        ("Invited@example.com", f"seats/{seat.id}"),
        ("gran@example.com", f"gifts/{gift.id}"),
    ]:
        assert search(support, words).url == f"/admin/{path}"


def test_the_life_of_an_api_token(app, admin):
    form = admin.get("/admin/tokens/new")
    shown = form.submit("Save", name="Shop", endpoints=["content-access/list"])
    secret = shown.html.select_one("main input[readonly]")["value"]
    client = Api(app, secret)
    assert "2027" not in admin.get("/admin/tokens/").text

    assert client.get("content-access/list").status_code == 200
    assert client.post("users/create", email="new@example.com").status_code == 403
    listed = admin.get("/admin/tokens/")
    assert "2027" in listed.text
    page = listed.follow("Shop")
    assert secret not in page.response.text

    page = page.submit("Save", endpoints=["users/create"])
    assert client.get("content-access/list").status_code == 403
    assert client.post("users/create", email="new@example.com").status_code == 200
    page.follow("Revoke").submit("Revoke")
    assert client.post("users/create", email="next@example.com").status_code == 403


def test_changes_by_staff_and_the_api_are_logged(admin, support, api, ann):
    symbol = api.post("payments/create", email=ann.email, subscription_type_code="web_year").json[
        "payment"
    ]["variable_symbol"]
    support.post(f"{search(support, symbol).url}/paid")

    log = admin.get("/admin/audit/")
    assert "Status: Awaiting payment → Paid" in log.text
    assert log.texts("tbody td:nth-child(-n+3)") == [
        *("Changed a payment's status", "support@example.com", ann.email),
        *("Entered a payment", "API: test", ann.email),
    ]
    assert f"Payment {symbol}" in log.follow("Changed a payment's status").text
    exported = admin.get("/admin/audit/export.csv").response.text
    assert f"Payment {symbol}, " in exported
    assert "Status: Awaiting payment → Paid" in exported
    for words in ("TEST", "entered"):
        assert "1 result" in admin.get(f"/admin/audit/?search={words}").text
    assert "Entered a payment" in admin.get(f"/admin/customers/{ann.id}").text


@pytest.mark.one_database
def test_what_changed_nothing_is_not_logged(support, api, ann):
    assert api.post("users/create", email=ann.email).status_code == 409
    api.get("content-access/list")
    assert support.post("/admin/customers/new", {"email": "not an address"}).error("email")
    assert db.session.scalars(select(AuditEntry)).all() == []


def test_the_log_names_a_gift_s_donor_and_a_family_s_new_owner(admin, owner, ann):
    admin.post(f"/admin/gifts/{story.give(owner, 'gran@example.com').id}/cancel")
    family = story.buy_term(owner).family
    admin.post(f"/admin/families/{family.id}/transfer", {"email": ann.email})
    log = admin.get(f"/admin/audit/?search={owner.email}")
    assert "Canceled a gift" in log.text
    assert ann.email in log.follow("Transferred a family").text


def test_the_audit_log_has_old_and_new_values_of_what_changed_in_bulk(admin, owner, ann, bob, time):
    def latest():
        return db.session.scalars(select(AuditEntry).order_by(AuditEntry.id.desc())).first().rows

    term = story.buy_term(owner)
    seat = story.open_seats(term)[0]
    admin.post(f"/admin/seats/{seat.id}/activate", {"email": ann.email})
    assert latest() == {
        f"seats/{seat.id}": {"status": ["created", "accepted"], "member_id": [None, ann.id]},
        f"subscriptions/{seat.subscription_id}": {},
    }
    admin.post(f"/admin/families/{term.family_id}/transfer", {"email": bob.email})
    assert latest()[f"families/{term.family_id}"] == {"owner_id": [owner.id, bob.id]}
    time.passes(days=1)
    admin.post(f"/admin/subscriptions/{term.subscription_id}/stop")
    assert latest()[f"subscriptions/{term.subscription_id}"] == {
        "end_at": ["2028-03-10T09:00:00Z", "2027-03-11T09:00:00Z"]
    }


def test_all_that_the_audit_log_stores_has_words():
    assert set(audited.TABLES) == set(audit_rows.TABLES)
    assert set(audited.VALUES) == set(audit_rows.VALUES)
    assert set(audit_rows.FIELDS) == audited.FIELDS


def test_each_column_that_the_audit_log_follows_exists():
    for table, fields in audited.TABLES.items():
        followed = set(" ".join(fields.values()).split())
        assert followed <= set(db.metadata.tables[table].c.keys())


def test_the_list_of_seats_tells_an_invitation_and_its_export_has_whole_codes(support, owner):
    seat = story.invite(story.open_seats(story.buy_term(owner, "duo_year"))[0], "eva@example.com")
    assert "Invited" in support.get("/admin/seats/").texts("td")
    assert seat.code in support.get("/admin/seats/export.csv").response.text
