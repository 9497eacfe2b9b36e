"""The pages on which gifts are followed, changed and redeemed. They are ordered in the shop."""
