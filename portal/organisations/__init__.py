"""What a company or a campus has beyond a household: more ways into its seats, and their usage.

There is no second kind of membership. Every way in ends in `admitting.give_seat`, and every way out
in `family.removals_and_swaps`. Read `models.py` first, and docs/organisations.md for the rules.

- Staff vouch for domains and networks: `licences` and `networks`.
- People come by their address (`domain_places`), by their company's account (`company_sign_in`,
  over `provider`), or because its directory lists them (`directory/`).
- `read_counter` hears from the paywall's call who reads, and `usage` reports it.
"""
