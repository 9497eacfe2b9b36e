"""The company accounts that open a user's account, and ending that.

`organisations.company_sign_in` decides when one is connected.
"""

from collections.abc import Sequence

from sqlalchemy import delete, select

from portal.accounts import tokens
from portal.accounts.models import Identity, User
from portal.core.db import db


def list_of(user: User) -> Sequence[Identity]:
    """Return the company accounts that open the user's, less any that still await agreement."""
    own = select(Identity).filter_by(user_id=user.id, awaits_link=None)
    return db.session.scalars(own.order_by(Identity.id)).all()


def disconnect(identity: Identity) -> None:
    """Stop a company account from opening its user's, and end any sign-in that it may have made."""
    if not identity.awaits_link:
        tokens.sign_out_everywhere(identity.user)
    db.session.execute(delete(Identity).filter_by(id=identity.id))


def disconnect_all(user: User) -> None:
    """Disconnect all of the user's company accounts, and drop any that await agreement."""
    if list_of(user):
        tokens.sign_out_everywhere(user)
    db.session.execute(delete(Identity).filter_by(user_id=user.id))
