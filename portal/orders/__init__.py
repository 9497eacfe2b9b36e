"""What money buys. Every `Payment` has exactly one `Order`.

Read `models` first. Then follow an order: `prices/` prices it, `placing` records it, and `settling`
marks it as paid, or `on_invoice` sells it before that. `period_orders` and `seat_orders` deliver
the two kinds, and `taking_back/` undoes them.
"""
