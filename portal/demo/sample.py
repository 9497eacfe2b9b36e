"""Sample data, made by the operations that make real data and dated back from today."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from importlib.resources import files as package_files
from itertools import product

from portal.accounts import credentials, passwords, users
from portal.accounts.actors import Actor
from portal.accounts.models import Role, User
from portal.catalog import files, lookup
from portal.core import clock
from portal.core.db import db
from portal.core.text import fold
from portal.family import activation, invitations, joining, keepers, overview, seats
from portal.family.invitation_mail import Invitee
from portal.family.models import OPEN, Seat
from portal.family.plans import Line
from portal.gifts import delivery
from portal.gifts.details import GiftDetails
from portal.orders import placing, pricing

PASSWORD = "demo-password"  # noqa: S105
PERSONAS = {
    "parent": "hana@example.com",
    "company": "office@lumen.example.com",
    "recipient": "tomas@example.com",
    "staff": "staff@example.com",
}

_FIRST_NAMES = ("Alex", "Dominika", "Jonas", "Mira", "Noor", "Šimon")
_LAST_NAMES = ("Berg", "Costa", "Fiala", "Okafor")


def fill() -> None:
    files.load(package_files(__package__).joinpath("catalog.toml").read_bytes())
    password = passwords.hash_new(PASSWORD)
    with _days_ago(600):
        parent = _person("Hana", "Nováková", PERSONAS["parent"])
        company = _person("Marek", "Lindner", PERSONAS["company"])
        recipient = _person("Tomáš", "Novák", PERSONAS["recipient"])
        staff = _person("Sára", "Weiss", PERSONAS["staff"])
    for persona in (parent, company, recipient, staff):
        persona.password_hash = password
        credentials.confirm_address(persona)
    users.set_role(staff, Role.ADMIN)
    desk = Actor.staff(staff)
    _household(parent, desk)
    _company(company, desk)
    _other_customers(desk)
    _gifts(parent, recipient)


def _household(parent: User, desk: Actor) -> None:
    with _days_ago(600):
        _buy(parent, "web_month", by=desk)
    with _days_ago(540):
        _buy(parent, "family_year", by=desk)
    for days, member in ((539, ("Peter", "Novák")), (400, ("Eliška", "Nováková"))):
        with _days_ago(days):
            _join(parent, _person(*member))
    with _days_ago(185):
        _buy(parent, "family_year", by=desk)
    with _days_ago(2):
        seat = _free_seats(parent)[0]
        seats.write_note(seat, "For Grandpa", by=Actor.customer(parent))
        activation.mark_opened(seat)


def _company(owner: User, desk: Actor) -> None:
    with _days_ago(90):
        mix = [Line(lookup.get("member_web"), 30, 5500), Line(lookup.get("member_club"), 5)]
        _buy(owner, "company_year", mix, by=desk)
        (company,) = overview.owned_by(owner)
        keepers.rename(company, "Lumen Studio", by=Actor.customer(owner))
        joining.set_link(company, mix[0].type.id, ["lumen.example.com"], by=Actor.customer(owner))
    for index, (first, last) in enumerate(product(_FIRST_NAMES, _LAST_NAMES)):
        with _days_ago(88 - index * 7 // 2):
            colleague = _person(first, last, fold(f"{first}.{last}@lumen.example.com"))
            _join(owner, colleague, position=-1 if index % 8 == 0 else 0)

    with _days_ago(3):
        invitee = Invitee("iris.moreau@lumen.example.com", "Iris Moreau")
        message = "Welcome to the team!"
        invitations.invite(
            _free_seats(owner)[0], invitee, message=message, by=Actor.customer(owner)
        )


def _gifts(donor: User, recipient: User) -> None:
    def give(code: str, to: str, name: str, message: str, days_ahead: int) -> None:
        day = clock.local(clock.now() + timedelta(days=days_ahead)).replace(
            hour=9, minute=0, second=0
        )
        gift = GiftDetails(to, day, recipient_name=name, message=message)
        quote = pricing.quote(lookup.get(code))
        placing.place(donor, quote, gift=gift, paid=True, by=Actor.customer(donor))

    with _days_ago(75):
        give("web_month", recipient.email, "Tomáš", "Try it, you will like it.", -1)
        delivery.deliver(delivery.claim_due(1))
    with _days_ago(1):
        give(
            "web_year", "klara@example.com", "Klára", "Happy birthday! A year of good mornings.", 12
        )


def _other_customers(desk: Actor) -> None:
    with _days_ago(45):
        patron = _person("Ľubica", "Šťastná")
        _buy(patron, "patron_year", by=desk)
    with _days_ago(12):
        _join(patron, _person("Jürgen", "Groß"))
    with _days_ago(30):
        _buy(_person("Amara", "Diallo"), "web_year", by=desk)
    with _days_ago(1):
        team = [Line(lookup.get("team_year"), 12)]
        _buy(_person("Viktor", "Halas"), "team_year", team, paid=False, by=desk)


@contextmanager
def _days_ago(days: int) -> Iterator[None]:
    with clock.backdated(clock.now() - timedelta(days=days, minutes=days * 37 % 300)):
        yield
        db.session.flush()  # A row takes its time when it is written.


def _person(first_name: str, last_name: str, email: str | None = None) -> User:
    email = email or fold(f"{first_name}.{last_name}@example.com")
    return users.create(email, source="demo", first_name=first_name, last_name=last_name)


def _buy(
    customer: User, code: str, lines: Sequence[Line] = (), *, paid: bool = True, by: Actor
) -> None:
    placing.place(customer, pricing.quote(lookup.get(code), lines), paid=paid, by=by)


def _free_seats(owner: User) -> Sequence[Seat]:
    places = overview.places(*overview.owned_by(owner))
    return db.session.scalars(places.where(OPEN)).all()


def _join(owner: User, member: User, position: int = 0) -> None:
    seat = _free_seats(owner)[position]
    activation.mark_opened(seat)
    activation.activate(seat, member, by=Actor.customer(member))
