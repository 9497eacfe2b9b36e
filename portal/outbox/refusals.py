"""Reading a mail server's refusal, to tell whether the recipient, message or sender is at fault.

The three-digit code does not say: 550 is both an unknown mailbox and Gmail's daily cap. Nor does
the refused SMTP command alone: Postfix reports a refused sender only once it has been given the
recipient.
"""

import re
from enum import Enum, auto

from portal.outbox.models import Fault


class Step(Enum):
    """The SMTP command that the server refused."""

    MAIL = auto()  # It names the sender.
    RCPT = auto()  # It names the recipient.
    DATA = auto()  # It hands over the message.


class Refused(Exception):
    """The mail server answered, and did not take this message."""

    def __init__(self, code: int, reply: bytes | str, step: Step = Step.RCPT) -> None:
        text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
        super().__init__(f"{code} {text}")
        self.is_final = code >= 500
        self.fault = _whose_fault(code, text, step)


_CLOSING, _TOO_BIG = 421, 552
_SIGN_IN_TROUBLE = (454, 530, 534, 535, 538)  # SES also throttles with 454.
_MAILBOX_TROUBLE = (450, 452, 501, 550, 551, 552, 553, 556)

# An enhanced status (RFC 3463) such as 5.1.1. The lists below leave out its first number.
_STATUS = re.compile(r"#?[45]\.(\d{1,3}\.\d{1,3})\b")
_BAD_ADDRESS = ("1.1", "1.2", "1.3", "1.4", "1.6", "1.10")
# Exchange refuses an unknown recipient with 4.1. 4.4 is a domain that mail cannot be routed to.
_BAD_MAILBOX = ("1.0", "2.0", "2.1", "2.2", "4.1", "4.4")
_BAD_MESSAGE = ("2.3", "3.4")  # Too big. All of 6.x is about the content as well.
_SAYS_NOTHING = (None, "0.0", "5.0")

_SENDER_WORDS = re.compile(
    r"\b(sender|sending|relay\w*|auth\w*|client host|your ip|not verified|(daily|hourly) \w+"
    r"|(black|block)list\w*|too many (messages|mails|emails)|rate limit\w*)\b",
    re.IGNORECASE,
)
# SES says "Transaction failed" of a message that it cannot parse.
_CONTENT_WORDS = re.compile(
    r"\b(spam|virus|content|attachment|transaction failed)\b", re.IGNORECASE
)


def _whose_fault(code: int, text: str, step: Step) -> Fault:
    """Return what a refusal objects to, judging by its codes, its words and the refused command.

    When in doubt, blame the sender: mail that waits is not lost, and nobody is misinformed.
    """
    status = found[1] if (found := _STATUS.match(text)) else None
    words = re.sub(r"\S+@\S+", "", text)  # An address such as relay@example.com is no hint.
    if code == _CLOSING or code in _SIGN_IN_TROUBLE:
        return Fault.SENDER
    if status in _BAD_MESSAGE or (status or "").startswith("6."):
        return Fault.MESSAGE
    if step is Step.MAIL:
        return Fault.MESSAGE if code == _TOO_BIG and "size" in words.lower() else Fault.SENDER
    if "sender" not in words.lower() and status in _BAD_ADDRESS:
        return Fault.RECIPIENT
    if _SENDER_WORDS.search(words):
        return Fault.SENDER
    if step is Step.RCPT:
        if status in _BAD_MAILBOX or (status in _SAYS_NOTHING and code in _MAILBOX_TROUBLE):
            return Fault.RECIPIENT
    elif code == _TOO_BIG or _CONTENT_WORDS.search(words):
        # After DATA, 2.2 is also how Exchange says that the sender's own mailbox is full.
        return Fault.SENDER if status == "2.2" else Fault.MESSAGE
    # A passing refusal that names no cause, such as greylisting, need not stop the other mail.
    return Fault.SENDER if code >= 500 else Fault.MESSAGE
