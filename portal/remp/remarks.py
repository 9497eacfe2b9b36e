"""What the report can say about a row: why it was left, or how it was changed on the way."""

from enum import StrEnum, auto

from portal.core.i18n import lazy


class Remark(StrEnum):
    REFUSED = auto()
    GONE = auto()
    NEEDS_ROW = auto()
    CHANGED_HERE = auto()
    ERASED = auto()
    NO_ACCOUNT = auto()
    # The catalog
    OTHER_CODE = auto()
    IN_CATALOG = auto()
    NOT_SUPPORTED = auto()
    NOT_FOR_SALE = auto()
    ONE_RATE = auto()
    MEMBER_TYPE = auto()
    NEEDS_ADDRESS = auto()
    # Customers
    OTHER_ID = auto()
    HAS_ACCOUNT = auto()
    NO_ADDRESS = auto()
    NO_PASSWORD = auto()
    NOT_STAFF = auto()
    BLOCKED = auto()
    STAYS_BLOCKED = auto()
    SAME_TOKEN = auto()
    NOT_PRESENT = auto()
    SECOND_ADDRESS = auto()
    INCOMPLETE = auto()
    # Subscriptions and families
    NO_DATES = auto()
    ENDS_FIRST = auto()
    OTHER_KIND = auto()
    NO_SEATS = auto()
    NEW_LINK = auto()
    NO_CHILD = auto()
    SECOND_SEAT = auto()
    OWN_DATES = auto()
    OUTLIVES_SEAT = auto()
    OWN_FAMILY = auto()
    # Payments, gifts and cards
    BAD_AMOUNT = auto()
    OTHER_SYMBOL = auto()
    OTHER_STATUS = auto()
    BALANCED = auto()
    OUTLIVES_REFUND = auto()
    OWN_PAYMENT = auto()
    UNPAID_EXTRA = auto()
    BY_CODE = auto()
    OVERDUE = auto()
    NO_GIFT_LEFT = auto()
    STRIPE_CHARGES = auto()
    OTHER_GATEWAY = auto()
    NO_CARD = auto()
    CHARGE_PENDING = auto()
    NOTHING_TO_RENEW = auto()
    OTHER_PLAN = auto()
    RENEWS_ALREADY = auto()
    LONG_ENDED = auto()
    NEVER_CHARGED = auto()
    SWITCHED_OFF = auto()
    STAYS_ON_TRIAL = auto()
    DONATION = auto()
    # Why a card is held
    OTHER_AMOUNT = auto()
    OTHER_DAY = auto()
    NO_CHARGE = auto()
    REVERSE_CHARGE = auto()


# The remarks after which a customer may be worse off, or the operator has something to do.
NEED_A_LOOK = {
    Remark.REFUSED,
    Remark.NEEDS_ROW,
    Remark.CHANGED_HERE,
    Remark.NOT_FOR_SALE,
    Remark.ONE_RATE,
    Remark.OTHER_ID,
    Remark.NO_ADDRESS,
    Remark.NOT_STAFF,
    Remark.STAYS_BLOCKED,
    Remark.SECOND_ADDRESS,
    Remark.INCOMPLETE,
    Remark.NO_DATES,
    Remark.NO_SEATS,
    Remark.NEW_LINK,
    Remark.NO_CHILD,
    Remark.BAD_AMOUNT,
    Remark.BY_CODE,
    Remark.OVERDUE,
    Remark.STRIPE_CHARGES,
    Remark.OTHER_GATEWAY,
    Remark.NO_CARD,
    Remark.CHARGE_PENDING,
    Remark.NOTHING_TO_RENEW,
    Remark.OTHER_PLAN,
    Remark.STAYS_ON_TRIAL,
    Remark.DONATION,
}

