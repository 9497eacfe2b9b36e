"""Quotes: priced orders that a customer can accept until a day.

A quote is no payment and is in no books. Accepting it places its order, in advance or on invoice.
Read `models` first, then `quoting`.
"""
