"""Reads lists of people from the files that users have, and writes tables that open in Excel.

This package knows nothing of families or requests. `family/inviting/invitation_lists.py` decides whom to
invite from a list, and `web/families/lists.py` has the pages. Read `people.py` first: its `examine` goes
through these steps.

- `tables` turns bytes into the `Rows` of `cells`. `file_kinds` tells the format. A workbook is
  read by `xlsx` or `ods`, and text by `text_files`, `code_pages`, and `delimited` or `vcards`.
- `columns` finds the header and the columns of addresses and names, with `headings`.
- `addresses` picks the addresses out of each cell.

No file is ever unpacked or decoded whole. `limits`, `zips`, `xml_stream` and `text_files` bound the
memory that one takes, for `bank_files` too.

Writing is separate, in `export.py` and `xlsx_writing.py`.
"""
