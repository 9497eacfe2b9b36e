"""Bringing REMP's users over with their ids and passwords, and the tokens in their browsers."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import timedelta
from typing import Any
from uuid import UUID, uuid4

from sqlalchemy import delete, func, select, update

from portal.accounts import (
    addresses,
    identities,
    mailboxes,
    mailed_links,
    passwords,
    search,
    tokens,
)
from portal.accounts import postal_addresses as postal
from portal.accounts.actors import SYSTEM
from portal.accounts.models import User, UserToken
from portal.accounts.passwords import PasswordHash
from portal.accounts.search import SearchWord
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.paths import LANGUAGES
from portal.core.text import NAME_LENGTH, NOTE_LENGTH, NOWHERE, fold, parse_email
from portal.core.transactions import has_row_locks, lock
from portal.orders import auto_renewal
from portal.organisations import personal_data
from portal.privacy import erasure
from portal.remp import steps
from portal.remp.remarks import Remark
from portal.remp.source import Row, Source
from portal.remp.steps import Item, Step, text_of

_COLUMNS = (
    "id email password first_name last_name institution_name uuid role active locale source "
    "note confirmed_at email_validated_at created_at deleted_at"
)
# Each part has its own digest. A later run changes only the parts that changed in REMP, so it
# undoes no new password, address or name that the customer has chosen here.
_PARTS = {
    "email": ("email",),
    "password": ("password", "is_unclaimed"),
    "name": ("first_name", "last_name", "institution_name", "locale"),
    "standing": ("active", "deleted_at"),
    "rest": ("confirmed_at", "email_validated_at", "note", "role"),
}
_COOKIE_LIFETIME = timedelta(days=3653)


def users_step(source: Source) -> Step:
    highest = source.query("SELECT MAX(id) FROM users")[0][0] or 0
    return Step(
        "users",
        source.count("users"),
        _read_users(source),
        lambda items: _write_users(items, highest),
        digest=_digest,
        # Erasing locks payments, which must come before any user.
        stands_alone=lambda item: bool(item.target_id and item.row["deleted_at"]),
    )


def _read_users(source: Source) -> Iterator[list[Row]]:
    for rows in source.batches("users", _COLUMNS):
        is_flagged = "`key` = 'unclaimed_user' AND value NOT IN ('', '0')"
        rest = f"WHERE user_id BETWEEN %s AND %s AND {is_flagged}"
        unclaimed = {
            e["user_id"]
            for e in source.select("user_meta", "user_id", rest, rows[0]["id"], rows[-1]["id"])
        }
        for row in rows:
            row["is_unclaimed"] = row["id"] in unclaimed
        yield rows


def _digest(row: Row) -> str:
    return steps.digest_in_parts({part: [row[e] for e in names] for part, names in _PARTS.items()})


def _write_users(items: list[Item], highest_in_remp: int) -> None:
    wanted = {item.id: _values_of(item) for item in items}
    for item in items:
        if item.target_id:
            _update(item, wanted[item.id])
    new = [item for item in items if not item.target_id]
    holders = steps.find_rows(
        User.email, [wanted[e.id]["email"] for e in new], User.id, User.remp_id
    )
    taken_ids = set(steps.find_rows(User.id, [item.id for item in new]))
    taken_uuids = set(steps.find_rows(User.uuid, [wanted[item.id]["uuid"] for item in new]))
    spare_id = max(highest_in_remp, db.session.scalar(select(func.max(User.id))) or 0)
    emails = set(holders)
    rows: list[Row] = []
    for item in new:
        values = wanted[item.id]
        holder = holders.get(wanted[item.id]["email"])
        if holder and holder.remp_id is None:
            _adopt(item, db.session.get_one(User, holder.id), values)
            continue
        item.target_id = item.id
        if item.id in taken_ids or item.id < 1:
            item.target_id = spare_id = spare_id + 1
            item.note(Remark.OTHER_ID, spare_id)
        if values["email"] in emails:
            _set_address_aside(item, values)
        if values["uuid"] in taken_uuids:
            values["uuid"] = uuid4()
        emails.add(values["email"])
        taken_uuids.add(values["uuid"])
        name = " ".join(filter(None, [values["first_name"], values["last_name"]]))
        text = "" if values["erased_at"] else fold(f"{values['email']} {name}")
        rows.append(values | {"id": item.target_id, "search_text": text})
    if has_row_locks():  # Or the next customer to register would be given one of these ids.
        sequence = func.pg_get_serial_sequence("users", "id")
        db.session.execute(select(func.setval(sequence, max(spare_id, 1))))
    steps.insert_rows(User, rows)
    words = [(word, row["id"]) for row in rows for word in search.words_of(row["search_text"])]
    steps.insert_rows(SearchWord, [{"word": word, "user_id": key} for word, key in sorted(words)])


def _values_of(item: Item) -> dict[str, Any]:
    row = item.row
    language = (row["locale"] or "")[:2].lower()
    values: dict[str, Any] = {
        "remp_id": item.id,
        "uuid": _uuid_of(row),
        "source": text_of(row["source"], NAME_LENGTH) or "remp",
        "created_at": row["created_at"] or clock.now(),
        "erased_at": row["deleted_at"],
        "email": _stand_in_address(item),
        **dict.fromkeys(
            [
                "password_hash",
                "first_name",
                "last_name",
                "locale",
                "confirmed_at",
                "staff_note",
                "blocked_mailbox",
            ]
        ),
    }
    if row["deleted_at"]:
        return values
    first, last = (text_of(row[name], NAME_LENGTH) for name in ("first_name", "last_name"))
    values |= {
        "first_name": first or (None if last else text_of(row["institution_name"], NAME_LENGTH)),
        "last_name": last,
        "locale": language if language in LANGUAGES else None,
        "confirmed_at": row["confirmed_at"] or row["email_validated_at"],
        "staff_note": text_of(row["note"], NOTE_LENGTH),
    }
    try:
        values["email"] = parse_email(row["email"] or "")
    except Invalid:
        _set_address_aside(item, values)
    if passwords.is_known_hash(row["password"] or "") and not row["is_unclaimed"]:
        values["password_hash"] = row["password"]
    else:
        item.note(Remark.NO_PASSWORD)
    if row["active"] == 0:
        values["blocked_mailbox"] = mailboxes.digest(values["email"])
        item.note(Remark.BLOCKED)
    if row["role"] == "admin":
        item.note(Remark.NOT_STAFF)
    return values


def _uuid_of(row: Row) -> UUID:
    with suppress(ValueError):
        return UUID(row["uuid"] or "")
    return uuid4()


def _stand_in_address(item: Item) -> str:
    return f"remp-{item.id}@no-address{NOWHERE}"


def _set_address_aside(item: Item, values: dict[str, Any]) -> None:
    """Give the account an address that gets no mail. Staff find REMP's in its note."""
    note = " ".join(filter(None, [f"REMP: {item.row['email']}", values["staff_note"]]))
    values |= {
        "email": _stand_in_address(item),
        "staff_note": text_of(note, NOTE_LENGTH),
        "confirmed_at": None,
    }
    item.note(Remark.NO_ADDRESS)


