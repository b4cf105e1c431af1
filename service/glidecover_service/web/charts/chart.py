"""What a chart shows, as plain data, and the same in words for a reader who cannot see it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from glidecover_service.web.charts.units import Unit

Values = Sequence[float | None]


class Pen(Enum):
    """Okabe and Ito's colours. Each has its own dashes and marker too, which survive a grey print."""

    BLUE = ("#0067a5", "solid", "o")
    ORANGE = ("#d55e00", (0, (4, 2)), "s")
    GREY = ("#4a5560", (0, (1, 1.4)), "D")
    GREEN = ("#009e73", (0, (5, 1.5, 1, 1.5)), "^")

    def __init__(self, colour: str, dashes: object, marker: str) -> None:
        self.colour, self.dashes, self.marker = colour, dashes, marker


@dataclass(frozen=True)
class Axis:
    label: str  # with its unit
    unit: Unit = Unit.NUMBER
    from_zero: bool = True
    logarithmic: bool = False


AGE = Axis("Age (years)", from_zero=False)


@dataclass(frozen=True)
class Money:
    """What a set of charts measures amounts in."""

    name: str
    unit: Unit

    def axis(self, quantity: str, yearly: bool = False) -> Axis:
        return Axis(f"{quantity} ({self.name}{' a year' if yearly else ''})", self.unit)


DOLLARS = Money("today’s $", Unit.MONEY)


@dataclass(frozen=True)
class Line:
    label: str
    x: Sequence[float]
    y: Values  # None leaves a gap
    pen: Pen = Pen.BLUE


@dataclass(frozen=True)
class Band:
    """The area between two lines. Bands that overlap darken."""

    label: str
    x: Sequence[float]
    low: Sequence[float]
    high: Sequence[float]


@dataclass(frozen=True)
class Layer:
    """One part of a total, drawn as a bar for each `x`, on top of the layers before it."""

    label: str
    x: Sequence[float]  # evenly spaced, but for the first
    y: Sequence[float]
    pen: Pen


@dataclass(frozen=True)
class Point:
    label: str
    x: float
    y: float
    pen: Pen


@dataclass(frozen=True)
class Level:
    """A value to measure the rest against, such as the goal."""

    label: str
    value: float


@dataclass(frozen=True)
class LineChart:
    title: str
    x: Axis
    y: Axis
    lines: Sequence[Line]
    bands: Sequence[Band] = ()  # widest first
    points: Sequence[Point] = ()
    level: Level | None = None
    note: str = ""
    layers: Sequence[Layer] = ()

    def in_words(self) -> str:
        x, y = self.x.unit.write, self.y.unit.write
        parts = [f"{self.title}. {self.y.label} against {self.x.label}"]
        series: list[Layer | Line] = [*self.layers, *self.lines]
        for line in series:
            known = [(at, value) for at, value in zip(line.x, line.y, strict=True) if value is not None]
            if known:
                turns = (min(known, key=lambda pair: pair[1]), max(known, key=lambda pair: pair[1]))
                shown = sorted({known[0], known[len(known) // 2], known[-1], *turns})
                parts.append(f"{line.label}: " + ", ".join(f"{y(value)} at {x(at)}" for at, value in shown))
        parts += [f"{b.label}: {y(b.low[-1])} to {y(b.high[-1])} at {x(b.x[-1])}" for b in self.bands]
        parts += [f"{point.label}: {y(point.y)} at {x(point.x)}" for point in self.points]
        parts += [f"{self.level.label}: {y(self.level.value)}"] if self.level else []
        return ". ".join(parts) + "."


@dataclass(frozen=True)
class Spread:
    label: str
    percentiles: tuple[float, float, float, float, float]  # the 5th, 25th, 50th, 75th and 95th
    pen: Pen


@dataclass(frozen=True)
class SpreadChart:
    """Distributions, one under another."""

    title: str
    x: Axis
    spreads: Sequence[Spread]
    level: Level
    note: str = ""

    def in_words(self) -> str:
        write = self.x.unit.write
        parts = [f"{self.title}. {self.x.label} at the 5th, 25th, 50th, 75th and 95th percentiles"]
        parts += [f"{each.label}: {', '.join(map(write, each.percentiles))}" for each in self.spreads]
        return ". ".join([*parts, f"{self.level.label}: {write(self.level.value)}."])


@dataclass(frozen=True)
class SurfaceChart:
    """`heights[i][j]` stands over `y_values[i]` and `x_values[j]`."""

    title: str
    x: Axis
    y: Axis
    z: Axis
    x_values: Sequence[float]
    y_values: Sequence[float]
    heights: Sequence[Values]


Chart = LineChart | SpreadChart
