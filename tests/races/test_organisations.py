import pytest
from sqlalchemy import select

from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family.inviting import join_links
from portal.organisations import read_counter
from portal.organisations.models import UsageMonth
from tests.support import story
from tests.support.organisations import DOMAIN, Directory
from tests.support.servers import at_once, call, wait_for


@pytest.mark.race
def test_twenty_racing_for_the_last_seat_by_scim_sign_in_and_links_leave_one(
    app, team, stand_in, visit, ann, bob
):
    term = team.current_term
    for user in (ann, bob):
        story.join(term, user)
    [last] = story.open_seats(term)
    directory = Directory(app, team)
    stand_in.connect(team)
    with transaction():
        join_path = join_links.set_link(team, last.type_id, [], by=story.STAFF).path

    def by_scim(email):
        return lambda: directory.add(email)

    def by_sign_in(email):
        browser = visit()
        answer = stand_in.answer_to(stand_in.begin(browser, team), email)
        return lambda: browser.get(answer)

    def by_link(email, path):
        page = visit(story.person(email)).get(path)
        return lambda: page.submit("Activate my access")

    emails = [f"p{number}@{DOMAIN}" for number in range(20)]
    racers = [
        *map(by_scim, emails[:7]),
        *map(by_sign_in, emails[7:14]),
        *(by_link(email, last.path) for email in emails[14:17]),
        *(by_link(email, join_path) for email in emails[17:]),
    ]
    at_once(lambda racer: racer(), racers)

    accounts = db.session.scalars(select(User).where(User.email.in_(emails))).all()
    assert sum(bool(story.access_of(user)) for user in accounts) == 1
    assert len(story.members_of(term)) == 3
    assert len(story.mails("organisation_people_waiting")) == 1


@pytest.mark.race
def test_a_reader_whom_several_processes_saw_counts_once(app, team, ann):
    child_id = story.join(team.current_term, ann).subscription_id
    counters = [read_counter.ReadCounter(app) for _ in range(4)]
    for counter in counters:
        counter.note([child_id], clock.today())
    at_once(read_counter.ReadCounter.store, counters)
    assert db.session.scalars(select(UsageMonth.readers)).all() == [1]


@pytest.mark.one_database
def test_a_server_stores_who_read_by_itself(server, api, team, ann):
    story.join(team.current_term, ann)
    call(server, "GET", "/api/v1/users/subscriptions", token=api.as_user(ann).token)
    assert wait_for(lambda: db.session.commit() or story.count_of(UsageMonth)) == 1
