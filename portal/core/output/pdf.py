"""Setting text and QR codes on a PDF page."""

from itertools import groupby
from tempfile import NamedTemporaryFile
from typing import Literal

import segno

from portal.core import lanes
from portal.core.output import colours, fonts, formats
from portal.core.output.files import File
from portal.core.output.fonts import Font, FontFile
from portal.core.settings import settings

Colour = tuple[int, int, int]

INK: Colour = (38, 33, 28)
MUTED: Colour = (103, 94, 84)
RULE: Colour = (214, 204, 186)

_PAPER = {"A4": (210, 297), "A5": (148, 210)}
_LINE_MM_PER_POINT = 0.47
_FORCE_RIGHT_TO_LEFT, _END_FORCING = "\u202e", "\u202c"


def accent() -> Colour:
    """Return the operator's brand colour."""
    return colours.channels(settings.brand_color)


def _with_numbers_in_place(line: str) -> str:
    """Keep a number between right-to-left words from splitting them, in a left-to-right line.

    fpdf2 orders only two levels of direction, and such a number is on a third. Written backwards
    and forced to run right to left, it joins the words around it and still reads as it should.
    """
    from fpdf.bidi import BidiParagraph  # noqa: PLC0415

    paragraph = BidiParagraph(line, preserve_bn_chars=True)
    if paragraph.base_embedding_level:  # A right-to-left line has only two levels.
        return line
    parts = []
    for is_inside, run in groupby(paragraph.get_characters(), lambda c: c.embedding_level > 0):
        pieces = [
            (level, "".join(each.character for each in piece))
            for level, piece in groupby(run, lambda each: each.embedding_level)
        ]
        part = "".join(text[::-1] if level == 2 else text for level, text in pieces)
        has_number = is_inside and any(level == 2 for level, _text in pieces)
        parts.append(f"{_FORCE_RIGHT_TO_LEFT}{part}{_END_FORCING}" if has_number else part)
    return "".join(parts)


class Sheet:
    """A PDF document that is written from top to bottom, with positions in millimetres.

    Use the `pdf` attribute for drawing. Text must go through `write`, which finds fonts for it.
    """

    def __init__(self, title: str, paper: Literal["A4", "A5"], *, margin: float) -> None:
        lanes.PDFS.enter()
        # fpdf2 takes 30 MB and most of a second to import, and most processes never need it.
        from fpdf import FPDF  # noqa: PLC0415

        self.pdf = FPDF(format=_PAPER[paper])
        self.pdf.set_title(title)
        self.pdf.set_lang(formats.language())
        self.pdf.set_margin(margin)
        self.pdf.c_margin = 0
        self.pdf.alias_nb_pages("")  # Else "{nb}" in a message would become the page count.
        self.pdf.add_page()
        self._font_names: dict[FontFile, str] = {}

    def write(
        self,
        text: str,
        size: float = 10.5,
        font: Font = "sans",
        colour: Colour = INK,
        *,
        align: str = "L",
        x: float | None = None,
        width: float = 0,
    ) -> None:
        """Write a paragraph at the current height, and move below it."""
        self.pdf.set_text_color(colour)
        for line in text.split("\n"):  # Each line has its own direction.
            line = self._prepared(line, size, font)
            if self.pdf.text_shaping:
                # Puts the main font on the page. If a line starts in a fallback font, fpdf2 only
                # believes that it has, and draws later text with the glyphs of an earlier font.
                self.pdf.text(0, 0, "")
            self.pdf.set_x(self.pdf.l_margin if x is None else x)
            self.pdf.multi_cell(width, size * _LINE_MM_PER_POINT, line, align=align, new_y="NEXT")

    def height_of(self, text: str, size: float, font: Font, width: float = 0) -> float:
        """Return the height that `write` would need for the text, without writing it."""
        count = 0
        for line in text.split("\n"):
            line = self._prepared(line, size, font)
            self.pdf.set_x(self.pdf.l_margin)
            wrapped = self.pdf.multi_cell(width, 1, line, dry_run=True, output="LINES")
            assert isinstance(wrapped, list)
            count += len(wrapped)
        return count * size * _LINE_MM_PER_POINT

    def skip(self, height: float) -> None:
        self.pdf.ln(height)

    def rule(self, colour: Colour = RULE) -> None:
        """Draw a line from margin to margin at the current height."""
        self.pdf.set_draw_color(colour)
        self.pdf.line(self.pdf.l_margin, self.pdf.y, self.pdf.w - self.pdf.r_margin, self.pdf.y)

    def qr_code(self, code: segno.QRCode, x: float, y: float, size: float) -> None:
        module = size / len(code.matrix)
        self.pdf.set_fill_color(0)
        for row_number, row in enumerate(code.matrix):
            column = 0
            for is_dark, run in groupby(row):
                length = len(list(run))
                if is_dark:
                    left = x + column * module
                    top = y + row_number * module
                    self.pdf.rect(left, top, length * module, module, style="F")
                column += length

    def file(self, name: str) -> File:
        """Return the finished document as a file with this name."""
        return File(name, "application/pdf", bytes(self.pdf.output()))

    def _prepared(self, text: str, size: float, font: Font) -> str:
        """Choose the fonts for a line, and put a mark for each character that none of them has."""
        text = fonts.with_plain_spaces(text)
        main = fonts.shipped(font)
        fallbacks = fonts.find_fallbacks(text, main)
        is_latin = fonts.is_latin(text) and all(map(main.has, text))
        name = self._name_of_latin_part(main) if is_latin else self._name_of(main)
        self.pdf.set_font(name, size=size)
        self.pdf.set_fallback_fonts([self._name_of(each) for each in fallbacks], exact_match=False)
        # Shaping joins letters and orders right-to-left text. It is slow, so the rest goes without.
        self.pdf.set_text_shaping(bool(fallbacks))

        def printed(char: str) -> str:
            if any(each.has(char) for each in (main, *fallbacks)):
                return char
            return "" if fonts.is_invisible(char) else fonts.REPLACEMENT_MARK

        text = "".join(map(printed, text))
        return _with_numbers_in_place(text) if fallbacks else text

    def _name_of(self, font: FontFile) -> str:
        """Return the document's name for a font, which is loaded when it is first used."""
        if font not in self._font_names:
            self._font_names[font] = f"font{len(self._font_names)}"
            self.pdf.add_font(self._font_names[font], fname=font.path)
        return self._font_names[font]

    def _name_of_latin_part(self, font: FontFile) -> str:
        """Return the document's name for the part of a font that loads quickly."""
        name = f"{font.path.stem}-latin".lower()
        if name not in self.pdf.fonts:
            try:
                # fpdf2 takes only a path. It keeps the file open, so the name can go at once.
                with NamedTemporaryFile(suffix=".ttf") as file:
                    file.write(fonts.latin_part(font))
                    file.flush()
                    self.pdf.add_font(name, fname=file.name)
            except OSError:  # A full disk only makes the document slower.
                return self._name_of(font)
            self.pdf.fonts[name].name += "-Latin"  # The whole font may be in the document too.
        return name
