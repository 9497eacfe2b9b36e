"""The shop, the checkout, and the pages of a payment and a quote. Read `checkout` first."""
