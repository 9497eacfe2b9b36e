"""What a customer may do with their personal data: take a copy, and have it erased."""
