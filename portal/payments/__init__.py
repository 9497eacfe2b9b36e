"""Money and its statuses. Knows nothing of what the money buys."""
