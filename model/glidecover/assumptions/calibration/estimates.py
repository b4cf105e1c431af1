"""The estimators, and the jackknife that gives their standard errors.

Seen every Δ years, the Vasicek rate is an autoregression with persistence φ = e^(−κΔ):

    r' = r̄ + φ (r − r̄) + ε        Var ε = σr² (1 − φ²) / 2κ

Least squares on n pairs is its exact likelihood given the first point. It understates φ by about (1 + 3φ)/n, and so
overstates κ by about 4 over the years of data. The correction solves that relation for φ.

An asset whose log return over bills has mean m and variance v in a period has volatility √(v/Δ), and premium
(m + v/2)/Δ. The bond's Sharpe ratio is λr, and the stock's is ρ λr + √(1 − ρ²) λS.
"""

import math
import statistics
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.calibration.options import FIXED
from glidecover.assumptions.calibration.sample import Sample, known_together
from glidecover.assumptions.market import Market, rate_integrals

# With fewer, the correction is as large as the estimate.
FEWEST_PERIODS = 8
# A series that moves less than this is constant but for the rounding of its figures.
_LEAST_SPREAD = 1e-6
# A rate that keeps less than this from one period to the next shows no memory from which to measure κ.
LEAST_PERSISTENCE = 0.05
# The jackknife leaves out a year at a time, unless that would make fewer or more parts than these.
_FEWEST_PARTS, _MOST_PARTS = 20, 200
_DEFAULTS = vars(Market())


@dataclass
class Estimate:
    """The market's figures, from one sample.

    Attributes:
        fixed: what is taken as given.
        found: what the data gave for the other fields, and for a few figures that are not fields of the market.
    """

    fixed: Mapping[str, float]
    found: dict[str, float] = field(default_factory=dict)

    def is_fitted(self, name: str) -> bool:
        return name not in self.fixed and name in self.found and is_allowed(name, self.found[name])

    def __getitem__(self, name: str) -> float:
        """The figure that the market gets. Where the data give none that it allows, that is the default."""
        return self.found[name] if self.is_fitted(name) else self.fixed.get(name, _DEFAULTS[name])


def is_allowed(name: str, value: float) -> bool:
    try:
        FIXED.fields[name].kind.check(value)  # type: ignore[union-attr]
    except ValueError:
        return False
    return name != "stock_bond_correlation" or abs(value) < 1 - _LEAST_SPREAD


def estimate(
    sample: Sample, fixed: Mapping[str, float], correct_bias: bool, indexed_bond: Mapping[str, float] | None
) -> Estimate:
    """Estimate the market's figures from one sample. Those in `fixed` are taken as given."""
    result = Estimate(fixed)
    before, after = known_together(sample.rate_before, sample.rate)
    if _varies(before):
        _fit_rate(result, before, after, sample.step, correct_bias)
    elif len(before) >= FEWEST_PERIODS:
        result.found["long_run_rate"] = float(after.mean())
    _fit_assets(result, sample)
    if indexed_bond is not None:
        result.found["short_rate"] = _rate_that_gives(result, **indexed_bond)
    return result


def standard_errors(sample: Sample, estimator: Callable[[Sample], Estimate]) -> dict[str, float]:
    """Standard errors by the jackknife, which assumes neither normal returns nor a steady volatility.

    A figure that cannot be estimated once some part is left out has no standard error.
    """
    used = sample.used
    count = min(max(round(len(used) * sample.step), _FEWEST_PARTS), _MOST_PARTS, len(used))
    repeats = [estimator(sample.without(part)).found for part in np.array_split(used, count)]
    return {
        name: math.sqrt(count - 1) * float(np.std([repeat[name] for repeat in repeats]))
        for name in set(repeats[0]).intersection(*repeats)
    }


def _varies(values: Floats) -> bool:
    return len(values) >= FEWEST_PERIODS and values.std() > _LEAST_SPREAD


def _fit_rate(result: Estimate, before: Floats, after: Floats, step: float, correct_bias: bool) -> None:
    pairs, found = len(before), result.found
    slope = float(np.cov(before, after)[0, 1] / before.var(ddof=1))
    corrected = (pairs * slope + 1) / (pairs - 3)
    found["persistence"] = corrected if correct_bias else slope
    found["uncorrected_mean_reversion"] = _reversion(slope, step)
    found["mean_reversion"] = _reversion(found["persistence"], step)
    if "mean_reversion" in result.fixed:
        slope = math.exp(-result["mean_reversion"] * step)
        corrected = (pairs * slope + 1) / (pairs - 3)
    # Near φ = 1 the likelihood's mean divides by almost nothing, and can lie far outside the data.
    drift = (after.mean() - before.mean()) / (1 - slope) if corrected < 1 else 0.0
    found["long_run_rate"] = float(before.mean() + drift)
    shock = float((after - slope * before).std(ddof=2 if correct_bias else 0))
    if shock > _LEAST_SPREAD:
        found["rate_volatility"] = shock / math.sqrt(rate_integrals(2.0 * result["mean_reversion"], step)[0])


def _reversion(persistence: float, step: float) -> float:
    return math.log(1 / min(max(persistence, LEAST_PERSISTENCE), 1.0)) / step


def _fit_assets(result: Estimate, sample: Sample) -> None:
    found = result.found
    cash = 0.0 if sample.over_bills else result["long_run_rate"]
    premiums = {}
    for name, series in (("bond", sample.bond), ("stock", sample.stock)):
        (returns,) = known_together(series)
        if _varies(returns):
            variance = float(returns.var(ddof=1))
            found[f"{name}_volatility"] = math.sqrt(variance / sample.step)
            premiums[name] = (float(returns.mean()) + variance / 2) / sample.step - cash
    if "bond" in premiums:
        found["rate_risk_price"] = premiums["bond"] / found["bond_volatility"]
    if all(map(_varies, both := known_together(sample.bond, sample.stock))):
        found["stock_bond_correlation"] = statistics.correlation(*both.tolist())
    if (premium := result.fixed.get("equity_premium", premiums.get("stock"))) is not None:
        correlation = result["stock_bond_correlation"]
        own = premium / result["stock_volatility"] - correlation * result["rate_risk_price"]
        found["stock_risk_price"] = own / math.sqrt(1 - correlation**2)
        found["equity_premium"] = premium


def _rate_that_gives(result: Estimate, maturity: float, real_yield: float) -> float:
    """The short rate at which a zero-coupon bond has this yield: y τ = r β + r̄ (τ − β) + σr λr ∫β − ½ σr² ∫β²."""
    beta, first, second = rate_integrals(float(result["mean_reversion"]), maturity)
    volatility = result["rate_volatility"]
    rest = (
        result["long_run_rate"] * (maturity - beta)
        + volatility * result["rate_risk_price"] * first
        - volatility**2 * second / 2
    )
    return (2 * math.log1p(real_yield / 2) * maturity - rest) / beta
