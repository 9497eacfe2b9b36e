import pytest

from portal.accounts import users
from portal.catalog import files, lookup
from tests.support import story

LISTS = [
    "customers",
    "payments",
    "subscriptions",
    "families",
    "seats",
    "gifts",
    "mail",
    "types",
    "access",
]


@pytest.mark.parametrize("name", LISTS)
def test_a_list_leads_to_its_rows_and_survives_odd_arguments(admin, owner, ann, name):
    story.join(story.buy_term(owner), ann), story.give(owner, ann.email)
    page = admin.get(f"/admin/{name}/")
    assert admin.get(page.html.select_one("tbody a")["href"]).status == 200
    for query in (f"page={10**30}", "page=-1", "sort=99", "sort=0", "_scheme=x", "page_size=-1"):
        assert admin.get(f"/admin/{name}/?{query}").status == 200


@pytest.mark.parametrize("name", LISTS)
def test_flask_admins_own_routes_write_nothing(admin, owner, name):
    story.buy_term(owner), story.give(owner, "eva@example.com")
    row_id = admin.get(f"/admin/{name}/").html.select_one("tbody a")["href"].rpartition("/")[2]
    before = story.everything()
    for route in ("delete/", f"edit/?id={row_id}", "action/", "ajax/update/"):
        admin.post(f"/admin/{name}/{route}", {"id": row_id, "rowid": row_id, "action": "delete"})
    assert story.everything() == before


def test_only_staff_get_in_and_only_admins_reach_the_catalog_and_roles(visit, ann, support):
    assert visit().get("/admin/").heading == "Sign in"
    assert visit(ann).get("/admin/payments/new").status == 403
    assert "Catalog" not in support.get("/admin/").texts(".sections a")
    for path in ("/admin/types/", "/admin/access/new", f"/admin/customers/{ann.id}/role"):
        assert support.get(path).status == 403


def test_search_minds_neither_case_nor_accents_and_has_no_wildcards(support):
    story.person("l@example.com", first_name="Ľubica", last_name="Šťastná")
    for words in ("šťastná", "STASTNA lub"):
        assert support.get(f"/admin/customers/?search={words}").texts("tbody a") == [
            "l@example.com"
        ]
    assert "Nothing matches" in support.get("/admin/customers/?search=%25").text
    found = support.get("/admin/customers/suggestions?search=lub").response.json
    assert found == [{"email": "l@example.com", "name": "Ľubica Šťastná"}]


def test_a_seat_is_found_by_its_link_and_filtered_by_status(support, owner, ann):
    seat = story.join(story.buy_term(owner), ann)
    assert len(support.get(f"/admin/seats/?search={seat.url}").texts("tbody tr")) == 1
    assert len(support.get("/admin/seats/?search=olga&only=created").texts("tbody tr")) == 3


def test_staff_create_a_customer_and_grant_a_team(support):
    page = support.get("/admin/customers/new").submit("Create", email="eva@example.com")
    page = page.follow("Edit").submit("Save", last_name="Green")
    form = page.follow("Grant a subscription")
    assert "from 1 to" in form.submit("Grant", subscription_type_code="team_year").error("count")
    page = form.submit("Grant", subscription_type_code="team_year", count="3")
    assert len(page.html.select(".link-box")) == 3
    assert users.get("eva@example.com").name == "Green"


def test_an_admin_sets_roles_but_never_removes_the_last_admin(admin, ann):
    own = admin.get(f"/admin/customers/{users.get('admin@example.com').id}/role")
    assert "last one" in own.submit("Save", role="support").error("role")
    admin.get(f"/admin/customers/{ann.id}/role").submit("Save", role="admin")
    assert ann.role == "admin"


def test_saving_each_type_untouched_changes_nothing(admin):
    before = files.dump()
    for each in lookup.all_types():
        assert "The catalog is saved." in admin.get(f"/admin/types/{each.id}").submit("Save").text
    assert files.dump() == before


def test_an_admin_builds_a_custom_type_and_is_shown_a_mistake_at_its_field(admin):
    admin.get("/admin/access/new").submit("Save", code="print", description="The paper")
    typed = {
        "code": "school",
        "name": "School",
        "length": "1 year",
        "access": ["print"],
        "family-sizing": "custom",
        "family-children-1-type": "member_web",
        "family-children-1-price": "abc",
    }
    page = admin.get("/admin/types/new").submit("Save", typed)
    assert "not an amount" in page.error("family-children-1-price")
    page = page.submit("Save", {"family-children-1-price": "9,50", "code": "web_year"})
    assert page.error("code") == "This code is already in use."
    page.submit("Save", code="school")
    school = lookup.get("school")
    assert (school.access, [option.price for option in school.family.children]) == (
        ["print"],
        [950],
    )


def test_a_pass_with_a_fixed_end_reopens_on_the_day_that_was_typed(admin, visit):
    path = f"/admin/types/{lookup.get('patron_year').id}"
    typed = {"family-donation_method": "fixed_end", "family-ends_at": "2027-08-31"}
    admin.get(path).submit("Save", typed)
    assert admin.get(path).value("family-ends_at") == "2027-08-31"
    assert "Pass until 1 Sept 2027, 00:00" in visit().get("/").text
