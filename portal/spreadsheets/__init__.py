"""Reads lists of people from the files that users have, and writes tables that open in Excel.

This package knows nothing of families or requests. `family/invitation_lists.py` decides whom to
invite from a list, and `web/lists.py` has the pages. Read `people.py` first: its `examine` goes
through these steps.

- `tables` turns bytes into rows, with `file_kinds`, `xlsx`, `ods`, `code_pages`, and `delimited` or
  `vcards` for text.
- `columns` finds the header and the columns of addresses and names, with `headers`.
- `addresses` picks the addresses out of each cell.

Writing is separate, in `export.py` and `xlsx_writing.py`.
"""
