"""The table that says what became of each of REMP's rows."""

from sqlalchemy import JSON, BigInteger, String
from sqlalchemy.orm import Mapped, mapped_column

from portal.core.db import Base


class ImportedRow(Base):
    """One row of REMP's, and the portal's row that it became. It holds no personal data."""

    __tablename__ = "imported_rows"
    __table_args__ = {"sqlite_with_rowid": False}

    step: Mapped[str] = mapped_column(String(40), primary_key=True)
    remp_id: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    target_id: Mapped[int | None]  # In the table that the step fills.
    digest: Mapped[str] = mapped_column(String(64))  # Of what was read, to notice a change.
    is_left: Mapped[bool]  # It was not brought as it now stands. Every run tries it again.
    # Pairs of a `Remark` and its detail, such as the id of another row.
    remarks: Mapped[list[list[str]] | None] = mapped_column(JSON(none_as_null=True))
