from dataclasses import dataclass
from time import perf_counter


@dataclass
class Figure:
    """A measurement, and the bound on its ratio to the floor, or on itself if it has no floor."""

    work: str
    value: float
    floor: float | None
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    def __str__(self):
        judged = self.value / self.floor if self.floor else self.value
        if self.at_least is None:
            target, is_met = f"<= {self.at_most}", judged <= self.at_most
        else:
            target, is_met = f">= {self.at_least}", judged >= self.at_least
        against = f"floor {self.floor:9.1f}  ratio {judged:5.2f}" if self.floor else ""
        verdict = "met" if is_met else "MISSED"
        return f"  {self.work:52}{self.value:9.1f} {self.unit:3} {against:29} {target:8} {verdict}"


def milliseconds(work):
    started = perf_counter()
    work()
    return (perf_counter() - started) * 1000
