import pytest

from portal.core import clock
from portal.core.errors import Invalid
from portal.core.length import Length

pytestmark = pytest.mark.usefixtures("no_database")


@pytest.mark.parametrize(
    ("start", "length", "end"),
    [
        ("2027-03-10 10:00", "30 days", "2027-04-09T10:00:00+02:00"),
        ("2027-10-10 10:00", "1 month", "2027-11-10T10:00:00+01:00"),
        ("2027-01-31 00:30", "1 month", "2027-02-28T00:30:00+01:00"),
        ("2028-01-31 10:00", "1 month", "2028-02-29T10:00:00+01:00"),
        ("2028-02-29 10:00", "1 year", "2029-02-28T10:00:00+01:00"),
        ("2027-12-15 10:00", "2 Weeks", "2027-12-29T10:00:00+01:00"),
        ("2027-03-27 02:30", "1 day", "2027-03-28T03:30:00+02:00"),
        ("2027-03-28 01:00", "2 hours", "2027-03-28T04:00:00+02:00"),
        ("2027-10-31T02:30+01:00", "0 days", "2027-10-31T02:30:00+01:00"),
    ],
)
def test_lengths_are_added_on_the_wall_clock(start, length, end):
    assert clock.rfc3339(clock.add(clock.parse(start), Length.parse(length))) == end


def test_a_time_with_an_offset_is_that_instant_and_one_without_is_site_time():
    assert clock.parse("2027-07-01T09:00:00.9-07:00").isoformat() == "2027-07-01T16:00:00+00:00"
    assert clock.parse("2027-07-01T09:00").isoformat() == "2027-07-01T07:00:00+00:00"


@pytest.mark.parametrize("typed", ["tomorrow", "2027-02-30", "0001-01-01", "9999-12-31"])
def test_an_impossible_time_is_refused(typed):
    with pytest.raises(Invalid):
        clock.parse(typed)


@pytest.mark.parametrize("typed", ["a year", "1.5 months", "-1 day", "101 years", "30"])
def test_an_impossible_length_is_refused(typed):
    with pytest.raises(Invalid):
        Length.parse(typed)


def test_the_present_has_whole_seconds(time):
    time.passes(milliseconds=900)
    assert clock.now().isoformat() == "2027-03-10T09:00:00+00:00"
