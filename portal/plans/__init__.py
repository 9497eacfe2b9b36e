"""Plans: what a customer has from period to period, and the rules for its time and its renewal.

Read `models` first. The rules need no database and no clock: `dates_and_credit.work_out` says what
an order does to a plan, and `renewal_schedule.next_step` what its renewal does now. `portal.orders`
gathers their facts and carries them out, and `holding` keeps the rows in order. A seat or a gift
*covers* a plan that would give no more, and that plan's renewal waits for it.
"""
