"""The list of every kind of notification that the portal sends."""

from enum import StrEnum

AWAITED = 0  # The priority of mail that someone is waiting for.


class Notice(StrEnum):
    """A notification's code. It names its template, `mail/<code>.html`."""

    WELCOME = "welcome"
    SIGN_IN_LINK = "sign_in_link"
    PASSWORD_RESET = "password_reset"  # noqa: S105
    ADDRESS_CONFIRMATION = "address_confirmation"
    ADDRESS_CHANGE = "address_change"
    ADDRESS_CHANGED = "address_changed"
    ADDRESS_CORRECTED = "address_corrected"
    ADDRESS_MOVE_REQUEST = "address_move_request"
    ACCOUNTS_MERGED = "accounts_merged"
    ACCESS_GRANTED = "access_granted"
    TEST_MAIL = "test_mail"

    PAYMENT_INSTRUCTIONS = "payment_instructions"
    PAYMENT_CANCELED = "payment_canceled"
    PAYMENT_REMINDER = "payment_reminder"
    PAYMENT_SHORT = "payment_short"
    PAYMENT_PAID = "payment_paid"
    TRIAL_STARTED = "trial_started"
    DEBIT_STARTED = "debit_started"
    INVOICE_ISSUED = "invoice_issued"
    QUOTE_SENT = "quote_sent"
    INVOICE_DUE = "invoice_due"
    INVOICE_COPY = "invoice_copy"
    INVOICE_REMINDER = "invoice_reminder"
    INVOICE_PAID = "invoice_paid"
    ACCESS_SUSPENDED = "access_suspended"
    PAYMENT_TAKEN_BACK = "payment_taken_back"
    PAYMENT_REFUNDED = "payment_refunded"
    PAYMENT_UNDELIVERED = "payment_undelivered"
    CHARGE_AHEAD = "renewal_charge_ahead"
    CHARGE_DECLINED = "renewal_charge_declined"
    RENEWAL_ON = "renewal_switched_on"
    RENEWAL_OFF = "renewal_switched_off"
    RENEWAL_CHANGED = "renewal_plan_changed"
    RENEWAL_WAITING = "renewal_waiting"
    RENEWAL_QUESTION = "renewal_question"
    PRICE_CHANGE = "renewal_price_change"
    NOTICE_RECEIVED = "notice_received"
    WITHDRAWAL_RECEIVED = "withdrawal_received"
    SUBSCRIPTION_ENDED = "subscription_ended"
    ACCESS_ENDING = "access_ending"
    ACCESS_ENDED = "access_ended"

    INVITATION = "family_invitation"
    INVITATION_REMINDER = "family_invitation_reminder"
    INVITATION_DECLINED = "family_invitation_declined"
    INVITATION_BOUNCED = "family_invitation_bounced"
    LINKS_REUSED = "family_links_reused"
    MEMBER_REMOVED = "family_member_removed"
    MEMBER_LEFT = "family_member_left"
    MEMBER_NOT_RENEWED = "family_member_not_renewed"
    MEMBER_RESTORED = "family_member_restored"
    NO_ROOM = "family_no_room"
    RENEWAL_REMINDER = "family_renewal_reminder"
    MANAGER_APPOINTED = "family_manager_appointed"
    MANAGER_REMOVED = "family_manager_removed"
    TRANSFER_OFFER = "family_transfer_offer"
    TRANSFERRED = "family_transferred"

    PLACE_GIVEN = "organisation_place_given"
    PEOPLE_WAITING = "organisation_people_waiting"
    CONFIRM_AGAIN = "organisation_confirm_again"
    COMPANY_SIGN_IN = "organisation_sign_in_request"

    GIFT_PAID = "created_payment_gift_coupon"
    GIFT_FOR_NEW_USER = "welcome_email_gift_coupon"
    GIFT_FOR_KNOWN_USER = "new_subscription_gift"
    GIFT_DELIVERED = "gift_delivered"
    GIFT_BOUNCED = "gift_bounced"
    GIFT_ENDING = "gift_ending"

    @property
    def priority(self) -> int:
        """The notice's place in the queue, where lower goes first.

        Someone is waiting for a sign-in link, and nobody for a reminder.
        """
        return AWAITED if self in _SIGN_INS else 2 if self in _SENT_IN_BULK else 1

    @property
    def is_record(self) -> bool:
        """Whether it documents money or a contract, and so goes to a blocked account too."""
        return self in RECORDS


_SIGN_INS = {
    Notice.SIGN_IN_LINK,
    Notice.PASSWORD_RESET,
    Notice.ADDRESS_CONFIRMATION,
    Notice.ADDRESS_CHANGE,
    Notice.ADDRESS_MOVE_REQUEST,
    Notice.COMPANY_SIGN_IN,
}
RECORDS = {
    Notice.PAYMENT_INSTRUCTIONS,
    Notice.PAYMENT_CANCELED,
    Notice.PAYMENT_SHORT,
    Notice.PAYMENT_PAID,
    Notice.TRIAL_STARTED,
    Notice.DEBIT_STARTED,
    Notice.INVOICE_ISSUED,
    Notice.INVOICE_DUE,
    Notice.INVOICE_REMINDER,
    Notice.INVOICE_PAID,
    Notice.ACCESS_SUSPENDED,
    Notice.PAYMENT_TAKEN_BACK,
    Notice.PAYMENT_REFUNDED,
    Notice.PAYMENT_UNDELIVERED,
    Notice.RENEWAL_OFF,
    Notice.NOTICE_RECEIVED,
    Notice.WITHDRAWAL_RECEIVED,
    Notice.SUBSCRIPTION_ENDED,
    Notice.GIFT_PAID,
}
_SENT_IN_BULK = {
    Notice.INVITATION_REMINDER,
    Notice.MEMBER_NOT_RENEWED,
    Notice.MEMBER_RESTORED,
    Notice.RENEWAL_REMINDER,
    Notice.GIFT_ENDING,
    Notice.ACCESS_ENDING,
    Notice.ACCESS_ENDED,
    Notice.CHARGE_AHEAD,
    Notice.PLACE_GIVEN,
    Notice.CONFIRM_AGAIN,
}
