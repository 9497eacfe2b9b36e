from datetime import date

import pytest

from portal.backoffice import dashboard_figures
from tests.support import story


@pytest.fixture
def busy_site(app, owner, ann, bob, time):
    carl, dana, emil, fay = story.people(4)
    time.set("2027-02-28 23:59")  # A Sunday.
    family = story.buy_term(owner)
    story.join(family, ann)
    time.set("2027-03-01 00:00")
    story.remove(story.join(family, bob))
    story.invite(story.open_seats(family)[0], "invited@example.com")
    time.set("2027-03-10 10:00")
    story.buy(ann, "web_year")
    story.join(story.buy_term(owner, "team_year", 3, start="2027-03-10 10:00"), carl)
    story.leave(story.join_for_good(story.buy_term(dana, "duo_year"), emil))
    story.join(story.buy_term(fay, "patron_year"), bob)
    story.buy(emil, "family_year", start="2028-01-01 00:00")
    story.give(owner, "gran@example.com")
    story.give(owner, "unpaid@example.com", paid=False)


def test_each_figure_equals_a_count_by_hand(busy_site, support):
    page = support.get("/admin/")
    assert dict(zip(page.texts(".figures dt"), page.texts(".figures dd"), strict=True)) == {
        "Active owners": "3",  # Olga twice, Dana, Fay. Emil's term has not begun.
        "Seats opened": "11",  # 4 + 3 + 1 + 3. The duo's is closed, having no swap.
        "Seats taken": "3",
        "Seats unused": "7",  # 3 + 2 + 0 + 2.
        # Olga, Ann, Carl, Dana and Fay; and 3 + 2 seats, since passes do not count as paid.
        "Paying subscribers plus unused paid seats": "10",
        "Gifts waiting": "1",
    }
    assert page.texts(".chart strong") == ["0"] * 9 + ["1", "1", "3"]
    assert list(dashboard_figures.count().activations)[-1] == date(2027, 3, 8)


def test_a_large_site_is_counted_by_the_worker(busy_site, owner, time, monkeypatch):
    monkeypatch.setattr(dashboard_figures, "LARGE_SITE", 1)
    story.work()
    story.give(owner, "another@example.com")
    assert dashboard_figures.current().gifts_waiting == 1
    time.passes(minutes=5)
    story.work()
    assert dashboard_figures.current().gifts_waiting == 2
