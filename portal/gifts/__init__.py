"""Gifts: subscriptions that a donor pays for and someone else, the recipient, gets later.

A gift is either delivered to an address at a chosen time, or handed over in person as a card with a
code to redeem. No subscription exists until then. See docs/gifts.md.

Read `models` first, then follow a gift's life: `details` (what the donor enters), `scheduling`
(until it is due), `card` (the PDF), `delivery`, and `follow_up` (bounces and reminders).

Pricing and settling a gift's payment belong to `orders`, which calls this package. The subscription
itself is made by `portal.grants`.
"""
