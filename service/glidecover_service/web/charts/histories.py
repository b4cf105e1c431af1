"""Charts of a history, of a market fitted to it, and of the cohorts who would have lived through it."""

from collections.abc import Mapping

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.history import History
from glidecover.assumptions.market import rate_integrals
from glidecover.errors import InputError
from glidecover_service.api.calibrations.schemas import CalibratedMarket
from glidecover_service.api.simulations.responses import Outcome
from glidecover_service.requests.mortality.summary import with_nulls
from glidecover_service.web.charts.advice import PENS, STRATEGIES
from glidecover_service.web.charts.chart import DOLLARS, Axis, Band, Level, Line, LineChart, Pen
from glidecover_service.web.charts.units import Unit

SERIES = {
    "bill_return": "Bills",
    "bond_return": "Bonds",
    "stock_return": "Stocks",
    "inflation": "Inflation",
    "short_yield": "Short yield",
    "long_yield": "Long yield",
    "indexed_yield": "Indexed yield",
}
_ASSET_PENS = {"stock_return": Pen.BLUE, "bond_return": Pen.ORANGE, "bill_return": Pen.GREY}
_RATE_PENS = {
    "inflation": Pen.BLUE,
    "long_yield": Pen.ORANGE,
    "short_yield": Pen.GREY,
    "indexed_yield": Pen.GREEN,
}
_YEAR = Axis("Year", Unit.YEAR, from_zero=False)
_REAL_RATE = Axis("Real short rate (% a year)", Unit.PERCENT)
# A hyperinflation would flatten every other year.
_HIGHEST_RATE = 1.0
_YEARS_AHEAD = 30
# A normal figure is within this many standard deviations of its mean 9 times in 10.
_NINE_IN_TEN = 1.645


def _years(history: History) -> list[float]:
    return list((1970 + history.starts.astype(np.int64) / 12).tolist())


def of_history(history: History) -> list[LineChart]:
    return [chart for chart in (_growth(history), _rates(history)) if chart is not None]


def _growth(history: History) -> LineChart | None:
    assets = [name for name in _ASSET_PENS if name in history.series]
    if not assets:
        return None
    is_real = "inflation" in history.series
    try:
        part, _ = history.complete((*assets, "inflation") if is_real else tuple(assets))
    except InputError:
        return None
    years = _years(part)
    years.append(years[-1] + 1 / part.periods_a_year)
    prices = 1 + part.inflation if is_real else 1
    lines = [
        Line(
            SERIES[name],
            years,
            [1.0, *np.cumprod((1 + part.series[name]) / prices).tolist()],
            _ASSET_PENS[name],
        )
        for name in assets
    ]
    terms = "after" if is_real else "before"
    note = f"From {part.label(0)} to {part.label(-1)}, the longest run with no gap."
    axis = Axis(f"Worth, {terms} inflation ($)", Unit.MONEY, logarithmic=True)
    return LineChart("What $1 became", _YEAR, axis, lines, note=note)


def _rates(history: History) -> LineChart | None:
    rates = history.series
    if "inflation" in rates:
        in_year = history.periods_a_year
        past_year = np.expm1(np.convolve(np.log1p(history.inflation), np.ones(in_year))[: len(history)])
        rates["inflation"] = np.where(np.arange(len(history)) < in_year - 1, np.nan, past_year)
    lines = [
        Line(SERIES[name], _years(history), with_nulls(np.minimum(rates[name], _HIGHEST_RATE)), pen)
        for name, pen in _RATE_PENS.items()
        if name in rates and not np.isnan(rates[name]).all()
    ]
    title = "Inflation and yields" if lines[1:] else "".join(line.label for line in lines)
    note = "A break in a line is a gap in the history."
    if any(_HIGHEST_RATE in line.y for line in lines):
        note += f" Rates above {_HIGHEST_RATE:.0%} are drawn at that."
    return LineChart(title, _YEAR, Axis("Rate (% a year)", Unit.PERCENT), lines, note=note) if lines else None


def of_calibration(history: History, real_rates: Floats, market: CalibratedMarket) -> list[LineChart]:
    level = Level("Long run", market.long_run_rate)
    ahead = np.linspace(0, _YEARS_AHEAD, 2 * _YEARS_AHEAD + 1)
    mean = market.long_run_rate + (market.short_rate - market.long_run_rate) * np.exp(
        -market.mean_reversion * ahead
    )
    variance = np.array([rate_integrals(2 * market.mean_reversion, float(term))[0] for term in ahead])
    margin = _NINE_IN_TEN * market.rate_volatility * np.sqrt(variance)
    future = LineChart(
        "The real rate in the fitted market",
        Axis("Years from now"),
        _REAL_RATE,
        [Line("Expected", ahead.tolist(), mean.tolist())],
        [Band("5th to 95th", ahead.tolist(), (mean - margin).tolist(), (mean + margin).tolist())],
        note="It takes the fitted figures as certain, so the true range is wider.",
    )
    if np.isnan(real_rates).all():
        return [future]
    past = Line("Real rate", _years(history), with_nulls(real_rates))
    return [LineChart("The real rate in the history", _YEAR, _REAL_RATE, [past], level=level), future]


def of_cohorts(outcomes: Mapping[str, Outcome], floor: float | None) -> list[LineChart]:
    """No chart where there are no cohorts."""
    lines = [
        Line(
            STRATEGIES[name],
            [each.start_year for each in cohorts],
            [each.balance for each in cohorts],
            PENS[name],
        )
        for name, outcome in outcomes.items()
        if (cohorts := outcome.cohorts)
    ]
    chart = LineChart(
        "Balance at retirement, by starting year",
        Axis("Starting year", Unit.YEAR, from_zero=False),
        DOLLARS.axis("Balance"),
        lines,
        level=Level("Floor", floor) if floor else None,
        note="Neighbouring years share most of their markets, so they are not separate tests.",
    )
    return [chart] if lines else []