def _adopt(item: Item, user: User, values: dict[str, Any]) -> None:
    """Join REMP's user to the account that has their address here, such as the operator's own."""
    # A card may be a stranger's. It goes first, since plans are locked before users.
    if user.is_only_registered and auto_renewal.list_card_labels(user):
        auto_renewal.forget_cards(user)
    lock(user)
    item.target_id, user.remp_id = user.id, item.id
    item.remarks = [[Remark.HAS_ACCOUNT, str(user.id)]]
    if user.is_only_registered:  # Whoever made it may be a stranger, and must not get all this.
        user.is_self_registered, user.password_hash = False, None
        tokens.sign_out_everywhere(user)
        mailed_links.revoke_for_account(user)
        identities.disconnect_all(user)
        personal_data.disown_setups(user)
        postal.forget(user)
    for name in ("password_hash", "first_name", "last_name", "locale", "confirmed_at"):
        setattr(user, name, getattr(user, name) or values[name])
    search.index([user])


def _update(item: Item, values: dict[str, Any]) -> None:
    user = db.session.get_one(User, item.target_id)
    changed = steps.changed_parts(item, list(_PARTS))
    if user.erased_at or (user.role and changed & {"email", "password", "standing"}):
        if not (user.erased_at and values["erased_at"]):
            item.leave(Remark.CHANGED_HERE)
        return
    if values["erased_at"]:
        erasure.erase(user, by=SYSTEM)
        return
    lock(user)
    if "email" in changed and values["email"] != user.email:
        if values["email"].endswith(NOWHERE) or steps.find_rows(User.email, [values["email"]]):
            item.leave(Remark.NO_ADDRESS)  # Its holder may move away later in this run.
            return
        addresses.record_former_address(user)
        mailed_links.revoke_for_account(user)
        user.email, user.confirmed_at = values["email"], values["confirmed_at"]
    if "password" in changed and values["password_hash"]:
        user.password_hash = PasswordHash(values["password_hash"])
        mailed_links.revoke_for_account(user)
        # REMP says itself which of its own tokens the change has ended.
        db.session.execute(delete(UserToken).filter_by(user_id=user.id, is_from_remp=False))
    if "name" in changed:
        user.first_name, user.last_name, user.locale = (
            values[name] for name in ("first_name", "last_name", "locale")
        )
    # Only staff unblock, since the block may be theirs.
    if user.is_blocked and not values["blocked_mailbox"]:
        item.note(Remark.STAYS_BLOCKED)
    if user.is_blocked or ("standing" in changed and values["blocked_mailbox"]):
        user.blocked_mailbox = mailboxes.digest(user.email)
        tokens.sign_out_everywhere(user)
    user.confirmed_at = user.confirmed_at or values["confirmed_at"]
    user.staff_note = user.staff_note or values["staff_note"]
    search.index([user])


