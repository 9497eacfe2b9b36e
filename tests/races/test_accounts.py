"""What staff do to Ann's whole account, at the same moment as something that is given to it.

Each `@gain` prepares one such thing and returns the step that does it. A race must leave what the
two leave one after the other.
"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from types import SimpleNamespace

import pytest
from sqlalchemy import select, text

from portal.accounts import locks, mailed_links, users
from portal.accounts.models import Purpose, Role, User, UserToken
from portal.backoffice import address_correction, blocking, free_access, merging
from portal.catalog import lookup
from portal.core import transactions
from portal.core.db import db
from portal.core.errors import Busy, Conflict
from portal.core.transactions import transaction
from portal.family import activation
from portal.family.inviting import join_links
from portal.orders import auto_renewal
from portal.plans import holding
from portal.plans.models import PaymentMethod, Plan
from portal.privacy import erasure
from portal.tables.lists.people import Person
from tests.support import site, story
from tests.support.clients import Api, Visitor
from tests.support.interleaving import interleave

pytestmark = pytest.mark.one_database("postgresql")

ANN, BOB, OLGA, ADMIN = (f"{name}@example.com" for name in ("ann", "bob", "olga", "admin"))
CHANGES = {
    "merged": lambda ann, bob, admin: merging.merge(ann, bob, by=story.STAFF),
    "erased": lambda ann, bob, admin: erasure.erase(ann, by=story.STAFF),
    "blocked": lambda ann, bob, admin: blocking.block(ann),
    "corrected": lambda ann, bob, admin: address_correction.correct(
        ann, "anna@example.com", staff=admin
    ),
}
GAINS = {}


def gain(prepare):
    GAINS[prepare.__name__] = prepare
    return prepare


def posting(browser, path, **fields):
    fields["csrf_token"] = browser.get("/register").html.select_one("[name=csrf_token]")["value"]
    return lambda: browser.open("POST", path, data=fields, follow=False).status


def calling(api, name, /, **body):
    return lambda: api.post(name, **body).status_code


def in_transaction(work):
    def run():
        with transaction():
            work()

    return run


@gain
def seat(world):
    code = story.open_seats(story.buy_term(world.olga))[0].code
    return calling(Api(world.app).as_user(world.ann), "family/activate", code=code)


@gain
def join_link(world):
    term = story.buy_term(world.olga)
    with transaction():
        link = join_links.set_link(term.family, next(iter(term.seating.counts)), [], by=story.STAFF)
    return posting(world.visit(world.ann), link.path)


@gain
def own_order(world):
    form = world.visit(world.ann).get("/buy/web_year")
    return lambda: form.submit("Order and pay").status


@gain
def paid_order(world):
    api = Api(world.app, story.api_token(allows_all=True))
    order = {"subscription_type_code": "web_year", "status": "paid"}
    return calling(api, "payments/create", email=ANN, **order)


@gain
def new_card(world):
    plan_id = story.buy(world.ann, "web_year").plan_id
    card = auto_renewal.SavedCard("stripe", "cus_1", "pm_1", "Visa 4242")
    return in_transaction(
        lambda: auto_renewal.use_new_card(db.session.get_one(Plan, plan_id), card)
    )


@gain
def gift(world):
    story.give(world.olga, ANN, when="2027-03-11")
    world.time.set("2027-03-12")
    return story.deliver_gifts


@gain
def gift_card(world):
    return posting(world.visit(world.ann), f"/redeem/{story.give(world.olga, None).code}")


@gain
def invitation(world):
    code = story.open_seats(story.buy_term(world.olga))[0].code
    return calling(Api(world.app).as_user(world.olga), "family/invite", code=code, email=ANN)


@gain
def manager(world):
    family = story.buy_term(world.olga).family
    return posting(world.visit(world.olga), f"/families/{family.id}/managers", email=ANN)


@gain
def free(world):
    ann = Person(1, ANN, None)
    return in_transaction(
        lambda: free_access.give(ann, lookup.get("web_year"), None, staff=users.get(ADMIN))
    )


@gain
def name(world):
    return posting(world.visit(world.ann), "/account", first_name="Ann", locale="en")


@gain
def password(world):
    passwords = {"current_password": story.PASSWORD, "password": "a better secret"}
    return posting(world.visit(world.ann), "/account/password", **passwords)


@gain
def address_link(world):
    browser = world.visit(world.ann)
    return posting(browser, "/account/address", email="new@example.com", password=story.PASSWORD)


@gain
def sign_in(world):
    with transaction():
        world.ann.password_hash = None  # So that only her address tells that something changed.
        mailed_links.request(Purpose.SIGN_IN, ANN)
    return posting(Visitor(world.app), story.link_in("sign_in_link"))


def outcome():
    """What each account is and has, in terms that do not depend on ids or codes."""
    db.session.rollback()
    accounts = db.session.scalars(select(User).order_by(User.id)).all()
    places = {user.id: place for place, user in enumerate(accounts)}
    found = [
        (e.shown_address, e.name, e.is_blocked, bool(e.password_hash), e.password_changed_at)
        for e in accounts
    ]
    telling = ("status", "state", "purpose", "notice", "awaits_proof", "start_at", "end_at")
    for table in db.metadata.sorted_tables:
        pointers = [key.parent for key in table.foreign_keys if key.references(User.__table__)]
        for row in db.session.execute(table.select()).mappings() if pointers else []:
            holders = [places.get(row[column]) for column in pointers]
            found.append((table.name, holders, [row[name] for name in telling if name in row]))
    return sorted(map(str, found))


@pytest.fixture
def prepare(app, configure, visit, time):
    """Starts a site afresh, and returns the two steps: the gain and staff's change."""
    configure(iban="SK3112000000198742637541")

    def start(gained, changed):
        site.reset()
        time.set("2027-03-10 10:00")
        ann, bob, olga = (story.confirm(story.person(email)) for email in (ANN, BOB, OLGA))
        ids = [ann.id, bob.id, story.person(ADMIN, role=Role.ADMIN).id]

        def change():
            with suppress(Conflict), transaction():
                CHANGES[changed](*(db.session.get_one(User, each) for each in ids))

        world = SimpleNamespace(app=app, visit=visit, time=time, ann=ann, olga=olga)
        return GAINS[gained](world), change

    return start


