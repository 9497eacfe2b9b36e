"""The settings that an operator gives as `PORTAL_*` variables, in the environment or in `.env`.

Import `settings` to read those of the current application. docs/configuration.md describes each.
The private functions here each validate one kind of value.
"""

import re
from email.utils import formataddr, parseaddr
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Annotated, Self, cast
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from babel.numbers import is_currency
from flask import current_app
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationError,
    model_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict
from schwifty import BIC, IBAN
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError
from werkzeug.local import LocalProxy

from portal.core.errors import Invalid, Misconfigured
from portal.core.extension import Extension
from portal.core.i18n import _
from portal.core.input import countries, tax_numbers
from portal.core.input.validation import first_problem
from portal.core.length import Length, Unit
from portal.core.output import colours
from portal.core.paths import LANGUAGES
from portal.core.text import few_lines, one_line, parse_email

# A number of proxies in front of the portal, or the networks that they connect from.
Proxies = int | tuple[IPv4Network | IPv6Network, ...]


SMTP_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}
# The methods of Stripe's that can renew a plan, and the currencies that each takes. None is any.
_STRIPE_METHODS = {
    "card": None,
    "sepa_debit": "EUR",
    "paypal": "EUR GBP USD CHF CZK DKK NOK PLN SEK AUD CAD HKD NZD SGD",
    "ideal": "EUR",
    "bancontact": "EUR",
}
_LATEST_RETRY_DAY = 28  # Before a monthly plan's next charge.


def _web_address(url: str) -> str:
    parts = urlsplit(url)
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
        raise Invalid(_("Give an address that starts with http:// or https://."))
    return parts.geturl()


def _origin(url: str) -> str:
    origin = _web_address(url).rstrip("/")
    if any(urlsplit(origin)[2:]):
        raise Invalid(_("Give the scheme and the host alone, with no path."))
    return origin


def _domain(text: str) -> str:
    if not re.fullmatch(r"\.?[\w-]+(\.[\w-]+)*", text):
        raise Invalid(_("Give a domain alone, such as example.com."))
    return text


def _database_url(text: str) -> str:
    drivers = {"sqlite": "sqlite", "postgres": "postgresql", "postgresql": "postgresql"}
    try:
        url = make_url(text)
        driver = drivers[url.get_backend_name()]
    except (ArgumentError, KeyError, ValueError):
        raise Invalid(_("Give a URL that starts with postgresql:// or sqlite:///.")) from None
    return url.set(drivername=driver).render_as_string(hide_password=False)


def _smtp_url(url: str) -> str:
    parts = urlsplit(url)
    if parts.scheme not in SMTP_PORTS or not parts.hostname or parts.port == 0:
        raise Invalid(_("Give a URL that starts with smtp://, smtp+starttls:// or smtps://."))
    return url


def _sender(text: str) -> str:
    name, address = parseaddr(text)
    parse_email(address)
    return formataddr((name, address))


def _iban(text: str) -> str:
    try:
        return str(IBAN(text))
    except ValueError:
        raise Invalid(_("This is not a valid IBAN. Check it for a typing mistake.")) from None


def _bic(text: str) -> str:
    try:
        return str(BIC(text))
    except ValueError:
        raise Invalid(_("This is not a valid BIC. Check it for a typing mistake.")) from None


def _invoice_number(pattern: str) -> str:
    # A number names a file, so it has few kinds of character.
    plain = r"(?:[A-Za-z0-9._/-]|\{year\})*"
    if len(pattern) > 40 or not re.fullmatch(rf"{plain}\{{number(:0[1-9])?\}}{plain}", pattern):
        raise Invalid(_("Give a pattern such as %(example)s.", example="{year}-{number:06}"))
    return pattern


def _secret_key(key: str) -> str:
    if len(key) < 16:
        raise Invalid(_("Use at least %(min)s characters.", min=16))
    return key


def _time_zone(name: object) -> ZoneInfo:
    try:
        return ZoneInfo(str(name))
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise Invalid(_("Give a time zone such as Europe/Bratislava or UTC.")) from None


def _currency(code: str) -> str:
    if not is_currency(code.upper()):
        raise Invalid(_("Give a currency code such as EUR."))
    return code.upper()


def known_language(code: str) -> str:
    """Return the site's language for a code such as "sk" or "sk_SK", or raise `Invalid`."""
    language = code.lower().replace("_", "-").partition("-")[0]
    if language not in LANGUAGES:
        raise Invalid(_("Choose one of: %(choices)s.", choices=", ".join(LANGUAGES)))
    return language


