"""Loading the catalog from a TOML file, and writing it out as one."""

import re
import tomllib
from typing import Any

import tomli_w

from portal.catalog import discounts, editing, lookup, shop_front
from portal.catalog.editing import InvalidType
from portal.catalog.spec import AccessSpec, DiscountSpec, ShopSpec, Spec, TypeSpec
from portal.core.errors import Invalid, PortalError
from portal.core.i18n import _
from portal.core.input.decoding import decode
from portal.core.input.validation import validate

MAX_BYTES = 1024 * 1024
# Each table, list or wrong value takes a kilobyte, and a key the square of its parts.
_MAX_MARKS = 100_000
_DEEP_KEY = re.compile(r"""(?:\.[ \t]*(?:[\w-]+|"(?:[^"\\\n]|\\.){0,9999}"|'[^'\n]*')[ \t]*){30}""")


class _CatalogFile(Spec):
    shop: dict[str, Any] | None = None
    access: dict[str, Any] = {}
    types: list[dict[str, Any]] = []
    discounts: list[dict[str, Any]] = []


def load(data: bytes) -> int:
    """Create or update what the file lists, and return its number of types."""
    if len(data) > MAX_BYTES:
        raise Invalid(_("A catalog file can be 1 MB at most."))
    text = decode(data)
    if sum(map(text.count, "[{.,=")) > _MAX_MARKS or _DEEP_KEY.search(text):
        raise Invalid(_("This file has too many values, or nests them too deeply, for a catalog."))
    try:
        catalog = validate(_CatalogFile, tomllib.loads(text))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise Invalid(_("This is not valid TOML: %(cause)s", cause=error)) from None
    if not (catalog.access or catalog.types or catalog.discounts or catalog.shop):
        raise Invalid(_("The file lists no access and no types."))
    for code, given in catalog.access.items():
        is_long = isinstance(given, dict) and given.keys() & {"description", "needs_address"}
        entry = given if is_long else {"description": given}
        try:
            editing.save_access(validate(AccessSpec, entry | {"code": code}))
        except Invalid as error:
            part = error.field if is_long else (error.field or "").partition(".")[2]
            raise Invalid(error.message, field=f"access.{code}.{part}".rstrip(".")) from None
    try:
        editing.save_types(_specs(catalog.types))
    except InvalidType as error:
        raise Invalid(error.message, field=f"types[{error.type_code}].{error.field}") from None
    _save_discounts(catalog.discounts)
    if catalog.shop is not None:
        try:
            shop_front.save(validate(ShopSpec, catalog.shop))
        except PortalError as error:
            raise Invalid(error.message, field=f"shop.{error.field}") from None
    return len(catalog.types)


def _save_discounts(entries: list[dict[str, Any]]) -> None:
    saved = set()
    for number, entry in enumerate(entries, start=1):
        try:
            spec = validate(DiscountSpec, entry)
            if spec.code in saved:
                raise Invalid(_("The same entry is listed twice."), field="code")
            saved.add(discounts.save(spec).code)
        except Invalid as error:
            name = entry.get("code") or f"#{number}"
            raise Invalid(error.message, field=f"discounts[{name}].{error.field}") from None


def dump() -> str:
    """Return the whole catalog as TOML that `load` accepts."""
    types = [editing.describe(each) for each in lookup.all_types()]
    filled = [
        {name: value for name, value in each.items() if value not in ([], {})} for each in types
    ]
    codes = [discounts.describe(each) for each in discounts.list_all()]
    optional = {"shop": shop_front.describe(), "discounts": codes}
    whole = {"access": editing.describe_access(), "types": filled}
    return tomli_w.dumps(whole | {name: value for name, value in optional.items() if value})


def _specs(entries: list[dict[str, Any]]) -> list[TypeSpec]:
    """Validate the file's entries for types, and refuse a code that is listed twice."""
    specs: dict[str, TypeSpec] = {}
    for number, entry in enumerate(entries, start=1):
        try:
            spec = validate(TypeSpec, entry)
        except Invalid as error:
            raise InvalidType(
                entry.get("code") or f"#{number}", error.field, error.message
            ) from None
        if spec.code in specs:
            raise InvalidType(spec.code, "code", _("The same entry is listed twice."))
        specs[spec.code] = spec
    return list(specs.values())
