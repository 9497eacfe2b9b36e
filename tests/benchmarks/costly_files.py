"""Files in the shapes that cost the most memory, within the limits and past them.

Each has a name, a function that builds it, and words that the answer to it must have. Those show
that it got as far as it was meant to.
"""

import io
import json
import random
import zipfile
from datetime import date

from tests.support.statements import Transfer, camt, gpc, mt940, zipped
from tests.support.workbooks import ods, ods_row, ods_sheet, xlsx, xlsx_row

MB = 2**20
WIDE = "\N{GRINNING FACE}"  # With one of these, Python stores a text in four bytes a character.
ANNA = "anna@example.com"
DAY = date(2027, 3, 4)
TOO_FEW_SEATS = "Open places"


def each(count, make):
    return "".join(map(make, range(count)))


def lines(count, make, head=""):
    return (head + each(count, lambda n: make(n) + "\n")).encode()


def noise(size):
    return random.Random(0).randbytes(size)


def cells(number, count):
    return [f"{number * count + n:06x}" for n in range(count)]


def fullest_workbook():
    """As much shared text as is allowed, all of it used, beside a picture that does not pack."""

    def row(n):
        return f'<row><c t="s"><v>{2 * n}</v></c><c t="s"><v>{2 * n + 1}</v></c></row>'

    def texts(n):
        return f"<si><t>p{n}@example.com</t></si><si><t>{n:0>180}</t></si>"

    strings = each(200_000, texts) + "<si/>" * 3_500_000
    return xlsx(each(200_000, row), strings=strings, more={"xl/media/a.png": noise(27 * MB)})


def empty_files(count):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for number in range(count):
            archive.writestr(f"xl/{number:x}", "")
    return content.getvalue()


LISTS = [
    ("a line of commas", lambda: b"," * 31 * MB, "too long"),
    ("commas between quoted line ends", lambda: (b"," * 40_000 + b'"\n"') * 800, "no email address"),
    ("one huge cell", lambda: (WIDE + "a" * 31 * MB).encode(), "too long"),
    ("the longest lines", lambda: lines(20, lambda _: WIDE + "č " * 499_000 + "@"), "not an email address|invalid_address"),
    ("the widest rows", lambda: lines(79, lambda _: "č," * 49_000 + ANNA), ANNA),
    ("the longest pasted lines", lambda: lines(31, lambda n: f"{n:x>999000} <{ANNA}>", f"<{ANNA}>\n"), ANNA),
    ("millions of short lines", lambda: b"a\n" * 15 * MB, "rows at most"),
    ("the most cells", lambda: lines(199_999, lambda n: ",".join([f"p{n}@example.com", *cells(n, 19)])), TOO_FEW_SEATS),
    ("the most names", lambda: lines(199_999, lambda n: f"p{n}@example.com,{WIDE}{n:x>14},{n:0>120}", "Email,Name,Note\n"), TOO_FEW_SEATS),
    ("too many names", lambda: lines(199_999, lambda n: f"p{n}@example.com,{WIDE}{n:x>120}", "Email,Name\n"), "16 MB"),
    ("the most mistakes", lambda: lines(199_999, lambda n: f"{n:'>80}x", "Email\n"), "not an email address|invalid_address"),
    ("a code page", lambda: ("Email;Meno\n" + f"{ANNA};{'Ľubica Šťastná ' * 900}\n" * 2300).encode("cp1250"), ANNA),
    ("one endless vCard", lambda: lines(1_100_000, lambda n: f"EMAIL:{WIDE}{n:015}", "BEGIN:VCARD\n"), "cannot be read"),
    ("a vCard's photo", lambda: f"BEGIN:VCARD\nEMAIL:{ANNA}\nPHOTO:{WIDE}{'A' * 31 * MB}\nEND:VCARD".encode(), ANNA),
    ("XLSX, empty cells in one row", lambda: xlsx(f"<row>{'<c/>' * 11_000_000}</row>"), "too long"),
    ("XLSX, styles", lambda: xlsx(xlsx_row(ANNA), styles=f"<cellXfs>{'<xf/>' * 11_000_000}</cellXfs>"), ANNA),
    ("XLSX, shared strings", lambda: xlsx("", strings="<si><t>ab</t></si>" * 2_900_000), "no email"),
    ("XLSX, one string in every cell", lambda: xlsx(("<row>" + '<c t="s"><v>0</v></c>' * 30 + "</row>") * 50_000, strings=f"<si><t>{'a' * 30_000}</t></si>"), "40 MB"),
    ("XLSX, one huge cell", lambda: xlsx(xlsx_row(ANNA, WIDE + "a" * 150 * MB)), ANNA),
    ("XLSX, one huge attribute", lambda: xlsx(f"<row a='{'a' * 150 * MB}'/>"), "cannot be read"),
    ("XLSX, endless names", lambda: xlsx(each(5_000_000, lambda n: f"<a{n}/>")), "cannot be read"),
    ("XLSX, deep nesting", lambda: xlsx("<a>" * 11_000_000), "cannot be read"),
    ("XLSX, many sheets", lambda: xlsx(book="<sheet name='a'/>" * 5_000_000), "sheets at most"),
    ("XLSX, many parts", lambda: empty_files(330_000), "files at most"),
    ("XLSX, the fullest", fullest_workbook, TOO_FEW_SEATS),
    ("ODS, repeated rows and cells", lambda: ods(ods_sheet(ods_row(ANNA, rows=10**9, columns=10**9))), "rows at most"),
    ("ODS, the most repeats", lambda: ods(ods_sheet(ods_row(ANNA) + ods_row("č", rows=199_999, columns=20))), ANNA),
    ("ODS, many sheets", lambda: ods(each(2_000_000, lambda n: ods_sheet("", n))), "sheets at most"),
    ("ODS, a long namespace", lambda: ods(f"<a xmlns:b='{'c' * 400_000}' " + each(40_000, "b:a{}='' ".format) + "/>"), "cannot be read"),
]  # fmt: skip


