"""Importing statements, by handing their entries to `matching` in a fixed order.

A dry run makes the same decisions and writes nothing. A real one records each credit that pays in a
transaction of its own, so an import that is killed loses nothing and can simply be repeated.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import groupby

from portal.accounts.actors import Actor
from portal.bank import duplicates
from portal.bank.duplicates import Duplicates
from portal.bank.formats.entries import Entry, Statement, is_same_account
from portal.bank.matching import Matcher, Outcome
from portal.core import money
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.settings import settings

_BATCH = 200


def of_own_account(
    statements: Sequence[Statement], *, must_have_one: bool
) -> tuple[list[Statement], list[str]]:
    """Return the statements to import, and all warnings. Those of other accounts are left out.

    If every statement is of another account, that is refused with `must_have_one`, and otherwise
    all are kept, so that a dry run can read any file.
    """
    iban = settings.iban
    own = [
        e
        for e in statements
        if not (iban and e.account and is_same_account(e.account, iban) is False)
    ]
    kept = {id(each) for each in own}
    others = dict.fromkeys(each.account for each in statements if id(each) not in kept)
    foreign = [
        _(
            "This is a statement of another account, %(account)s. The site's is %(iban)s.",
            account=each,
            iban=iban,
        )
        for each in others
    ]
    if foreign and not own and must_have_one:
        raise Invalid(foreign[0])
    chosen = own or list(statements)
    return chosen, [*foreign, *(warning for each in chosen for warning in each.warnings)]


def run(
    statements: Sequence[Statement],
    *,
    by: Actor,
    dry_run: bool = False,
    on_progress: Callable[[int], object] = lambda _count: None,
) -> list[Outcome]:
    """Record the entries, and return what each did, in file order.

    `on_progress` is called with the number of entries that were just decided.
    """
    keyed = list(duplicates.keys_of(statements))
    for _statement, entry, _key in keyed:  # A bad amount stops the import before it writes.
        money.from_major(entry.amount, entry.currency)
    keys_by_file: defaultdict[int, set[str]] = defaultdict(set)
    for statement, _entry, key in keyed:
        keys_by_file[statement.file_number].add(key)
    matcher = Matcher(Duplicates(keys_by_file), by, dry_run)
    outcomes: dict[int, Outcome] = {}
    in_turn = sorted(range(len(keyed)), key=lambda row: _turn_of(*keyed[row][:2]))
    for _file, group in groupby(in_turn, lambda row: keyed[row][0].file_number):
        rows = list(group)
        position = 0
        while batch := rows[position : position + _BATCH]:
            decided = matcher.take_some([keyed[row] for row in batch])
            outcomes.update(zip(batch, decided, strict=False))
            position += len(decided)
            on_progress(len(decided))
    return [outcomes[row] for row in range(len(keyed))]


def _turn_of(statement: Statement, entry: Entry) -> tuple[object, ...]:
    """Return a sort key by which the order of a statement's rows changes no result.

    Credits come before the debits that may undo them, and earlier days before later ones.
    """
    names = (entry.variable_symbol, entry.text, entry.payer_account, entry.bank_id)
    when = (entry.amount < 0, statement.file_number, entry.day, -entry.amount)
    return (*when, *(each or "" for each in names))
