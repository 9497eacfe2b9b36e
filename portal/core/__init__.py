"""What every package needs: settings, the database, time, money, text and errors.

Nothing here knows of users, subscriptions or payments, and nothing here imports another package of
the portal. Read `transactions` first, since every write goes through it, and then `errors`.

- Database: `db`, `columns`, `transactions`, `sql`, `schema`, `backup`.
- Configuration: `settings`, `home`, `paths`.
- Values: `clock`, `length`, `extension`, `money`, `text`, `urls`.
- Input: `fields`, `validation`, `decoding`, `typos`.
- Output: `i18n`, `formats`, `files`, `pdf`, `fonts`, `colours`.
"""
