"""Confirming bank transfers from a statement, which `formats/` reads.

Read `matching` first. It decides what each entry means, records the money through
`orders.receipts`, and leaves what it cannot place `waiting` for staff.
"""
