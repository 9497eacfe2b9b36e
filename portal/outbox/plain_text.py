"""The text part of a mail, made from its HTML so that each mail is written once."""

import re
from html.parser import HTMLParser


def plain_text(html: str) -> str:
    """Return a mail's HTML as plain text, with each link's URL on a line after its label."""
    writer = _Writer()
    writer.feed(html)
    writer.close()
    lines = (" ".join(line.split()) for line in "".join(writer.parts).split("\n"))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip() + "\n"


class _Writer(HTMLParser):
    _BLOCKS = ("p", "h1", "h2", "ul", "blockquote", "table", "div")
    _BEFORE = {**dict.fromkeys(_BLOCKS, "\n\n"), "li": "\n- ", "tr": "\n", "br": "\n", "td": " "}

    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._link: str | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.parts.append(self._BEFORE.get(tag, ""))
        if tag == "a":
            self._link = dict(attrs).get("href")

    def handle_endtag(self, tag: str) -> None:
        if tag in self._BLOCKS:
            self.parts.append("\n\n")
        elif tag == "a" and self._link:
            self.parts.append(f":\n{self._link}\n")

    def handle_data(self, data: str) -> None:
        self.parts.append(re.sub(r"\s+", " ", data))
