"""Paid subscriptions that wait for someone else."""
