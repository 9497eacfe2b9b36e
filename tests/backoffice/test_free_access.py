import io

from portal.accounts import users
from portal.subscriptions import periods
from tests.support import story

PATH = "/admin/subscriptions/for-a-list"


def preview(staff, pasted, **fields):
    fields = {"pasted": pasted, "subscription_type_code": "web_year"} | fields
    return staff.get(PATH).submit("See what will happen", fields)


def test_fifty_journalists_get_a_free_year_once(ann, support, visit):
    rows = [f'"Reporter, No {n}";r{n}@example.com' for n in range(49)]
    file = "\n".join(["Name;Email", *rows, "Ann;ANN@example.com", "Typo;nobody@"]).encode("utf-16")
    with story.unchanged():
        sent = {"file": (io.BytesIO(file), "list.csv"), "subscription_type_code": "web_year"}
        shown = support.post(PATH, sent)
    assert "50 people get “Web, yearly”" in shown.text
    assert "nobody@" in shown.text
    assert "50 subscriptions are granted" in shown.submit("Grant").text
    assert "0 subscriptions are granted" in shown.submit("Grant").text
    (held,) = periods.held_by(users.get("r7@example.com"))
    assert (held.kind, held.is_paid, held.end_at.year) == ("free", False, 2028)
    assert len(story.mails("access_granted")) == 50
    assert "Has it already" in preview(support, ann.email).text
    reader = visit()
    reader.post(story.link_in("access_granted", "r7@example.com"), {"password": story.PASSWORD})
    assert "Web, yearly" in reader.get("/subscriptions").text


def test_the_preview_points_out_who_has_paid_for_the_plan(ann, support):
    story.buy(ann, "web_year")
    assert f"{ann.email} Has paid for it already" in preview(support, ann.email).text


def test_a_last_day_counts_to_its_end(support):
    preview(support, "eva@example.com", last_day="2027-12-31").submit("Grant")
    assert periods.held_by(users.get("eva@example.com"))[0].end_at == story.at("2028-01-01")


def test_a_list_that_cannot_be_used_says_why(support):
    many = "\n".join(f"p{n}@example.com" for n in range(501))
    assert "at most 500" in preview(support, many).error("pasted")
    assert preview(support, "").error("pasted")
    assert preview(support, "eva@example.com", last_day="2020-01-01").error("last_day")
