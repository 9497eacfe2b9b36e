"""What pages say when links that were handed out go to other people, before it and after."""

from flask import flash

from portal.core.i18n import ngettext


def warning(count: int) -> str | None:
    """Return the sentence to show before so many such links are used, or None for none."""
    if not count:
        return None
    return ngettext(
        "This uses %(num)d link that may have been handed out already. Anyone else who has it can "
        "no longer join with it.",
        "This uses %(num)d links that may have been handed out already. Anyone else who has one "
        "can no longer join with it.",
        count,
    )


def report(count: int) -> None:
    """Say on the next page that so many such links were used."""
    if count:
        message = ngettext(
            "%(num)d link that may have been handed out went to someone else.",
            "%(num)d links that may have been handed out went to other people.",
            count,
        )
        flash(message, "wait")
