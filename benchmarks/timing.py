"""Timing two pieces of work side by side, and printing the comparison."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def processor_seconds(work: Callable[[], object]) -> float:
    """For work in this process. Others on the machine disturb it less than they do the clock."""
    began = time.process_time()
    work()
    return time.process_time() - began


def interleaved(*measures: Callable[[], float], rounds: int) -> list[float]:
    """The median of each measure, taken in turn so that all see the same machine. A first round warms up."""
    taken = [[measure() for measure in measures] for _ in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*taken[1:], strict=True)]


def medians(*works: Callable[[], object], rounds: int) -> list[float]:
    """The median seconds of each piece of work."""
    return interleaved(*(lambda work=work: seconds(work) for work in works), rounds=rounds)  # type: ignore[misc]


def duration(value: float) -> str:
    scale, unit = (1, "s") if value >= 1 else (1e3, "ms") if value >= 1e-3 else (1e6, "µs")
    return f"{value * scale:.3g} {unit}"


@dataclass(frozen=True)
class Row:
    """Our time beside a peer's. The target is on our time over theirs, or on how many times faster we are."""

    work: str
    ours: float
    peer: str
    theirs: float
    at_most: float | None = None
    faster_by: float | None = None

    def __str__(self) -> str:
        if self.faster_by is not None:
            ratio, target = f"{self.theirs / self.ours:,.2f} times faster", f"at least {self.faster_by:,g}"
            met = self.theirs / self.ours >= self.faster_by
        else:
            ratio, target = f"{self.ours / self.theirs:.2f} of its time", f"at most {self.at_most}"
            met = self.at_most is None or self.ours / self.theirs <= self.at_most
        verdict = (
            "no target"
            if self.at_most is self.faster_by is None
            else f"{target}: {'met' if met else 'MISSED'}"
        )
        times = f"{self.work}: {duration(self.ours)}\n    beside {self.peer}: {duration(self.theirs)}"
        return f"{times}\n    {ratio} ({verdict})"
