"""Confirming bank transfers from a statement, which `formats/` reads.

Read `importing` first. It decides what each entry means, records the money through
`orders.receipts`, and leaves what it cannot place `waiting` for staff.
"""
