import pytest
from playwright.sync_api import expect

from portal.accounts import credentials
from portal.core.transactions import transaction
from portal.family import managers
from tests.support import story
from tests.support.browser import PHONE, press
from tests.support.servers import wait_for


@pytest.mark.one_database
def test_a_manager_invites_300_people_from_a_slovak_excel_file_once(
    browse, owner, bob, smtp, scheduler
):
    family = story.buy_term(owner, "team_year", 300).family
    with transaction():
        managers.appoint(family, bob.email, by=story.STAFF)
        credentials.confirm_address(bob)
    rows = ["Zamestnanci;;", "Meno;Priezvisko;E-mail"]
    rows += [f"Ľubica;Šťastná;kolega{number}@example.com" for number in range(300)]
    rows[9], rows[99], rows[199] = "Ján;Kováč;jan.example.com", "Ďuro;Žáčik;", rows[2]
    file = {
        "name": "ľudia.csv",
        "mimeType": "text/csv",
        "buffer": "\r\n".join(rows).encode("cp1250"),
    }
    manager = browse(bob)

    def upload():
        manager.get_by_role("link", name="Add people").click()
        manager.get_by_label("A file").set_input_files(file)
        press(manager, "Check the list")

    upload()
    expect(manager.get_by_role("heading", level=1)).to_have_text("297 people will be invited")
    assert sorted(manager.locator("#skipped tbody tr").all_inner_texts()) == [
        "10\tjan.example.com\tThis is not an email address.",
        "100\tĎuro Žáčik\tThe address is missing.",
        "200\tkolega0@example.com\tIt is in the list twice, and counts once.",
    ]
    assert story.mails("family_invitation") == []
    press(manager, "Send the invitations")
    wait_for(lambda: len([m for m in smtp.messages if m["To"].startswith("kolega")]) == 297)
    assert "Ľubica Šťastná" in smtp.to("kolega5@example.com")[0].get_body("plain").get_content()

    manager.get_by_label("Tick all").check()
    press(manager, "Withdraw ticked invitations")
    expect(manager.locator("main li")).to_have_count(20)
    manager.get_by_role("link", name="Back").click()
    upload()
    expect(manager.get_by_role("heading", level=1)).to_have_text("Nobody new is on this list")
    assert len(story.mails("family_invitation")) == 297


@pytest.mark.one_database
def test_ticking_offers_what_applies_in_sight_and_one_key_press_away(browse, owner, ann):
    term = story.buy_term(owner, "team_year", 30)
    story.join(term, ann)
    story.invite(story.open_seats(term)[0], "eva@example.com")
    page = browse(owner)
    page.goto(f"/families/{term.family_id}")
    page.get_by_label("eva@example.com", exact=True).check()
    expect(page.get_by_role("button", name="Remove ticked")).to_be_hidden()
    page.get_by_label(ann.email, exact=True).check()
    expect(page.get_by_role("button", name="Remove ticked")).to_be_in_viewport()
    page.keyboard.press("Enter")
    expect(page.locator("main button")).to_have_text(["Resend", "Withdraw", "Remove"])
    press(page, "Withdraw")
    expect(page.locator("main li")).to_have_text(["eva@example.com"])
    assert len(story.mails("family_invitation")) == 1


@pytest.mark.one_database
def test_on_a_phone_a_name_starts_where_its_address_does(browse, owner):
    term = story.buy_term(owner, "family_year")
    story.join(term, story.person("eva@example.com", first_name="Eva"))
    page = browse(owner, viewport=PHONE)
    page.goto(f"/families/{term.family_id}")
    row = page.locator(".roster tbody tr")
    name, address = row.get_by_role("link").first, row.get_by_text("eva@example.com")
    assert name.bounding_box()["x"] == address.bounding_box()["x"]
