"""The portal's Python interface: what an operator's own code can listen to."""

from blinker import Namespace

notification = Namespace().signal(
    "notification",
    doc="""Sent by the worker for each notification whose code is in PORTAL_MAIL_OFF.

    The sender is the code. The keyword arguments are `message_id`, `recipient`, `locale`,
    `variables`, `link` and `attachments`; later versions may add more. If a receiver raises, the
    notification is tried again later.
    """,
)
