"""An account under a plan's terms, which follows a solved policy or a glide path.

`glidecover.plan.terms` states the dynamics. The strategy's wishes are cut back to the terms at each
step, and the weights and cover are then kept until the next. Half of a step's flows come at its start
and half at its end. The account pays for disability cover too, though its figures are those of death cover.
"""

from typing import Protocol

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import kernel
from glidecover.plan.cover import granted_cover
from glidecover.plan.glide_path import GlidePath
from glidecover.plan.terms import Account, YearTerms, allowed_weights, cash_flow
from glidecover.simulation.protocol import (
    BALANCE,
    BOND,
    COVER,
    DEATH_BENEFIT,
    FIGURES,
    PREMIUM,
    STOCK,
    apply_stress,
)
from glidecover.simulation.replay import dynamics_of
from glidecover.simulation.scenarios import Scenarios, rate_effects
from glidecover.simulation.setting import Setting

# Used only to choose which way to tilt the paths, so it need be no more than typical.
_TYPICAL_STOCK_WEIGHT = 0.7
# A glide path's variance lies in its upper tail, and the constrained strategy's in its lower.
_MULTIPLES = (0.0, -1.5, 1.0, 2.0)


class Policy(Protocol):
    """A rule that wishes for weights and cover."""

    def decide(
        self, age: float, balance: Floats, contribution: Floats, short_rate: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """Each path's bond weight, stock weight and cover."""


class LimitedTrader:
    """Trades an account within a plan's terms. Every strategy meets the same scenarios, so two compare path by path."""

    def __init__(self, setting: Setting, account: Account, strategy: Policy | GlidePath) -> None:
        self.dynamics = dynamics_of(setting, _payout_loadings(setting), _MULTIPLES)
        self.strategy, self.terms = strategy, account.terms
        grid = setting.grid
        self.terms_at_start = account.at(grid.ages[:-1])
        self.terms_midway = account.at(grid.ages[:-1] + grid.lengths / 2)

    def open(self, scenarios: Scenarios) -> "_Accounts":
        return _Accounts(self, scenarios)


def _payout_loadings(setting: Setting) -> Floats:
    """Roughly, the loadings of a balanced fund's log payout.

    A shock moves the money already saved as it moves the fund, and the rest as it moves contributions.
    """
    market, grid = setting.market, setting.grid
    middles = grid.ages[:-1] + grid.lengths / 2
    fund = _TYPICAL_STOCK_WEIGHT * np.array(market.stock_loadings)
    fund[0] += (1 - _TYPICAL_STOCK_WEIGHT) * market.bond_volatility
    earnings = market.long_run_rate + fund @ (market.rate_risk_price, market.stock_risk_price)
    discounted = setting.contributions.log_growth(setting.age, middles) - earnings * (middles - setting.age)
    saved = setting.balance + np.cumsum(setting.contribution * grid.lengths * np.exp(discounted))
    share = saved / saved[-1] if saved[-1] else saved
    tilt: Floats = np.outer(fund, share) + np.outer(setting.contributions.loadings, 1 - share)
    tilt[0] -= share * rate_effects(market, setting.retirement_age - middles)
    return tilt


class _Accounts:
    def __init__(self, trader: LimitedTrader, scenarios: Scenarios) -> None:
        self._trader, self._scenarios, self._setting = trader, scenarios, trader.dynamics.setting
        paths = len(scenarios.rate)
        self.figures = np.zeros((len(FIGURES), paths))
        self.figures[BALANCE] = self._setting.balance
        self._highest_balance = np.zeros(paths)
        self._disability_cover = np.zeros(paths)
        self._weights = np.zeros((2, paths))
        self._grown = np.empty(paths)

    def decide(self, step: int) -> None:
        grid, strategy, scenarios = self._setting.grid, self._trader.strategy, self._scenarios
        if step == grid.steps:  # what was held through the last step is held to its end
            self.figures[[BOND, STOCK]] = self._weights * self.figures[BALANCE]
            self.figures[DEATH_BENEFIT] = self.figures[BALANCE] + self.figures[COVER]
            return
        age, contribution = grid.ages.item(step), self._setting.contribution * scenarios.pay
        if isinstance(strategy, GlidePath):
            wishes = strategy.wishes(age, scenarios.pay)
        else:
            wishes = strategy.decide(age, self.figures[BALANCE], contribution, scenarios.rate)
        terms = self._trader.terms_at_start[step]
        _grant(
            terms,
            grid.lengths[step],
            *wishes,
            contribution,
            self._highest_balance,
            self._weights,
            self._disability_cover,
            self.figures,
        )

    def advance(self, step: int) -> None:
        setting, terms = self._setting, self._trader.terms
        apply_stress(setting, step, self.figures, terms.earnings_tax)
        self._scenarios.grow(step, terms, self._weights, self._grown)
        _advance(
            self._trader.terms_midway[step],
            setting.grid.lengths[step],
            setting.exact,
            float(setting.contribution),
            self._scenarios.last_step[1],
            self._scenarios.pay,
            self._grown,
            self._disability_cover,
            self.figures,
        )

    def tracking_error(self) -> None:
        return None


@kernel
def _grant(
    terms: YearTerms,
    length: float,
    bonds: Floats,
    stocks: Floats,
    covers: Floats,
    contribution: Floats,
    highest_balance: Floats,
    weights: Floats,
    disability_cover: Floats,
    figures: Floats,
) -> None:
    """Cut the wishes back to the terms. Each loop writes to few arrays, or it would not vectorise."""
    balance, cover, bond, stock = figures[BALANCE], figures[COVER], weights[0], weights[1]
    for i in range(len(balance)):
        highest_balance[i] = max(highest_balance[i], balance[i])
    for i in range(len(balance)):
        cover[i], disability_cover[i] = granted_cover(
            terms, covers[i], balance[i], highest_balance[i], contribution[i], length
        )
    for i in range(len(balance)):
        bond[i], stock[i] = allowed_weights(terms, bonds[i], stocks[i])
    for i in range(len(balance)):
        figures[BOND, i], figures[STOCK, i] = bond[i] * balance[i], stock[i] * balance[i]
    for i in range(len(balance)):
        figures[PREMIUM, i], figures[DEATH_BENEFIT, i] = terms.price * cover[i], balance[i] + cover[i]


@kernel
def _advance(
    terms: YearTerms,
    length: float,
    exact: bool,
    contribution: float,
    earlier_pay: Floats,
    pay: Floats,
    grown: Floats,
    disability_cover: Floats,
    figures: Floats,
) -> None:
    for i in range(len(pay)):
        balance = figures[BALANCE, i]
        cover, charge = figures[COVER, i], terms.premium_cost * terms.disability_price * disability_cover[i]
        at_first = length * (cash_flow(terms, balance, contribution * earlier_pay[i], cover) - charge)
        at_last = length * (
            cash_flow(terms, max(balance + at_first, 0.0), contribution * pay[i], cover) - charge
        )
        early, late = (at_first / 2, at_last / 2) if exact else (0.0, at_first)
        figures[BALANCE, i] = max((balance + early) * grown[i] + late, 0.0)
