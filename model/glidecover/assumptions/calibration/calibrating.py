"""`calibrate`, and what it gives back."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.calibration import findings
from glidecover.assumptions.calibration.estimates import (
    FEWEST_PERIODS,
    LEAST_PERSISTENCE,
    Estimate,
    estimate,
    standard_errors,
)
from glidecover.assumptions.calibration.options import CALIBRATION, FIXED, REAL_RATES
from glidecover.assumptions.calibration.sample import Sample, known_together
from glidecover.assumptions.history import History
from glidecover.assumptions.market import Market
from glidecover.errors import InputError
from glidecover.fields import Given, checked, declared_in
from glidecover.notices import Notice

Origin = Literal["fitted", "fixed", "last_period", "indexed_bond", "default"]

_FIELDS = tuple(declared_in(Market))


@dataclass(frozen=True, eq=False)
class Calibration:
    """A market fitted to a history.

    Attributes:
        market: in real terms, unless the real rate was `nominal`.
        standard_errors: for each field of the market, and for `equity_premium`. None where the figure was not
            estimated, or where the history cannot give one.
        origins: where each field came from. A `default` is one of which the history says nothing usable.
        equity_premium: the stock's expected return over bills in this market, a year.
        uncorrected_mean_reversion: what plain maximum likelihood gives, or None where there is no rate to fit.
        real_rate_definition: the real rate that was fitted, in words.
        real_rates: that rate in each of the history's periods, with NaN where it is not known.
        warnings: what to know before using the market.
    """

    market: Market
    standard_errors: Mapping[str, float | None]
    origins: Mapping[str, Origin]
    equity_premium: float
    uncorrected_mean_reversion: float | None
    real_rate_definition: str
    real_rates: Floats
    warnings: tuple[Notice, ...]


def calibrate(
    history: History,
    *,
    fixed: Mapping[str, float] | None = None,
    real_rate: str = "past_year",
    correct_bias: bool = True,
    indexed_bond: Mapping[str, float] | None = None,
) -> Calibration:
    """Fit every field of the market to a history. `History.between` chooses the years.

    Args:
        fixed: fields of the market, or `equity_premium`, to take as given.
        real_rate: which inflation is taken off the return on bills: `past_year`, `same_period`, or none for
            `nominal`.
        correct_bias: False gives plain maximum likelihood, which overstates mean reversion.
        indexed_bond: `maturity` in years, and `real_yield`, which defaults to the history's last `indexed_yield`.
            The short rate is set so that the market gives that yield.

    Raises:
        InputError: for a bad option, or a history from which nothing can be fitted.
    """
    if not isinstance(history, History):
        raise InputError("history", "must be a glidecover.History")
    options = CALIBRATION.defaults | checked(
        CALIBRATION,
        {"fixed": fixed, "real_rate": real_rate, "correct_bias": correct_bias, "indexed_bond": indexed_bond},
    )
    given, bond = _checked_fixed(options.get("fixed", {})), _with_yield(options.get("indexed_bond"), history)
    sample = Sample.of(history, options["real_rate"])
    _check_enough(sample)
    estimator = partial(estimate, fixed=given, correct_bias=options["correct_bias"], indexed_bond=bond)
    result = estimator(sample)
    (rates,) = known_together(sample.rate)
    if bond is None and len(rates):
        result.found["short_rate"] = float(rates[-1])
    _check_views(result, bond is not None)

    market = Market(**{name: result[name] for name in _FIELDS})
    origins = {name: _origin(result, name, bond is not None) for name in _FIELDS}
    errors = _reported(standard_errors(sample, estimator), result, origins, sample.step)
    on_rate, on_own = market.stock_loadings
    return Calibration(
        market,
        errors,
        origins,
        equity_premium=on_rate * market.rate_risk_price + on_own * market.stock_risk_price,
        uncorrected_mean_reversion=result.found.get("uncorrected_mean_reversion"),
        real_rate_definition=f"The real rate is {REAL_RATES[options['real_rate']]}, compounded continuously.",
        real_rates=sample.rate,
        warnings=(
            *findings.about_periods(history, sample, origins["short_rate"] == "last_period"),
            *findings.about_fit(result, market, sample, options["real_rate"]),
            *findings.about_figures(result, errors),
        ),
    )


def _checked_fixed(fixed: Given) -> Given:
    try:
        Market(**{name: value for name, value in fixed.items() if name in _FIELDS})
    except InputError as error:
        raise InputError(error.field.replace("market.", "fixed."), error.message) from None
    return fixed


def _with_yield(bond: Given | None, history: History) -> Given | None:
    if bond is None or "real_yield" in bond:
        return bond
    (yields,) = known_together(history.indexed_yield)
    if not len(yields):
        raise InputError("indexed_bond.real_yield", "is required, since the history has no indexed_yield")
    return bond | {"real_yield": float(yields[-1])}


def _check_enough(sample: Sample) -> None:
    series = (sample.rate + sample.rate_before, sample.bond, sample.stock)
    if max(np.count_nonzero(~np.isnan(values)) for values in series) < FEWEST_PERIODS:
        raise InputError(
            "history",
            f"has too little to fit: it needs more than {FEWEST_PERIODS} periods of bills with inflation, or of "
            "stocks or bonds with either. To fit bills with no inflation taken off, set `real_rate` to nominal",
        )


def _check_views(result: Estimate, has_bond: bool) -> None:
    """Refuse a view that cannot be met, since what the user asked for is never replaced by a default."""
    views = {"short_rate": "indexed_bond"} if has_bond else {}
    if "equity_premium" in result.fixed:
        views["stock_risk_price"] = "fixed.equity_premium"
    for name, option in views.items():
        if not result.is_fitted(name):
            raise InputError(
                option,
                f"would make the {FIXED.fields[name].label.lower()} {result.found[name]:.3g}, which the model does "
                "not allow. It is too far from the other figures, so change it or fix some of those",
            )


def _origin(result: Estimate, name: str, has_bond: bool) -> Origin:
    if name in result.fixed or (name == "stock_risk_price" and "equity_premium" in result.fixed):
        return "fixed"
    if not result.is_fitted(name):
        return "default"
    if name == "short_rate":
        return "indexed_bond" if has_bond else "last_period"
    return "fitted"


def _reported(
    errors: dict[str, float], result: Estimate, origins: Mapping[str, Origin], step: float
) -> dict[str, float | None]:
    """The jackknife's errors, for the figures that were estimated."""
    if origins["mean_reversion"] == "fitted":
        persistence, reversion = result.found["persistence"], result["mean_reversion"]
        # At a limit κ cannot move both ways, which would hide its error. φ has no limits.
        errors.pop("mean_reversion", None)
        if "persistence" in errors and persistence > LEAST_PERSISTENCE:
            errors["mean_reversion"] = errors["persistence"] / (min(persistence, 1) * step)
        # The mean is found with the uncorrected κ, and is less sure by as much as the rate truly reverts slower.
        if reversion > 0 and "long_run_rate" in errors:
            uncorrected = result.found["uncorrected_mean_reversion"]
            errors["long_run_rate"] *= math.expm1(-uncorrected * step) / math.expm1(-reversion * step)
    if result["mean_reversion"] == 0:
        errors.pop("long_run_rate", None)
    estimated = {name for name, origin in origins.items() if origin in ("fitted", "indexed_bond")}
    estimated |= {"equity_premium"} if "stock_risk_price" in estimated else set()
    return {name: errors.get(name) if name in estimated else None for name in (*_FIELDS, "equity_premium")}
