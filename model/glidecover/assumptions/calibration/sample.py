"""A history as the estimators read it: logarithms, with one item for each period and NaN where it is not known."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from glidecover.arrays import Floats, Ints
from glidecover.assumptions.history import History


@dataclass(frozen=True)
class Sample:
    """What each period says of the rate, the bond and the stock.

    Attributes:
        step: a period's length in years, Δ.
        rate, rate_before: the real short rate a year, in this period and in the one before.
        bond, stock: the log return over bills or, where the history has no bills, over inflation.
        over_bills: which of those two it is.
    """

    step: float
    rate: Floats
    rate_before: Floats
    bond: Floats
    stock: Floats
    over_bills: bool

    @classmethod
    def of(cls, history: History, real_rate: str) -> "Sample":
        in_year = history.periods_a_year
        inflation = np.log1p(history.inflation)
        has_returns = "bill_return" in history.series
        bills = np.log1p(history.bill_return) if has_returns else history.short_yield / in_year
        padded = np.concatenate([np.full(in_year - 1, np.nan), inflation])
        taken_off = {
            "past_year": sliding_window_view(padded, in_year).sum(axis=1),
            "same_period": inflation * in_year,
            "nominal": np.zeros(len(history)),
        }
        rate = bills * in_year - taken_off[real_rate]
        over_bills = not np.isnan(bills).all()
        base = bills if over_bills else inflation
        bond, stock = np.log1p(history.bond_return) - base, np.log1p(history.stock_return) - base
        return cls(1 / in_year, rate, np.append(np.nan, rate[:-1]), bond, stock, over_bills)

    @property
    def used(self) -> Ints:
        """The positions of the periods that tell an estimator anything."""
        return np.flatnonzero(~np.isnan([self.rate + self.rate_before, self.bond, self.stock]).all(axis=0))

    def without(self, periods: Ints) -> "Sample":
        kept = {
            name: np.delete(getattr(self, name), periods) for name in ("rate", "rate_before", "bond", "stock")
        }
        return replace(self, **kept)  # type: ignore[arg-type]


def known_together(*series: Floats) -> Floats:
    """Shape (series, periods): the periods in which all are known."""
    stacked = np.array(series)
    return stacked[:, ~np.isnan(stacked).any(axis=0)]
