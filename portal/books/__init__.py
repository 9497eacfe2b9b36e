"""The books: what was sold at which VAT rate, the invoices that say so, and reports over both.

`payments` records that money moved. This package records what part of it is revenue, which money
that came twice is not. `orders` calls `sales` whenever something is sold or its price is given
back, and `sales` has `invoices` issue the matching document. Read `models` first, then `sales`.

`numbering` gives invoices their numbers, `pdf` and `ubl` write them as files, `peppol` says
which can go through that network, and `deferrals` spreads each sale over the days that it pays for.
`reports`, `balances` and `journal` read it all back for an accountant.
"""
