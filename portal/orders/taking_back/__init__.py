"""Taking back what an order gave: by a refund, an early end, a suspension or a correction."""
