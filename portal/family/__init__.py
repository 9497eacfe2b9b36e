"""Families: subscriptions that one customer owns and shares with other people.

Whatever knows about seats belongs here, in the words of docs/glossary.md. Read `models` first, then
`activation`. Code above starts, moves and stops subscriptions through `portal.grants`, which calls
this package so that the seats follow.
"""
