import pytest

from portal.core.errors import Misconfigured
from portal.core.settings import load_settings
from portal.outbox.notices import Notice
from portal.payments import documents, ledger, qr_codes
from tests.support import story
from tests.support.pdfs import Pdf

pytestmark = pytest.mark.one_database

CZECH = "CZ6508000000192000145399"
SWISS_UNKNOWN_BANK = "CH9300762011623852957"
TURKISH = "TR330006100519786457841326"


def codes_on_request(payment):
    return Pdf(documents.pdf(payment).content).qr_codes


@pytest.mark.parametrize(("bic", "account"), [(None, CZECH), ("GIBACZPX", f"{CZECH}+GIBACZPX")])
def test_a_czech_account_in_crowns_gets_spayd(configure, ann, bic, account):
    seller = "Žluťoučký*kůň 100%, vydavatelství a tiskárna, s. r. o."
    configure(iban=CZECH, bic=bic, currency="CZK", seller=seller)
    payment = story.order(ann, "web_year")
    assert codes_on_request(payment) == [
        f"SPD*1.0*ACC:{account}*AM:100.00*CC:CZK*RN:ZLUTOUCKY KUN 100 VYDAVATELSTVI A T"
        f"*X-VS:{payment.variable_symbol}"
    ]


def test_an_amount_too_long_for_spayd_gets_no_code(configure):
    configure(iban=CZECH)
    assert qr_codes.find_standard(9_999_999_99, "CZK")
    assert not qr_codes.find_standard(10_000_000_00, "CZK")


@pytest.mark.parametrize(
    ("iban", "bic", "expected"),
    [
        (CZECH, None, ""),
        ("GB29NWBK60161331926819", None, "NWBKGB2L"),
        (SWISS_UNKNOWN_BANK, "ubsw chzh 80a", "UBSWCHZH80A"),
    ],
)
def test_an_epc_code_has_a_bic_outside_the_eea(configure, ann, iban, bic, expected):
    configure(iban=iban, bic=bic)
    (code,) = codes_on_request(story.order(ann, "web_year"))
    assert code.splitlines()[:5] == ["BCD", "002", "1", "SCT", expected]


@pytest.mark.parametrize(
    ("account", "has_code"),
    [
        ({"iban": CZECH, "currency": "CZK"}, True),
        ({"iban": CZECH, "currency": "USD"}, False),
        ({"iban": SWISS_UNKNOWN_BANK}, False),
        ({"iban": TURKISH, "bic": "TGBATRIS"}, False),
    ],
)
def test_a_code_is_promised_only_when_there_is_one(configure, visit, ann, account, has_code):
    configure(**account)
    page = visit(ann).get("/gift").submit("Order and pay", delivery="in_person", gift_from="Ann")
    (mail,) = story.mails(Notice.PAYMENT_INSTRUCTIONS)
    assert bool(codes_on_request(ledger.get(mail.variables["variable_symbol"]))) == has_code
    assert ("QR code" in story.text_of(mail)) == has_code
    assert ("scan this" in page.text) == has_code
    assert "If you ordered nothing" in story.text_of(mail)


def test_a_mistyped_bic_is_refused(monkeypatch):
    monkeypatch.setenv("PORTAL_BIC", "GIBACZP")
    with pytest.raises(Misconfigured, match="PORTAL_BIC"):
        load_settings()
