"""What staff do to whole accounts, and the checklist of a new site.

Each of these jobs reaches across accounts, families and payments, which is why they stand above
those packages. `admin/` has their pages. Read `blocking` first, since it is the shortest.
"""
