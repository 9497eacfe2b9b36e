"""Darkening the operator's brand colour until text in it is readable."""

# The highest luminance that still has a contrast of 4.5 on the pages' darkest background.
_LIGHTEST = 0.14


def channels(colour: str) -> tuple[int, int, int]:
    """Return the red, green and blue values of a colour such as #9a3324."""
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return red, green, blue


def readable(colour: str) -> str:
    """Return the colour, darkened as far as links and buttons need for contrast."""
    values = list(channels(colour))
    while _luminance(values) > _LIGHTEST:
        values = [value * 49 // 50 for value in values]
    return f"#{bytes(values).hex()}"


def _luminance(values: list[int]) -> float:
    """Return the relative luminance of red, green and blue values, as WCAG defines it."""
    linear = [v / 3294.6 if v <= 10 else ((v / 255 + 0.055) / 1.055) ** 2.4 for v in values]
    return float(0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2])