def transfers(count, text):
    return [Transfer(DAY, "1.00", text=f"{n}{text}", bank_id=f"{n + 10**6}") for n in range(count)]


def in_camt(content):
    return f"<Document><BkToCstmrStmt><Stmt>{content}</Stmt></BkToCstmrStmt></Document>".encode()


def batch(count, text):
    amount = '<Amt Ccy="EUR">{}</Amt><CdtDbtInd>CRDT</CdtDbtInd>'.format
    part = f"<TxDtls>{amount(1)}<AddtlTxInf>{text}</AddtlTxInf></TxDtls>"
    booked = f"{amount(count)}<Sts>BOOK</Sts><BookgDt><Dt>{DAY}</Dt></BookgDt>"
    return in_camt(f"<Ntry>{booked}<NtryDtls>{part * count}</NtryDtls></Ntry>")


def fullest_camt():
    return camt(transfers(100_000, WIDE + "x" * 68)).ljust(100 * MB)


def table(count, make):
    return lines(count, lambda n: f"{DAY};1.00;{make(n)}", "Date;Amount;Message" + ";x" * 37 + "\n")


READ = "Nothing is recorded yet"
STATEMENTS = [
    ("camt, the fullest", fullest_camt, READ),
    ("camt, too much text", lambda: camt(transfers(90_000, WIDE + "x" * 490)), "32 MB of text"),
    ("camt, the largest batch", lambda: batch(100_000, WIDE + "x" * 80), READ),
    ("camt, one huge entry", lambda: in_camt(each(50_000, lambda n: f"<a{n % 1000}>{WIDE}{'x' * 1990}</a{n % 1000}>")), "damaged"),
    ("camt, one huge attribute", lambda: in_camt(f"<a b='{'c' * 99 * MB}'/>"), "damaged"),
    ("camt, one huge comment", lambda: in_camt(f"<!--{('<' + 'c' * 99) * MB}"[: 99 * MB] + "-->"), "damaged"),
    ("camt, many balances", lambda: in_camt(each(1_100_000, lambda n: f"<Bal><Tp><Cd>{chr(0x4E00 + n % 999)}{chr(0x4E00 + n // 999)}</Cd></Tp><Amt>1</Amt><CdtDbtInd>CRDT</CdtDbtInd></Bal>")), READ),
    ("MT940, the fullest", lambda: mt940(transfers(100_000, WIDE + "x" * 60)), READ),
    ("MT940, one huge line", lambda: mt940(transfers(1, "")).replace(b"?32", WIDE.encode() + b"?20" * 10 * MB), READ),
    ("GPC, the fullest", lambda: gpc(transfers(100_000, "š" * 130)), READ),
    ("CSV, the most cells", lambda: table(99_999, lambda n: ";".join(cells(n, 38))), READ),
    ("CSV, the most text", lambda: table(100_000, lambda n: f"{WIDE}{n:x>80};{WIDE}{n:x>220}"), READ),
    ("CSV, a line of commas", lambda: b"," * 31 * MB, "too long"),
    ("CSV, millions of short lines", lambda: b"a\n" * 15 * MB, "entries at most"),
    ("CSV, text that folds long", lambda: table(10, lambda _: ";".join(["\ufdfa" * 100_000] * 9)), READ),
    ("XLSX, empty cells in one row", lambda: xlsx(f"<row>{'<c/>' * 11_000_000}</row>"), "too long"),
    ("ZIP, the fullest camt", lambda: zipped({"a.xml": fullest_camt()}), READ),
    ("ZIP, a large PDF copy", lambda: zipped({"a.xml": camt(transfers(1, "")), "a.pdf": b"%PDF" + noise(99 * MB)}), READ),
    ("ZIP, many files", lambda: empty_files(1_000_000), "1,000 files"),
]  # fmt: skip

CATALOGS = [
    ("one deep key", lambda: b"a." * 90_000 + b"a=1", "too deeply"),
    ("too many tables", lambda: lines(90_000, lambda n: f"[{n:x}.a.a]"), "too many values"),
    ("the most tables", lambda: lines(3_400, lambda n: f"[{n:x}{'.a' * 28}]"), "no such field"),
    ("the most keys", lambda: lines(99_000, lambda n: f"{n:x}=1"), "no such field"),
    ("the most wrong values", lambda: b"types=[" + b"0," * 99_000 + b"]", "named fields"),
    ("deep nesting", lambda: b"a=" + b"[" * 90_000, "not valid TOML"),
]

JSON_BODIES = [
    ("many objects", lambda: b'{"items":[' + b"{}," * 349_000 + b"{}]}", "1000 entries"),
    ("many fields", lambda: json.dumps({"items": [dict.fromkeys(range(1000), 0)] * 100}).encode(), "invalid_input"),
    ("deep nesting", lambda: b"[" * MB, "not valid JSON"),
]  # fmt: skip
