import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(language, page="*"):
    """The fenced blocks of this language, in one page of the docs or in all."""
    text = "".join(each.read_text() for each in PAGES if each.match(f"{page}.md"))
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
