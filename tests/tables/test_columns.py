import pytest

from portal.core.errors import Invalid
from portal.tables.errors import ChoiceNeeded
from portal.tables.lists import people
from portal.tables.lists.people import Choices

ANNA = ("anna@example.com", "Anna Test")


def read(text, **choices):
    found = people.read(text.encode(), Choices(**choices))
    return [(person.email, person.name) for person in found.people]


EXPORTS = {
    "Microsoft 365 template": "User Name,First Name,Last Name,Display Name,Alternate email address\nanna@example.com,Anna,Test,A. Test,x@example.org",
    "Microsoft 365 users": "Display name,First name,Last name,Proxy addresses,User principal name\nAnna Test,,,SMTP:x@example.org,anna@example.com",
    "Google Workspace": "First Name [Required],Last Name [Required],Email Address [Required],Recovery Email,Work Secondary Email,Manager Email\nAnna,Test,anna@example.com,x@example.org,y@example.org,z@example.org",
    "Google Contacts": "Name,Given Name,Family Name,E-mail 1 - Type,E-mail 1 - Value,E-mail 2 - Value\nAnna Test,Anna,Test,* Home,anna@example.com ::: x@example.org,y@example.org",
    "Outlook": "Title,First Name,Last Name,E-mail Address,E-mail Display Name,E-mail 2 Address,Manager's Name\nMs,Anna,Test,anna@example.com,Anna (anna@example.com),x@example.org,Eva",
    "German Outlook": "Vorname,Weitere Vornamen,Nachname,E-Mail-Adresse,E-Mail: Angezeigter Name,E-Mail 2: Adresse\nAnna,Eva,Test,anna@example.com,Anna (anna@example.com),x@example.org",
    "Czech Outlook": "Jméno,2. křestní jméno,Příjmení,E-mailová adresa,Zobrazované jméno e-mailu,E-mailová adresa 2\nAnna,Eva,Test,anna@example.com,Anna (anna@example.com),x@example.org",
    "Thunderbird": "First Name,Last Name,Display Name,Nickname,Primary Email,Secondary Email\nAnna,,Anna Test,An,anna@example.com,x@example.org",
    "German Thunderbird": "Vorname,Nachname,Anzeigename,Primäre E-Mail-Adresse,Sekundäre E-Mail-Adresse\n,,Anna Test,anna@example.com,x@example.org",
    "a manager": "Name,Account,Manager e-mail\nAnna Test,anna@example.com,x@example.org",
    "a manager in brackets": "Name (manager),Email (manager),Name,Login\nEva,x@example.org,Anna Test,anna@example.com",
    "a Slovak manager": "Meno;Konto;E-mail nadriadeného\nAnna Test;anna@example.com;x@example.org",
    "one address twice": "Name,Login,Work email\nAnna Test,anna@example.com,Anna@example.com",
    "a typo at the top": "Username,Display name,Alternate email address\neva.example.com,Eva,\nanna@example.com,Anna Test,x@example.org",
    "a note": "correo,name,notas\nanna@example.com,Anna Test,late",
}


@pytest.mark.parametrize("text", EXPORTS.values(), ids=list(EXPORTS))
def test_an_export_gives_the_persons_own_address_and_name(text):
    assert read(text) == [ANNA]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Name,Manager email\nAnna,x@example.org", ["2"]),
        ("Username,Alternate email address\n,x@example.org", ["2"]),
        ("Name,Account,Buddy email\nAnna,a@example.com,x@example.org", ["2", "3"]),
        ("Login,Private email\na@example.com,x@example.org", ["1", "2"]),
        ("Correo,Jefe\na@example.com,x@example.org", ["1", "2"]),
        ("a@example.com,x@example.org\nb@example.com,x@example.org", ["1", "2"]),
    ],
)
def test_addresses_that_may_be_someone_elses_are_taken_only_when_chosen(text, columns):
    with pytest.raises(ChoiceNeeded) as raised:
        read(text)
    assert (raised.value.choice, list(raised.value.options)) == ("email_column", columns)
    assert [email for email, _name in read(text, email_column=int(columns[-1]))] == [
        "x@example.org"
    ]


@pytest.mark.parametrize(
    ("row", "name"),
    [
        ("Anna,Sales,anna@example.com", "Anna"),
        ("anna@example.com,Anna,pays late", "Anna"),
        ("Sales,Anna Test,anna@example.com", "Anna Test"),
        ("1,Anna,Test,anna.test@example.com", "Anna Test"),
        ("Ján,Kováč,jkovac@example.com", "Ján Kováč"),
    ],
)
def test_columns_without_headings_are_joined_only_if_the_address_spells_both(row, name):
    assert read(row)[0][1] == name


def test_name_columns_can_be_chosen_or_left_out():
    row = "Test,Anna,anna@example.com"
    assert read(row, name_column=2, last_name_column=1) == [ANNA]
    assert read(row, name_column=0) == [(ANNA[0], None)]
    with pytest.raises(Invalid, match="Choose one of: 1, 2, 3"):
        read(row, name_column=4)


@pytest.mark.parametrize(
    "cell", ["smtp:x@example.org+SMTP:anna@example.com+sip:y@example.org", "A B (anna@example.com)"]
)
def test_a_chosen_column_of_aliases_or_display_names_gives_the_main_address(cell):
    assert read(f"Name,Proxy addresses\nAnna Test,{cell}", email_column=2) == [ANNA]


def test_a_microsoft_guests_sign_in_name_is_reported_and_not_invited():
    found = people.read(b"User principal name\neva_example.org#EXT#@lumen.onmicrosoft.com")
    assert (found.people, found.skipped[0].reason) == ([], "invalid_address")
