"""Signing in through a mailed link, which proves that the visitor reads that address's mail."""

from collections.abc import Callable

from flask import request

from portal.accounts import credentials, mailboxes, mailed_links, passwords, users
from portal.accounts.models import MailedLink, Purpose, User
from portal.accounts.throttles import Throttled
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.output import formats
from portal.core.transactions import transaction
from portal.http import guessing, sessions
from portal.http.forms.base import Form, SecretField
from portal.plans import holding
from portal.privacy import belongings
from portal.privacy.belongings import Belonging


class LinkSignInForm(Form):
    """The form on a mailed link's page. For a confirmed account it is only a button.

    Whoever made an unconfirmed account may not be who reads its mail. So in another browser than
    the account's own, the visitor gives its password, or goes to `?new-password` and chooses one.
    A new password shuts everyone else out, and then the visitor says which `belongings` are theirs.
    """

    password = SecretField(lazy("Password"))

    def __init__(self, link: MailedLink) -> None:
        super().__init__()
        self.email = link.email
        self.link_code = link.code
        self.resets_password = link.purpose is Purpose.RESET_PASSWORD
        self.account = user = link.user or users.find(link.email)
        visitor = sessions.visitor()
        # The account that is signed in now, if submitting the form would sign it out.
        self.other_account = visitor if visitor != user else None
        is_in_doubt = user is None or (user.confirmed_at is None and visitor != user)
        self.needs_password = self.resets_password or is_in_doubt
        self.has_choice = bool(
            is_in_doubt and user and user.password_hash and not self.resets_password
        )
        self.sets_password = self.needs_password and (
            not self.has_choice or "new-password" in request.args
        )
        self._may_change_hands = self.sets_password and is_in_doubt

    @property
    def belongings(self) -> list[Belonging]:
        """What the visitor is asked about, because someone else may have put it there."""
        user = self.account
        if self._may_change_hands and user and user.is_only_registered:
            return belongings.list_of(user)
        return []

    def answer_about(self, belonging: Belonging) -> str | None:
        """Return "mine" or "not-mine", or None if the visitor has not said."""
        answer = request.form.get(f"holds-{belonging.key}")
        return answer if answer in ("mine", "not-mine") else None

    def let_in(self, then: Callable[[User], object] | None = None) -> None:
        """Use up the link, confirm its address, and sign in to that address's account.

        The account is created if there is none. `then` is called with it in the same transaction.
        """
        new_password = passwords.hash_new(self.password.data or "") if self.sets_password else None
        if self.needs_password and not self.sets_password:
            self._require_present_password()
        with transaction():
            mailboxes.require_not_blocked(self.email)
            disowned = self._lock_what_is_not_theirs()
            user, _is_new = users.find_or_create(
                self.email, source="family", locale=formats.language()
            )
            if then:
                then(user)
            for belonging in disowned:  # After `then`, which may have to lock a family first.
                belonging.forget()
            mailed_links.use(user, self.link_code)
            credentials.confirm_address(user)
            if new_password:
                credentials.set_password(user, new_password)
        if sessions.visitor() != user or new_password:
            sessions.sign_in(user, proved_for=self.email)

    def _require_present_password(self) -> None:
        try:
            guessing.check_password(self.email, self.password.data or "")
        except users.WrongPassword:
            message = _("This is not the account's password. Try again, or choose a new one below.")
            raise Invalid(message, field="password") from None
        except Throttled as error:  # On this page, which still offers a new password.
            raise Invalid(error.message, field="password") from None

    def _lock_what_is_not_theirs(self) -> list[Belonging]:
        """Return the belongings that the visitor disowns. Each must have an answer."""
        if not (self.account and self._may_change_hands):
            return []
        holding.lock_plans_of(self.account)
        asked = self.belongings
        if not all(map(self.answer_about, asked)):
            raise Invalid(_("Say for each of these whether it is yours."))
        return [each for each in asked if self.answer_about(each) == "not-mine"]
