import pytest

from portal.core.errors import Misconfigured
from portal.core.settings import Settings, load_settings


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PORTAL_TIMEZONE", "Mars/Olympus"),
        ("PORTAL_CURRENCY", "EURO"),
        ("PORTAL_LOCALE", "tlh"),
        ("PORTAL_BASE_URL", "example.com"),
        ("PORTAL_BASE_URL", "https://example.com/portal"),
        ("PORTAL_BASE_URL", "https://example.com:port"),
        ("PORTAL_DATABASE_URL", "mysql://localhost/portal"),
        ("PORTAL_SECRET_KEY", "short"),
        ("PORTAL_TRUSTED_PROXIES", "nginx"),
    ],
)
def test_a_bad_value_names_its_variable(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(Misconfigured, match=f"^{name}: "):
        load_settings()


def test_the_environment_wins_over_a_dotenv_saved_by_notepad(monkeypatch, tmp_path):
    path = tmp_path / ".env"
    path.write_bytes("PORTAL_SITE_NAME=Denník\r\nPORTAL_CURRENCY=czk\r\n".encode("utf-8-sig"))
    monkeypatch.setitem(Settings.model_config, "env_file", path)
    monkeypatch.setenv("PORTAL_CURRENCY", "usd")
    settings = load_settings()
    assert (settings.site_name, settings.currency) == ("Denník", "USD")
