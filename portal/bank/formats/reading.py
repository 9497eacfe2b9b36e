"""Reads a file from a bank, telling its format by its content and never by its name."""

import codecs
import io
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import IO

from portal.bank.formats import camt, gpc, limits, mt940, sheets, table
from portal.bank.formats.entries import Statement
from portal.bank.formats.layouts import Layout
from portal.bank.formats.limits import MAX_ENTRIES, MAX_MEGABYTES
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input import decoding
from portal.tables import code_pages, file_kinds, zips
from portal.tables.errors import ChoiceNeeded, KindNotRead, ListTooLarge
from portal.tables.limits import TooManyRows
from portal.tables.text_files import Text

__all__ = ["MAX_ENTRIES", "MAX_MEGABYTES", "read"]

_START_BYTES = 20_000
_CZECH_OR_SLOVAK = re.compile(r"\A\s*074|czk|\b(cz|sk)\d\d|\bvs|variabiln|\b(suma|mena)\b")
_NOT_READ = {
    r"OFXHEADER|(<\?xml[^>]*>\s*)?<\??OFX": "OFX",
    r"!(Type|Account|Option)\b": "QIF",
    r"01,[^\n]*/\s*\n02,": "BAI2",
    r"UN[AB][:+]": "EDIFACT",
    r"UHL1": "ABO (.kpc)",
    r"(<\?xml[^>]*>\s*)?<(!doctype html|html|table|meta)[\s>]": "HTML",
}


def read(
    source: bytes | IO[bytes], layouts: Mapping[str, Layout] = {}, *, choose_again: bool = False
) -> list[Statement]:
    """Return the statements in a file or a zip of files, or raise `Invalid` with the cause.

    A table whose columns, dates or amounts are in doubt raises `LayoutNeeded`. The answer goes into
    `layouts` under the error's fingerprint, and wins over what the headings say. `choose_again`
    raises that error for the first table even if it could be read.

    A large upload is best given as a seekable file, which is then never held whole.
    """
    file = io.BytesIO(source) if isinstance(source, bytes) else source
    limits.refuse_larger(file, MAX_MEGABYTES)
    try:
        return _Upload(layouts, choose_again, zips.Allowance(limits.MAX_MEGABYTES)).read_file(file)
    except TooManyRows as error:
        raise limits.too_many_entries() from error
    except ListTooLarge as error:
        raise limits.TooLarge(error.message) from error
    except KindNotRead as error:
        raise Invalid(
            _(
                "This kind of file cannot be read: %(kind)s. Export the statement as camt (XML), "
                "MT940, GPC, CSV or XLSX.",
                kind=error.kind,
            )
        ) from error


@dataclass
class _Upload:
    """The choices and the budget that all the files of one upload share."""

    layouts: Mapping[str, Layout]
    choose_again: bool
    allowance: zips.Allowance
    budget: limits.Budget = field(default_factory=limits.Budget)

    def read_file(self, file: IO[bytes], *, is_packed: bool = False) -> list[Statement]:
        if file_kinds.is_zip(file):
            if zips.is_document(file):
                return self._read_sheets(sheets.from_workbook(file, self.allowance))
            if is_packed:
                raise Invalid(_("A ZIP archive inside another is not read. Unpack the outer one."))
            return self._read_archive(file)
        file_kinds.refuse_other_binary_formats(file)
        encoding, is_certain = _find_encoding(file)
        statements = self._read_text(file, encoding)
        if not is_certain:
            warning = _(
                "The file's encoding is unclear, so accented letters in names may be wrong."
            )
            statements[0].warnings.append(warning)
        return statements

    def _read_archive(self, file: IO[bytes]) -> list[Statement]:
        """Read every file of a zip. Banks add a PDF copy, so such a file only gives a warning."""
        statements: list[Statement] = []
        left_out: dict[str, str] = {}
        for number, (name, content) in enumerate(zips.unpack(file, self.allowance), start=1):
            try:
                found = self.read_file(content, is_packed=True)
                statements += [replace(statement, file_number=number) for statement in found]
            except KindNotRead as error:
                left_out[name] = error.kind
            except Invalid as error:
                error.message = f"{name}: {error.message}"
                raise
        if not statements and left_out:
            raise KindNotRead(next(iter(left_out.values())))
        if not statements:
            raise _empty()
        statements[0].warnings.extend(
            _("“%(name)s” was left out, because %(kind)s is not read.", name=name, kind=kind)
            for name, kind in left_out.items()
        )
        return statements

    def _read_text(self, file: IO[bytes], encoding: str) -> list[Statement]:
        start = (
            decoding.start_of(file, _START_BYTES)
            .decode(encoding, "replace")
            .replace("\r", "\n")
            .lstrip()
        )
        if not start:
            raise _empty()
        for pattern, name in _NOT_READ.items():
            if re.match(pattern, start, re.IGNORECASE):
                raise KindNotRead(name)
        if start.startswith("<"):
            return camt.read(file, encoding, self.budget)
        limits.refuse_larger(file, limits.MAX_TEXT_MEGABYTES)
        text = Text(file, encoding, line_end=r"\r\r?\n|\r")
        if text.count("\n") > limits.MAX_LINES:
            raise limits.too_many_entries()
        if mt940.is_mt940(start):
            return mt940.read(text, self.budget)
        if gpc.is_gpc(start):
            return gpc.read(text, self.budget)
        file_kinds.refuse_other_text_formats(text.start)
        return self._read_sheets(sheets.from_text(text))

    def _read_sheets(self, found: list[sheets.BankSheet]) -> list[Statement]:
        return table.read(found, self.layouts, self.budget, choose_again=self.choose_again)


def _find_encoding(file: IO[bytes]) -> tuple[str, bool]:
    """Return the encoding, and whether it is certain.

    A doubt stops nothing, since amounts, days and symbols are the same in every code page.
    """
    start = decoding.start_of(file, 200)
    if start.startswith(codecs.BOM_UTF8):
        return "utf-8-sig", decoding.find_broken_line(file, "utf-8-sig") is None
    declared = re.match(r"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", start.decode("latin-1"))
    code_page = code_pages.find_declared(declared[1]) if declared else None
    try:
        return code_pages.find_encoding(file, code_page, _CZECH_OR_SLOVAK), True
    except ChoiceNeeded:
        return "cp1250", False  # It has the German letters too.
    except Invalid:
        return decoding.detect_encoding(start), False


def _empty() -> Invalid:
    return Invalid(_("The file is empty."))
