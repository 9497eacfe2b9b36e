"""What every package needs: settings, the database, time, money, text and errors.

Nothing here knows of users, subscriptions or payments. Read `transactions` first, since every write
goes through it, and then `errors`.
"""
