import pyotp
import pytest

from portal.accounts import credentials, mailed_links, passwords, search, tokens, two_step
from portal.core import clock
from portal.core.errors import Conflict, Invalid
from portal.core.text import parse_email
from portal.core.transactions import transaction
from tests.support.story import refused


def test_limits_on_passwords_names_and_addresses(ann):
    with refused(Invalid, "at most 200"):
        passwords.hash_new("x" * 201)
    with refused(Invalid, "1 to 100"):
        tokens.create_api_token("  ")
    with refused(Invalid, "your address already"):
        credentials.request_address_change(ann, ann.email)


@pytest.mark.one_database
def test_an_address_may_have_any_letters_but_nothing_that_mail_software_would_decode(app):
    assert parse_email(" Žofia.O'Neil@Example.com") == "žofia.o'neil@example.com"
    with refused(Invalid):
        parse_email("=?utf-8?q?eva?=@example.com")


def test_a_link_used_by_the_other_half_of_a_double_click_is_spent(ann):
    with transaction():
        code = mailed_links.create_sign_in_path(ann).rpartition("/")[2]
        mailed_links.use(ann, code)
    with refused(mailed_links.LinkSpent):
        mailed_links.use(ann, code)


def test_a_second_step_is_not_passed_before_it_is_set_up_nor_set_up_twice(ann):
    secret = two_step.new_secret()
    code = pyotp.TOTP(secret).at(clock.now())
    with refused(two_step.WrongCode):
        two_step.verify(ann, code, "")
    with transaction():
        two_step.set_up(ann, secret, code, "")
    with refused(Conflict):
        two_step.set_up(ann, secret, code, "")


def test_a_search_for_nothing_finds_nobody(ann):
    assert (search.find_by_prefix("@", limit=5), search.find_by_prefix("@example", limit=5)) == (
        [],
        [ann],
    )
