"""Confirming bank transfers from a statement.

`bank_files` reads the file. This package decides what each entry means, records the money through
`orders.receipts`, and keeps what it cannot place for staff. Read `importing` first. `symbols` finds
an entry's payment, `duplicates` knows money that was imported before, `reversals` knows a debit
that undoes a credit, `allocating` gives money to payments and takes it back, and `waiting` lists
the rest for staff.
"""
