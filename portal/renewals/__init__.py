"""What a plan does next: it is announced and charged, gets a new price, or is cancelled.

Read `renewal_steps` first. It carries out `plans.renewal_schedule`. Switching a renewal on and off
is in `orders.auto_renewal`, because orders do that too.
"""
