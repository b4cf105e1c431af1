"""What to know before using a calibration: the figures that the data cannot settle, and where the model misfits."""

import math
import statistics
from collections.abc import Iterator, Mapping

import numpy as np

from glidecover.assumptions.calibration.estimates import FEWEST_PERIODS, LEAST_PERSISTENCE, Estimate
from glidecover.assumptions.calibration.sample import Sample, known_together
from glidecover.assumptions.history import History, runs
from glidecover.assumptions.market import Market
from glidecover.kinds import RATE
from glidecover.notices import Notice, NoticeKind
from glidecover.wording import Values

_IN_PER_CENT = {"short_rate", "long_run_rate", "rate_volatility", "stock_volatility"}
# What each figure is measured from.
_NEEDS = {
    "short_rate": "bills and inflation",
    "long_run_rate": "bills and inflation",
    "mean_reversion": "a real rate that varies, from bills and inflation",
    "rate_volatility": "a real rate that varies, from bills and inflation",
    "stock_volatility": "stock returns that vary",
    "stock_risk_price": "stock returns that vary",
    "rate_risk_price": "bond returns that vary",
    "stock_bond_correlation": "stock and bond returns that vary",
}
# A figure is called uncertain where two standard errors pass an amount plus a share of the figure itself.
_TOLERATED = {
    "short_rate": (0.01, 0.0),
    "long_run_rate": (0.01, 0.0),
    "mean_reversion": (0.0, 0.5),
    "rate_volatility": (0.0, 0.25),
    "stock_volatility": (0.0, 0.25),
    "stock_bond_correlation": (0.25, 0.0),
    "rate_risk_price": (0.1, 0.0),
    "stock_risk_price": (0.1, 0.0),
}
# The model's bond is said to differ from the history's once one is this many times as volatile as the other.
_BOND_RATIO = 1.25
# Averaging prices over a period gives returns an autocorrelation of 0.25. True monthly returns have up to 0.1.
_SMOOTHED = 0.17


def _figures(template: str, values: Values) -> str:
    """Puts the field's name for FIELD, and its way of writing a figure for STYLE."""
    style = ".2%" if values["field"] in _IN_PER_CENT else ".3g"
    return template.replace("FIELD", f"{{@market.{values['field']}}}").replace("STYLE", style)


def _about_a_field(code: str, template: str) -> NoticeKind:
    return NoticeKind(code, lambda values: _figures(template, values))


_NO_DATA = _about_a_field(
    "calibration_no_data",
    f"FIELD is not from this history: it needs at least {FEWEST_PERIODS} periods of {{needs}}. The default, "
    "{used:STYLE}, is used. Set a figure of your own, or add the series.",
)
_NOT_ALLOWED = _about_a_field(
    "calibration_out_of_range",
    "FIELD comes out at {found:STYLE}, which the model does not allow. The default, {used:STYLE}, is used. Check "
    "how the history was read, leave out any extreme years, or set a figure of your own.",
)
_UNCERTAIN = _about_a_field(
    "calibration_uncertain",
    "The history cannot settle FIELD. It gives {used:STYLE}, give or take {margin:STYLE} (two standard errors). "
    "Try the advice across that range, or set a figure of your own.",
)
_NO_ERROR = _about_a_field(
    "calibration_no_standard_error",
    "The history cannot settle FIELD. It gives {used:STYLE}, but not even a standard error for it. Use a longer "
    "history, or set a figure of your own.",
)
_NO_REVERSION = NoticeKind(
    "calibration_no_reversion",
    "The real rate in this history shows no return to a mean, so {@market.mean_reversion} is 0. The rate then "
    "wanders without limit, which makes long horizons very uncertain. Use a longer history, or set a figure of "
    "your own.",
)
_NO_MEMORY = NoticeKind(
    "calibration_no_memory",
    "The real rate in this history keeps almost nothing from one period to the next, so {@market.mean_reversion} "
    "is at least the {used:.3g} that is used, and may be far more. Such a rate is mostly noise in inflation.",
)
_BOND_TERM = NoticeKind(
    "calibration_bond_maturity_assumed",
    "Returns do not show a bond's term, so {@market.bond_maturity} is the default of {used:g} years. Set it if "
    "your bonds are shorter or longer.",
)
_BOND_DIFFERS = NoticeKind(
    "calibration_bond_differs",
    "Bonds in this history had a volatility of {history:.1%} a year, and the fitted market's bond has "
    "{model:.1%}. The model's bond is indexed, and moves only with the real short rate, while ordinary bonds also "
    "move with inflation. Its Sharpe ratio is kept, but not its risk. Test the advice on the history itself.",
)
_LAST_RATE = NoticeKind(
    "calibration_short_rate_dated",
    "{@market.short_rate} is {rate:.2%}, the real rate of {period}, which is the last that the history gives. For "
    "today's, give an indexed bond's yield or set a figure of your own.",
)
_NOMINAL = NoticeKind(
    "calibration_nominal",
    "No inflation was taken off the rates. Unless the history is in real terms already, set "
    "{@market.inflation} before using this market, or the advice will overstate what savings can buy.",
)
_NO_BILLS = NoticeKind(
    "calibration_no_bills",
    "The history has no bills, so the premiums are real returns less {@market.long_run_rate}, {used:.2%}.",
)
_AVERAGED = NoticeKind(
    "calibration_prices_averaged",
    "Each stock return follows the one before it (autocorrelation {autocorrelation:.2f}), as when prices are "
    "averages over the period. That hides about a fifth of the risk, so {@market.stock_volatility} is likely too low.",
)
_EXTREME = NoticeKind(
    "calibration_extreme_rates",
    "The real rate was {rate:.0%} a year in {period}, which is far outside what the model describes. A few such "
    "periods, as in a war, drive every figure of the rate. Compare a fit that leaves them out.",
)
_GAPS = NoticeKind(
    "calibration_gaps",
    "Each figure is fitted to the periods that have what it needs, and no gap is filled: {spans}.",
)


