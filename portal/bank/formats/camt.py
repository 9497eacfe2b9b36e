"""Reads ISO 20022 camt.052, camt.053 and camt.054, in any version."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import IO, NamedTuple

from portal.bank.formats import account_numbers, camt_xml, fields, limits
from portal.bank.formats.camt_xml import Record
from portal.bank.formats.entries import Entry, Statement
from portal.core import clock
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input import decoding

_AMOUNT = re.compile(r"\+?(\d{1,15}(\.\d{0,5})?|\.\d{1,5})")
_SYMBOL = re.compile(r"(?:^|[/?])VS[:/]? ?(\d+)(?=$|[/?; ]|[SK]S)", re.IGNORECASE)
_SYMBOL_PATHS = ("Refs/EndToEndId", "RmtInf/Strd/CdtrRefInf/Ref", "RmtInf/Strd/CdtrRefInf/CdtrRef")
_OTHER_TEXT_PATHS = ("RmtInf/Strd/RfrdDocInf/Nb", "RmtInf/Strd/AddtlRmtInf", "AddtlTxInf")
_DETAIL_AMOUNT_PATHS = (
    *("Amt", "AmtDtls/TxAmt/Amt", "AmtDtls/CntrValAmt/Amt"),
    *("AmtDtls/AnncdPstngAmt/Amt", "AmtDtls/InstdAmt/Amt"),
)
_DAY_PATHS = ("BookgDt/Dt", "BookgDt/DtTm", "ValDt/Dt", "ValDt/DtTm")
_SIGNS = {"CRDT": 1, "DBIT": -1}
_BALANCES = ("OPBD", "PRCD", "CLBD")
_FULL_LINE = 140
_NO_DETAILS = Record("TxDtls", 0, {}, None)


class _Part(NamedTuple):
    """A transfer within a camt entry. `has_own_amount` is False if it shows the entry's amount."""

    entry: Entry
    has_own_amount: bool


def read(file: IO[bytes], encoding: str, budget: limits.Budget) -> list[Statement]:
    """Return the document's statements, reports or notifications."""
    _refuse_huge(file)
    statements: list[Statement] = []
    entries: list[Entry] = []
    parts: list[_Part] = []
    warnings: list[str] = []
    balances: dict[str, Decimal] = {}
    for record in camt_xml.read_records(decoding.pieces_of(file, encoding)):
        if record.kind == "TxDtls":
            assert record.parent
            budget.add_entries()
            parts.append(_read_part(record.parent, record))
            budget.keep(parts[-1].entry)
        elif record.kind == "Ntry":
            budget.add_entries(0 if parts else 1)
            entries += _transfers_of(record, parts, warnings, budget)
        elif record.kind == "Bal":
            amount = _signed_amount(record)
            if (code := record.first("Tp/CdOrPrtry/Cd", "Tp/Cd")[:4]) in _BALANCES:
                balances[code] = amount
        else:
            budget.add_statement()
            opening = balances.get("OPBD", balances.get("PRCD"))
            warnings[:0] = fields.check_balance(opening, balances.get("CLBD"), entries)
            statements.append(fields.make_statement("camt", _account(record), entries, warnings))
            entries = []
            warnings = []
            balances = {}
    return statements


def _refuse_huge(file: IO[bytes]) -> None:
    """Refuse a document by counting its tags, which is far quicker than parsing them."""
    entries = tags = 0
    tail = b""
    for chunk in decoding.chunks_of(file):
        entries += (tail + chunk).count(b"<Ntry>")
        tail = chunk[-5:]  # Too short for a whole tag, so none is counted twice.
        tags += chunk.count(b"<")
    if entries > limits.MAX_ENTRIES or tags > limits.MAX_XML_TAGS:
        raise limits.too_many_entries()


def _transfers_of(
    booking: Record, parts: list[_Part], warnings: list[str], budget: limits.Budget
) -> list[Entry]:
    """Return the transfers of a camt entry, which always add up to the amount that was booked.

    `parts` is emptied, so that a large batch is not held twice.
    """
    total = _signed_amount(booking)
    reference = fields.find_reference(booking.first("AcctSvcrRef"))
    entries = [part.entry for part in parts]
    if len(parts) > 1 and not (
        all(part.has_own_amount for part in parts) and sum(e.amount for e in entries) == total
    ):
        # The sum gets no symbol or text of its transfers, or it would all pay for one of them.
        warnings.append(
            _(
                "The transfers in the batch of %(amount)s on %(day)s do not add up to it, so it is "
                "read as one entry.",
                amount=total,
                day=entries[0].day.isoformat(),
            )
        )
        entries = []
    parts.clear()
    entries = entries or [budget.keep(_read_part(booking, _NO_DETAILS).entry)]
    if len(entries) == 1:
        entries = [replace(entries[0], amount=total)]
        ids: Iterable[str | None] = [reference or entries[0].bank_id]
    else:
        uses = Counter([reference, *(entry.bank_id for entry in entries)])
        ids = (
            entry.bank_id
            if entry.bank_id and uses[entry.bank_id] == 1
            else (shared := reference or entry.bank_id) and f"{shared}/{number}"
            for number, entry in enumerate(entries, start=1)
        )
    # The entry's own note follows its details in the file, so it is added only now.
    note = booking.first("AddtlNtryInf")
    for index, bank_id in enumerate(ids):
        completed = fields.clean(_completed(entries[index], bank_id, note))
        entries[index] = budget.keep(completed, instead_of=entries[index])
    return entries


