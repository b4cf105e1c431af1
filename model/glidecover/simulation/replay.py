"""Paths of the market that are taken from a history, one period to a step.

The stationary bootstrap (Politis and Romano, 1994) starts each path at a random period. After each step the path goes
on to the next period, or with a fixed chance jumps to a random one, and the last period leads back to the first. So
at every step each period is as likely as any other, and brings its returns, inflation and short rate together.

A birthday or retirement can make a step shorter than a period. That step has its share of the period's log returns.
"""

import math

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.plan.terms import Terms
from glidecover.simulation.backtest import Backtest
from glidecover.simulation.scenarios import GROUP, Dynamics, Multiples, Scenarios
from glidecover.simulation.setting import Setting


def dynamics_of(setting: Setting, tilt: Floats, multiples: Multiples) -> Dynamics:
    """The market that the setting calls for. A history cannot be tilted."""
    return Replay(setting, setting.backtest) if setting.backtest else Dynamics(setting, tilt, multiples)


class Replay(Dynamics):
    """The dynamics of a history, in which every path has the same weight."""

    def __init__(self, setting: Setting, backtest: Backtest) -> None:
        super().__init__(setting, np.zeros((2, setting.grid.steps)), (0.0, 0.0, 0.0, 0.0))
        self.backtest, self.rates = backtest, backtest.seen_rates(setting.market.short_rate)
        self._by_length = {length: self._outcomes(length) for length in set(setting.grid.lengths.tolist())}

    def rate_range(self) -> tuple[Floats, Floats]:
        points = self.setting.grid.steps + 1
        return np.full(points, self.rates.min()), np.full(points, self.rates.max())

    def scenarios(self, groups: int, bits: np.random.BitGenerator) -> Scenarios:
        random = np.random.Generator(bits)
        return _Replayed(self, random.integers(len(self.backtest.history), size=GROUP * groups), random)

    def in_order(self, starts: Ints) -> Scenarios:
        """One path from each of these periods, through those that really followed. Pay has no shocks of its own."""
        return _Replayed(self, starts, None)

    def outcomes(self, step: int) -> Floats:
        """What each period does over this step, as (7, periods). The rows are as `_Replayed.advance` names them."""
        return self._by_length[self.setting.grid.lengths.item(step)]

    def _outcomes(self, length: float) -> Floats:
        backtest, pay_loadings = self.backtest, np.array(self.setting.contributions.loadings)
        share = length * backtest.history.periods_a_year
        interest = share * backtest.log_returns[0]
        bond, stock = np.expm1(share * backtest.log_returns[1:] - interest)
        bond_on_rate, stock_on_rate, stock_on_own = self.loadings
        # These are the gains with which the model's bond and stock would have earned what the real ones did.
        rate_gain = bond / bond_on_rate
        stock_gain = (stock - stock_on_rate * rate_gain) / stock_on_own
        raised = np.exp(math.sqrt(length) * pay_loadings @ backtest.shocks)
        eroded = np.exp(-share * backtest.log_inflation)
        return np.array([interest, rate_gain, stock_gain, bond, stock, eroded, raised / raised.mean()])


class _Replayed(Scenarios):
    def __init__(self, replay: Replay, periods: Ints, random: np.random.Generator | None) -> None:
        self._hold(replay, len(periods))
        self._replay, self._periods, self._random = replay, periods, random
        self.rate[:] = replay.rates[periods]

    def advance(self, step: int) -> None:
        replay, setting = self._replay, self._replay.setting
        interest, rate_gain, stock_gain, bond, stock, eroded, raised = replay.outcomes(step)[:, self._periods]
        self.last_step[:] = interest, self.pay, rate_gain, stock_gain
        self._excess, self._eroded = (bond, stock), eroded
        self.pay *= raised * math.exp(setting.contributions.log_growth(*setting.grid.ages[step : step + 2]))
        self._periods = self._periods + 1
        if self._random is not None:
            self._add_pay_shock(step, self._random.bit_generator)
            history = replay.backtest.history
            mean_run = max(replay.backtest.block_years * history.periods_a_year, 1.0)
            self._periods %= len(history)
            jumping = np.flatnonzero(self._random.random(len(self._periods)) * mean_run < 1)
            self._periods[jumping] = self._random.integers(len(history), size=len(jumping))
        self.rate[:] = replay.rates[self._periods]

    def grow(self, step: int, terms: Terms, weights: Floats, out: Floats) -> None:
        """Fill `out` with what 1 became. Holdings are kept through the period, and tax falls on nominal earnings."""
        (bond, stock), length = self._excess, self._replay.setting.grid.lengths[step]
        untaxed = np.exp(self.last_step[0]) * (1 + weights[0] * bond + weights[1] * stock)
        out[:] = (untaxed - terms.earnings_tax * (untaxed - self._eroded)) * math.exp(
            -terms.asset_fee * length
        )
