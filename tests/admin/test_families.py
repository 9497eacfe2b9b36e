from portal.payments import ledger
from tests.support import story
from tests.support.story import access_of, buy_term, join, period


def test_the_payment_form_says_beforehand_who_carries_over(support, owner, ann, bob):
    term = buy_term(owner)
    join(term, ann), join(term, bob)
    page = support.get(f"/admin/families/{term.family_id}").follow("Renew")
    assert "from 10 March 2028 to 10 March 2029. Renews Family. 2 members carry over." in page.text
    assert "Nobody carries over." in page.submit("Update the summary", keep_unactivated="y").text
    page = page.submit("Show its items", subscription_type_code="duo_year")
    assert "1 member carries over. 1 member does not fit." in page.text
    page.submit("Save the payment", paid="y")
    assert story.members_of(term.family.last_term) == {ann}


def test_staff_activate_invite_free_and_transfer(support, owner, ann, bob):
    term = buy_term(owner, "duo_year")
    page = support.get(f"/admin/families/{term.family_id}").follow("Manage")
    page = page.follow("Activate for a customer").submit("Activate for a customer", email=ann.email)
    assert access_of(ann) == {"web"}
    page = page.follow("Remove").submit("Remove")
    page.follow("Manage").follow("Invite by email").submit(
        "Invite by email", email=ann.email
    ).submit("Resend")
    page.follow("Transfer to another owner").submit("Transfer", email=bob.email)
    assert (access_of(ann), len(story.mails("family_invitation")), term.family.owner) == (
        set(),
        2,
        bob,
    )


def test_staff_move_and_stop_a_parent(support, owner, ann, time):
    term = buy_term(owner)
    child = join(term, ann).subscription
    page = support.get(f"/admin/subscriptions/{term.subscription_id}")
    page.follow("Edit").submit("Save", end_time="2028-05-01T00:00")
    assert period(child) == ("2027-03-10 10:00", "2028-05-01 00:00")
    time.passes(days=1)
    page.follow("Stop").submit("Stop")
    assert access_of(ann) == set()


def test_only_an_admin_refunds_and_a_part_changes_no_access(admin, support, owner):
    story.buy(owner, "web_year")
    path = f"/admin/payments/{ledger.made_by(owner)[0].id}"
    assert support.get(f"{path}/refund").status == 403
    form = admin.get(path).follow("Refund")
    assert "more than is left" in form.submit("Refund", amount="100.01").error("amount")
    form.submit("Refund", amount="30")
    page = form.submit("Refund", amount="30")
    assert ("€30.00 refunded" in page.text, access_of(owner)) == (True, {"web"})
    page.follow("Refund").submit("Refund")
    assert access_of(owner) == set()


def test_the_overview_says_when_mail_waits_and_the_worker_is_quiet(support, time):
    assert "gone quiet" in support.get("/admin/").text
    story.work()
    assert support.get("/admin/").texts("#attention li") == [
        "No mail goes out, since PORTAL_SMTP_URL is not set."
    ]
