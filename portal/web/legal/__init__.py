"""The pages that consumer law asks for: giving notice, and withdrawing."""
