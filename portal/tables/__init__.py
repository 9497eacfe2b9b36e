"""Reading the tables that people upload, and writing those that they download.

Read `tables` first: it turns any file into the `Rows` of `cells`, and never unpacks or decodes one
whole. `sheets` parts them at the header. `lists/` then finds people in them, and
`portal.bank.formats` transfers. `export` writes.
"""
