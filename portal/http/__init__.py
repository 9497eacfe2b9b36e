"""The request handling that `web/`, `admin/` and `api/` share.

This package has no pages of its own: those are in `web/` and `admin/`. It holds what applies to
every request (access checks, sign-ins, languages, security headers, error pages, static files) and
the form fields and template helpers that views are built from.

Read `audience.py` first for who may open a route, then `sessions.py`.
"""