def _proxies(value: object) -> Proxies:
    text = str(value)
    if text.isdecimal():
        return int(text)
    try:
        return tuple(ip_network(part, strict=False) for part in text.replace(",", " ").split())
    except ValueError:
        raise Invalid(_("Give addresses or networks such as 127.0.0.1, or a number.")) from None


def _words(value: object) -> object:
    return value.replace(",", " ").split() if isinstance(value, str) else value


def _stripe_methods(names: tuple[str, ...]) -> tuple[str, ...]:
    for name in names:
        if name.lower() not in _STRIPE_METHODS:
            choices = ", ".join(_STRIPE_METHODS)
            raise Invalid(_("“%(name)s” is none of: %(choices)s.", name=name, choices=choices))
    return tuple(dict.fromkeys(name.lower() for name in names))


def _retry_days(value: object) -> tuple[int, ...]:
    typed = ",".join(map(str, value)) if isinstance(value, tuple) else str(value)
    words = [] if typed.strip().lower() == "none" else typed.replace(",", " ").split()
    days = [int(each) for each in words if re.fullmatch("[0-9]{1,2}", each)]
    is_rising = days == sorted(set(days))
    if len(days) < len(words) or not (is_rising and all(0 < e <= _LATEST_RETRY_DAY for e in days)):
        message = _(
            "Give rising days from 1 to %(max)s, such as 1,3,5, or “none”.", max=_LATEST_RETRY_DAY
        )
        raise Invalid(message)
    return tuple(days)


def _colour(text: str) -> str:
    if not re.fullmatch("#?[0-9a-fA-F]{6}", text):
        raise Invalid(_("Give a colour such as #9a3324."))
    return colours.readable(text)


class Accounts(BaseModel):
    """What the journal calls each of its accounts."""

    model_config = ConfigDict(frozen=True)

    bank: str = "Assets:Bank"
    cash: str = "Assets:Cash"
    card: str = "Assets:Cards"
    receivables: str = "Assets:Receivables"
    prepayments: str = "Liabilities:Prepayments"
    vat: str = "Liabilities:VAT"
    deferred: str = "Liabilities:DeferredRevenue"
    revenue: str = "Income:Subscriptions"
    bad_debts: str = "Expenses:BadDebts"


def _accounts(value: object) -> Accounts:
    if isinstance(value, Accounts):
        return value
    names = {}
    for pair in filter(str.strip, str(value).split(",")):
        key, _equals, name = (one_line(each) for each in pair.partition("="))
        if key.lower() not in Accounts.model_fields:
            raise Invalid(
                _("Choose one of: %(choices)s.", choices=", ".join(Accounts.model_fields))
            )
        if not name[:1].isalnum():
            raise Invalid(_("Give a pattern such as %(example)s.", example="revenue=602,vat=343"))
        names[key.lower()] = name
    return Accounts(**names)


