"""What money buys: pricing an order, placing it, and delivering it once it is paid.

Three packages sound alike. Each imports only from those listed before it:

- `payments` records how much is owed and whether it has been paid.
- `orders` (this one) knows what a payment buys: a subscription, a gift, an upgrade or more seats.
  Every `Payment` has exactly one `Order`. Nothing here calls a card service.
- `billing` moves the money through card services, and calls this package with the result.

Read `models` first. Then follow an order through its life:

1. `pricing` makes a `PricedOrder`. `plan_changes` lists the ways in which it can meet the buyer's plan,
   and `buyer_facts` adds what it would do, from the money that `paid_time` finds in that plan.
2. `placing` turns the quote into a `Payment` and an `Order`.
3. `settling` marks the payment as paid. `period_orders` delivers a period, and `seat_orders` seats.
4. `refunds` returns the money, and `undoing` puts the plan back.

`preview` says what an order from staff would do. `corrections` mends a buyer's mistakes. For
renewal by a saved card, start at `auto_renewal`.
"""
