"""The sample's campus, and its company's sign-in, directory and usage."""

from itertools import product

from portal.accounts import credentials, users
from portal.accounts.actors import Actor
from portal.accounts.passwords import PasswordHash
from portal.core import clock
from portal.core.db import db
from portal.core.sql import add
from portal.demo import company_provider
from portal.demo.steps import buy, family_of, person
from portal.demo.timeline import DaysAgo, DaysAgoByCard, Story
from portal.family import ownership, queries
from portal.family.models import HELD, Family, Seat
from portal.organisations import company_sign_in, domain_places, licences, read_counter
from portal.organisations.directory import colleagues, connection
from portal.organisations.models import Colleague

CAMPUS_DOMAIN = "uni.example.com"
LIBRARIAN = f"vera.kolar@{CAMPUS_DOMAIN}"
_LICENCE_ACTION = "admin_families.licence"


def campus(desk: Actor, password: PasswordHash) -> Story:
    """Create a site licence with a network, whose students have come by their addresses."""
    yield DaysAgo(150, "admin_payments.create_view")
    owner = person("Vera", "Kolar", CAMPUS_DOMAIN)
    owner.password_hash = password
    credentials.confirm_address(owner)
    buy(owner, "campus_year", by=desk)
    family = family_of(owner)
    yield DaysAgo(149, _LICENCE_ACTION)
    organisation = licences.update(
        family, vouched=[f"*.{CAMPUS_DOMAIN}"], typed_networks=["192.0.2.0/24"], by=desk
    )
    yield DaysAgo(148)
    ownership.rename(family, "Example University", by=Actor.customer(owner))
    for number, name in enumerate(product(("Ada", "Ben", "Cleo", "Dan"), ("Moss", "Vlk"))):
        yield DaysAgo(145 - number * 17)
        student = person(*name, f"stud.{CAMPUS_DOMAIN}")
        credentials.confirm_address(student)
        domain_places.take(organisation, student)
        yield DaysAgoByCard(144 - number * 17)
        _read(family)


def company(owner_email: str, domain: str, desk: Actor) -> Story:
    """Give the sample's company a sign-in, a directory with one newcomer, and readers."""
    for days in (70, 40, 10):
        yield DaysAgoByCard(days)
        _read(family := family_of(users.get(owner_email)))
    yield DaysAgo(9, _LICENCE_ACTION)
    organisation = licences.update(family, vouched=[domain], by=desk)
    yield DaysAgo(8)
    company_sign_in.set_provider(family, company_provider.describe(), family.owner)
    connection.new_token(family, family.owner)
    yield DaysAgo(7)
    email = f"tea.novy@{domain}"
    sent = {"userName": email, "name": {"givenName": "Tea", "familyName": "Nový"}}
    newcomer = add(Colleague(family_id=family.id, user_name=email, resource=sent))
    colleagues.save(organisation, newcomer, email, is_active=True)
    organisation.directory_called_at = clock.now()


def _read(family: Family) -> None:
    """Let two of every three members read today."""
    held = queries.seats_of_term(family.current_term).where(HELD).order_by(None)
    seats = db.session.scalars(held.order_by(Seat.member_since)).all()
    reading = [seat.subscription_id or 0 for number, seat in enumerate(seats) if number % 3]
    read_counter.store_reads(reading, clock.today())
