"""The demo's sample data, which uses every feature and is dated back from today.

Each function that returns a `Story` is a generator. `yield DaysAgo(90)` means that the lines after
it happen 90 days ago. `timeline.py` runs the stories, and `steps.py` has their helpers.
"""

from datetime import timedelta
from decimal import Decimal
from importlib.resources import files as package_files
from itertools import cycle, product

from portal.accounts import credentials, passwords, postal_addresses, tokens, users
from portal.accounts.actors import Actor
from portal.accounts.models import Role, User
from portal.accounts.postal import Postal
from portal.backoffice import blocking
from portal.bank import importing
from portal.bank.formats import reading
from portal.catalog import files, lookup
from portal.core import clock
from portal.core.length import Length, Unit
from portal.demo import going_on, invoiced, newsroom, organisations, statement
from portal.demo.mailbox import UNKNOWN_DOMAIN
from portal.demo.steps import (
    buy,
    buy_by_card,
    charge_saved_cards,
    family_of,
    free_seats,
    join,
    person,
)
from portal.demo.timeline import DaysAgo, DaysAgoByCard, Story, play
from portal.family import managers, ownership, removals_and_swaps, seats
from portal.family.inviting import handing_out, invitations, join_links
from portal.family.inviting.invitation_mail import Invitee
from portal.family.seating import Line
from portal.gifts import due
from portal.gifts.details import GiftDetails
from portal.gifts.models import Design
from portal.orders import placing, receipts, seat_orders, settling
from portal.orders.prices import plan_changes, pricing
from portal.orders.taking_back import refunds
from portal.outbox import webhooks
from portal.outbox.events import Topic
from portal.payments.billing_details import BillingDetails, BillTo
from portal.payments.models import PaymentStatus
from portal.payments.movements import Origin
from portal.privacy import erasure
from portal.renewals.cancelling import requests
from portal.renewals.cancelling.models import ConsumerRequest, RequestKind
from portal.subscriptions import periods

PASSWORD = "demo-password"  # noqa: S105
_PEOPLE = {
    "parent": ("hana@example.com", "Hana", "Nováková"),
    "company": ("office@lumen.example.com", "Marek", "Lindner"),
    "recipient": ("tomas@example.com", "Tomáš", "Novák"),
    "manager": ("pavel.hora@example.com", "Pavel", "Hora"),
    "staff": ("staff@example.com", "Sára", "Weiss"),
    "support": ("support@example.com", "Filip", "Vega"),
}
PERSONAS = {persona: email for persona, (email, _first, _last) in _PEOPLE.items()}
UNCONFIRMED = "rudo@example.com"
_FIRST_NAMES = ("Alex", "Dominika", "Jonas", "Mira", "Noor", "Šimon")
_LAST_NAMES = ("Berg", "Costa", "Fiala", "Okafor")
_COMPANY_DOMAIN = "lumen.example.com"
_ENTER_PAYMENT_ACTION = "admin_payments.create_view"


def fill() -> None:
    """Fill an empty site with the sample catalog, people and history."""
    people = _personas()
    desk = Actor.staff(people["staff"])
    play(
        _household(people["parent"]),
        _company(people["company"], desk),
        _declined_card(people["company"]),
        _patron(people["recipient"]),
        _gifts(people["parent"], people["recipient"]),
        _changes_of_mind(desk),
        _team(people["manager"], desk),
        _addresses(people["parent"]),
        _waiting_card(people["manager"]),
        _connected_systems(desk),
        _books(desk),
        invoiced.companies(desk),
        organisations.campus(desk, passwords.hash_new(PASSWORD)),
        organisations.company(PERSONAS["company"], _COMPANY_DOMAIN, desk),
        _notice(),
        _blocked(),
        _paper(),
        going_on.trial_that_converts(),
        going_on.trial_that_is_stopped(),
        going_on.failed_debit(),
        staff=people["staff"],
    )


