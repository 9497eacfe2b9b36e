"""The pages that customers and guests see: the shop, accounts, families, seats and gifts.

A view parses the request, checks who is asking, calls one operation from a business package inside
`transaction()`, and shows the result. Staff's pages are in `admin/`. What the pages share with the
admin and the API, such as sign-ins and form fields, is in `http/`.

Read `seats.py` first for typical views, and `navigation.py` for the `ask` and `done` that they end
with. `checkout.py` and `paying_form.py` are the checkout. Pages say "place" for a seat.
"""

from flask import Flask
from werkzeug.utils import find_modules, import_string


def init_app(app: Flask) -> None:
    """Register the `blueprint` of every module in this package that has one."""
    for module in map(import_string, find_modules(__name__, recursive=True)):
        if hasattr(module, "blueprint"):
            app.register_blueprint(module.blueprint)
