from enum import StrEnum


class Extension(StrEnum):
    """How a subscription with no chosen start finds one."""

    START_NOW = "start_now"
    ACTUAL = "extend_actual"
    SAME_ACTUAL = "extend_same_actual"
    LAST_SUBSCRIPTION = "extend_last_subscription"
    SAME_TYPE = "extend_same_type"
    SAME_CONTENT_ACCESS = "extend_same_content_access"
    FAMILY = "extend_family"
    COVERED = "extend_covered_access"
