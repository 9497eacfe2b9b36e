import re

import pytest
from sqlalchemy import event

from portal.core.db import db

GROWING = (
    "users|user_tokens|search_words|subscriptions|families|terms|seats|family_history|payments|"
    "payment_items|orders|gifts|mails|audit_log|plans|plan_prices|credits|card_attempts|strikes|mailed_links"
)


@pytest.mark.one_database
def test_everyday_work_reads_no_growing_table_whole(api, support, visit, owner, ann):
    seen = {}

    def note(_connection, _cursor, statement, parameters, _context, many):
        if not many:
            seen[statement] = parameters

    event.listen(db.engine, "before_cursor_execute", note)
    api.post(
        "payments/create", email=owner.email, subscription_type_code="family_year", status="paid"
    )
    first, second, *_ = api.as_user(owner).get("family/list").json["codes"]
    api.as_user(ann).post("family/activate", code=first["code"])
    api.as_user(ann).get("users/subscriptions")
    api.as_user(owner).post("family/invite", code=second["code"], email="new@example.com")
    for user in (ann, owner):
        browser = visit(user)
        for path in ("/subscriptions", "/gifts", f"/activate/{second['code']}"):
            assert browser.get(path).status != 404
    browser.get(f"/families/{first['family_id']}")
    api.post(
        "payments/create", email=owner.email, subscription_type_code="family_year", status="paid"
    )
    api.as_user(owner).post("family/release", code=first["code"])
    for path in ("search?q=olga", f"customers/{ann.id}", f"families/{first['family_id']}"):
        assert support.get(f"/admin/{path}").status == 200
    event.remove(db.engine, "before_cursor_execute", note)

    scans = [
        f"{step.detail}: {statement[statement.find('FROM') :]}"
        for statement, parameters in seen.items()
        for step in db.session.connection().exec_driver_sql(
            f"EXPLAIN QUERY PLAN {statement}", parameters
        )
        if re.match(rf"SCAN ({GROWING})(_\d+)?\b", step.detail)
    ]
    assert len(seen) > 50
    assert not scans, "\n".join(scans)