Words = Annotated[tuple[str, ...], NoDecode, BeforeValidator(_words)]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="PORTAL_",
        env_file=".env",
        env_file_encoding="utf-8-sig",
        env_ignore_empty=True,
        extra="ignore",
        frozen=True,
        str_strip_whitespace=True,
    )

    home: Annotated[Path, AfterValidator(lambda path: path.expanduser().resolve())] = Path(
        "instance"
    )
    database_url: Annotated[str, AfterValidator(_database_url)] | None = None
    secret_key: Annotated[str, AfterValidator(_secret_key)] | None = None
    base_url: Annotated[str, AfterValidator(_origin)] = "http://127.0.0.1:8000"
    site_name: str = "Family Portal"
    publisher_url: Annotated[str, AfterValidator(_web_address)] | None = None
    terms_url: Annotated[str, AfterValidator(_web_address)] | None = None
    privacy_url: Annotated[str, AfterValidator(_web_address)] | None = None
    imprint_url: Annotated[str, AfterValidator(_web_address)] | None = None
    withdrawal_days: Annotated[int, Field(ge=0, le=365)] = 14
    timezone: Annotated[ZoneInfo, NoDecode, PlainValidator(_time_zone)] = ZoneInfo("UTC")
    currency: Annotated[str, AfterValidator(_currency)] = "EUR"
    locale: Annotated[str, AfterValidator(known_language)] = "en"
    smtp_url: Annotated[str, AfterValidator(_smtp_url)] | None = None
    mail_from: Annotated[str, AfterValidator(_sender)] | None = None
    support_email: Annotated[str, AfterValidator(parse_email)] | None = None
    renewal_gap: Annotated[Length, NoDecode, PlainValidator(Length.parse)] = Length(0, Unit.DAY)
    gift_extend_method: Extension = Extension.SAME_CONTENT_ACCESS
    iban: Annotated[str, AfterValidator(_iban)] | None = None
    bic: Annotated[str, AfterValidator(_bic)] | None = None
    transfer_due_days: Annotated[int, Field(ge=3, le=365)] = 14
    seller: str | None = None  # Lines with "|" between them; the first is the legal name.
    seller_country: Annotated[str, AfterValidator(countries.parse)] | None = None
    seller_vat_id: Annotated[str, AfterValidator(tax_numbers.parse_vat_id)] | None = None
    seller_company_id: Annotated[str, AfterValidator(one_line)] | None = None
    seller_tax_id: Annotated[str, AfterValidator(one_line)] | None = None
    seller_phone: Annotated[str, AfterValidator(one_line)] | None = None
    invoice_number: Annotated[str, AfterValidator(_invoice_number)] = "{year}-{number:06}"
    zero_vat_reason: Annotated[str, AfterValidator(one_line)] | None = None
    accounts: Annotated[Accounts, NoDecode, PlainValidator(_accounts)] = Accounts()
    gateways: Words = ()
    stripe_secret_key: str | None = None
    stripe_webhook_secret: str | None = None
    stripe_api_url: Annotated[str, AfterValidator(_origin)] | None = None
    stripe_methods: Annotated[Words, AfterValidator(_stripe_methods)] = ()
    payment_grace: Annotated[Length, NoDecode, PlainValidator(Length.parse)] = Length(0, Unit.DAY)
    retry_days: Annotated[tuple[int, ...], NoDecode, PlainValidator(_retry_days)] = (1, 3, 5)
    mail_off: Words = ()
    plugins: Words = ()
    webhooks_allow_private: bool = False
    brand_color: Annotated[str, AfterValidator(_colour)] = "#9a3324"
    logo: str | None = None
    require_two_step: bool = False
    cookie_domain: Annotated[str, AfterValidator(_domain)] | None = None
    token_cookie_for_scripts: bool = False
    cors_origins: Annotated[Words, AfterValidator(lambda all_: tuple(map(_origin, all_)))] = ()
    trusted_proxies: Annotated[Proxies, NoDecode, PlainValidator(_proxies)] = 0

    @model_validator(mode="after")
    def _stripe_keys_come_together(self) -> Self:
        if bool(self.stripe_secret_key) != bool(self.stripe_webhook_secret):
            missing = "stripe_webhook_secret" if self.stripe_secret_key else "stripe_secret_key"
            raise Invalid(_("Set both of Stripe's keys, or neither."), field=missing)
        return self

    @model_validator(mode="after")
    def _methods_take_the_currency(self) -> Self:
        for name in self.stripe_methods:
            if self.currency not in (_STRIPE_METHODS[name] or self.currency).split():
                message = _("“%(name)s” cannot take %(code)s.", name=name, code=self.currency)
                raise Invalid(message, field="stripe_methods")
        return self

    @property
    def takes_cards(self) -> bool:
        return bool(self.gateways or self.stripe_secret_key)

    @property
    def database(self) -> URL:
        """The database's URL: the configured one, or else a SQLite file in the data folder."""
        if self.database_url:
            return make_url(self.database_url)
        return URL.create("sqlite", database=str(self.home / "portal.sqlite3"))

    @property
    def seller_lines(self) -> list[str]:
        """The lines that name the seller on documents. By default there is only the site's name."""
        lines = few_lines((self.seller or "").replace("|", "\n"))
        return lines.splitlines() or [self.site_name]

    @property
    def issues_invoices(self) -> bool:
        return bool(self.seller and self.seller_country)

    @property
    def is_https(self) -> bool:
        return self.base_url.startswith("https:")


def load_settings() -> Settings:
    """Read the settings, or raise `Misconfigured` with the name of a variable that is wrong."""
    try:
        return Settings()
    except ValidationError as error:
        problem = first_problem(error)
        raise Misconfigured(f"PORTAL_{str(problem.field).upper()}: {problem.message}") from None
    except UnicodeError:
        raise Misconfigured(_("Save .env as UTF-8.")) from None


settings = cast(Settings, LocalProxy(lambda: current_app.config["SETTINGS"]))
