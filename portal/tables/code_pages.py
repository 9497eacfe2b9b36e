"""Finds a text's encoding, and guesses a code page from whether its names look like names."""

import codecs
import re
from contextlib import suppress
from typing import IO

from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input import decoding
from portal.core.text import fold, one_line
from portal.tables.errors import ChoiceNeeded

# The code pages that a person can choose. Only those in `_ALPHABETS` are ever guessed.
NAMES = {
    **{f"cp{number}": f"Windows-{number}" for number in (1250, 1251, 1252, 1253, 1254, 1257)},
    "iso8859-2": "ISO 8859-2",
    "cp852": "DOS 852",
    "cp850": "DOS 850",
    "mac-latin2": "Mac CE",
    "mac-roman": "Mac Roman",
}

# The letters beyond ASCII of each language that a code page serves.
_ALPHABETS = {
    "cp1250": ["áäčďéíĺľňóôŕšťúýžěřůöü", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ", "äöüßéë"],
    "cp1252": [
        *("äöüßéë", "àâæçéèêëîïôœùûüÿ", "áéíñóúü", "áâãàçéêíóôõú", "àèéìíòóù", "àçéèíïòóúü"),
        *("åäæøöé", "áðéíóúýþæö", "äõöüšž"),
    ],
    "cp1251": ["абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґўђјљњћџѓќѕ"],
    "cp1253": ["αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋΐΰ"],
    "cp1254": ["çğıöşüâîû\u0307"],
    "cp1257": ["āčēģīķļņšūž", "ąčęėįšųūž"],
}
_COMMON = ("cp1250", "cp1252", "cp1251")  # The others must read strictly better to be chosen.
_WORD = re.compile(r"[^\x00-\x40\x5b-\x60\x7b-\x7f\s€–—„“”‚‘’«»…°§·•]+")  # noqa: RUF001
_CZECH_OR_SLOVAK_HEADING = re.compile(r"\b(j?meno|priezvisko|prijmeni|e-?mailova)\b")
_SAMPLE_LINES = 2000
_SAMPLE_BYTES = 300_000


def find_encoding(
    file: IO[bytes], code_page: str | None, hint: re.Pattern[str] = _CZECH_OR_SLOVAK_HEADING
) -> str:
    """Return the text's Unicode encoding, or else the given code page, or else a guessed one.

    Valid Unicode wins, since editors convert a file and keep the code page that it declares.
    Damaged Unicode raises `Invalid` with its line, and a doubtful guess raises `ChoiceNeeded`. A
    tie goes to cp1250 if the text's start, in lower case and without accents, has the `hint`.
    """
    try:
        return decoding.check_unicode(file)
    except Invalid:
        is_wide = b"\0" in decoding.start_of(file, 1000).rstrip(b"\0\x1a")  # Less any padding.
        if is_wide or (not code_page and _is_damaged_utf8(file)):
            raise
    return code_page or _guess(file, hint)


def find_declared(name: str) -> str | None:
    """Return the code page that a file names as its own, if it is one that is read."""
    with suppress(LookupError):
        found = codecs.lookup(name).name
        if found == "iso8859-1":  # Windows-1252 has all its letters, in the same places.
            return "cp1252"
        if found in NAMES or found.startswith("iso8859"):
            return found
    return None


def _is_damaged_utf8(file: IO[bytes]) -> bool:
    """Return whether the file is UTF-8 with a stray byte or two, and so in no code page."""
    beyond_ascii = damaged = 0
    for piece in decoding.pieces_of(file, "utf-8"):
        beyond_ascii += len(piece) - len(piece.encode("ascii", "ignore"))
        damaged += piece.count("\ufffd")
    return beyond_ascii >= 2 * damaged


def _guess(file: IO[bytes], hint: re.Pattern[str]) -> str:
    """Return the code page in which the text reads best, unless none does or the best differ."""
    sample = _sample_lines(file)
    readings = {page: b"\n".join(sample).decode(page, "replace") for page in _ALPHABETS}
    scores = {page: _score(text, page) for page, text in readings.items()}
    best = [page for page in scores if scores[page] == min(scores.values())]
    if scores[best[0]][0] > len(_words(readings[best[0]])) / 4:
        raise ChoiceNeeded(
            _("The file's encoding is not known. Save it as “CSV UTF-8” or XLSX."),
            choice="encoding",
            options=describe_all(file),
        )
    differing: dict[str, str] = {}  # Each distinct reading, with its likeliest code page.
    for page in best:
        differing.setdefault(readings[page], page)
    start = decoding.start_of(file, 5000).decode("cp1250", "replace")
    is_settled = best[0] == "cp1250" and hint.search(fold(start))
    if len(differing) > 1 and not is_settled:
        lines = zip(*(text.split("\n") for text in differing), strict=True)
        one, other, *_rest = dict.fromkeys(next(each for each in lines if len(set(each)) > 1))
        raise ChoiceNeeded(
            _(
                "The file's encoding is ambiguous: a row reads either “%(one)s” or “%(other)s”. "
                "Save it as “CSV UTF-8” or XLSX.",
                one=one[:100],
                other=other[:100],
            ),
            choice="encoding",
            options={
                page: label
                for page, label in describe_all(file).items()
                if page in differing.values()
            },
        )
    return best[0]


def describe_all(file: IO[bytes]) -> dict[str, str]:
    """Return a label for each code page, with a few of the file's words as they read in it."""
    text = b"\n".join(_sample_lines(file))
    found = re.findall(rb"[A-Za-z\x80-\xff]{1,30}", text)
    words = list(dict.fromkeys(word for word in found if not word.isascii()))
    # Words that tell the two likeliest code pages apart come first.
    words.sort(
        key=lambda word: word.decode("cp1250", "replace") == word.decode("cp1252", "replace")
    )
    example = b", ".join(words[:3])
    return {
        page: f"{one_line(example.decode(page, 'replace'))} ({name})"
        for page, name in NAMES.items()
    }


def _sample_lines(file: IO[bytes]) -> list[bytes]:
    """Return the first lines that are not pure ASCII, since only those tell code pages apart."""
    sample: list[bytes] = []
    size = 0
    for chunk in decoding.chunks_of(file):
        for line in chunk.splitlines():
            if not line.isascii():
                sample.append(line)
                size += len(line)
            if len(sample) == _SAMPLE_LINES or size > _SAMPLE_BYTES:
                return sample
    return sample


def _words(text: str) -> list[str]:
    return [word for word in _WORD.findall(text) if not word.isascii()]


def _score(text: str, page: str) -> tuple[int, int, bool, bool]:
    """Return a sort key for how well the text reads in a code page. Lower is better.

    In order of weight, it prefers: fewer implausible words; more names that their line repeats
    without accents, as an address does; one language throughout; a common code page.
    """
    odd = sum(not _is_plausible(word, page) for word in _words(text))
    echoed = 0
    for line in text.split("\n"):
        if "@" in line and len(line) < 1000:  # Anywhere else, a repeat is chance.
            echoed += sum(fold(word) in line.lower() for word in _words(line) if len(word) > 2)
    return odd, -echoed, not _is_one_language("".join(_words(text)), page), page not in _COMMON


def _is_plausible(word: str, page: str) -> bool:
    """Return whether a word could be a name: usual capitals, one script and one language."""
    is_latin = page not in ("cp1251", "cp1253")
    has_ascii = any(char.isascii() for char in word)
    is_cased = word.islower() or word.istitle() or word.isupper() or word.startswith(("Mc", "Mac"))
    fits_script = (has_ascii or len(word) < 5) if is_latin else not has_ascii
    return is_cased and fits_script and _is_one_language(word, page)


def _is_one_language(text: str, page: str) -> bool:
    letters = {char for char in text.lower() if not char.isascii()}
    return any(letters <= set(alphabet) for alphabet in _ALPHABETS[page])
