"""Family Portal: subscriptions that are shared or given.

`app.py` builds the Flask application. Requests enter through `web/`, `admin/` and `api/`, which
call the business packages, such as `orders/` and `family/`. docs/architecture.md lists every
package and what it may import.
"""
