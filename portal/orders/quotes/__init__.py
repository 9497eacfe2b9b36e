"""Quotes: priced orders that a customer can accept until a day.

A quote is no payment and is in no books. Accepting it places its order, in advance or on invoice.
Read `models` first, then `quoting`. `renewal_quotes` offers a family that was sold on invoice its next
term, and `pdf` writes the document.
"""
