"""Charging cards and sending refunds through gateways such as Stripe.

Read `gateway` first: it is the interface to a card service. `cards` then follows a card payment
from start to end. Call this package outside `transaction()`: it opens its own, because a network
call must run between two transactions and never inside one.
"""
