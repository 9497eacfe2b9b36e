import pytest

from portal.accounts import postal_addresses, users
from portal.backoffice import merging
from portal.catalog import files
from portal.core.transactions import transaction
from portal.payments import ledger
from portal.privacy import download, erasure
from tests.support import story

ORDER = "Order and pay"
HOME = {
    "addressee": "=Eva",
    "street": "Dlhá 7",
    "postal_code": "949 01",
    "city": "Nitra",
    "country": "SK",
}
AT_CHECKOUT = {f"postal-{name}": value for name, value in HOME.items()}


@pytest.fixture(autouse=True)
def _web_goes_by_post(app, configure):
    configure(iban="SK3112000000198742637541")
    with transaction():
        files.load(b'[access]\nweb = { description = "The paper", needs_address = true }')


def buy_as_guest(visit, email, **fields):
    visit().get("/buy/web_year").submit(ORDER, AT_CHECKOUT | fields, email=email)
    story.settle(ledger.made_by(users.get(email))[0])


def test_a_buyer_is_asked_and_only_a_signed_in_one_replaces_an_address(visit):
    refused = (
        visit()
        .get("/buy/web_year")
        .submit(ORDER, {"postal-city": "Nitra"}, email="eva@example.com")
    )
    assert [bool(refused.error(name)) for name in AT_CHECKOUT] == [True, True, True, False, True]
    assert not users.find("eva@example.com")
    form, short = visit().get("/buy/web_year"), {"postal-postal_code": "949"}
    refused = form.submit(ORDER, AT_CHECKOUT | short, email="ida@example.com")
    assert refused.error("postal-postal_code") == "In this country, a postal code has 5 digits."
    ordered = form.submit(ORDER, AT_CHECKOUT | {"postal-street": "Nová 1"}, email="ida@example.com")
    assert "The postal address in your order: =Eva, Nová 1, 949 01 Nitra" in ordered.text
    buy_as_guest(visit, "eva@example.com")
    buy_as_guest(visit, "eva@example.com", **{"postal-city": "Elsewhere"})
    eva = users.get("eva@example.com")
    assert "goes to: =Eva, Dlhá 7, 949 01 Nitra" in story.text_of(story.mails("payment_paid")[-1])

    form = visit(eva).get("/buy/web_year")
    assert form.value("postal-city") == "Nitra"
    form.submit(ORDER, {"postal-city": "Žilina"})
    story.settle(ledger.made_by(eva)[0])
    assert "Žilina" in download.export_personal_data(eva).content.decode()
    with transaction():
        erasure.erase(eva, by=story.STAFF)
    assert not any(part in str(story.everything()) for part in ("Dlhá", "Elsewhere"))


def test_members_and_recipients_are_asked_and_staff_export_a_day(owner, ann, bob, visit, support):
    term = story.buy_term(owner)
    page = visit(ann).get(story.open_seats(term)[0].path).submit("Activate my access")
    assert "goes to: =Eva" in page.follow("Give a postal address").submit("Save", HOME).text
    story.give(owner, bob.email, when="2027-03-10 09:00")
    story.work()
    assert "where to send the paper" in story.text_of(story.mails("new_subscription_gift")[0])
    assert "Give a postal address" in visit(bob).get("/gifts").text
    support.get(f"/admin/customers/{bob.id}/postal-address").submit("Save", HOME, addressee="Bob")
    story.renew(term)

    form = support.get("/admin/print/")
    assert ("Copies to send: 2" in form.text, form.texts(".menu li")) == (True, [owner.email])
    found = form.submit("Show", search="bob, DLHA 7").texts(".menu li")
    assert found == ["Bob, Dlhá 7, 949 01 Nitra, Slovakia", owner.email]
    for day, names in (
        ("2027-03-09", []),
        ("2028-03-10", ["'=Eva", "Bob"]),
        ("2028-03-11", ["'=Eva"]),
    ):
        lines = form.submit("CSV", day=day).response.text.splitlines()[1:]
        assert [line.split('","')[1] for line in lines] == names

    with transaction():
        merging.merge(bob, owner, by=story.STAFF)
    assert (postal_addresses.find(owner).name, postal_addresses.find(bob)) == ("Bob", None)


def test_whoever_only_registered_an_address_gets_neither_its_paper_nor_its_home(owner, visit):
    squatter = story.person("eva@example.com", is_self_registered=True)
    browser = visit(squatter)
    browser.get("/account/postal-address").submit("Save", HOME)
    story.give(owner, squatter.email, when="2027-03-10 09:00")
    story.work()
    assert (
        "Confirm my address" in browser.post("/account/postal-address", HOME | {"city": "X"}).text
    )
    assert ("Dlhá" in browser.get("/subscriptions").text, postal_addresses.find(squatter).city) == (
        False,
        "Nitra",
    )
    page = visit().get(story.link_in("new_subscription_gift")).follow("Choose a new password")
    not_mine = {page.html.select_one("[type=radio]")["name"]: "not-mine"}
    page.submit("Open my gift", not_mine, password="the holder's")
    assert postal_addresses.find(squatter) is None
