"""Follows a retired household's policy to the end of life, through the model's market, a history or a stress test.

The last death is never drawn. Each path goes on to the end, and counts in a year by the chance that anyone is then
alive. A couple's path does draw which of them dies first, and when.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from glidecover.arrays import TINY, Floats
from glidecover.assumptions.contributions import Contributions
from glidecover.assumptions.market import Market
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.assumptions.mortality.tables import LifeTable
from glidecover.compiled import loop
from glidecover.lifetime.household import Household, after_fee
from glidecover.lifetime.preferences import Preferences
from glidecover.lifetime.solver import BOND, DRAW, STOCK, Policy, Solution, place_on
from glidecover.plan.terms import Terms
from glidecover.retirement.pensions import Retiree, sources_in, state_pension
from glidecover.simulation.backtest import Backtest
from glidecover.simulation.replay import dynamics_of
from glidecover.simulation.scenarios import GROUP, Dynamics, Scenarios
from glidecover.simulation.setting import Setting
from glidecover.simulation.stress import Stress

PERCENTS = (5, 50, 95)
# Income is *cut* in a year where it falls below this share of the year before's. Widowhood alone is no cut.
_CUT_BELOW = 0.9
# Steps of this around the unit interval spread the paths' first deaths evenly.
_GOLDEN = (5**0.5 - 1) / 2


class Outcome(NamedTuple):
    """What following a policy led to."""

    percentiles: Floats  # (PERCENTS, years): total income, of a couple while both live
    expected_balances: Floats  # (years,): the mean opening balance, likewise
    expected_estate: float
    chance_of_cut: float  # in at least one year of life
    utilities: Floats  # for each independent group of paths: the mean of income and estate to the power 1 − ρ


class _Paths(NamedTuple):
    """Each has an entry for each path."""

    balance: Floats
    income: Floats  # this year's total, as it is reported
    standard: Floats  # the household's, as a single person's standard of living
    bond: Floats
    stock: Floats
    alive: Floats  # the chance that anyone is alive
    cut: Floats  # that chance in the year of the first cut, or 0 before it
    dying: Floats  # the chance that the last death is in this year
    rank: Floats  # where the path stands among the ways in which a couple's first death can come
    state: Floats


def yearly_dynamics(
    market: Market, years: int, backtest: Backtest | None = None, stress: Stress | None = None
) -> Dynamics:
    """The market for so many whole years from today: a step a year, or one for each period of a history."""
    no_pay = Contributions(volatility=0.0)
    setting = Setting(market, no_pay, _no_deaths(), 0, years, 0, 0, years, backtest=backtest, stress=stress)
    return dynamics_of(setting, np.zeros((2, setting.grid.steps)), (0.0, 0.0, 0.0, 0.0))


@cache
def _no_deaths() -> Lifetime:
    return Lifetime(LifeTable(0, np.zeros(OLDEST_AGE)))


class Start(NamedTuple):
    """A policy, and the household's balance that it starts from: one for every path, or one for each."""

    solution: Solution
    balances: Floats
    # The shares of the draw, and of other income, that are reported. They are under 1 for one member of a couple.
    reported: tuple[float, float] = (1.0, 1.0)


