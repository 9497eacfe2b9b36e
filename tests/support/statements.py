"""Builds bank statements in EUR, in each format. They open at zero and their balances add up."""

import csv as csv_module
import io
import zipfile
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from xml.sax.saxutils import escape

IBAN = "SK3112000000198742637541"
PAYER_IBAN = "SK8975000000000012345671"


@dataclass(frozen=True)
class Transfer:
    """One line of a statement. A reversed credit has a negative amount and `is_reversal`."""

    day: date
    amount: str
    symbol: str | None = None
    text: str = ""
    name: str = "Payer"
    bank_id: str | None = None
    is_reversal: bool = False
    is_booked: bool = True

    @property
    def value(self):
        return Decimal(self.amount)


def _booked(transfers):
    return [transfer for transfer in transfers if transfer.is_booked]


def _net(transfers):
    return sum((transfer.value for transfer in _booked(transfers)), Decimal(0))


def _last_day(transfers):
    return max((transfer.day for transfer in transfers), default=date(2027, 1, 1))


def camt(transfers, iban=IBAN):
    """Return a camt.053.001.02 as Slovak banks write it, with the symbol in `EndToEndId`."""
    day = _last_day(transfers)
    balances = "".join(
        f"<Bal><Tp><CdOrPrtry><Cd>{code}</Cd></CdOrPrtry></Tp>{_camt_amount(value)}"
        f"<Dt><Dt>{day}</Dt></Dt></Bal>"
        for code, value in (("OPBD", Decimal(0)), ("CLBD", _net(transfers)))
    )
    created = f"<CreDtTm>{day}T23:00:00</CreDtTm>"
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt>'
        f"<GrpHdr><MsgId>1</MsgId>{created}</GrpHdr><Stmt><Id>1</Id>{created}"
        f"<Acct><Id><IBAN>{iban}</IBAN></Id><Ccy>EUR</Ccy></Acct>{balances}\n"
        f"{''.join(map(_camt_entry, transfers))}</Stmt></BkToCstmrStmt></Document>\n"
    ).encode()


def _camt_amount(value):
    direction = "DBIT" if value < 0 else "CRDT"
    return f'<Amt Ccy="EUR">{abs(value):.2f}</Amt><CdtDbtInd>{direction}</CdtDbtInd>'


def _camt_entry(transfer):
    role = "Dbtr" if (transfer.value >= 0) != transfer.is_reversal else "Cdtr"
    reference = f"/VS{transfer.symbol}/SS/KS" if transfer.symbol else "NOTPROVIDED"
    bank_id = f"<AcctSvcrRef>{escape(transfer.bank_id)}</AcctSvcrRef>" if transfer.bank_id else ""
    message = f"<RmtInf><Ustrd>{escape(transfer.text)}</Ustrd></RmtInf>" if transfer.text else ""
    return (
        f"<Ntry>{_camt_amount(transfer.value)}<RvslInd>{str(transfer.is_reversal).lower()}</RvslInd>"
        f"<Sts>{'BOOK' if transfer.is_booked else 'PDNG'}</Sts>"
        f"<BookgDt><Dt>{transfer.day}</Dt></BookgDt>{bank_id}<BkTxCd/><NtryDtls><TxDtls>"
        f"<Refs><EndToEndId>{reference}</EndToEndId></Refs>"
        f"<RltdPties><{role}><Nm>{escape(transfer.name)}</Nm></{role}>"
        f"<{role}Acct><Id><IBAN>{PAYER_IBAN}</IBAN></Id></{role}Acct></RltdPties>"
        f"{message}</TxDtls></NtryDtls></Ntry>\n"
    )


def mt940(transfers, iban=IBAN):
    """Return an MT940 with German subfields. The format has no pending transfers."""

    def amount(value):
        return f"{abs(value):.2f}".replace(".", ",")

    day, net = f"{_last_day(transfers):%y%m%d}", _net(transfers)
    lines = [":20:STATEMENT", f":25:{iban}", ":28C:1/1", f":60F:C{day}EUR0,00"]
    for each in _booked(transfers):
        mark = ("RD", "RC")[each.value < 0] if each.is_reversal else "CD"[each.value < 0]
        bank_id = f"//{each.bank_id}" if each.bank_id else ""
        lines.append(f":61:{each.day:%y%m%d%m%d}{mark}{amount(each.value)}NTRFNONREF{bank_id}")
        purpose = f"EREF+/VS{each.symbol}/SS/KS" if each.symbol else ""
        purpose += f"SVWZ+{each.text}" if each.text else ""
        subfields = "".join(f"?2{n}{part}" for n, part in enumerate(_cut(purpose, 27)[:10]))
        lines += _cut(f":86:166{subfields}?31{PAYER_IBAN}?32{each.name}", 65)
    lines += [f":62F:{'CD'[net < 0]}{day}EUR{amount(net)}", "-", ""]
    return "\r\n".join(lines).encode()


def _cut(text, width):
    return [text[start : start + width] for start in range(0, len(text), width)]


def gpc(transfers, iban=IBAN, *, reversal_codes="45"):
    """Return a GPC in Windows-1250. It has no pending transfers, and its ids are 6 to 13 digits."""

    def cents(value, width):
        return f"{int(abs(value) * 100):0{width}}"

    day, net, account = f"{_last_day(transfers):%d%m%y}", _net(transfers), iban[-16:]
    debits = _net([transfer for transfer in transfers if transfer.value < 0])
    lines = [
        f"074{account}{'Publisher':20}{day}{0:014}+{cents(net, 14)}{'+-'[net < 0]}"
        f"{cents(debits, 14)}0{cents(net - debits, 14)}0001{day}{'':14}"
    ]
    for each in _booked(transfers):
        code = (reversal_codes if each.is_reversal else "21")[each.value < 0]
        lines.append(
            f"075{account}{PAYER_IBAN[-16:]}{each.bank_id or '':0>13.13}"
            f"{cents(each.value, 12)}{code}"
            f"{each.symbol or '':0>10}00{PAYER_IBAN[4:8]}0000{0:010}{each.day:%d%m%y}"
            f"{each.name:20.20}00978{each.day:%d%m%y}"
        )
        lines += map("".join, zip(("078", "079"), _cut(each.text, 70), strict=False))
    return "\r\n".join([*lines, ""]).encode("cp1250")


def csv(transfers, iban=IBAN):
    """Return a CSV whose headings are recognised. With `iban=None` it names no account."""
    writer = csv_module.writer(text := io.StringIO(), delimiter=";")
    if iban:
        writer.writerow(["Account", iban])
    writer.writerow(
        "Booking date;Amount;Currency;Variable symbol;Message;Counterparty;Counterparty IBAN;"
        "Transaction ID;Type;Status".split(";")
    )
    for each in transfers:
        kind = "Reversal" if each.is_reversal else "Transfer"
        status = "Booked" if each.is_booked else "Pending"
        described = (each.symbol, each.text, each.name, PAYER_IBAN, each.bank_id)
        writer.writerow([each.day, f"{each.value:.2f}", "EUR", *described, kind, status])
    return text.getvalue().encode()


def zipped(files):
    """Return a zip of the files, which map names to bytes."""
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()
