"""Checking and cleaning what people type or upload."""
