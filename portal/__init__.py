"""Family Portal: subscriptions that are shared or given."""
