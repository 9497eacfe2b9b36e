"""Taking over the cards that REMP charges. Read `cards` first."""
