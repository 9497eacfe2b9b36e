"""Gifts: subscriptions that a donor pays for and someone else, the recipient, gets later.

Read `models` first, then follow a gift's life: `details` (what the donor enters), `scheduling`
(its day), `card` (the PDF), `due` (the worker's job), `delivery`, and `follow_up` (bounces and
reminders). No subscription exists until it is delivered. Its payment belongs to `orders`.
"""
