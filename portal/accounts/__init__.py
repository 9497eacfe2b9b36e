"""Users, their passwords and tokens, and the throttles that guard them."""
