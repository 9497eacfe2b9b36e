"""Work that happens later. APScheduler only wakes pollers, which claim due rows.

So any number of workers, and any downtime, are harmless.
"""
