from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from portal.bank.formats.entries import is_same_account
from portal.bank.formats.reading import read
from portal.core.errors import Invalid
from tests.support.statements import IBAN, PAYER_IBAN, Transfer, camt, csv, gpc, mt940

DAY = date(2027, 3, 4)
PAID = Transfer(DAY, "1200.50", "0012345678", "Predplatné", "Ľubica Šťastná", "9000001")
TRANSFERS = [PAID, Transfer(DAY, "-12.30"), Transfer(DAY, "-5.00", "77", is_reversal=True)]
every_format = pytest.mark.parametrize("build", [camt, mt940, gpc, csv])


def entries(data):
    return [entry for statement in read(data) for entry in statement.entries]


@every_format
def test_every_format_gives_the_same_transfers(build):
    (statement,) = read(build(TRANSFERS))
    assert (statement.warnings, statement.file_number) == ([], 0)
    assert is_same_account(statement.account, IBAN)
    assert [
        (e.day, str(e.amount), e.variable_symbol, e.is_reversal) for e in statement.entries
    ] == [
        (DAY, "1200.50", "12345678", False),
        (DAY, "-12.30", None, False),
        (DAY, "-5.00", "77", True),
    ]
    first = statement.entries[0]
    assert (first.currency, first.payer_name, first.bank_id) == ("EUR", PAID.name, "9000001")
    assert "Predplatné" in first.text
    assert is_same_account(first.payer_account, PAYER_IBAN)


@every_format
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1250"])
def test_another_encoding_and_other_line_ends_change_nothing(build, encoding):
    clean = build(TRANSFERS)
    text = clean.decode("cp1250" if build is gpc else "utf-8")
    assert read("\r".join(["", *text.splitlines()]).encode(encoding)) == read(clean)


@pytest.mark.parametrize("build", [camt, csv])
def test_a_pending_transfer_is_not_booked(build):
    (statement,) = read(build([PAID, Transfer(DAY, "1.00", is_booked=False)]))
    assert [entry.is_booked for entry in statement.entries] == [True, False]
    assert not statement.warnings


@every_format
def test_an_id_is_kept_only_if_it_is_one_transfers(build):
    ids = ["5000001", "5000001", "NONREF" if build is not gpc else None, "0000", "5000002"]
    undone = Transfer(DAY, "-1.00", bank_id="5000002", is_reversal=True)
    found = entries(build([*(Transfer(DAY, "1.00", bank_id=each) for each in ids), undone]))
    assert [entry.bank_id for entry in found] == [*[None] * 4, "5000002", "5000002/reversal"]


@pytest.mark.parametrize("build", [mt940, gpc])
def test_a_running_number_is_no_id(build):
    assert entries(build([replace(PAID, bank_id="12")]))[0].bank_id is None


@pytest.mark.parametrize(
    ("build", "written"), [(camt, b"12.30"), (mt940, b"12,30"), (gpc, b"12301")]
)
def test_a_balance_that_does_not_add_up_is_a_warning(build, written):
    (statement,) = read(build(TRANSFERS).replace(written, b"9" + written[1:]))
    assert "add up to 1103.20, but the closing balance is 1183.20" in statement.warnings[0]


def test_long_fields_are_cut_but_never_inside_a_number():
    (entry,) = entries(
        camt([Transfer(DAY, "1", None, "x" * 495 + " 12345678", "n" * 200, "i" * 101)])
    )
    assert (entry.text, len(entry.payer_name), entry.bank_id) == ("x" * 495, 100, None)


def batch(*amounts):
    details = "".join(
        f'<TxDtls><Amt Ccy="EUR">{amount}</Amt><RltdPties><Dbtr><Pty><Nm>Eva</Nm></Pty></Dbtr>'
        "</RltdPties><RmtInf><Strd><CdtrRefInf><Ref>KS:308</Ref></CdtrRefInf></Strd>"
        f"<Strd><CdtrRefInf><Ref>VS:0{amount}</Ref></CdtrRefInf></Strd></RmtInf></TxDtls>"
        for amount in amounts
    )
    document = (
        '<Document><BkToCstmrDbtCdtNtfctn><Ntfctn><Ntry><Amt Ccy="EUR">30</Amt>'
        "<CdtDbtInd>CRDT</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts><AcctSvcrRef>B</AcctSvcrRef>"
        f"<BookgDt><DtTm>2027-03-04T23:30:00+01:00</DtTm></BookgDt><NtryDtls>{details}</NtryDtls>"
        "</Ntry></Ntfctn></BkToCstmrDbtCdtNtfctn></Document>"
    )
    return document.replace("<", "<c:").replace("<c:/", "</c:").encode()


