"""The forms that take a file, sent as a browser sends them."""

import io
import random

import pytest

from tests.support import story
from tests.support.workbooks import xlsx, xlsx_row

pytestmark = pytest.mark.one_database

MULTIPART = "multipart/form-data"
LONG_LIST = "Email,Note\n" + f"anna@example.com,{'x' * 100_000}\n" * 12


@pytest.fixture
def post(owner, visit):
    path = f"/families/{story.buy_term(owner, 'team_year', 12).family_id}/invite-list"
    visitor = visit(owner)
    return lambda data, kind=MULTIPART, to="": visitor.post(path + to, data, content_type=kind)


def test_a_pasted_list_may_be_longer_than_other_fields(post):
    assert post({"pasted": LONG_LIST}).heading == "1 person will be invited"


def test_a_long_pasted_list_that_is_refused_says_why_beside_its_field(post):
    assert "Row 1 is too long" in post({"pasted": "a" * 2**21}).error("pasted")


@pytest.mark.parametrize(
    "fields",
    [
        lambda: {"message": LONG_LIST},
        lambda: dict.fromkeys("abc", "x" * 400_000),
        lambda: {"file": [(io.BytesIO(), "a") for _ in range(21)]},
        lambda: {"a" * 400_000: ""},
    ],
)
def test_the_rest_of_a_form_is_limited(post, fields):
    page = post(fields())
    assert page.status == 413
    assert "1 MB of text and 20 files" in page.text


def test_only_a_multipart_form_may_be_large(post):
    page = post({"pasted": LONG_LIST}, "application/x-www-form-urlencoded")
    assert page.status == 413
    assert "The limit is 1 MB" in page.text


def test_a_large_file_is_carried_to_the_next_page_and_back(post):
    picture = {"xl/media/a.png": random.Random(0).randbytes(2**20)}
    workbook = xlsx(xlsx_row("a@example.com"), xlsx_row("b@example.com"), more=picture)
    question = post({"file": (io.BytesIO(workbook), "list")})
    preview = post({"packed": question.value("packed"), "sheet": "S1"}, to="/choices")
    assert preview.texts("#invited td")[1] == "b@example.com"
    assert preview.html.select_one("form:has([name=list])")["enctype"] == MULTIPART
    sent = post({"list": preview.value("list")}, to="/confirm")
    assert "1 invitation is on its way" in sent.text


def test_a_preview_shows_a_thousand_of_the_rows_that_are_left_out(post):
    page = post({"pasted": "Email\n" + "x\n" * 1005})
    assert len(page.html.select("#skipped tbody tr")) == 1000
    assert page.texts("#skipped p") == ["and 5 more"]


def test_a_file_under_a_text_fields_name_is_ignored(post):
    page = post({"pasted": "anna@example.com", "message": (io.BytesIO(b"a"), "a")})
    assert page.heading == "1 person will be invited"


@pytest.mark.parametrize("kind", ["text/csv", f"{MULTIPART}; boundary=b"])
def test_a_list_of_undeclared_length_is_read_up_to_the_limit(app, owner, api, monkeypatch, kind):
    story.buy_term(owner, "team_year", 12)
    (rule,) = (
        each for each in app.url_map.iter_rules() if each.rule.endswith("family/invite-list")
    )
    monkeypatch.setattr(app.view_functions[rule.endpoint], "body_limit", 2 * 2**20)

    def send(text):
        if "boundary" in kind:
            text = (
                f"--b\r\nContent-Disposition: form-data; name=f; filename=f\r\n\r\n{text}\r\n--b--"
            )
        chunked = {"wsgi.input_terminated": True, "HTTP_TRANSFER_ENCODING": "chunked"}
        options = {"data": text, "content_type": kind, "environ_overrides": chunked}
        return api.as_user(owner).open("POST", "family/invite-list?dry_run=1", **options)

    assert len(send(LONG_LIST).json["invited"]) == 1
    assert send(LONG_LIST * 2).json["code"] == "body_too_large"


def test_the_api_takes_a_list_as_a_form_upload(owner, api):
    story.buy_term(owner, "team_year", 12)

    def send(**data):
        call = "family/invite-list?dry_run=1"
        return api.as_user(owner).open("POST", call, data=data, content_type=MULTIPART).json

    sent = send(file=(io.BytesIO(LONG_LIST.encode()), "list"))
    assert sent["invited"] == [{"email": "anna@example.com", "name": None}]
    assert send(file="anna@example.com")["message"] == "Choose a file."


def test_a_long_paste_is_still_there_when_it_is_refused(owner, visit):
    path = f"/families/{story.buy_term(owner).family_id}/invite-list"
    pasted = "".join(f"{'x' * 50}{number}@example.com\n" for number in range(8000))
    page = visit(owner).post(path, {"pasted": pasted}, content_type="multipart/form-data")
    assert page.html.select_one("textarea[name=pasted]").text.split() == pasted.split()
