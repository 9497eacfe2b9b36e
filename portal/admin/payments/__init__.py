"""The staff's pages for money: payments, quotes, unpaid invoices, the bank and the reports."""
