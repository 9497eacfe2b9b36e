"""Sets up Jinja's loaders, filters and globals, and helps views with paging and downloads."""

from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any, Generic, TypeVar
from urllib.parse import urlencode

import segno
from flask import Flask, Response, request, send_file
from flask_sqlalchemy.pagination import Pagination
from jinja2 import ChoiceLoader, FileSystemLoader, PrefixLoader
from markupsafe import Markup
from sqlalchemy import Select

from portal.accounts import addresses
from portal.billing import gateways
from portal.books import pdf
from portal.catalog import lookup, shop_front
from portal.core import money, urls
from portal.core.db import db
from portal.core.input import countries
from portal.core.output import fonts, formats
from portal.core.output.files import File
from portal.core.settings import settings
from portal.core.text import with_plus, without_stand_ins
from portal.gifts import codes
from portal.http import labels, languages, sessions
from portal.orders import seat_orders, settling
from portal.outbox import rendering
from portal.payments import bank, qr_codes, vat

PAGE_SIZE = 50
_LAST_PAGE = 1_000_000


Item = TypeVar("Item")


@dataclass(frozen=True)
class Page(Generic[Item]):
    """One page of a list whose length is known already. `page_of` counts the rows instead."""

    items: Sequence[Item]
    page: int
    pages: int


def init_app(app: Flask) -> None:
    environment = app.jinja_env
    # An operator's file wins, and can extend ours as "default/<name>".
    own = FileSystemLoader(Path(app.instance_path) / "templates")
    shipped = environment.loader
    assert shipped is not None
    environment.loader = ChoiceLoader([own, shipped, PrefixLoader({"default": shipped})])
    environment.trim_blocks = environment.lstrip_blocks = True
    environment.policies["ext.i18n.trimmed"] = True
    environment.filters.update(
        day=formats.day,
        calendar_day=formats.calendar_day,
        day_and_month=formats.day_and_month,
        moment=formats.moment,
        month=formats.month,
        typed_amount=formats.typed_amount,
        country=countries.name,
        by_vat_rate=vat.totals_by_rate,
        are_net=vat.are_net,
        net_total=vat.net_total,
        unit_price=formats.unit_price,
        invoice_title=pdf.title_of,
        amount=formats.amount,
        number=formats.number,
        percent=formats.percent,
        duration=formats.duration,
        label=labels.label,
        gateway_label=gateways.label,
        qr_code=qr_code,
        with_plus=with_plus,
        without_stand_ins=without_stand_ins,
        printed_code=codes.printed,
        subject=lambda mail: rendering.render(mail).subject,
    )
    environment.globals.update(
        site=settings,
        language=formats.language,
        language_names=languages.NAMES,
        visitor=sessions.visitor,
        may_use=addresses.may_use,
        card_gateways=gateways.for_cards,
        absolute=urls.absolute,
        from_major=money.from_major,
        transfer_may_miss=bank.may_arrive_after,
        url_with=url_with,
        order_of=settling.order_of,
        can_add_seats=seat_orders.is_possible,
        find_qr_standard=qr_codes.find_standard,
        find_unprintable=fonts.find_unprintable,
        replacement_mark=fonts.REPLACEMENT_MARK,
        type_names=lookup.names,
        readers_of=shop_front.readers_of,
        price_by_reader_and_month=shop_front.price_by_reader_and_month,
        access_descriptions=lookup.access_descriptions,
    )


def qr_code(content: str | segno.QRCode) -> Markup:
    """Return a QR code as inline SVG."""
    code = segno.make_qr(content, error="m") if isinstance(content, str) else content
    svg = code.svg_inline(omitsize=True, light="#fff", svgclass="qr")
    return Markup(svg)  # noqa: S704 (The text is in the pattern alone, not in the markup.)


def url_with(**changes: object) -> str:
    """Return a link to this page with some query arguments changed. None removes an argument."""
    arguments = request.args.to_dict() | changes
    return "?" + urlencode({name: value for name, value in arguments.items() if value is not None})


def page_of(query: Select[Any], *, argument: str = "page", size: int = PAGE_SIZE) -> Pagination:
    """Return the page of a query's rows whose number is in the query argument `argument`."""
    return db.paginate(query, page=page_number(argument), per_page=size, error_out=False)


def page_number(argument: str = "page") -> int:
    return max(1, min(request.args.get(argument, 1, type=int), _LAST_PAGE))


def download(file: File) -> Response:
    return send_file(
        BytesIO(file.content), file.media_type, as_attachment=True, download_name=file.name
    )