def _completed(entry: Entry, bank_id: str | None, note: str) -> Entry:
    text = entry.text if note in entry.text else f"{entry.text} {note}"
    return replace(entry, bank_id=bank_id, text=text)


def _read_part(booking: Record, details: Record) -> _Part:
    """Return what the details say of one transfer, with what its entry says of them all."""
    assert booking.parent
    currency = booking.first("Amt@Ccy") or booking.parent.first("Acct/Ccy")
    own_amount = _find_own_amount(booking, details, currency)
    is_return = any(path.startswith("RtrInf/") for path in details.values)
    is_reversal = is_return or booking.first("RvslInd").lower() in ("true", "1")
    is_credit = booking.first("CdtDbtInd") == "CRDT"
    name, account = _other_party(details, _account(booking.parent), is_credit, is_reversal)
    references = details.every(*_SYMBOL_PATHS)
    symbols = (found[1] for text in references if (found := _SYMBOL.search(text)))
    # A long message is cut into full lines, even in the middle of a number.
    message = "".join(
        line if len(line) == _FULL_LINE else f"{line} " for line in details.every("RmtInf/Ustrd")
    )
    entry = Entry(
        day=_day(booking),
        amount=_signed_amount(booking) if own_amount is None else own_amount,
        currency=currency,
        is_booked=_is_booked(booking),
        is_reversal=is_reversal,
        variable_symbol=next(filter(fields.find_symbol, symbols), None),
        text=fields.join_texts([message, *references, *details.every(*_OTHER_TEXT_PATHS)]),
        payer_name=name,
        payer_account=account,
        bank_id=fields.find_reference(details.first("Refs/AcctSvcrRef")),
    )
    return _Part(entry, has_own_amount=own_amount is not None)


def _find_own_amount(booking: Record, details: Record, currency: str) -> Decimal | None:
    sign = _SIGNS.get(details.first("CdtDbtInd") or booking.first("CdtDbtInd"))
    for path in _DETAIL_AMOUNT_PATHS:
        text = details.first(path)
        if sign and details.first(f"{path}@Ccy") in (currency, "") and _AMOUNT.fullmatch(text):
            return sign * Decimal(text)
    return None


def _other_party(
    details: Record, own_account: str, is_credit: bool, is_reversal: bool
) -> tuple[str, str | None]:
    """Return the name and the account of whoever is on the other side of a transfer."""
    # A reversal should keep the roles of the transfer that it undoes, but some banks swap them.
    roles = ("Dbtr", "Cdtr") if is_credit != is_reversal else ("Cdtr", "Dbtr")
    for role in roles if is_reversal else roles[:1]:
        party, bank = f"RltdPties/{role}", f"RltdAgts/{role}Agt/FinInstnId"
        name = details.first(f"{party}/Nm", f"{party}/Pty/Nm", f"{party}/Agt/FinInstnId/Nm")
        account = account_numbers.normalize(
            details.first(f"{party}Acct/Id/IBAN", f"{party}Acct/Id/Othr/Id"),
            bank=details.first(f"{bank}/Othr/Id", f"{bank}/ClrSysMmbId/MmbId"),
            own_account=own_account,
        )
        if (name or account) and not (is_reversal and account == own_account):
            return name, account
    return "", None


def _account(statement: Record) -> str:
    return statement.first(
        "Acct/Id/IBAN", "Acct/Id/Othr/Id", "Acct/Id/BBAN", "Acct/Id/PrtryAcct/Id"
    )


def _signed_amount(record: Record) -> Decimal:
    text = record.first("Amt")
    sign = _SIGNS.get(record.first("CdtDbtInd"))
    if not sign or not _AMOUNT.fullmatch(text):
        raise fields.damaged("camt", record.line)
    return sign * Decimal(text)


def _is_booked(booking: Record) -> bool:
    return booking.first("Sts", "Sts/Cd", "Sts/Prtry").upper() == "BOOK"


def _day(booking: Record) -> date:
    """Return the booking day. A pending entry may have only a value day, or none at all."""
    assert booking.parent
    texts = [*booking.every(*_DAY_PATHS), booking.parent.first("CreDtTm")]
    if not _is_booked(booking):  # A day that is not known yet may be written as 9999-12-31.
        texts.sort(key=lambda text: text.startswith(("0001", "9999")))
    text = texts[0]
    try:
        day = date.fromisoformat(text[:10])
    except ValueError:
        raise fields.damaged("camt", booking.line) from None
    if day.year not in clock.YEARS:
        raise Invalid(
            _(
                "The entry at line %(line)s is dated %(day)s. The year must be from %(first)s to "
                "%(last)s.",
                line=booking.line,
                day=day.isoformat(),
                first=clock.YEARS[0],
                last=clock.YEARS[-1],
            )
        )
    return day
