"""Charts of a retiree's total income by age, under the advice and under the default."""

from glidecover_service.api.incomes.lifetime import IncomeRangeByAge
from glidecover_service.web.charts.chart import AGE, DOLLARS, Band, Line, LineChart, Pen

# Later ages would take a third of the width for years that almost nobody sees.
_LEAST_CHANCE_DRAWN = 0.02


def years_shown(by_age: IncomeRangeByAge) -> int:
    """How many years, from the first, have a chance of being lived that is worth showing."""
    return sum(chance >= _LEAST_CHANCE_DRAWN for chance in by_age.chance_alive)


def against_default(advised: IncomeRangeByAge, default: IncomeRangeByAge) -> list[LineChart]:
    count, axis = years_shown(advised), DOLLARS.axis("Income", yearly=True)
    ages = advised.age[:count]

    def lines(percentile: str) -> list[Line]:
        both = ("This advice", advised, Pen.BLUE), ("Default", default, Pen.ORANGE)
        return [Line(label, ages, getattr(by_age, percentile)[:count], pen) for label, by_age, pen in both]

    band = Band("This advice, in 9 markets of 10", ages, advised.p5[:count], advised.p95[:count])
    return [
        LineChart("Total income by age, in middling markets", AGE, axis, lines("p50"), [band]),
        LineChart("The same in poor markets", AGE, axis, lines("p5"), note="At each age, 1 in 20 do worse."),
    ]
