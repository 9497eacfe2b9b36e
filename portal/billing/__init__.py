"""Taking and returning money through gateways.

Read `gateway` first: it is the interface. These functions open transactions of their own, because a
call to a gateway runs between two.
"""