SENTENCES = {
    Remark.REFUSED: lazy("The portal cannot store it."),
    Remark.GONE: lazy("REMP has deleted it since an earlier run. It stays here."),
    Remark.NEEDS_ROW: lazy("It needs a row that is missing, or was left."),
    Remark.CHANGED_HERE: lazy("It has changed here as well as in REMP, and stays as it is here."),
    Remark.ERASED: lazy("It is erased."),
    Remark.NO_ACCOUNT: lazy("Its account is erased or blocked."),
    Remark.OTHER_CODE: lazy("Its code is missing or cannot be used, so it has a new one."),
    Remark.IN_CATALOG: lazy("The catalog has this code already, and keeps its own entry."),
    Remark.NOT_SUPPORTED: lazy("The portal has no such setting."),
    Remark.NOT_FOR_SALE: lazy("The portal cannot keep to this limit, so it is not for sale here."),
    Remark.ONE_RATE: lazy("Its items have several VAT rates. It has that of the largest."),
    Remark.MEMBER_TYPE: lazy("It is sold by itself too, so members get a copy of it."),
    Remark.NEEDS_ADDRESS: lazy("By its name it is for print, so it needs a postal address."),
    Remark.OTHER_ID: lazy("Its id is taken here, so it has another."),
    Remark.HAS_ACCOUNT: lazy("Its address has an account here, which gets all that it holds."),
    Remark.NO_ADDRESS: lazy("Its email address is not valid, or is another account's."),
    Remark.NO_PASSWORD: lazy("It has no password that can be checked. A mailed link signs in."),
    Remark.NOT_STAFF: lazy("It is an admin in REMP. `portal users set-role` makes it staff here."),
    Remark.BLOCKED: lazy("It is not active in REMP, so it is blocked."),
    Remark.STAYS_BLOCKED: lazy("It is active in REMP, but stays blocked until staff unblock it."),
    Remark.SAME_TOKEN: lazy("The token is empty, or an earlier row has the same."),
    Remark.NOT_PRESENT: lazy("It is not the address that anyone's paper or invoices go to now."),
    Remark.SECOND_ADDRESS: lazy(
        "A running or coming subscription goes there, but its reader has another address. "
        "They get one copy, and a move must be entered on its day."
    ),
    Remark.INCOMPLETE: lazy("A part of the address is missing."),
    Remark.NO_DATES: lazy("It has no start or no end."),
    Remark.ENDS_FIRST: lazy("It ends before it starts, so it gives nothing."),
    Remark.OTHER_KIND: lazy("The portal has no such kind, so it is “special”."),
    Remark.NO_SEATS: lazy("A parent subscription has no seats, and their number is not known."),
    Remark.NEW_LINK: lazy("A seat's code cannot be used, so it has a new link."),
    Remark.NO_CHILD: lazy("A taken seat has no subscription of its own, so it is open again."),
    Remark.SECOND_SEAT: lazy(
        "A member has a second seat. They keep its time, and it opens at the next renewal."
    ),
    Remark.OWN_DATES: lazy("A member's dates differ from the parent's, and are kept."),
    Remark.OUTLIVES_SEAT: lazy("A seat is canceled, but its member keeps the time."),
    Remark.OWN_FAMILY: lazy("A renewal cannot follow the term that names it, and starts a family."),
    Remark.BAD_AMOUNT: lazy("Its amount is below zero, or does not fit the site's currency."),
    Remark.OTHER_SYMBOL: lazy("Its variable symbol is taken or cannot be used, so it has another."),
    Remark.OTHER_STATUS: lazy("It has the nearest status that the portal has."),
    Remark.BALANCED: lazy(
        "Its items do not add up to its amount, so it has an item for the difference."
    ),
    Remark.OUTLIVES_REFUND: lazy("It is refunded, but what it gave runs on."),
    Remark.OWN_PAYMENT: lazy(
        "Its payment bought more, so it has a payment of its own, with the amount 0."
    ),
    Remark.UNPAID_EXTRA: lazy("Its payment bought more, and is not paid."),
    Remark.BY_CODE: lazy("Its recipient's address is not valid, so it has a code to hand over."),
    Remark.OVERDUE: lazy(
        "It is paid, but REMP has not delivered it. The worker will, unless staff cancel it first."
    ),
    Remark.NO_GIFT_LEFT: lazy(
        "It was sent, but has no subscription of its own, so it is canceled."
    ),
    Remark.STRIPE_CHARGES: lazy(
        "Stripe charges it by itself. Cancel it there when it should stop."
    ),
    Remark.OTHER_GATEWAY: lazy("Its card is not at Stripe. The customer must give one again."),
    Remark.NO_CARD: lazy("Its card or its customer at Stripe is not known."),
    Remark.CHARGE_PENDING: lazy("REMP is charging it now. Import again once that has ended."),
    Remark.NOTHING_TO_RENEW: lazy("No subscription was found for it to renew, or no price."),
    Remark.OTHER_PLAN: lazy("It would renew as a plan with another length, access or seats."),
    Remark.LONG_ENDED: lazy("Its subscription ended long ago, and REMP has not charged it since."),
    Remark.RENEWS_ALREADY: lazy("A card renews this here already."),
    Remark.NEVER_CHARGED: lazy("REMP would never charge it: it has a status, or no tries left."),
    Remark.SWITCHED_OFF: lazy("Its renewal was switched off here, and stays off."),
    Remark.STAYS_ON_TRIAL: lazy("It keeps its trial price here until you move it to another."),
    Remark.DONATION: lazy("Its recurring donation is part of its price here, with the same VAT."),
    Remark.OTHER_AMOUNT: lazy("The portal would charge another amount than REMP."),
    Remark.OTHER_DAY: lazy("The portal would charge on another day than REMP."),
    Remark.NO_CHARGE: lazy(
        "The portal would not charge it: another plan covers it, a notice ends it, "
        "or it ended too long ago."
    ),
    Remark.REVERSE_CHARGE: lazy("REMP bills it without VAT, but here the amount includes VAT."),
}
