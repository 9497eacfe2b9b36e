import pytest

from tests.support import story
from tests.support.story import period

pytestmark = pytest.mark.one_database


@pytest.fixture
def busy_reader(ann):
    """Holds something different for each method to find. Today is 10 March 2027."""
    story.edit_type("web_month", access=["club"])
    story.grant(ann, "web_year", "2025-01-01", "2026-01-01")
    story.grant(ann, "web_year", "2027-01-01", "2027-04-01")
    story.grant(ann, "web_year", "2027-04-01", "2027-05-01")
    story.grant(ann, "web_month", "2027-05-01", "2027-06-01")
    story.grant(ann, "web_year", "2027-07-01", "2027-08-01")
    story.grant(ann, "family_year", "2027-08-01", "2027-09-01")
    story.grant(ann, "patron_year", "2027-09-01", "2027-10-01")
    story.grant(ann, "web_month", "2027-10-01", "2027-11-01")
    return ann


METHODS = {
    "start_now": "2027-03-10 10:00",
    "extend_same_actual": "2027-05-01 00:00",
    "extend_actual": "2027-06-01 00:00",
    "extend_same_type": "2027-08-01 00:00",
    "extend_same_content_access": "2027-09-01 00:00",
    "extend_family": "2027-10-01 00:00",
    "extend_last_subscription": "2027-11-01 00:00",
}


@pytest.mark.parametrize(("method", "start"), METHODS.items())
def test_each_method_picks_its_own_start(busy_reader, method, start):
    story.edit_type("web_year", extension=method)
    assert period(story.buy(busy_reader, "web_year"))[0] == start


@pytest.mark.parametrize("method", METHODS)
def test_each_method_starts_now_when_all_has_ended(ann, method):
    story.edit_type("family_year", extension=method)
    story.grant(ann, "family_year", "2025-01-01", "2026-01-01")
    assert period(story.buy(ann, "family_year")) == ("2027-03-10 10:00", "2028-03-10 10:00")


def test_same_type_falls_back_to_what_is_running(ann):
    story.buy(ann, "web_month")
    assert period(story.buy(ann, "patron_year"))[0] == "2027-04-10 10:00"


def test_extend_family_waits_for_a_seat_but_not_for_a_plain_subscription(owner, ann):
    story.grant(ann, "web_year", end="2030-01-01")
    story.join(story.buy_term(owner), ann)
    assert period(story.buy(ann, "duo_year"))[0] == "2028-03-10 10:00"