def test_a_camt_batch_gives_each_transfer():
    assert [
        (e.day, e.amount, e.variable_symbol, e.payer_name, e.bank_id, e.is_booked)
        for e in entries(batch(10, 20))
    ] == [(DAY, 10, "10", "Eva", "B/1", True), (DAY, 20, "20", "Eva", "B/2", True)]


def test_a_camt_batch_that_does_not_add_up_pays_for_nobody():
    (statement,) = read(batch(10, 25))
    assert [(e.amount, e.variable_symbol, e.text) for e in statement.entries] == [(30, None, "")]
    assert "do not add up" in statement.warnings[0]


def test_mt940_joins_a_number_that_subfields_and_lines_break():
    (entry,) = entries(mt940([Transfer(DAY, "1", text="Rechnung Nummer 1234567890 " * 3)]))
    assert entry.text.count("1234567890") == 3


def test_mt940_in_an_envelope_gives_the_booking_day_across_new_year():
    (statement,) = read(
        b"{1:F01BANK}{2:O940}{4:\n:20:1\n:25:1/2\n:60F:C261231EUR0,\n"
        b":61:2612310102C12.5NTRFa very long customer reference//BANK1\n:86:VS 123\nthanks\n"
        b":62F:C270102EUR12,5\n:86:New fees\n-}"
    )
    (entry,) = statement.entries
    assert (entry.day, entry.amount, entry.bank_id) == (date(2027, 1, 2), Decimal("12.5"), "BANK1")
    assert entry.text == "VS 123 thanks a very long customer reference"


def test_an_mt940_that_is_cut_short_is_a_warning():
    assert "cut short" in read(mt940(TRANSFERS).partition(b":62F")[0])[0].warnings[0]


@pytest.mark.parametrize("codes", ["45", "34"])
@pytest.mark.parametrize("amounts", [["5.00"], ["-5.00"], ["5.00", "-7.00"]])
def test_gpc_reversals_are_read_in_both_schemes(codes, amounts):
    reversals = [Transfer(DAY, amount, is_reversal=True) for amount in amounts]
    (statement,) = read(gpc(reversals, reversal_codes=codes))
    assert [str(entry.amount) for entry in statement.entries] == amounts
    assert not statement.warnings


def test_a_gpc_reversal_of_unknown_direction_is_money_out_with_a_warning():
    header, line = gpc([Transfer(DAY, "5.00", is_reversal=True)]).splitlines()
    (statement,) = read(header[:45] + b"\n" + line)
    assert statement.entries[0].amount == -5
    assert "code 4" in statement.warnings[0]


@pytest.mark.parametrize(
    ("build", "written", "damaged"),
    [
        (camt, b"12.30", b"NaN"),
        (camt, b"</Document>", b""),
        (camt, b"2027-03-04", b"2027-13-04"),
        (mt940, b"12,30", b"1.012,30"),
        (mt940, b":61:2703", b":61:2713"),
        (gpc, b"12301", b"12309"),
        (gpc, b"040327", b"320327"),
    ],
)
def test_a_damaged_line_is_named(build, written, damaged):
    with pytest.raises(Invalid, match=r"damaged or incomplete at line \d"):
        read(build(TRANSFERS).replace(written, damaged))


@pytest.mark.parametrize(
    ("account", "iban", "expected"),
    [
        ("sk31 1200 0000 1987 4263 7541", IBAN, True),
        (f"{IBAN}EUR", IBAN, True),
        (PAYER_IBAN, IBAN, False),
        ("19-8742637541/1200", IBAN, True),
        ("19-8742637541/0900", IBAN, False),
        ("8742637541/1200", IBAN, False),
        ("1200/0000198742637541", IBAN, True),
        ("1543874267000019", IBAN, True),
        ("SK31XXXX7541", IBAN, None),
        ("", IBAN, None),
        ("37040044/532013000EUR", "DE89370400440532013000", True),
        ("37040044/532013999", "DE89370400440532013000", False),
        ("37040044/0532013000888", "DE89370400440532013000", None),
        ("12345678", "GB82WEST12345698765432", None),
    ],
)
def test_accounts_are_compared_in_any_form(account, iban, expected):
    assert is_same_account(account, iban) is expected
