"""Signing in, and the pages on which customers look after their account and their data."""
