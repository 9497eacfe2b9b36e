"""The pages that customers open, each against a bare page from the same run."""

from sqlalchemy import select

from portal.accounts import tokens
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core.db import db
from portal.core.transactions import transaction
from portal.demo import bank, steps
from portal.family import activation, queries
from tests.benchmarks.figures import Figure
from tests.benchmarks.served import fastest_floor, in_turns, wrk
from tests.benchmarks.sites import serving, settle
from tests.support import story


def fill(app):
    """A family of four that a card renews, a team of 4, and one of 10,000 that is half full."""
    with app.app_context():
        parent, small, large = (story.person(f"{name}@example.com") for name in "abc")
        steps.buy_by_card(parent, "family_year", "good")
        db.session.commit()
        family = queries.owned_by(parent)[0].current_term
        teams = [
            story.buy_term(owner, "team_year", n) for owner, n in ((small, 4), (large, 10_000))
        ]
        for term, members in zip([family, *teams], (2, 2, 5000), strict=True):
            _seat(term, members)
        for _ in range(4):
            story.renew(teams[1], count=10_000)
        pages = {
            "shop": ("/", ""),
            "activation": (story.open_seats(family)[0].path, ""),
            "zone": ("/subscriptions", _cookie(app, parent)),
        }
        for size, team in zip(("small", "large"), teams, strict=True):
            cookie = _cookie(app, team.family.owner)
            pages[f"{size} zone"] = ("/subscriptions", cookie)
            pages[f"{size} company"] = (f"/families/{team.family_id}", cookie)
        settle()
    return pages


def _seat(term, count):
    codes = [seat.code for seat in story.open_seats(term)[:count]]
    readers = db.session.scalars(select(User.id).order_by(User.id).limit(count)).all()
    by = Actor.customer(term.family.owner)
    with transaction():
        for code, reader in zip(codes, readers, strict=True):
            activation.activate_by_code(code, reader, by=by)


def _cookie(app, user):
    with transaction():
        token = tokens.sign_in(user)
    session = {"_user_id": user.get_id(), "token_digest": tokens.digest(token)}
    return f"portal_session={app.session_interface.get_signing_serializer(app).dumps(session)}"


def count_queries(app, path, cookie):
    client = app.test_client(use_cookies=False)
    with app.app_context(), story.statements() as seen:
        assert client.get(path, headers={"Cookie": cookie}).status_code == 200
    return len(seen)


def _opening(port, path, cookie=""):
    def rate():
        load = wrk(port, 2, "page", path, cookie)
        assert load.errors == 0
        return load.rate

    return rate


def pages(sites):
    app = sites.new(10_000, gateways=bank.GATEWAYS)
    urls = fill(app)
    queried = count_queries(app, *urls["zone"])
    with (
        fastest_floor(app, lambda port: _opening(port, "/page")()) as floor_port,
        serving(app) as (port, _),
    ):
        measures = [_opening(port, *each) for each in urls.values()]
        floor, *rates = in_turns(_opening(floor_port, "/page"), *measures)
    rate = dict(zip(urls, rates, strict=True))
    yield Figure("Shop", rate["shop"], floor, "/s", at_least=0.15)
    yield Figure("Activation page", rate["activation"], floor, "/s", at_least=0.15)
    yield Figure("Customer zone, a family of four", rate["zone"], floor, "/s", at_least=0.04)
    yield Figure("  its queries", queried, None, "", at_most=10)
    for page in ("zone", "company"):
        large, small = rate[f"large {page}"], rate[f"small {page}"]
        yield Figure(f"The {page} page, 10,000 seats against 4", large, small, "/s", at_least=0.5)
