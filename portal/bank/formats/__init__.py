"""Turns the bytes of a bank statement into entries. It knows nothing of payments or the database.

Start with `reading.read`, which returns the `Statement` and `Entry` of `entries`.

- `portal.tables` unpacks, decodes and splits the file, and `limits` bounds the work.
- `camt` (with `camt_xml`), `mt940` and `gpc` each read one format.
- `table` reads CSV and workbooks. `sheets` finds the header, `headings` and `recognition` say what
  the columns hold, and `days`, `amounts` and `labels` read the cells. Where that is not enough, a
  person chooses one of the `layouts`.
- `fields` and `account_numbers` clean what all the formats have in common.
"""
