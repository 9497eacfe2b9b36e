"""What is measured through the real server."""

import shutil
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median
from typing import NamedTuple

from portal.accounts.models import Role, User
from portal.backoffice import dashboard_figures
from portal.core.db import db
from tests.benchmarks.figures import Figure, milliseconds
from tests.benchmarks.sites import largest_worker, serving, settle
from tests.support import story
from tests.support.servers import browser, call, submit

ROUNDS = 5
FLOOR_THREADS = (1, 2, 4)


class Load(NamedTuple):
    rate: float
    median: float
    p99: float
    errors: float


def wrk(port, seconds, *arguments):
    script = Path(__file__).with_name("load.lua")
    options = ["-t1", "-c16", f"-d{seconds}s", "--timeout", "30s", "-s", script]
    command = [
        shutil.which("wrk"),
        *options,
        f"http://127.0.0.1:{port}",
        "--",
        *map(str, arguments),
    ]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return Load(*map(float, output.splitlines()[-1].split()))


def in_turns(*measures):
    """The median of each, taken in turns so that a slow spell of the machine hits all alike."""
    rounds = [[measure() for measure in measures] for _ in range(ROUNDS + 1)]
    return [median(each) for each in zip(*rounds[1:], strict=True)]


@contextmanager
def fastest_floor(app, rate_at):
    """Yields the port of the floor, with the number of threads under which it is fastest."""
    with ExitStack() as stack:
        ports = [stack.enter_context(serving(app, floor_threads=n))[0] for n in FLOOR_THREADS]
        rounds = [[rate_at(port) for port in ports] for _ in range(3)]
        rates = [max(each) for each in zip(*rounds, strict=True)]
        yield ports[rates.index(max(rates))]


def reading(port, readers):
    def rate():
        load = wrk(port, 2, readers)
        assert load.errors == 0
        return load.rate

    return rate


def paywall(sites):
    app = sites.new(10_000)
    with (
        serving(app, jobs=True) as (port, server),
        fastest_floor(app, lambda port: reading(port, 10_000)()) as floor,
    ):
        assert call(port, "GET", "/api/v1/users/subscriptions", token="t7")[1]["subscriptions"]
        rates = in_turns(reading(port, 10_000), reading(floor, 10_000))
        yield Figure("users/subscriptions", *rates, "/s", at_least=0.8)
        yield Figure("Idle web worker", largest_worker(server, "VmRSS"), None, "MB", at_most=150)


def activation(sites):
    def measure(floor_threads=None):
        app = sites.new(20_000)
        codes = app.config["SETTINGS"].home / "codes"
        with app.app_context():
            owner = story.person("owner@example.com")
            # A rush: 20 companies hand out their links at the same time.
            terms = [
                story.buy_term(owner, "team_year", 1000, start="2020-01-01", end="2100-01-01")
                for _ in range(20)
            ]
            mixed = zip(*map(story.seats_of, terms), strict=True)
            codes.write_text("\n".join(seat.code for seats in mixed for seat in seats))
            settle()
        with serving(app, floor_threads=floor_threads) as (port, _):
            wrk(port, 1, 20_000)
            return wrk(port, 8, 20_000, codes)

    # The best of three on each side, or a lucky run would count for the floor alone.
    rounds = [(measure(), measure(threads)) for threads in FLOOR_THREADS]
    ours, floor = map(max, zip(*rounds, strict=True))
    assert floor.errors == 0
    yield Figure("family/activate", ours.rate, floor.rate, "/s", at_least=0.4)
    yield Figure("  its p99, against its median", ours.p99, ours.median, "ms", at_most=10)
    yield Figure("  its errors", ours.errors, None, "", at_most=0)


def lists(sites):
    def measure(rows):
        app = sites.new(1)
        with app.app_context():
            story.buy(db.session.get(User, 1), "team_year", rows)
            settle()
        file = "".join(f"Ján Novák {n};person{n}@example.com\n" for n in range(rows)).encode()

        def preview_and_invite():
            for query in ("?dry_run=1", ""):
                _, answer = call(port, "POST", f"/api/v1/family/invite-list{query}", file, "t1")
                assert len(answer["invited"]) == rows

        with serving(app, workers=1) as (port, server):
            return milliseconds(preview_and_invite), largest_worker(server, "VmHWM")

    (small, _), (large, memory) = measure(5_000), measure(50_000)
    yield Figure("A list of 50,000, against 5,000", large, small, "ms", at_most=12)
    yield Figure("  its worker's peak", memory, None, "MB", at_most=300)


def million(sites):
    apps = [sites.new(1_000_000), sites.new(10_000)]
    for app in apps:
        with app.app_context():
            story.person("staff@example.com", role=Role.ADMIN)
            list(dashboard_figures.refresh())
    with serving(apps[0]) as (large, _), serving(apps[1]) as (small, _):
        rates = in_turns(reading(large, 1_000_000), reading(small, 10_000))
        yield Figure("users/subscriptions, 1,000,000 against 10,000", *rates, "/s", at_least=0.85)
        for name, path in [
            ("Staff search", "/admin/search?q=first12"),
            ("Customer page", "/admin/customers/5000"),
            ("Dashboard", "/admin/"),
        ]:
            times = in_turns(viewing(large, path), viewing(small, path))
            yield Figure(f"{name}, 1,000,000 against 10,000", *times, "ms", at_most=3)


def viewing(port, path):
    staff, site = browser(), f"http://127.0.0.1:{port}"
    submit(staff, f"{site}/login", {"email": "staff@example.com", "password": story.PASSWORD})

    def view():
        assert staff.get(site + path, allow_redirects=False).status_code == 200

    return lambda: median(milliseconds(view) for _ in range(10))
