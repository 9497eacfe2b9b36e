"""The background worker: the jobs that it runs, and the schedule that runs them.

Read `timetable` first: it lists every job and its interval. `worker` runs them. Like `web` and
`api`, this package is an entry point, so the business rules stay in the packages that it calls.

Work that is to happen later is always a row with a due time. APScheduler only wakes pollers, which
claim the rows that are due. So any number of workers, and any downtime, are harmless.
"""
