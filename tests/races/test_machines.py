import pytest

from portal.accounts.models import Role
from tests.support import story
from tests.support.servers import browser, call, submit, wait_for


@pytest.mark.one_database("postgresql")
def test_several_machines_behave_as_one_site(machines, smtp, owner, ann):
    first, second = (f"http://127.0.0.1:{port}" for port in machines.ports)
    staff, admin = browser(), story.person("admin@example.com", role=Role.ADMIN)

    submit(staff, f"{first}/login", {"email": admin.email, "password": story.PASSWORD})
    assert staff.get(f"{second}/admin/", allow_redirects=False).status_code == 200

    upload = b"%PDF-1.4 our own card"
    submit(staff, f"{second}/admin/gifts/attachment", {}, files={"file": ("card.pdf", upload)})
    assert staff.get(f"{first}/admin/gifts/attachment/file").content == upload

    guess = {"email": ann.email, "password": "wrong"}
    answers = [call(p, "POST", "/api/v1/users/login", guess)[0] for p in machines.ports * 6]
    assert answers == [400] * 10 + [429] * 2

    story.give(owner, "gran@example.com", when="2020-01-01")
    link = smtp.await_link("gran@example.com", "welcome_email_gift_coupon")
    assert staff.get(link.replace("http://portal.test", second)).status_code == 200
    wait_for(lambda: smtp.to(owner.email, "gift_delivered"))
    [paid] = smtp.to(owner.email, "created_payment_gift_coupon")
    assert [part.get_content() for part in paid.iter_attachments()] == [upload]
    assert len(smtp.to("gran@example.com")) == 1

    submit(staff, f"{second}/logout", {})
    assert staff.get(f"{first}/admin/", allow_redirects=False).status_code == 302
