"""`Layout`, which says what the columns of a bank's table hold, and the error that asks for one."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, NonNegativeInt

from portal.core.errors import Invalid


class Layout(BaseModel):
    """Column indexes, counted from 0. It needs `day`, and either `amount` or `credit`."""

    model_config = ConfigDict(frozen=True)

    day: NonNegativeInt | None = None
    amount: NonNegativeInt | None = None
    credit: NonNegativeInt | None = None
    debit: NonNegativeInt | None = None
    currency: NonNegativeInt | None = None
    variable_symbol: NonNegativeInt | None = None
    text: NonNegativeInt | None = None
    payer_name: NonNegativeInt | None = None
    payer_account: NonNegativeInt | None = None
    bank_id: NonNegativeInt | None = None
    day_order: Literal["dmy", "mdy"] | None = None
    decimal_mark: Literal[".", ","] | None = None


class LayoutNeeded(Invalid):
    """A table cannot be read until a person chooses its layout.

    `fingerprint` is the same for every table with these headings, and is the key for the chosen
    layout. `columns` has a heading and a sample value for each column, by index. `suggested` is
    what is known so far.
    """

    code = "layout_needed"

    def __init__(
        self, message: str, *, fingerprint: str, columns: dict[int, str], suggested: Layout
    ) -> None:
        super().__init__(message)
        self.fingerprint = fingerprint
        self.columns = columns
        self.suggested = suggested