time = site.time  # Unlike in other races the clock stands still, so two runs leave the same dates.


def one_after_the_other(*steps):
    for step in steps:
        step()
    return outcome()


@pytest.mark.parametrize(
    ("gained", "changed"),
    [
        ("seat", "merged"),
        ("join_link", "erased"),
        ("own_order", "erased"),
        ("paid_order", "corrected"),
        ("gift", "merged"),
        ("gift_card", "blocked"),
        ("invitation", "blocked"),
        ("free", "merged"),
        ("name", "erased"),
        ("password", "corrected"),
        ("address_link", "corrected"),
    ],
)
def test_what_arrives_during_a_change_sees_the_account_as_that_leaves_it(prepare, gained, changed):
    give, change = prepare(gained, changed)
    expected = one_after_the_other(change, give)
    give, change = prepare(gained, changed)
    interleave(change, give)
    assert outcome() == expected


@pytest.mark.parametrize(
    ("gained", "changed", "statement"),
    [
        ("seat", "merged", "COMMIT"),
        ("own_order", "merged", "COMMIT"),
        ("paid_order", "merged", "SELECT pg_advisory"),  # It has a payment, and needs the plans.
        ("manager", "corrected", "COMMIT"),
    ],
)
def test_a_change_waits_for_what_is_being_given(prepare, gained, changed, statement):
    give, change = prepare(gained, changed)
    expected = one_after_the_other(give, change)
    give, change = prepare(gained, changed)
    interleave(give, change, pause_before=statement)
    assert outcome() == expected


def test_a_card_that_is_saved_during_an_erasure_is_not_kept(prepare):
    save_card, erase = prepare("new_card", "erased")
    interleave(erase, save_card)
    assert story.count_of(PaymentMethod) == 0


def test_a_card_that_is_saved_during_a_block_renews_nothing(prepare):
    save_card, block = prepare("new_card", "blocked")
    interleave(block, save_card)
    assert not story.plans_with_card(users.get(ANN))[0].is_on


def test_a_seat_that_is_activated_during_a_block_is_refused(prepare):
    activate, block = prepare("seat", "blocked")
    assert interleave(block, activate) == (None, 403)


def test_a_link_that_was_used_just_before_a_correction_signs_nobody_in(prepare):
    sign_in, correct = prepare("sign_in", "corrected")
    seen = []

    def follows_the_first_commit(statement):
        seen.append(statement)
        return "COMMIT" in seen[:-1]

    interleave(sign_in, correct, pause_before=follows_the_first_commit)
    assert story.count_of(UserToken) == 0


def test_locking_the_plans_of_an_account_that_was_just_merged_locks_them_where_they_went(ann, bob):
    plan_id = story.buy(ann, "web_year").plan_id
    with transaction():
        merging.merge(ann, bob, by=story.STAFF)
    with transaction():
        holding.lock_plans_of(ann)
        assert ("plans", plan_id) in db.session.connection().info["held"]


def test_a_change_that_cannot_have_the_account_gives_up(app, prepare, monkeypatch):
    monkeypatch.setattr(transactions, "_SECONDS_TO_KEEP_TRYING", 0.1)
    _give, block = prepare("name", "blocked")

    def block_elsewhere():
        with app.app_context():
            block()

    with transaction():
        ann = users.get(ANN)
        with ThreadPoolExecutor() as pool, pytest.raises(Busy):
            pool.submit(block_elsewhere).result()
    assert not ann.is_blocked


def test_seizing_an_account_leaves_later_locks_their_usual_wait(ann):
    with transaction():
        db.session.execute(text("SET LOCAL lock_timeout = '7s'"))
        locks.seize(ann)
        assert db.session.scalar(text("SHOW lock_timeout")) == "7s"


@pytest.mark.one_database
def test_a_blocked_member_whose_upgrade_is_undone_for_them_has_their_seat_again(owner, ann):
    term = story.buy_term(owner)
    seat = story.join(term, ann)
    story.leave(seat)
    story.block(ann)
    with transaction():
        activation.readmit(seat, ann, by=story.as_customer(ann))
    assert story.members_of(term) == {ann}
