"""What staff do to whole accounts, and what they see of the whole site.

The files named `dashboard_` feed the admin's start page, and those named `checks` are what
`portal check` runs. Read `checks` first: it also shows how the tables fit together.
"""
