"""Finding users by address or name, whatever the letter case and accents."""

import re
from collections.abc import Sequence

from sqlalchemy import ColumnElement, ForeignKey, String, and_, delete, select, true
from sqlalchemy.orm import Mapped, mapped_column

from portal.accounts.models import FormerAddress, User
from portal.core.db import Base, db
from portal.core.sql import insert_all
from portal.core.text import fold

_WORD_LENGTH = 60
_MOST_WORDS = 10
_LAST_CHARACTER = "\U0010ffff"


class SearchWord(Base):
    """One word of a user's address or name, by whose beginning a search can find the user.

    With a row for each word, a search for a prefix reads one range of an index.
    """

    __tablename__ = "search_words"
    __table_args__ = {"sqlite_with_rowid": False}

    # A range means "starts with" only in byte order, which is SQLite's but not PostgreSQL's.
    word: Mapped[str] = mapped_column(
        String(_WORD_LENGTH).with_variant(String(_WORD_LENGTH, collation="C"), "postgresql"),
        primary_key=True,
    )
    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), primary_key=True, index=True)


def index(users: Sequence[User]) -> None:
    """Rebuild the users' search text and words. Call this whenever an address or a name is set."""
    if not users:
        return
    db.session.execute(
        delete(SearchWord).where(SearchWord.user_id.in_([user.id for user in users]))
    )
    for user in users:
        user.search_text = fold(f"{user.email} {user.name}")
    rows = [
        {"word": word, "user_id": user.id} for user in users for word in words_of(user.search_text)
    ]
    insert_all(SearchWord, rows)


def words_of(search_text: str) -> set[str]:
    """Return the words to index for a user: the address, its domain and parts, and each name."""
    email, _space, name = search_text.partition(" ")
    local, _at, domain = email.rpartition("@")
    pieces = [*re.split(r"[._+-]", local)[1:], *re.split(r"[ -]", name)]
    return {word[:_WORD_LENGTH] for word in (email, domain, *pieces) if word}


def matching(words: str) -> ColumnElement[bool]:
    """Return the SQL condition for users whose address or name contains each of the words.

    It uses no index, so the database reads every user that the rest of the query lets through.
    """
    wanted = fold(words).split()[:_MOST_WORDS]
    return and_(true(), *(User.search_text.contains(word, autoescape=True) for word in wanted))


def matching_with_former(words: str) -> ColumnElement[bool]:
    """Return the SQL condition of `matching`, widened to former addresses. It is for staff only."""
    has_words = FormerAddress.email.contains(words.strip().lower(), autoescape=True)
    return matching(words) | User.id.in_(select(FormerAddress.user_id).where(has_words))


def find_by_former_address(email: str, *, limit: int) -> Sequence[User]:
    """Return up to `limit` users who used to have this very address, by index."""
    had_it = select(FormerAddress.user_id).where(FormerAddress.email == email.lower())
    moved = select(User).where(User.id.in_(had_it), User.email != email.lower())
    return db.session.scalars(moved.order_by(User.id).limit(limit)).all()


def find_by_prefix(words: str, *, limit: int) -> Sequence[User]:
    """Return up to `limit` users whose address or name contains each of the words, by index.

    The index finds only users with a `SearchWord` that starts with the longest word given.
    """
    start = max(fold(words).split(), key=len, default="").lstrip("@")[:_WORD_LENGTH]
    if not start:
        return []
    # Not a join, for which PostgreSQL would start by reading all users.
    has_every_word = select(matching(words)).where(User.id == SearchWord.user_id).scalar_subquery()
    found = db.session.scalars(
        select(SearchWord.user_id)
        .where(SearchWord.word >= start, SearchWord.word < start + _LAST_CHARACTER, has_every_word)
        .order_by(SearchWord.word, SearchWord.user_id)
        .limit(limit * 3)  # One user can match by several words.
    )
    ids = list(dict.fromkeys(found))[:limit]
    return sorted(
        db.session.scalars(select(User).where(User.id.in_(ids))),
        key=lambda user: ids.index(user.id),
    )