def follow(
    starts: list[Start],
    dynamics: Dynamics,
    scenarios: Scenarios,
    terms: Terms,
    preferences: Preferences | None = None,
) -> list[Outcome]:
    """Take each policy through the same scenarios. Without `preferences`, no utilities are added up."""
    count, setting = len(scenarios.rate), dynamics.setting
    lives = [_Life(each, np.asarray(_GOLDEN * np.arange(count) % 1), preferences) for each in starts]
    # A rank of 0 keeps a couple together for as long as can be.
    together = [_Life(life.start, np.zeros(count), None) if life.is_couple else life for life in lives]
    everyone, growth = list(dict.fromkeys([*lives, *together])), np.empty(count)
    percentiles = np.empty((len(lives), len(PERCENTS), int(setting.years)))
    balances = np.empty((len(lives), int(setting.years)))
    ranks = [count * percent // 100 for percent in PERCENTS]
    for year, first_step in enumerate(setting.grid.reported[:-1].tolist()):
        balances[:, year] = [life.paths.balance.sum() / count for life in together]
        for life in everyone:
            life.draw(year)
        for row, life in enumerate(together):
            percentiles[row, :, year] = np.sort(life.paths.income)[ranks]
        for step in range(first_step, setting.grid.reported[year + 1]):
            scenarios.advance(step)
            for life in everyone:
                scenarios.grow(step, terms, life.weights, growth)
                if setting.stress_factors is not None:
                    of_stock, of_money = setting.stress_factors[step]
                    growth *= (1 - (1 - of_stock) * life.paths.stock) * of_money
                life.paths.balance[:] *= growth
        for life in lives:
            life.end_year()
    return [life.outcome(percentiles[row], balances[row]) for row, life in enumerate(lives)]


def first_incomes(start: Start) -> Floats:
    """The reported income in the first year, from each of the balances."""
    life = _Life(start, np.zeros(len(start.balances)), None)
    life.draw(0)
    return life.paths.income


@dataclass(eq=False)
class _Life:
    """One policy's accounts on every path, and what is added up as they go."""

    start: Start
    ranks: Floats
    preferences: Preferences | None

    def __post_init__(self) -> None:
        rows = np.zeros((len(_Paths._fields), len(self.ranks)))
        self.paths, bond = _Paths(*rows), _Paths._fields.index("bond")
        self.weights = rows[bond : bond + 2]
        self.paths.balance[:], self.paths.alive[:], self.paths.rank[:] = self.start.balances, 1.0, self.ranks
        self.is_couple = len(self.start.solution.household.retirees) > 1
        self._estate, self._years = 0.0, 0.0
        self._utility = np.zeros(len(self.ranks))

    def draw(self, year: int) -> None:
        """Pay the year's income, and invest the rest."""
        alive, solution = self.paths.alive.copy(), self.start.solution
        _take_year(solution.household, solution.policy, self.start.reported, year, self.paths)
        self._add_utility(alive, self.paths.standard)

    def end_year(self) -> None:
        dying, balance = self.paths.dying, self.paths.balance
        self._estate += float(dying @ balance)
        if self.preferences and (estate_years := self.preferences.estate_years):
            self._add_utility(estate_years * dying, self.preferences.threshold + balance / estate_years)

    def _add_utility(self, weights: Floats, incomes: Floats) -> None:
        if self.preferences:
            self._years += weights.mean()
            with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
                self._utility += np.where(weights > 0, weights * incomes**self.preferences.power, 0.0)

    def outcome(self, percentiles: Floats, balances: Floats) -> Outcome:
        utilities = self._utility.reshape(GROUP, -1).mean(axis=0) / (self._years + TINY)
        return Outcome(
            percentiles,
            balances,
            float(self._estate / len(self.ranks)),
            float(self.paths.cut.mean()),
            utilities,
        )


@loop
def _take_year(
    household: Household, policy: Policy, reported: tuple[float, float], year: int, paths: _Paths
) -> None:
    """Set each path's income and weights, leave what is saved as its balance, and draw its state a year on."""
    states = len(household.retirees)
    # A path moves only to a later state, so taking those first takes each path once.
    for state in range(states - 1, -1, -1):
        retiree: Retiree = household.retirees[state]
        sources, actions, moves = (
            sources_in(retiree, year),
            policy.actions[state, year],
            household.moves[year, state],
        )
        surviving = 0.0
        for to in range(states):
            surviving += moves[to]
        for i in range(len(paths.balance)):
            if paths.state[i] != state:
                continue
            balance = paths.balance[i]
            piece, along = place_on(policy.grid, balance)
            in_account = after_fee(household, balance)
            draw = actions[DRAW, piece] + along * (actions[DRAW, piece + 1] - actions[DRAW, piece])
            draw, along = (
                min(max(draw, household.least_draw[state, year] * balance), in_account),
                min(along, 1.0),
            )
            paths.bond[i] = actions[BOND, piece] + along * (actions[BOND, piece + 1] - actions[BOND, piece])
            paths.stock[i] = actions[STOCK, piece] + along * (
                actions[STOCK, piece + 1] - actions[STOCK, piece]
            )
            paths.balance[i] = in_account - draw
            other = state_pension(retiree, sources, balance) + sources.annuities
            paths.income[i] = reported[0] * draw + reported[1] * other
            standard = (draw + other) / household.scale[state]
            if paths.cut[i] == 0 and standard < _CUT_BELOW * paths.standard[i]:
                paths.cut[i] = paths.alive[i]
            paths.standard[i], paths.dying[i] = standard, paths.alive[i] * (1 - surviving)
            paths.alive[i] *= surviving

            to, rank = state, paths.rank[i] * surviving
            while to < states - 1 and rank >= moves[to]:
                to, rank = to + 1, rank - moves[to]
            paths.state[i], paths.rank[i] = to, rank / (moves[to] + TINY)
