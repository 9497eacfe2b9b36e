"""Notifications: each is a row, written with what caused it and sent afterwards."""
