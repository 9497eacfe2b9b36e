"""The customers' pages."""

from flask import Flask
from werkzeug.utils import find_modules, import_string


def init_app(app: Flask) -> None:
    for module in map(import_string, find_modules(__name__)):
        if hasattr(module, "blueprint"):
            app.register_blueprint(module.blueprint)
