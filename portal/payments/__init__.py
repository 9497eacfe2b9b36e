"""The record of money: payments, their items and statuses, and their documents.

Three packages sound alike. Each imports only from those listed before it:

- `payments` (this one) records how much is owed and whether it has been paid. It knows nothing of
  what the money buys, and calls no card service.
- `orders` knows what a payment buys. It works out the price, delivers the subscription, seats or
  gift once the payment is paid, and takes them back after a refund.
- `billing` moves the money. It talks to card services such as Stripe, and tells `orders` how a
  charge or a refund went.

Read `models` first, then `ledger` for statuses and `movements` for money that came and went. `vat`
and `billing_details` hold the tax arithmetic and the buyer. `bank`, `qr_codes` and `documents` make
what a payer sees: the details of a transfer, its QR code and the PDF. Invoices are in `books`.
"""
