"""Continuing a family in its next term, with its members. Read `renewal` first.

`carry_over` says who comes along, and `staying` lets the owner choose others afterwards.
"""
