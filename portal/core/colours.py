"""Keeping an operator's colour readable."""

_LIGHTEST = 0.14  # The luminance that still has a contrast of 4.5 on the pages' darkest paper.


def channels(colour: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return red, green, blue


def readable(colour: str) -> str:
    """The colour, darkened as far as links and buttons need."""
    values = list(channels(colour))
    while _luminance(values) > _LIGHTEST:
        values = [value * 49 // 50 for value in values]
    return f"#{bytes(values).hex()}"


def _luminance(values: list[int]) -> float:
    linear = [v / 3294.6 if v <= 10 else ((v / 255 + 0.055) / 1.055) ** 2.4 for v in values]
    return float(0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2])
