"""What a customer may do with their personal data: take a copy, and have it erased.

`download` makes the copy, and `erasure` erases an account, with `mentions` to take its address out
of other people's records. Read `erasure.erase` first.

This is apart from `accounts` because personal data is spread over the tables of most packages. A
new column that holds any needs a place in both `download` and `erasure`.
"""
