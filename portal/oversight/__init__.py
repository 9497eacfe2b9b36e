"""Views of the whole site, for staff and operators. Nothing here changes a customer's data.

- `checks` verifies the data's invariants, for `portal check`. Read it first: it also shows how the
  tables fit together.
- `audit` logs who changed what.
- `figures` and `attention` give the dashboard its numbers and its warnings.
- `worker_status` knows whether the worker is alive.

The pages that show all this are in `admin`.
"""
