"""Keeping a family's seats in step with its company's directory. No account is ever changed.

A call comes in with its family's token (`connection`). `scim` speaks the protocol, and hands each
change to `colleagues`. That frees a leaver's seats, and puts a newcomer in the `queue` for one.
"""
