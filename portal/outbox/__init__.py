"""Outgoing mail and webhooks.

Each mail or webhook call is a row, written in the same transaction as what caused it. The worker
sends it afterwards, so nothing goes out for a change that was rolled back. Other packages decide
what to say and when, `jobs` runs the sending, and this package does the rest.

Read `queue` first: `queue.notify` queues a mail, and `events.emit` a webhook call.

- Mail is sent by `sending`, which builds it with `rendering` and hands it over with `smtp`.
- Webhook calls are sent by `webhooks`, with `posting` for the HTTP request.
- `attempts` holds the claiming and retrying that the two share.
"""
