"""The names of the extension methods, which decide when a new subscription starts.

`subscriptions.extension` implements them, and docs/catalog.md describes each. The names are here
because the settings and the column types need them too.
"""

from enum import StrEnum


class Extension(StrEnum):
    """Which of a user's subscriptions a new one waits for, when it has no chosen start."""

    START_NOW = "start_now"
    ACTUAL = "extend_actual"
    SAME_ACTUAL = "extend_same_actual"
    LAST_SUBSCRIPTION = "extend_last_subscription"
    SAME_TYPE = "extend_same_type"
    SAME_CONTENT_ACCESS = "extend_same_content_access"
    FAMILY = "extend_family"
    COVERED = "extend_covered_access"
    UNBROKEN = "extend_unbroken_access"