def tokens_step(source: Source) -> Step:
    return Step(
        "access_tokens",
        source.count("access_tokens"),
        source.batches("access_tokens", "id user_id token created_at"),
        _write_tokens,
        remove=_revoke,
        digest=lambda row: tokens.digest(row["token"] or ""),
    )


def _write_tokens(items: list[Item]) -> None:
    replaced = [item.earlier_digest for item in items if item.target_id]
    db.session.execute(delete(UserToken).where(UserToken.digest.in_(replaced)))
    accounts = steps.find_accounts([item.row["user_id"] for item in items])
    taken = set(steps.find_rows(UserToken.digest, [item.digest for item in items]))
    soonest = clock.now() + tokens.USER_TOKEN_LIFETIME
    rows = {}
    for item in items:
        account = accounts.get(item.row["user_id"])
        item.target_id = None
        if account is None:
            item.leave(Remark.NEEDS_ROW, f"users {item.row['user_id']}")
        elif account.is_erased or account.is_blocked:
            item.leave(Remark.NO_ACCOUNT)
        elif not item.row["token"] or item.digest in taken or item.digest in rows:
            item.leave(Remark.SAME_TOKEN)
        else:
            item.target_id = account.id
            end = max((item.row["created_at"] or clock.now()) + _COOKIE_LIFETIME, soonest)
            rows[item.digest] = {
                "digest": item.digest,
                "user_id": account.id,
                "expires_at": end,
                "is_from_remp": True,
            }
    steps.insert_rows(UserToken, [rows[digest] for digest in sorted(rows)])
    holders = User.id.in_({row["user_id"] for row in rows.values()})
    newly_known = update(User).where(holders, ~User.signed_in_elsewhere)
    db.session.execute(newly_known.values(signed_in_elsewhere=True))


def _revoke(gone: Sequence[Any]) -> None:
    """End the tokens of those who have signed out of REMP since."""
    db.session.execute(delete(UserToken).where(UserToken.digest.in_([e.digest for e in gone])))
