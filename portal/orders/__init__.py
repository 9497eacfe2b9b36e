"""What money buys: pricing an order, placing it, and delivering it once it is paid.

Three packages sound alike. Each imports only from those listed before it:

- `payments` records how much is owed and whether it has been paid.
- `orders` (this one) knows what a payment buys: a subscription, a gift, an upgrade or more seats.
  Every `Payment` has exactly one `Order`. Nothing here calls a card service.
- `billing` moves the money through card services, and calls this package with the result.

Read `models` first. Then follow an order through its life:

1. `pricing` makes a `Quote`. `upgrades` and `additions` quote changes to a running subscription,
   from what `valuation` says that it cost.
2. `placing` turns the quote into a `Payment` and an `Order`.
3. `settling` marks the payment as paid, and delivers the order.
4. `refunds` takes it back when the money is returned.

`plan_changes` and `forecast` say what an order would do to what the customer already has.
`corrections` mends a buyer's mistakes. For renewal by a saved card, start at `auto_renewal`.
"""
