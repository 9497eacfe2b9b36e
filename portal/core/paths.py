"""The folders that ship with the code: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_ROOT = _PACKAGE if (_PACKAGE / "migrations").is_dir() else _PACKAGE.parent

MIGRATIONS = _ROOT / "migrations"
STATIC = _ROOT / "static"
# Each feature has its own. The demo's come with its blueprint.
TEMPLATES = sorted(set(_PACKAGE.rglob("templates")) - {_PACKAGE / "demo" / "templates"})
TRANSLATIONS = _ROOT / "translations"

LANGUAGES = ("en", *sorted(path.parent.name for path in TRANSLATIONS.glob("*/LC_MESSAGES")))
