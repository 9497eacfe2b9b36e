"""Subscriptions: which user holds which type, from when to when.

Read `models` first. `extension` picks the start of a new subscription, `periods` reads and stops
subscriptions, and `access` answers the paywall.

This package knows nothing of seats or payments. The types themselves are in `catalog`, seats in
`family`, and money in `payments`. To start or change a subscription, call `portal.grants`, which
makes the seats follow.
"""
