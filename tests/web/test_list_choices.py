import io

import pytest
from openpyxl import Workbook

from portal.http.forms import packed_files
from tests.support import story

pytestmark = pytest.mark.one_database

CHECK, CHANGE = "Check the list", "Read it differently"
AMBIGUOUS = "Work email;Home email;Who\na@example.com;b@example.org;Beňo".encode("cp1250")


@pytest.fixture
def upload(owner, visit):
    term = story.buy_term(owner, "team_year", 12)
    form = visit(owner).get(f"/families/{term.family_id}/invite-list")
    return lambda data, **more: form.submit(CHECK, file=(io.BytesIO(data), "list"), **more)


def test_each_doubt_is_asked_about_and_the_file_and_message_are_kept(upload):
    page = upload(AMBIGUOUS, message="Welcome")
    assert "Beňo (Windows-1250)" in page.text
    page = page.submit(CHECK, encoding="cp1250").submit(CHECK, email_column="2")
    assert page.texts("#taken dd") == [
        "Beňo (Windows-1250)",
        "Home email (b@example.org)",
        "No column",
    ]
    page = page.submit(CHANGE).submit(CHECK, name_column="3")
    assert page.texts("#invited td") == ["2", "b@example.org", "Beňo"]
    page.submit("Send the invitations")
    (mail,) = story.mails("family_invitation")
    assert (mail.recipient, "Welcome" in str(mail.variables)) == ("b@example.org", True)


def test_another_sheet_can_be_chosen_when_one_does_not_fit_and_has_its_own_columns(upload):
    book = Workbook()
    for number in range(20):
        book.active.append([f"p{number}@example.com", "Eva Test"])
    book.create_sheet("Few  people").append(["Anna Test", "anna@example.com"])
    book.save(content := io.BytesIO())
    page = upload(content.getvalue()).submit(CHECK, sheet="Sheet")
    assert "New people: 20" in page.text
    page = page.submit(CHECK, sheet="Few  people")
    assert page.texts("#invited td") == ["1", "anna@example.com", "Anna Test"]


@pytest.mark.parametrize("text", ["a@example.com\nb@example.com", "a@example.com, b@example.com"])
def test_bare_addresses_leave_nothing_to_choose(upload, text):
    page = upload(text.encode())
    assert (page.texts("h1"), page.texts("#taken")) == (["2 people will be invited"], [])


def test_a_carried_file_that_is_damaged_or_too_large_is_refused(upload, monkeypatch):
    page = upload(AMBIGUOUS)
    monkeypatch.setattr("portal.tables.limits.MAX_MEGABYTES", 1)
    for packed in ("ň", "AAAA", b"".join(packed_files.pack(io.BytesIO(b"a" * 2**21))).decode()):
        assert page.submit(CHECK, packed=packed).response.status_code == 400


def test_the_api_refuses_a_doubt_unless_the_query_settles_it(owner, api):
    story.buy_term(owner, "team_year", 12)

    def send(**query):
        caller = api.as_user(owner)
        return caller.open("POST", "family/invite-list", data=AMBIGUOUS, query_string=query).json

    assert "ambiguous" in send()["message"]
    assert "Work email, Home email" in send(encoding="cp1250")["message"]
    answer = send(encoding="cp1250", email_column=1, name_column=3)
    assert answer["invited"] == [{"email": "a@example.com", "name": "Beňo"}]
