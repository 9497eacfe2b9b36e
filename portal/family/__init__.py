"""Families, their terms and their seats."""
