from portal.core.settings import settings


def absolute(path: str) -> str:
    """A link to this site. It never comes from the Host header, which a visitor chooses."""
    return settings.base_url + path
