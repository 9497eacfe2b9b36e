"""Bringing over the address that each customer's paper goes to, and the one on their invoices."""

from collections.abc import Collection, Iterator

from sqlalchemy import delete

from portal.accounts.postal import Postal, PostalAddress
from portal.core import clock
from portal.core.db import db
from portal.core.input import countries
from portal.core.text import NAME_LENGTH
from portal.payments.billing_details import BillingDetails
from portal.remp import steps
from portal.remp.remarks import Remark
from portal.remp.source import Row, Source
from portal.remp.steps import Item, Step, number_in, text_of

_COLUMNS = (
    "id user_id type first_name last_name street|address number city zip country_id "
    "company_name company_id company_tax_id company_vat_id phone_number is_default deleted_at"
)


def step(source: Source) -> Step:
    return Step("addresses", source.count("addresses"), _read(source), _write)


def _read(source: Source) -> Iterator[list[Row]]:
    """Yield the addresses, each with the users whose paper goes there, such as by a gift."""
    codes = _read_countries(source)
    for rows in source.batches("addresses", _COLUMNS):
        using = source.grouped(
            "subscriptions",
            "user_id start_time end_time",
            "address_id",
            [row["id"] for row in rows],
        )
        user_ids = {e["user_id"] for each in (rows, *using.values()) for e in each}
        receivers: dict[int, list[int]] = {}
        for user_id, address_id in sorted(_choose_for_print(source, user_ids).items()):
            receivers.setdefault(address_id, []).append(user_id)
        billed = {each["id"] for each in _choose(source, user_ids, "invoice").values()}
        yield [
            {
                "id": row["id"],
                "is_deleted": bool(row["deleted_at"]),
                "is_billed": row["id"] in billed,
                "receivers": receivers.get(row["id"], []),
                "postal": _postal(row, codes),
                "passed_over": [
                    f"users {e['user_id']}, {clock.local(e['start_time']).date()}"
                    for e in using[row["id"]]
                    if _is_unended(e) and e["user_id"] not in receivers.get(row["id"], [])
                    if row["type"] != "invoice"
                ],
            }
            for row in rows
        ]


def _choose(source: Source, user_ids: Collection[int], kind: str) -> dict[int, Row]:
    """Return each user's default address of this type, or else their newest."""
    return {
        user_id: max(own, key=lambda each: (bool(each["is_default"]), each["id"]))
        for user_id, rows in source.grouped("addresses", _COLUMNS, "user_id", user_ids).items()
        if (own := [each for each in rows if each["type"] == kind and not each["deleted_at"]])
    }


def _choose_for_print(source: Source, user_ids: Collection[int]) -> dict[int, int]:
    """Return the id of the address on each user's running or next subscription, else their own."""
    chosen = {key: row["id"] for key, row in _choose(source, user_ids, "print").items()}
    held = source.grouped("subscriptions", "address_id start_time end_time", "user_id", user_ids)
    unended = [e for each in held.values() for e in each if e["address_id"] and _is_unended(e)]
    named = source.by_id("addresses", "type deleted_at", [row["address_id"] for row in unended])
    for row in sorted(unended, key=lambda each: each["start_time"], reverse=True):
        address = named.get(row["address_id"])
        if address and not address["deleted_at"] and address["type"] != "invoice":
            chosen[row["user_id"]] = row["address_id"]
    return chosen


def _is_unended(subscription: Row) -> bool:
    start, end = subscription["start_time"], subscription["end_time"]
    return bool(start and end and end > max(clock.now(), start))


def _write(items: list[Item]) -> None:
    accounts = steps.find_accounts([key for item in items for key in item.row["receivers"]])
    rows: dict[int, Row] = {}
    for item in items:
        found = [accounts[key] for key in item.row["receivers"] if key in accounts]
        receivers = [account.id for account in found if not account.is_erased]
        rows |= {key: {"user_id": key, "postal": item.row["postal"]} for key in receivers}
        if item.row["is_deleted"]:
            db.session.execute(delete(PostalAddress).filter_by(user_id=item.target_id or 0))
            item.leave(Remark.ERASED)
        elif item.row["passed_over"]:
            item.is_left = not receivers
            item.note(Remark.SECOND_ADDRESS, "; ".join(item.row["passed_over"]))
        elif not (receivers or item.row["is_billed"]):
            item.leave(Remark.NO_ACCOUNT if item.row["receivers"] else Remark.NOT_PRESENT)
        if receivers and not item.row["postal"].is_complete:
            item.note(Remark.INCOMPLETE)
        item.target_id = receivers[0] if receivers else None
    db.session.execute(delete(PostalAddress).where(PostalAddress.user_id.in_(rows)))
    steps.insert_rows(PostalAddress, list(rows.values()))


def find_for_gifts(source: Source, payment_ids: Collection[int]) -> dict[int, int]:
    """Return the id of the address that each payment names for its gift. Its metadata wins."""
    payments = source.by_id("payments", "address_id", payment_ids)
    meta = source.meta("payment_meta", "payment_id", payment_ids)
    named = [(key, row["address_id"]) for key, row in payments.items()]
    named += [(key, number_in(meta[key].get("gift_subscription_address"))) for key in payments]
    found = source.by_id("addresses", "type", [address_id for _key, address_id in named])
    # A payment's address of any other type is the donor's own.
    for_gifts = {key for key, row in found.items() if row["type"] == "gift_subscription"}
    return {key: address_id for key, address_id in named if address_id in for_gifts}


def read_postal(source: Source, ids: Collection[int | None]) -> dict[int, Postal]:
    codes = _read_countries(source)
    rows = source.by_id("addresses", _COLUMNS, ids)
    return {key: _postal(row, codes) for key, row in rows.items() if not row["deleted_at"]}


def read_billing(source: Source, user_ids: Collection[int]) -> dict[int, BillingDetails]:
    """Return the details on each user's invoices, as they stand today."""
    codes = _read_countries(source)
    return {
        user_id: BillingDetails(
            company=text_of(row["company_name"], NAME_LENGTH) or _name(row),
            address=_street(row),
            city=text_of(row["city"], NAME_LENGTH),
            postal_code=text_of(row["zip"], NAME_LENGTH),
            country=codes.get(row["country_id"]),
            company_id=text_of(row["company_id"], NAME_LENGTH),
            tax_id=text_of(row["company_tax_id"], NAME_LENGTH),
            vat_id=text_of(row["company_vat_id"], NAME_LENGTH),
        )
        for user_id, row in _choose(source, user_ids, "invoice").items()
    }


def _read_countries(source: Source) -> dict[int, str]:
    codes = {
        row["id"]: (row["iso_code"] or "").upper()
        for row in source.select("countries", "id iso_code")
    }
    return {key: code for key, code in codes.items() if code in countries.CODES}


def _postal(row: Row, codes: dict[int, str]) -> Postal:
    names = filter(None, [_name(row), text_of(row["company_name"], NAME_LENGTH)])
    return Postal(
        name=", ".join(names)[:NAME_LENGTH],
        street=_street(row) or "",
        postal_code=text_of(row["zip"], NAME_LENGTH) or "",
        city=text_of(row["city"], NAME_LENGTH) or "",
        country=codes.get(row["country_id"], ""),
        phone=text_of(row["phone_number"], NAME_LENGTH),
    )


def _name(row: Row) -> str | None:
    return text_of(f"{row['first_name'] or ''} {row['last_name'] or ''}", NAME_LENGTH)


def _street(row: Row) -> str | None:
    return text_of(f"{row['street'] or ''} {row['number'] or ''}", NAME_LENGTH)
