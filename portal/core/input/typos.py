"""Spotting an email address whose domain is probably mistyped."""

# Mailbox providers that the site's languages have many readers at. A domain is listed both to be
# suggested and so that it is never taken for a slip of another one, as ymail.com is not gmail.com.
_PROVIDERS = """
    gmail.com googlemail.com hotmail.com outlook.com live.com yahoo.com ymail.com icloud.com
    mail.com email.com aol.com proton.me protonmail.com gmx.com gmx.net gmx.de gmx.at gmx.ch web.de
    t-online.de freenet.de posteo.de hotmail.de outlook.de yahoo.de hotmail.co.uk yahoo.co.uk
    seznam.cz email.cz email.de centrum.cz atlas.cz volny.cz outlook.cz hotmail.cz
    azet.sk zoznam.sk centrum.sk atlas.sk outlook.sk hotmail.sk
""".split()
# A shorter name is one slip away from too many companies' own.
_SHORTEST_NAME = 5
_ENDINGS = {"con": "com", "cmo": "com", "ocm": "com", "vom": "com", "comm": "com", "coom": "com"}


def suggest_address(email: str) -> str | None:
    """Return the address that was probably meant, or None if this one does not look mistyped."""
    local, _at, domain = email.rpartition("@")
    if domain in _PROVIDERS:
        return None
    name, _dot, ending = domain.rpartition(".")
    near = (
        each
        for each in _PROVIDERS
        if len(each.partition(".")[0]) >= _SHORTEST_NAME and _is_one_slip(domain, each)
    )
    meant = next(near, None) or (f"{name}.{_ENDINGS[ending]}" if ending in _ENDINGS else None)
    return meant and f"{local}@{meant}"


def _is_one_slip(typed: str, meant: str) -> bool:
    """Tell whether one letter is wrong, missing or extra, or two neighbours are swapped."""
    pairs = zip(typed, meant, strict=False)
    at = next((i for i, (a, b) in enumerate(pairs) if a != b), min(len(typed), len(meant)))
    typed, meant = typed[at:], meant[at:]
    is_swap = typed[:2] == meant[:2][::-1] and typed[2:] == meant[2:]
    return is_swap or typed[1:] == meant[1:] or typed[1:] == meant or typed == meant[1:]
