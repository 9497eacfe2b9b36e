"""What an order costs, and what it would do. Read `pricing` first."""
