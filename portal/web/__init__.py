"""The pages that customers and guests see. Each feature has a folder, with its templates.

A view parses the request, checks who is asking, calls one operation inside `transaction()`, and
shows the result. Read `families/seats.py` first for typical views, and `navigation.py` for the
`ask` and `done` that they end with.
"""

from flask import Flask
from werkzeug.utils import find_modules, import_string


def init_app(app: Flask) -> None:
    """Register the `blueprint` of every module in this package that has one."""
    for module in map(import_string, find_modules(__name__, recursive=True)):
        if hasattr(module, "blueprint"):
            app.register_blueprint(module.blueprint)
