from pathlib import Path

import pytest
from pydantic import ValidationError

from portal.core import home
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
        ("PORTAL_SMTP_URL", "mail.example.com"),
        ("PORTAL_MAIL_FROM", "the newsroom"),
        ("PORTAL_RENEWAL_GAP", "7"),
        ("PORTAL_PAYMENT_GRACE", "a week"),
        ("PORTAL_STRIPE_METHODS", "card,sepa"),
        *(("PORTAL_RETRY_DAYS", days) for days in ("3,1", "0", "1,1", "29", "1,x", "-1")),
        ("PORTAL_GIFT_EXTEND_METHOD", "later"),
        ("PORTAL_IBAN", "SK3112000000198742637542"),
        ("PORTAL_CORS_ORIGINS", "example.com"),
    ],
)
def test_a_bad_value_names_its_variable(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(Misconfigured, match=f"^{name}: "):
        load_settings()


def test_a_method_that_cannot_take_the_currency_is_named(monkeypatch):
    monkeypatch.setenv("PORTAL_CURRENCY", "czk")
    monkeypatch.setenv("PORTAL_STRIPE_METHODS", "Card, PayPal, iDEAL")
    with pytest.raises(Misconfigured, match=r"^PORTAL_STRIPE_METHODS: “ideal” cannot take CZK"):
        load_settings()
    monkeypatch.setenv("PORTAL_STRIPE_METHODS", "Card, PayPal")
    assert load_settings().stripe_methods == ("card", "paypal")


def test_the_environment_wins_over_a_dotenv_saved_by_notepad(monkeypatch, tmp_path):
    path = tmp_path / ".env"
    path.write_bytes("PORTAL_SITE_NAME=Denník\r\nPORTAL_CURRENCY=czk\r\n".encode("utf-8-sig"))
    monkeypatch.setitem(Settings.model_config, "env_file", path)
    monkeypatch.setenv("PORTAL_CURRENCY", "usd")
    settings = load_settings()
    assert (settings.site_name, settings.currency) == ("Denník", "USD")


def test_the_defaults_are_the_documented_ones():
    settings = load_settings()
    expected = {
        "base_url": "http://127.0.0.1:8000",
        "site_name": "Family Portal",
        "timezone": "UTC",
        "currency": "EUR",
        "locale": "en",
        "renewal_gap": "0 days",
        "gift_extend_method": "extend_same_content_access",
    }
    assert {name: str(getattr(settings, name)) for name in expected} == expected
    assert Path(settings.database.database).resolve().parent == Path("instance").resolve()


def test_one_stripe_key_alone_names_the_other(monkeypatch):
    monkeypatch.setenv("PORTAL_STRIPE_SECRET_KEY", "sk_test_1")
    with pytest.raises(Misconfigured, match=r"^PORTAL_STRIPE_WEBHOOK_SECRET: "):
        load_settings()


def test_a_light_colour_is_darkened_and_a_name_refused():
    # The greys with a luminance just under 0.14.
    assert "#646464" <= Settings(brand_color="ffffff").brand_color <= "#686868"
    with pytest.raises(ValidationError, match="Give a colour"):
        Settings(brand_color="red")


def test_a_key_from_the_environment_is_not_written_to_disk(tmp_path):
    site = Settings(
        home=tmp_path, secret_key="sixteen letters or more", cookie_domain="example.com"
    )
    home.prepare(site)
    assert (list(tmp_path.iterdir()), home.secret_key(site)) == ([], "sixteen letters or more")
