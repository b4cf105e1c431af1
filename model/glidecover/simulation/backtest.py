"""A history as a simulation takes it: each period's real returns, and what could be seen when it began."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.assumptions.history import History
from glidecover.errors import InputError
from glidecover.fields import Field
from glidecover.kinds import RATE, Number
from glidecover.notices import Notice

BLOCK_YEARS = Field(
    Number(0, 100, above=0),
    "Mean run of history",
    "The mean length, in years, of the unbroken runs that each path is joined from. Default 10.",
    per="years",
    default=10.0,
)
# A series whose log return varies by less than this a period is constant, but for rounding.
_LEAST_DEVIATION = 1e-9


@dataclass(frozen=True, eq=False)
class Backtest:
    """`history` has n periods, and no gap in its returns or its inflation."""

    history: History
    block_years: float
    notices: tuple[Notice, ...] = ()  # about how it was cut from the history that was given

    @classmethod
    def of(cls, history: History, block_years: float | None = None) -> "Backtest":
        """On the history's longest run with no gap."""
        whole, notices = history.complete()
        return cls(whole, block_years or BLOCK_YEARS.default, tuple(notices))

    @classmethod
    def given(cls, history: History | None, block_years: float | None) -> "Backtest | None":
        """From the arguments of a caller of the library, who may give no history."""
        if history is None and block_years is not None:
            raise InputError("block_years", "needs a history")
        if not isinstance(history, History | None):
            raise InputError("history", "must be a glidecover.History")
        return None if history is None else cls.of(history, block_years)

    @property
    def years(self) -> float:
        return len(self.history) / self.history.periods_a_year

    @cached_property
    def log_inflation(self) -> Floats:
        return np.log1p(self.history.inflation)

    @cached_property
    def log_returns(self) -> Floats:
        """(3, n): the real log returns of bills, bonds and stock."""
        history = self.history
        nominal = np.log1p([history.bill_return, history.bond_return, history.stock_return])
        real: Floats = nominal - self.log_inflation
        return real

    @cached_property
    def shocks(self) -> Floats:
        """(2, n): the bond's excess return, and the part of the stock's that is not the bond's.

        Each has a mean of 0 and a variance of 1 over the history. They move pay, and no strategy sees them.
        """
        bond, stock = self.log_returns[1:] - self.log_returns[0]
        on_rate = _standardised(bond)
        return np.array([on_rate, _standardised(stock - on_rate * np.mean(on_rate * stock))])

    def seen_rates(self, first_rate: float) -> Floats:
        """(n + 1,): the real short rate as each period begins, and as the last one ends.

        It is the yearly rate that bills earned in the period before, less the inflation of the year before. Until the
        history has a year behind it, it is `first_rate`. It stays within what a request could give as `short_rate`.
        """
        each_year = self.history.periods_a_year
        prices = np.r_[0.0, np.cumsum(self.log_inflation)]
        bills = each_year * np.log1p(self.history.bill_return[each_year - 1 :])
        rates = np.full(len(prices), float(first_rate))
        rates[each_year:] = bills - (prices[each_year:] - prices[:-each_year])
        return np.clip(rates, RATE.lowest, RATE.highest, out=rates)

    def cohort_starts(self, periods: int) -> Ints:
        """The first period of each calendar year, wherever so many periods can be had from there on."""
        history = self.history
        months = history.starts.astype(np.int64) % 12
        firsts = np.flatnonzero(months < 12 // history.periods_a_year)
        starts: Ints = firsts[firsts + periods <= len(history)]
        return starts


def _standardised(values: Floats) -> Floats:
    deviation = float(values.std())
    centred: Floats = values - values.mean()
    return centred / deviation if deviation > _LEAST_DEVIATION else np.zeros_like(values)
