"""The customer zone, and what a customer does there with a plan and its card."""
