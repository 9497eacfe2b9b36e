"""Setting text and QR codes on a PDF page, in fonts that have Europe's alphabets."""

from importlib.resources import files
from itertools import groupby
from typing import Literal

import segno

from portal.core import colours, formats
from portal.core.files import File
from portal.core.settings import settings

Colour = tuple[int, int, int]
Font = Literal["sans", "bold", "serif", "heading"]

INK: Colour = (38, 33, 28)
MUTED: Colour = (103, 94, 84)
RULE: Colour = (214, 204, 186)

_FONTS = {
    "sans": ("font_source_sans_pro", "SourceSansPro-Regular"),
    "bold": ("font_source_sans_pro", "SourceSansPro-Semibold"),
    "serif": ("font_source_serif_pro", "SourceSerifPro-Regular"),
    "heading": ("font_source_serif_pro", "SourceSerifPro-Semibold"),
}
_PAPER = {"A4": (210, 297), "A5": (148, 210)}
_LINE_MM_PER_POINT = 0.47


def accent() -> Colour:
    return colours.channels(settings.brand_color)


class Sheet:
    """A document in millimetres. `pdf` is there for drawing; text goes through `write`."""

    def __init__(self, title: str, paper: Literal["A4", "A5"], *, margin: float) -> None:
        # fpdf2 takes 30 MB and most of a second to import, and most processes never need it.
        from fpdf import FPDF  # noqa: PLC0415

        self.pdf = FPDF(format=_PAPER[paper])
        self.pdf.set_title(title)
        self.pdf.set_lang(formats.language())
        self.pdf.set_margin(margin)
        self.pdf.c_margin = 0
        self.pdf.add_page()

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
        text = self._prepared(text, size, font)
        self.pdf.set_text_color(colour)
        self.pdf.set_x(self.pdf.l_margin if x is None else x)
        self.pdf.multi_cell(width, size * _LINE_MM_PER_POINT, text, align=align, new_y="NEXT")

    def height_of(self, text: str, size: float, font: Font, width: float = 0) -> float:
        text = self._prepared(text, size, font)
        self.pdf.set_x(self.pdf.l_margin)
        lines = self.pdf.multi_cell(width, 1, text, dry_run=True, output="LINES")
        assert isinstance(lines, list)
        return len(lines) * size * _LINE_MM_PER_POINT

    def skip(self, height: float) -> None:
        self.pdf.ln(height)

    def rule(self, colour: Colour = RULE) -> None:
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
                    left, top = x + column * module, y + row_number * module
                    self.pdf.rect(left, top, length * module, module, style="F")
                column += length

    def file(self, name: str) -> File:
        return File(name, "application/pdf", bytes(self.pdf.output()))

    def _prepared(self, text: str, size: float, font: Font) -> str:
        """Choose the font, and leave out what it cannot show, such as an emoji."""
        if font not in self.pdf.fonts:
            package, name = _FONTS[font]
            self.pdf.add_font(font, fname=str(files(package) / "files" / f"{name}.ttf"))
        self.pdf.set_font(font, size=size)
        known = getattr(self.pdf.current_font, "cmap", {})
        spaced = text.replace("\u202f", "\u00a0")
        return "".join(char for char in spaced if char == "\n" or ord(char) in known)
