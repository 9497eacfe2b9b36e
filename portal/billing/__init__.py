"""Taking and returning money through gateways.

These functions open transactions of their own, because a call to a gateway runs between two.
"""
