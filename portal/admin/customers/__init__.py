"""The staff's pages for customers, and for their subscriptions, gifts and cancellations."""
