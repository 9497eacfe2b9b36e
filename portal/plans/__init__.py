"""Plans: what a customer has from period to period, and the rules for its time and its renewal.

- A *period* is one `Subscription` row. A plan's periods follow each other, and never overlap.
- The *holder* is the customer whose plan it is.
- A seat, or a gift without seats, gives access and is no plan. Such time *covers* a plan that would
  give no more, and that plan's renewal waits for it.

Read `models` first. The rules are two functions without a database or a clock: `dates_and_credit.work_out`
says what an order does to a plan, and `renewal_schedule.next_step` what its renewal does now. `holding`
keeps the rows in order. `portal.orders` gathers the facts for the rules, and carries them out.
"""
