import re

from flask import request


def next_url(default: str) -> str:
    """Where the request asks to go afterwards, as long as that is a page of this site."""
    target = request.values.get("next", "")
    # Browsers read "//host" and "/\host" as another site, and skip tabs and line breaks.
    return target if re.fullmatch(r"/(?!/)[^\\\x00-\x20\x7f]*", target) else default
