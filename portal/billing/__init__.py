"""Moving money: charging cards and sending refunds through gateways such as Stripe.

Three packages sound alike. Each imports only from those listed before it:

- `payments` records how much is owed and whether it has been paid.
- `orders` knows what a payment buys: it prices it, delivers it and takes it back. It also decides
  when an automatic renewal is due.
- `billing` (this one) talks to the card service, and tells `orders` how a charge or a refund went.
  It sets no prices, and makes no invoices.

Read `gateway` first: it is the interface to a card service. Then read `cards`, which follows a card
payment from start to end. `gateways` lists the ways to pay that this site has, `charging` charges
saved cards, `refunding` returns money, and `catching_up` makes up for missed webhooks.

Unlike operations elsewhere, the functions that call a gateway open transactions of their own,
because a network call must run between two transactions and never inside one. So call them outside
`transaction()`.
"""
