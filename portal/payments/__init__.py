"""The record of money: what is owed, what came and went, and the documents that ask for it.

It knows nothing of what the money buys. Read `models` first, then `ledger` for statuses and
`movements` for money that came and went. Invoices are in `books`.
"""