def _personas() -> dict[str, User]:
    """Load the catalog, and create the people whom the demo's bar can sign in as."""
    password = passwords.hash_new(PASSWORD)
    with DaysAgo(600).happening():
        for name in ("catalog.toml", "print.toml", "intros.toml", "campus.toml"):
            files.load(package_files(__package__).joinpath(name).read_bytes())
        made = {
            persona: users.create(
                email, source="demo", password=password, first_name=first, last_name=last
            )
            for persona, (email, first, last) in _PEOPLE.items()
        }
        for user in made.values():
            credentials.confirm_address(user)
        users.set_role(made["staff"], Role.ADMIN)
        users.set_role(made["support"], Role.SUPPORT)
    return made


def _household(parent: User) -> Story:
    """Create a family that is in its second year, and renews by card."""
    yield DaysAgo(600)
    buy(parent, "web_month")
    yield DaysAgoByCard(540)
    buy_by_card(parent, "family_year", "good")
    for days, member in ((539, ("Peter", "Novák")), (400, ("Eliška", "Nováková"))):
        yield DaysAgo(days)
        join(parent, person(*member))
    for days in (182, 176):  # The charge is announced, and then made.
        yield DaysAgoByCard(days)
        charge_saved_cards()
    yield DaysAgo(2)
    seat = free_seats(parent)[0]
    seats.write_note(seat, "For Grandpa", by=Actor.customer(parent))
    handing_out.mark_opened(seat)


