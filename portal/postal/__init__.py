"""Postal addresses, for access that is delivered on paper.

An address belongs to the account and not to a subscription, so it outlasts every renewal.
`addresses.py` keeps it, and `delivery_list.py` says who gets the paper on a given day.
"""
