import pytest

from portal.catalog import files, lookup
from portal.core.errors import Invalid
from portal.core.transactions import transaction
from tests.support import story

TYPE = '[[types]]\ncode = "new"\nname = "Nový"\nlength = "1 year"\n'


def load(text):
    with transaction():
        return files.load(text if isinstance(text, bytes) else text.encode())


def test_a_dump_loads_back_unchanged(app):
    story.edit_type("web_month", intro={"price": "1", "periods": 3}, renewal="preselected")
    story.edit_type("family_year", trial="14 days", renewal="always")
    dumped = files.dump()
    assert load(dumped) == 9
    assert files.dump() == dumped
    for line in ('price = "61.50"', "periods = 3", 'trial = "14 days"', 'renewal = "always"'):
        assert line in dumped


def test_a_type_is_updated_by_code_and_the_others_stay(app):
    load('[[types]]\ncode = "team_year"\nname = "Solo"\nprice = 49.9\nvat = 5.5\nlength = "1 year"')
    changed = lookup.get("team_year")
    assert (changed.name, changed.price, str(changed.vat)) == ("Solo", 4990, "5.5")
    assert (changed.family, changed.tiers) == (None, [])
    assert len(lookup.all_types()) == 9


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
@pytest.mark.one_database
def test_a_file_reads_the_same_however_it_was_saved(app, encoding, line_end):
    load(TYPE.replace("\n", line_end).encode(encoding))
    assert lookup.get("new").name == "Nový"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TYPE + 'price = "abc"', "types[new].price: This is not an amount"),
        (TYPE + 'prise = "1"', "types[new].prise: There is no such field"),
        (TYPE + 'renewal = "yes"', "types[new].renewal: Choose one of"),
        (TYPE + 'trial = "14 days"', "types[new].trial: This needs a price"),
        (TYPE + "price = 5\nintro = {price = 5}", "types[new].intro.price: This must be above"),
        (TYPE + 'trial = "1 day"\nintro = {price = 1}', "types[new].intro: A type has a trial or"),
        (TYPE + '[shop]\nending_discount = "X"', "shop.ending_discount: There is no such"),
        (TYPE + "vat = 123", "types[new].vat: This must be at most 100"),
        (TYPE + 'access = ["print"]', "types[new].access: There is no access “print”"),
        (TYPE + 'extension = "later"', "types[new].extension: Choose one of"),
        (TYPE + 'upgrades_to = ["x"]', "types[new].upgrades_to: There is no subscription type"),
        (TYPE + "for_sale = true", "types[new].price: A type that is for sale needs a price"),
        (TYPE + "tiers = [{from = 2, price = 1}]", "types[new].tiers: Only a type with a dynamic"),
        (TYPE + 'family = {child = "x", count = 1}', "types[new].family.child: There is no"),
        (TYPE + 'family = {child = "new", count = 1}', "A type cannot name itself"),
        (TYPE + 'family = {child = "web_year", count = 1}', "cannot be for sale"),
        (TYPE + 'family = {child = "member_web"}', "types[new].family.count: Give the number"),
        (TYPE + 'family = {child = "member_web", count = 100001}', "count: This must be at most"),
        (TYPE + 'family = {child = "member_web", count = true}', "count: This must be a whole"),
        (TYPE + 'family = {child = "member_web", count = 1, days = 3}', "family.days: Give"),
        (TYPE + TYPE, "types[new].code: The same entry is listed twice"),
        ('[[types]]\nname = "No code"', "types[#1].code: This is required"),
        (TYPE + "price = ", "This is not valid TOML"),
        (TYPE.encode("cp1250"), "Line 3 is not UTF-8"),
        ("", "lists no access and no types"),
        pytest.param("#" * (files.MAX_BYTES + 1), "1 MB at most", id="huge"),
        pytest.param("a." * 40 + "a = 1", "nests them too deeply", id="a deep key"),
        pytest.param("[[a]]\n" * 50_001, "too many values", id="many tables"),
        (TYPE.replace("Nový", "\u0344" * 100), "types[new].name: Use at most 100"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(app, text, message):
    before = story.everything()
    with pytest.raises(Invalid) as refusal:
        load(text)
    assert message in str(refusal.value)
    assert story.everything() == before


@pytest.mark.parametrize(
    ("entry", "why"),
    [
        ('code = "web year"\nname = "Web"', "A code is 1 to 64"),
        (
            'code = "member_web"\nname = "Web"\nprice = 1\nlength = "1 day"\nfor_sale = true',
            "for_sale",
        ),
    ],
)
def test_a_bad_code_or_a_child_type_put_on_sale_is_refused(app, entry, why):
    with story.refused(Invalid, why):
        files.load(f"[[types]]\n{entry}".encode())
