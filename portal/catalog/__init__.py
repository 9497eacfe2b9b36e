"""What can be held and bought: subscription types, their prices and family types."""
