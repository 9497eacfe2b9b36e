"""Knowing the public mail providers, and spotting an address that probably mistypes one."""

import re

# Mailbox providers that the site's languages have many readers at. A domain is listed both to be
# suggested and so that it is never taken for a slip of another one, as ymail.com is not gmail.com.
_PROVIDERS = """
    gmail.com googlemail.com hotmail.com outlook.com live.com yahoo.com ymail.com icloud.com
    mail.com email.com aol.com proton.me protonmail.com gmx.com gmx.net gmx.de gmx.at gmx.ch web.de
    t-online.de freenet.de posteo.de hotmail.de outlook.de yahoo.de hotmail.co.uk yahoo.co.uk
    seznam.cz email.cz email.de centrum.cz atlas.cz volny.cz outlook.cz hotmail.cz
    azet.sk zoznam.sk centrum.sk atlas.sk outlook.sk hotmail.sk
""".split()
# More of them, which are too rare here to be suggested.
_OTHER_PROVIDERS = """
    me.com mac.com msn.com rocketmail.com pm.me protonmail.ch tuta.com tuta.io tutanota.com
    tutanota.de fastmail.com fastmail.fm hey.com duck.com zoho.com zohomail.com mailbox.org mail.de
    posteo.net arcor.de aon.at bluewin.ch post.cz tiscali.cz post.sk pobox.sk mail.ru inbox.ru bk.ru
    list.ru rambler.ru ukr.net wp.pl o2.pl onet.pl interia.pl freemail.hu citromail.hu orange.fr
    wanadoo.fr free.fr laposte.net libero.it virgilio.it btinternet.com comcast.net att.net
    verizon.net qq.com 163.com 126.com naver.com mailinator.com yopmail.com
""".split()
# These have a domain in many countries, such as yahoo.fr and hotmail.com.br.
_IN_MANY_COUNTRIES = r"(aol|gmx|hotmail|live|outlook|yahoo|yandex)(\.com?)?\.[a-z]{2,3}"
# A shorter name is one slip away from too many companies' own.
_SHORTEST_NAME = 5
_ENDINGS = {"con": "com", "cmo": "com", "ocm": "com", "vom": "com", "comm": "com", "coom": "com"}


def is_public_provider(domain: str) -> bool:
    """Tell whether anyone can get an address at this domain, as far as the portal knows."""
    is_listed = domain in _PROVIDERS or domain in _OTHER_PROVIDERS
    return is_listed or re.fullmatch(_IN_MANY_COUNTRIES, domain) is not None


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
