"""Staff moving an account to the address that its customer meant.

Whoever reads the new address's mail gets the account. So support moves only an account that nobody
has used. Any other needs an admin, or the approval of its present address.
"""

from sqlalchemy import update

from portal.accounts import addresses, locks, mailboxes, mailed_links, search, tokens, users
from portal.accounts.models import MailedLink, Role, User
from portal.backoffice import staff_permissions
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.text import NOWHERE
from portal.core.transactions import lock, lock_all
from portal.organisations import personal_data
from portal.outbox.notices import Notice
from portal.outbox.queue import Address, notify
from portal.payments.models import Payment


def needs_approval(user: User, *, staff: User) -> bool:
    """Tell whether this member of staff can move the account only with its address's approval."""
    return staff.role is not Role.ADMIN and _was_used(user)


def correct(user: User, email: str, *, staff: User) -> None:
    """Move the account at once, or refuse if that needs approval."""
    _lock(user)
    _require_allowed(user, email, staff)
    if needs_approval(user, staff=staff):
        raise Conflict(_("This account has been used, so its present address must approve."))
    _move(user, email)


def ask_for_approval(user: User, email: str, *, staff: User) -> None:
    """Mail the present address a link by which its reader can move the account."""
    lock(user)
    _require_allowed(user, email, staff)
    if user.email.endswith(NOWHERE):
        raise Conflict(_("The present address gets no mail, so it cannot approve. Ask an admin."))
    mailed_links.request_approval(user, email)


def approve(link: MailedLink) -> None:
    """Use up the link and move its account, if all that was checked on asking still holds."""
    user = link.user
    email = link.new_email
    code = link.code
    assert user is not None
    assert email is not None
    _lock(user)
    mailed_links.use(user, code)
    if user.role:  # Support asked for this while it was a customer's.
        raise Conflict(_("Only an admin can change a staff account."))
    require_movable(user)
    if users.find(email) or mailboxes.find_blocked([email]):
        raise Conflict(mailboxes.Blocked().message)  # For a customer: it says to contact support.
    _move(user, email)


def _was_used(user: User) -> bool:
    """Tell whether anyone has confirmed the account or signed in to it, at any of its addresses."""
    if user.confirmed_at or user.signed_in_at or user.signed_in_elsewhere:
        return True
    return any(former.was_confirmed for former in addresses.former_addresses(user))


def _lock(user: User) -> None:
    locks.seize(user, lock_more=lambda: lock_all(Payment, Payment.user_id == user.id))


def _move(user: User, email: str) -> None:
    """Change the address, and mail the old one and the new one.

    A stranger may read the mistyped address's mail and have signed in from it. So the password and
    all sign-ins end, and the way back in is the link that goes to the new address.
    """
    # Only an address that was proved to be the customer's is told the new one.
    told = email if user.confirmed_at else None
    notify(Notice.ADDRESS_CHANGED, Address(user.email, user.locale, user.id), new_email=told)
    addresses.record_former_address(user)
    mailed_links.revoke_for_account(user)
    mailed_links.revoke_invitations(email)
    if user.confirmed_at:
        mailed_links.revoke_invitations(user.email)
    tokens.sign_out_everywhere(user)
    personal_data.disown_setups(user)
    db.session.execute(update(Payment).filter_by(user_id=user.id).values(email=email))
    user.email, user.password_hash = email, None
    user.confirmed_at, user.is_self_registered = None, False
    search.index([user])
    notify(Notice.ADDRESS_CORRECTED, user, secret_path=mailed_links.create_sign_in_path(user))


def require_movable(user: User) -> None:
    """Refuse an account whose holdings must stay with its present address."""
    if user.erased_at or user.is_blocked:
        raise Conflict(_("%(email)s is blocked or erased.", email=user.shown_address))
    if user.must_confirm:
        raise Conflict(
            _("Something was sent to this address. Its holder must confirm it first, by a link.")
        )


def _require_allowed(user: User, email: str, staff: User) -> None:
    require_movable(user)
    staff_permissions.require_rank_for(user, staff=staff)
    if staff.role is not Role.ADMIN:
        own = [staff.email, *(each.email for each in addresses.former_addresses(staff))]
        if mailboxes.digest(email) in map(mailboxes.digest, own):
            raise Conflict(
                _("You cannot move an account to an address of your own."), field="email"
            )
    if user is staff:  # It would sign them out, with no password to get back in.
        raise Conflict(_("Change your own address on your account's page."))
    if email == user.email:
        raise Invalid(_("This is the present address."), field="email")
    _require_free(email)


def _require_free(email: str) -> None:
    if users.find(email):
        message = _("This address already has an account. An admin can merge the two.")
        raise users.EmailTaken(message, field="email")
    mailboxes.require_not_blocked(email)