def _company(owner: User, desk: Actor) -> Story:
    """Create a company with mixed seats at an agreed price, a manager and a join link.

    It also adds seats later, and has one invitation that waits and one that bounces.
    """
    by_owner = Actor.customer(owner)
    ordered = lookup.get("company_year")
    web = lookup.get("member_web")
    yield DaysAgo(90, _ENTER_PAYMENT_ACTION)
    billing = BillingDetails(
        company="Lumen Studio s.r.o.",
        address="2 Example Street",
        postal_code="811 01",
        city="Bratislava",
        country="SK",
    )
    mix = [Line(web, 28, 5500, vat=Decimal(5)), Line(lookup.get("member_club"), 5)]
    priced = pricing.price_order(ordered, mix, bill_to=BillTo(billing, "PO-2041"))
    placing.place(owner, priced, placing.PAID, by=desk)
    company = family_of(owner)
    yield DaysAgo(89)
    ownership.rename(company, "Lumen Studio", by=by_owner)
    join_links.set_link(company, web.id, [_COMPANY_DOMAIN], by=by_owner)
    intern = join(owner, person("Luca", "Marin", _COMPANY_DOMAIN))
    for index, name in enumerate(product(_FIRST_NAMES, _LAST_NAMES)):
        yield DaysAgo(88 - index * 7 // 2)
        join(owner, person(*name, _COMPANY_DOMAIN), position=-1 if index % 8 == 0 else 0)
    yield DaysAgo(5)
    removals_and_swaps.release(intern, by=by_owner)
    managers.appoint(company, f"alex.berg@{_COMPANY_DOMAIN}", by=by_owner)
    more = seat_orders.price_order(company, ordered, [Line(web, 2)], bill_to=BillTo(billing))
    placing.place(owner, more, placing.PAID, by=by_owner)
    mistyped = Invitee(f"omar.aziz@{UNKNOWN_DOMAIN}", "Omar Aziz")
    invitations.invite(free_seats(owner)[0], mistyped, by=by_owner)
    yield DaysAgo(3)
    invitee = Invitee(f"iris.moreau@{_COMPANY_DOMAIN}", "Iris Moreau")
    invitations.invite(free_seats(owner)[0], invitee, message="Welcome to the team!", by=by_owner)


def _declined_card(customer: User) -> Story:
    """Create a single subscription that can be upgraded, and whose renewal has just failed."""
    yield DaysAgoByCard(364)
    buy_by_card(customer, "web_year", "failing")
    for days in (7, 0):
        yield DaysAgoByCard(days)
        charge_saved_cards()


def _patron(friend: User) -> Story:
    """Create a patron with passes: one in use, and one that waits for the recipient."""
    yield DaysAgo(45)
    patron = person("Ľubica", "Šťastná")
    passes = lookup.get("patron_year").family
    assert passes is not None
    passes.link_lifetime = Length(90, Unit.DAY)
    buy(patron, "patron_year")
    yield DaysAgo(12)
    join(patron, person("Jürgen", "Groß"))
    yield DaysAgo(1)
    invitee = Invitee(friend.email, friend.name)
    message = "A month of reading, on me."
    invitations.invite(free_seats(patron)[0], invitee, message=message, by=Actor.customer(patron))


def _gifts(donor: User, recipient: User) -> Story:
    """Create four gifts: delivered, to hand over in person, waiting, and wrongly addressed."""

    designs = cycle(Design)

    def give(
        code: str, name: str, message: str, to: str | None = None, days_ahead: int = 0
    ) -> None:
        day = clock.local(clock.now() + timedelta(days_ahead)).replace(hour=9, minute=0, second=0)
        gift = GiftDetails(
            to, day if to else None, recipient_name=name, message=message, design=next(designs)
        )
        priced = pricing.price_order(lookup.get(code))
        placing.place(
            donor, priced, placing.PAID, placing.Details(gift=gift), by=Actor.customer(donor)
        )

    yield DaysAgo(75)
    give("web_month", "Tomáš", "Try it, you will like it.", recipient.email, -1)
    due.WITHOUT_SEATS.handle_now()
    yield DaysAgo(4)
    give("web_month", "Mrs Kováčová", "Thank you for watering the plants.")
    yield DaysAgo(1)
    give("web_year", "Klára", "Happy birthday! A year of good mornings.", "klara@example.com", 12)
    give("web_month", "Jana", "Get well soon.", f"jana@{UNKNOWN_DOMAIN}", -1)
    due.WITHOUT_SEATS.handle_now()


def _changes_of_mind(desk: Actor) -> Story:
    """Create an upgrade, a refund, and an account that was erased."""
    yield DaysAgo(120)
    upgrader, leaver = person("Amara", "Diallo"), person("Otto", "Brandt")
    buy(upgrader, "web_year")
    regretted = buy(leaver, "web_year")
    yield DaysAgo(115, "admin_payments.refund")
    refunds.record(regretted, regretted.amount, by=desk)
    yield DaysAgo(100)
    erasure.erase(leaver, by=Actor.customer(leaver))
    yield DaysAgo(30)
    priced = plan_changes.price_upgrade(periods.held_by(upgrader)[0], lookup.get("duo_year"))
    placing.place(upgrader, priced, placing.PAID, by=Actor.customer(upgrader))


def _team(deputy: User, desk: Actor) -> Story:
    """Create a team that has renewed with fewer seats, and is on offer to its manager.

    Its payment for an added seat came too late to be delivered.
    """
    team = lookup.get("team_year")
    yield DaysAgo(340)
    owner = person("Ingrid", "Sand")
    buy(owner, team.code, [Line(team, 3)])
    join(owner, deputy)
    managers.appoint(family_of(owner), deputy.email, by=Actor.customer(owner))
    yield DaysAgo(25)
    more = seat_orders.price_order(family_of(owner), team, [Line(team, 1)])
    late = placing.place(owner, more, by=Actor.customer(owner))
    yield DaysAgo(6, "admin_payments.mark")
    settling.settle(late, PaymentStatus.PAID, by=desk)
    yield DaysAgo(5)
    join(owner, person("Nils", "Sand"))
    handing_out.mark_sent(free_seats(owner)[0])
    yield DaysAgo(4)
    buy(owner, team.code, [Line(team, 2)])
    ownership.offer(family_of(owner), deputy, by=Actor.customer(owner))


def _addresses(donor: User) -> Story:
    """Create a family that waits for its address to be confirmed, and a changed address."""
    yield DaysAgo(20)
    password = passwords.hash_new(PASSWORD)
    users.create(UNCONFIRMED, source="registration", password=password, is_self_registered=True)
    mover = person("Nina", "Holm")
    credentials.confirm_address(mover)
    yield DaysAgo(8)
    credentials.change_address(mover, "nina@holm.example.com")
    gift = GiftDetails(UNCONFIRMED, clock.now(), recipient_name="Rudo")
    priced = pricing.price_order(lookup.get("duo_year"))
    placing.place(donor, priced, placing.PAID, placing.Details(gift=gift), by=Actor.customer(donor))
    due.WITH_SEATS.handle_now()


def _waiting_card(reader: User) -> Story:
    """Create a monthly automatic renewal that has waited since its holder took a seat."""
    yield DaysAgoByCard(350)
    buy_by_card(reader, "web_month", "other")


def _paper() -> Story:
    """Add two readers of the print edition, one of whom has given no address yet."""
    yield DaysAgo(50)
    reader = person("Milan", "Dub")
    buy(reader, "print_year")
    home = {"street": "3 Example Street", "postal_code": "811 01", "city": "Bratislava"}
    postal_addresses.save(reader, Postal(name=reader.name, country="SK", **home))
    yield DaysAgo(3)
    buy(person("Zuzana", "Lipová"), "print_year")


def _blocked() -> Story:
    """Add a blocked account, with a note that says why."""
    yield DaysAgo(4)
    abuser = users.create("link.seller@example.com", source="shop")
    abuser.staff_note = "Offered activation links for sale."
    blocking.block(abuser)


def _notice() -> Story:
    """Add a notice for a reason, which waits for staff."""
    yield DaysAgo(2)
    typed = {"name": "Lea Roth", "email": "lea.roth@example.com", "reason": "I am moving abroad."}
    requests.receive(
        ConsumerRequest(kind=RequestKind.NOTICE, is_for_cause=True, **typed), sender=None
    )


def _books(desk: Actor) -> Story:
    """Add a reverse-charge sale with a credit note, a short transfer, and one that came twice."""
    team = lookup.get("team_year")
    yield DaysAgo(160, _ENTER_PAYMENT_ACTION)
    abroad = BillingDetails(
        company="Beispiel GmbH", city="Linz", country="AT", vat_id="ATU13585627"
    )
    priced = pricing.price_order(team, [Line(team, 8)], bill_to=BillTo(abroad, reverse_charge=True))
    payment = placing.place(person("Greta", "Lang"), priced, placing.PAID, by=desk)
    yield DaysAgo(140, "admin_payments.refund")
    refunds.record(payment, 4878, by=desk)
    yield DaysAgo(9, "admin_payments.receive")
    short = buy(person("Boris", "Kral"), "family_year", paid=False, by=desk)
    receipts.record(short, short.amount - 500, Origin(reference="DEMO-1"), by=desk)
    twice = buy(person("Lea", "Roth"), "web_year", by=desk)
    yield DaysAgoByCard(8, "admin_bank.index")
    importing.run(reading.read(statement.with_unnamed_credit()), by=desk)
    yield DaysAgo(7, "admin_payments.receive")
    receipts.record(twice, twice.amount, Origin(reference="DEMO-2"), by=desk)


def _connected_systems(desk: Actor) -> Story:
    """Create an API token, a working and a failing webhook, and an order awaiting its transfer."""
    yield DaysAgo(300, "admin_tokens.create_view")
    tokens.create_api_token("Paywall", ["content-access/list"])
    yield DaysAgo(2, "admin_webhooks.create_view")
    webhooks.save(None, url=newsroom.url(), topics=[Topic.PAYMENT, Topic.SEAT], is_on=True)
    webhooks.save(None, url=f"{newsroom.url()}/closed", topics=[Topic.GIFT], is_on=True)
    yield DaysAgo(1, _ENTER_PAYMENT_ACTION)
    seats_wanted = [Line(lookup.get("team_year"), 12)]
    buy(person("Viktor", "Halas"), "team_year", seats_wanted, paid=False, by=desk)
