import pytest
from sqlalchemy import update

from portal.catalog import files, lookup
from portal.catalog.models import SubscriptionType
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.transactions import transaction
from tests.support import story


def load(text):
    with transaction():
        files.load(text.encode())


def test_the_shop_is_grouped_priced_by_the_month_and_in_the_readers_language(visit):
    page = visit().get("/")
    assert page.heading == "Start every morning well informed"
    assert page.texts("#family h3") == ["Family Recommended", "Duo"]
    assert page.texts("#family .monthly, #one_reader .monthly") == [
        *("€2.50 a month for each person", "€5.42 a month for each person"),
        *("€8.33 a month", "€18.33 a month"),
    ]
    slovak = visit().get("/?lang=sk")
    assert slovak.texts("#team h3, #team li:first-child") == ["Tím", "Všetky články"]


def test_guests_see_any_change_of_the_catalog_at_once(visit):
    assert "€150.00" in visit().get("/").text
    with transaction():  # As an operator might, past all of the portal's own code.
        db.session.execute(update(SubscriptionType).filter_by(code="family_year").values(price=1))
    assert "€150.00" not in visit().get("/").text
    load('[shop]\nheadline = "<b>New</b>"')
    assert visit().get("/").heading == "<b>New</b>"


def test_mail_names_a_plan_in_its_readers_language_and_programs_get_one_name(admin, api):
    eva = story.person("eva@example.com", locale="sk")
    payment = story.order(eva, "family_year", paid=True)
    assert "„Rodina“" in story.text_of(story.mails("payment_paid")[0])
    assert api.as_user(eva).get("users/subscriptions").json["subscriptions"][0]["name"] == "Family"
    assert "Familie" in admin.get(f"{payment.path}?lang=de").text


@pytest.mark.one_database
def test_staff_edit_a_text_in_one_language_and_keep_the_others(admin):
    family = lookup.get("family_year")
    form = admin.get(f"/admin/types/{family.id}")
    assert form.submit("Save", {"name_in-cs": "x" * 101}).error("name_in-cs")
    form.submit("Save", {"name": "Household", "name_in-de": " "})
    assert family.names == {"en": "Household", "sk": "Rodina", "cs": "Rodina"}
    admin.get("/admin/shop/").submit("Save", headline="Ours", recommended="duo_year")
    assert admin.get("/").texts("h1, .recommended > h3") == ["Ours", "Duo Recommended"]


@pytest.mark.one_database
def test_a_wrong_text_by_language_is_named(app):
    for text, field in {
        '[access]\nweb = { hu = "Minden" }': "access.web.hu",
        '[access]\nweb = { en = " " }': "access.web.en",
        "[access]\nweb = {}": "access.web",
        '[[types]]\ncode = "a"\nname = { sk = 1 }': "types[a].name.sk",
        '[shop]\nrecommended = "member_web"': "shop.recommended",
        '[shop]\nrecommended = "nothing"': "shop.recommended",
    }.items():
        with pytest.raises(Invalid) as refusal:
            load(text)
        assert refusal.value.field == field
