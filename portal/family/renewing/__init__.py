"""Continuing a family in its next term, with its members. Read `renewal` first."""
