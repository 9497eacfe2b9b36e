"""Families: subscriptions that one customer owns and shares with other people.

The words, as docs/families.md uses them:

- A *parent subscription* is what the owner buys: a subscription whose type comes with seats.
- A *family* is one owner's run of parent subscriptions, for a household or a company alike.
- A *term* is one parent subscription of a family. Each renewal adds a term.
- A *seat* is one place in a term, with a code and an activation link. Customers read "place".
- A *child subscription* is what a seat gives to whoever activates it, who is then a *member*. It
  has the dates of the parent subscription.
- A *pass* is a seat that gives a fixed number of days from its activation instead. It is spent once
  used, and outlives its parent.

Whatever knows about seats belongs here. The package below, `subscriptions`, knows only who holds
which type and when. Code above starts, moves and stops subscriptions through `portal.grants`, which
calls this package so that the seats follow.

Read `models` first, then `activation`. The other files follow the order of the docs:

    Tables and errors     models, errors
    Opening seats         seat_plans (how many, on what rules), added_seats (more or fewer later)
    Links                 seats, handing_out
    Activation            activation
    Who sees what         permissions, queries, history
    Invitations           invitations, invitation_mail
    Removing and leaving  removals_and_swaps
    Renewal               renewal, carry_over, seat_chain, staying, reminders
    Moving and stopping   terms, rescheduling, locks
    Another owner         ownership
    Companies             managers, invitation_lists, join_links (see docs/companies.md)
"""
