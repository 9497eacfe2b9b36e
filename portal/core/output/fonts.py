"""Finding fonts that have the characters of a text, so that a PDF can print it.

Forms also ask whether a text can be printed. So this module reads only each font's list of
characters, and never imports fpdf2, which is slow to load.
"""

import os
import struct
import unicodedata
from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Literal

from portal.core.settings import settings

Font = Literal["sans", "bold", "serif", "heading"]

REPLACEMENT_MARK = "\u2610"  # An empty box. The shipped fonts have it, and lack U+FFFD.
SYSTEM_FOLDERS: tuple[str, ...] = (
    "~/.local/share/fonts",
    "~/.fonts",
    "/usr/local/share/fonts",
    "/usr/share/fonts",
    "/Library/Fonts",
    "/System/Library/Fonts",
)

_SHIPPED: dict[Font, tuple[str, str]] = {
    "sans": ("font_source_sans_pro", "SourceSansPro-Regular"),
    "bold": ("font_source_sans_pro", "SourceSansPro-Semibold"),
    "serif": ("font_source_serif_pro", "SourceSerifPro-Regular"),
    "heading": ("font_source_serif_pro", "SourceSerifPro-Semibold"),
}
# The letters of western and central Europe, and common punctuation.
_LATIN = frozenset([*range(0x20, 0x180), *range(0x2010, 0x2027), ord("€"), ord("\u2212")])
_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc")
_NEEDED_TABLES = {"cmap", "head", "hhea", "hmtx", "maxp", "name", "post", "OS/2"}
_SHAPING_TABLES = (b"BASE", b"GDEF", b"GPOS", b"GSUB")
_OUTLINE_TABLES = {"glyf", "CFF "}


@dataclass(frozen=True, eq=False)
class FontFile:
    """A font on disk, and the characters that it has."""

    path: Path
    code_points: Container[int]
    # Zero for an upright face of regular weight and width, and more the further it is from one.
    oddness: float

    def has(self, char: str) -> bool:
        return ord(char) in self.code_points


@cache
def shipped(font: Font) -> FontFile:
    """Return one of the fonts that come with the portal."""
    package, name = _SHIPPED[font]
    found = _read(Path(str(files(package) / "files" / f"{name}.ttf")))
    assert found
    return found


def is_latin(text: str) -> bool:
    """Tell whether the `latin_part` of a font is enough for a text that the font can print."""
    return _LATIN.issuperset(map(ord, text))


@cache
def latin_part(font: FontFile) -> bytes:
    """Return a font with only its Latin characters, and without the tables for shaping.

    fpdf2 reads all of a font for each document, which for whole fonts is most of a PDF's time.
    """
    import uharfbuzz  # noqa: PLC0415

    wanted = uharfbuzz.SubsetInput()
    wanted.unicode_set.update(uharfbuzz.Set(_LATIN))
    wanted.drop_table_tag_set.update(uharfbuzz.Set(map(int.from_bytes, _SHAPING_TABLES)))
    wanted.flags = uharfbuzz.SubsetFlags.NOTDEF_OUTLINE
    face = uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(font.path)))
    return bytes(uharfbuzz.subset(face, wanted).blob.data)


def is_invisible(char: str) -> bool:
    """Tell whether a character has no shape: a line break, a joiner or a variation selector."""
    is_selector = unicodedata.name(char, "").startswith("VARIATION SELECTOR")
    return is_selector or unicodedata.category(char) in ("Cc", "Cf")


def with_plain_spaces(text: str) -> str:
    """Replace the narrow space in formatted numbers, which not every font has."""
    return text.replace("\u202f", "\u00a0")


def find_fallbacks(text: str, main: FontFile) -> list[FontFile]:
    """Return the fonts for the characters that the main font lacks, the most useful first.

    A font that has them all wins, so that a name is not pieced together from several.
    """
    wanted = {char for char in text if not (main.has(char) or is_invisible(char))}
    if not wanted:
        return []
    candidates = [*map(shipped, _SHIPPED), *_operators_fonts(), *_system_fonts(SYSTEM_FOLDERS)]
    chosen = []
    while wanted:
        best = max(candidates, key=lambda font: sum(map(font.has, wanted)))
        if not (covered := set(filter(best.has, wanted))):
            break
        chosen.append(best)
        wanted -= covered
    return chosen


def find_unprintable(texts: Iterable[str | None]) -> list[str]:
    """Return the characters that no font has, each once and in the order of the texts."""
    text = with_plain_spaces("".join(filter(None, texts)))
    if text.isascii():
        return []
    usable = [shipped("sans"), *find_fallbacks(text, shipped("sans"))]
    return [
        char
        for char in dict.fromkeys(text)
        if not (is_invisible(char) or any(font.has(char) for font in usable))
    ]


def _operators_fonts() -> list[FontFile]:
    # Listed afresh each time, so that a font is used as soon as it is copied there.
    return _plainest_first(_fonts_in(settings.home / "fonts"))


@cache
def _system_fonts(folders: tuple[str, ...]) -> list[FontFile]:
    # Unlike Path's method, this does not raise for a user who has no home folder.
    paths = (Path(os.path.expanduser(folder)) for folder in folders)  # noqa: PTH111
    return _plainest_first(font for path in paths for font in _fonts_in(path))


def _plainest_first(fonts: Iterable[FontFile]) -> list[FontFile]:
    return sorted(fonts, key=lambda font: (font.oddness, font.path))


def _fonts_in(folder: Path) -> Iterator[FontFile]:
    for parent, _folders, names in os.walk(folder):
        for path in (Path(parent, name) for name in names if name.lower().endswith(_SUFFIXES)):
            with suppress(OSError, struct.error):  # A link that leads nowhere, or a damaged file.
                if font := _read(path, path.stat().st_ctime_ns):
                    yield font


@cache
def _read(path: Path, _changed_at: int = 0) -> FontFile | None:
    """Read which characters a font has. Return None for a file that a PDF cannot embed.

    `_changed_at` only serves as part of the cache's key, so that a replaced file is read again. Of
    a collection of fonts, the first one counts.
    """
    # Imported late: it takes some megabytes, and a process that sees only ASCII never needs it.
    import uharfbuzz  # noqa: PLC0415

    try:
        face = uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(path)))
    except uharfbuzz.HarfBuzzError:
        return None
    tables = set(face.table_tags)
    if not (tables >= _NEEDED_TABLES and tables & _OUTLINE_TABLES and _is_whole(path)):
        return None
    style = uharfbuzz.Font(face).get_style_value
    tags = uharfbuzz.StyleTag
    oddness = (
        abs(style(tags.WEIGHT) - 400)
        + abs(style(tags.WIDTH) - 100)
        + 1000 * bool(style(tags.ITALIC) or style(tags.SLANT_ANGLE))
        + 50 * ("mono" in path.stem.lower())
    )
    return FontFile(path, face.unicodes, oddness)


def _is_whole(path: Path) -> bool:
    """Tell whether the file holds every table that it lists, as one that was cut short does not."""
    size = path.stat().st_size
    with path.open("rb") as file:
        header = file.read(16)
        start = int.from_bytes(header[12:]) if header.startswith(b"ttcf") else 0
        file.seek(start)
        (count,) = struct.unpack(">4xH6x", file.read(12))
        places = struct.iter_unpack(">8xII", file.read(16 * count))
        return all(offset + length <= size for offset, length in places)
