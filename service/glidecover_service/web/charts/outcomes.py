"""Charts of a simulation or a comparison."""

from collections.abc import Mapping

from glidecover_service.api.simulations.responses import ComparisonResult, Fan, Outcome, SimulatedAges
from glidecover_service.web.charts.advice import PENS, STRATEGIES
from glidecover_service.web.charts.chart import (
    AGE,
    DOLLARS,
    Axis,
    Band,
    Level,
    Line,
    LineChart,
    Spread,
    SpreadChart,
)
from glidecover_service.web.charts.studies import ASSET_PENS, NAMES
from glidecover_service.web.charts.units import Unit

# A plan may also have disability cover, which is not drawn.
_OF_LIFE_COVER = {"cover": "Life cover", "premium": "Premium for life cover"}


def payouts(outcomes: Mapping[str, Outcome], goal: float) -> SpreadChart:
    spreads = [
        Spread(STRATEGIES[name], (p.p5, p.p25, p.p50, p.p75, p.p95), PENS[name])
        for name, outcome in outcomes.items()
        for p in [outcome.payout]
    ]
    note = "Whiskers run from the 5th to the 95th percentile, and the bar holds the middle half."
    return SpreadChart("Range of payouts", DOLLARS.axis("Payout"), spreads, Level("Goal", goal), note)


def by_age(ages: SimulatedAges, keeps_rules: bool) -> list[LineChart]:
    return [
        fan(ages, "balance"),
        allocation(ages, as_shares=keeps_rules),
        fan(ages, "cover"),
        fan(ages, "premium"),
    ]


def fan(ages: SimulatedAges, figure: str) -> LineChart:
    of: Fan = getattr(ages, figure)
    return LineChart(
        f"{_OF_LIFE_COVER.get(figure, NAMES[figure])} by age",
        AGE,
        DOLLARS.axis(NAMES[figure], yearly=figure == "premium"),
        [Line("Median", ages.age, of.p50)],
        [Band("5th to 95th", ages.age, of.p5, of.p95), Band("25th to 75th", ages.age, of.p25, of.p75)],
        note="Percentiles, for a member who is alive at that age.",
    )


def allocation(ages: SimulatedAges, as_shares: bool) -> LineChart:
    """Mean holdings. Shares suit only a strategy that never borrows, whose holdings stay within the balance."""
    balance, bond, stock = ages.balance.mean, ages.bond.mean, ages.stock.mean
    cash = [whole - first - second for whole, first, second in zip(balance, bond, stock, strict=True)]
    lines = []
    for asset, amounts in {"stock": stock, "bond": bond, "cash": cash}.items():
        shares = [
            round(part / whole, 6) if whole > 0 else None
            for part, whole in zip(amounts, balance, strict=True)
        ]
        lines.append(Line(NAMES[asset], ages.age, shares if as_shares else amounts, ASSET_PENS[asset]))
    axis = Axis("Holding (% of balance)", Unit.PERCENT) if as_shares else DOLLARS.axis("Holding")
    note = "Averages over all paths. What one member holds depends on how markets turn out."
    return LineChart("Allocation by age", AGE, axis, lines, note=note)


def against_glide_path(result: ComparisonResult) -> list[LineChart]:
    def both(title: str, quantity: str, figure: str, statistic: str, note: str) -> LineChart:
        lines = [
            Line(STRATEGIES[name], ages.age, getattr(getattr(ages, figure), statistic), PENS[name])
            for name, ages in (
                ("constrained", result.constrained.by_age),
                ("glide_path", result.glide_path.by_age),
            )
        ]
        return LineChart(title, AGE, DOLLARS.axis(quantity), lines, note=note)

    return [
        both(
            "The lower tail by age", "Balance", "balance", "p5", "The 5th percentile: 1 path in 20 is lower."
        ),
        both(
            "Median balance by age",
            "Balance",
            "balance",
            "p50",
            "Half of the paths are higher, and half lower.",
        ),
        both(
            "Median death benefit by age",
            "Death benefit",
            "death_benefit",
            "p50",
            "The balance plus the cover.",
        ),
    ]
