"""The catalog: subscription types, their prices, the access that they give, and their seats.

Read `models` first. `lookup` reads the catalog. A change is validated by `spec` and saved by
`editing`, whether it comes from the admin or from a TOML file (`files`). See docs/catalog.md.

The catalog says what can be held and bought, and knows no customers. Who holds a type is in
`subscriptions`, and the seats that were sold are in `family`.
"""
