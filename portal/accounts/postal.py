"""A postal address, and the table with each customer's."""

from datetime import datetime

from pydantic import BaseModel, ConfigDict
from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from portal.accounts.models import User
from portal.core.columns import Document
from portal.core.db import Base
from portal.core.input import countries


class Postal(BaseModel):
    """Where a paper goes. It checks nothing, since an imported address may lack parts."""

    model_config = ConfigDict(frozen=True)

    name: str
    street: str
    postal_code: str
    city: str
    country: str
    phone: str | None = None

    @property
    def is_complete(self) -> bool:
        return all((self.name, self.street, self.postal_code, self.city, self.country))

    def __str__(self) -> str:
        town = f"{self.postal_code} {self.city}".strip()
        return ", ".join(filter(None, [self.name, self.street, town, countries.name(self.country)]))


class PostalAddress(Base):
    __tablename__ = "postal_addresses"

    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), primary_key=True)
    postal: Mapped[Postal] = mapped_column(Document(Postal), nullable=False)
    saved_at: Mapped[datetime | None]