def about_figures(result: Estimate, errors: Mapping[str, float | None]) -> Iterator[Notice]:
    """A notice for each field that is neither fixed nor well measured."""
    persistence = result.found.get("persistence", 0.5)
    for name, needs in _NEEDS.items():
        used, error = result[name], errors.get(name)
        amount, share = _TOLERATED[name]
        if name in result.fixed or (name == "stock_risk_price" and "equity_premium" in result.fixed):
            continue
        if name not in result.found:
            yield _NO_DATA(field=name, needs=needs, used=used)
        elif not result.is_fitted(name):
            yield _NOT_ALLOWED(field=name, found=result.found[name], used=used)
        elif name == "mean_reversion" and not LEAST_PERSISTENCE < persistence < 1:
            yield _NO_REVERSION() if persistence >= 1 else _NO_MEMORY(used=used)
        elif error is None and name != "short_rate":
            yield _NO_ERROR(field=name, used=used)
        elif error is not None and 2 * error > amount + share * abs(used):
            yield _UNCERTAIN(field=name, used=used, margin=2 * error)
    if "bond_maturity" not in result.fixed:
        yield _BOND_TERM(used=result["bond_maturity"])


def about_fit(result: Estimate, market: Market, sample: Sample, real_rate: str) -> Iterator[Notice]:
    """A notice for each way in which the fitted model misses the sample."""
    if real_rate == "nominal":
        yield _NOMINAL()
    if not sample.over_bills:
        yield _NO_BILLS(used=market.long_run_rate)
    seen = result.found.get("bond_volatility", market.bond_volatility)
    if not 1 / _BOND_RATIO < seen / market.bond_volatility < _BOND_RATIO:
        yield _BOND_DIFFERS(history=seen, model=market.bond_volatility)
    pairs = known_together(sample.stock[:-1], sample.stock[1:])
    if (
        result.is_fitted("stock_volatility")
        and pairs.shape[1] >= FEWEST_PERIODS
        and np.ptp(pairs, axis=1).all()
    ):
        autocorrelation = statistics.correlation(*pairs.tolist())
        if autocorrelation > max(_SMOOTHED, 3 / math.sqrt(pairs.shape[1])):
            yield _AVERAGED(autocorrelation=autocorrelation)


def about_periods(history: History, sample: Sample, rate_is_last: bool) -> Iterator[Notice]:
    series = {"the real rate": sample.rate, "bonds": sample.bond, "stocks": sample.stock}
    known = {name: found for name, values in series.items() if (found := runs(~np.isnan(values)))}
    if rate_is_last:
        last = known["the real rate"][-1][1] - 1
        yield _LAST_RATE(rate=float(sample.rate[last]), period=history.label(last))
    if (np.abs(sample.rate) > RATE.highest).any():
        furthest = int(np.nanargmax(np.abs(sample.rate)))
        yield _EXTREME(rate=float(sample.rate[furthest]), period=history.label(furthest))
    counts = {name: sum(stop - start for start, stop in found) for name, found in known.items()}
    # The past year's inflation is not known until a year has gone by, which is no gap.
    if any(
        len(known[name]) > 1 or count <= len(history) - history.periods_a_year
        for name, count in counts.items()
    ):
        spans = (
            f"{counts[name]:,} periods from {history.label(found[0][0])} to {history.label(found[-1][1] - 1)} "
            f"for {name}"
            for name, found in known.items()
        )
        yield _GAPS(spans=", ".join(spans))
