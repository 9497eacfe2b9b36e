"""The pages of a family for its owner, and those on which a person takes a seat."""
