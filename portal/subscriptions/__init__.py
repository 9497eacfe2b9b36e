"""Who holds which type from when to when. Knows nothing of seats or payments."""
