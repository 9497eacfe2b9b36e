"""The paywall with usage on, access by network, and a directory in a large family."""

from functools import partial
from itertools import count
from statistics import median

from sqlalchemy import update

from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.sql import insert_all
from portal.core.transactions import transaction
from portal.family.history import HistoryEntry
from portal.family.models import Seat
from portal.organisations.directory import connection
from portal.organisations.models import Colleague, LastRead
from portal.subscriptions.models import Subscription
from tests.benchmarks.figures import Figure, milliseconds
from tests.benchmarks.served import fastest_floor, in_turns, reading, wrk
from tests.benchmarks.sites import serving, settle
from tests.support import story
from tests.support.organisations import PATCH, USER, vouch
from tests.support.servers import call

NETWORKS = 10_000


def company(sites, size, spare=0):
    """A site whose readers are all members of one company, and listed in its directory."""
    app = sites.new(size)
    with app.app_context():
        term = story.buy_term(story.person("owner@corp.example"), "team_year", size + spare)
        vouch(term.family, "example.com")
        parent, now = term.subscription, clock.now()
        child = term.seating.child_of(
            term.seating.type_or_first(None), parent.start_at, parent.end_at
        )
        with transaction():
            # Reader N has the subscription N, which becomes the child subscription of seat N.
            db.session.execute(update(Subscription).where(Subscription.id <= size).values(child))
            taken = {"status": "accepted", "member_id": Seat.id, "subscription_id": Seat.id}
            taken |= {"member_since": now, "accepted_at": now}
            db.session.execute(update(Seat).where(Seat.id <= size).values(taken))
            shared = {"family_id": term.family_id}
            entry = shared | {"change": "activated", "actor_kind": "system", "details": {}}
            insert_all(HistoryEntry, [entry | {"person_id": n} for n in range(1, size + 1)])
            insert_all(Colleague, [shared | listed(n, now) for n in range(1, size + 1)])
            token = connection.new_token(term.family, term.family.owner)
        if spare:  # Its next year is paid already, which a directory's changes must reach too.
            story.renew(term, count=size + spare)
        settle()
    return app, token


def listed(number, now):
    email = f"reader{number}@example.com"
    names = {"code": f"c{number}", "user_name": email, "email": email}
    return names | {"resource": {"userName": email}, "user_id": number, "active_since": now}


def usage(sites):
    app, _token = company(sites, 10_000)
    with (
        serving(app, jobs=True) as (port, _),
        fastest_floor(app, lambda port: reading(port, 10_000)()) as floor,
    ):
        rates = in_turns(reading(port, 10_000), reading(floor, 10_000))
        yield Figure("users/subscriptions, with usage on", *rates, "/s", at_least=0.8)
    with app.app_context():
        assert story.count_of(LastRead) > 1_000


def networks(sites):
    app = sites.new(10_000)
    with app.app_context():
        blocks = [f"10.{number // 256}.{number % 256}.0/24" for number in range(NETWORKS)]
        for first in range(0, NETWORKS, 100):
            term = story.buy_term(db.session.get(User, first + 1), "team_year", 1)
            vouch(term.family, networks=blocks[first : first + 100])
        token = story.api_token("licences/access")
        settle()

    def asking(port):
        load = wrk(port, 2, "networks", NETWORKS, token)
        assert load.errors == 0
        return load.rate

    with (
        serving(app, jobs=True) as (port, _),
        fastest_floor(app, lambda port: reading(port, 10_000)()) as floor,
    ):
        assert call(port, "GET", "/api/v1/licences/access?ip=10.9.9.9", token=token)[1]["access"]
        rates = in_turns(partial(asking, port), reading(floor, 10_000))
        yield Figure("licences/access, 10,000 networks", *rates, "/s", at_least=0.5)


def directory(sites):
    (large, large_token), (small, small_token) = (company(sites, n, 100) for n in (50_000, 50))
    with serving(large, workers=1) as (one, _), serving(small, workers=1) as (other, _):
        for name, requests in (
            ("looking one up", look_up),
            ("a newcomer", newcomer),
            ("a leaver", leaver),
        ):
            times = in_turns(timed(one, large_token, requests), timed(other, small_token, requests))
            yield Figure(f"SCIM, {name}, 50,000 against 50", *times, "ms", at_most=2)


def timed(port, token, request):
    numbers = count(1)

    def send():
        method, path, body = request(next(numbers))
        headers = {"Content-Type": "application/scim+json"}
        assert call(port, method, f"/scim/v2/Users{path}", body, token, headers)[0] < 300

    return lambda: median(milliseconds(send) for _ in range(8))


def look_up(number):
    return "GET", f"?filter=userName+eq+%22reader{number}@example.com%22", None


def newcomer(number):
    return "POST", "", {"schemas": [USER], "userName": f"new{number}@example.com"}


def leaver(number):
    operations = [{"op": "replace", "path": "active", "value": False}]
    return "PATCH", f"/c{number}", {"schemas": [PATCH], "Operations": operations}
