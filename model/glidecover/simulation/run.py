"""Running a simulation, as blocks of paths that depend only on the seed and their own number.

Death is independent of the market, so each path stands for two members: one who reaches retirement, and one
who dies first, at an age drawn from the lifetime. Their payouts count in proportion to the chances of the
two. A death pays the death benefit at the nearest point of the grid.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.errors import InputError
from glidecover.simulation import percentiles, tally
from glidecover.simulation.grid import Grid
from glidecover.simulation.protocol import BALANCE, DEATH_BENEFIT, Accounts, Trader
from glidecover.simulation.replay import Replay
from glidecover.simulation.scenarios import GROUP
from glidecover.simulation.scoring import Scorer
from glidecover.simulation.tally import Tally

# Blocks are large enough to hide the interpreter's cost, and take a fraction of a second.
_MOST_GROUPS = 1280
_LEAST_GROUPS = 64
_PATH_STEPS_A_BLOCK = 4_200_000
_TRIAL_GROUPS = 4
# So far below overflow that no path of a full run will get there, nor the squares of its squares.
_LARGEST_IN_TRIAL = 1e40


@dataclass(frozen=True)
class Sample:
    """Groups of paths, divided into blocks of nearly equal size. It fixes every random number."""

    seed: int
    groups: int
    blocks: int

    @classmethod
    def of(cls, paths: int, steps: int, seed: int, divisor: int = 1) -> "Sample":
        """The sample of at least so many paths, in two or more whole groups. `divisor` divides the size of a block."""
        groups = max(-(-paths // GROUP), 2)
        most = min(max(_PATH_STEPS_A_BLOCK // (divisor * steps * GROUP), _LEAST_GROUPS), _MOST_GROUPS)
        return cls(seed, groups, -(-groups // most))

    @property
    def paths(self) -> int:
        return self.groups * GROUP

    def groups_in(self, block: int) -> int:
        return (self.groups + block) // self.blocks


class Cohorts(NamedTuple):
    """Survivors who lived through a history in its real order. Each array has one entry for each starting year."""

    start_year: Ints
    last_year: Ints  # in which the last period before retirement began
    balance: Floats  # at retirement


@dataclass(frozen=True, eq=False)
class Simulation:
    """One member's account under one strategy. `goal` is the payout whose chance is wanted."""

    trader: Trader
    goal: float
    scorer: Scorer | None = None

    def run(self, sample: Sample, blocks: Iterable[int] | None = None) -> Tally:
        """The statistics of the whole sample, or of the blocks with these numbers."""
        return run_together([self], sample, range(sample.blocks) if blocks is None else blocks)[0]

    def cohorts(self) -> Cohorts:
        """Follow the account from each starting year of the history. There are none if it is too short, or absent."""
        replay = self.trader.dynamics
        steps = replay.setting.grid.steps
        if not isinstance(replay, Replay) or not len(starts := replay.backtest.cohort_starts(steps)):
            return Cohorts(np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int64), np.empty(0))
        scenarios = replay.in_order(starts)
        accounts = self.trader.open(scenarios)
        for step in range(steps):
            accounts.decide(step)
            scenarios.advance(step)
            accounts.advance(step)
        years = replay.backtest.history.starts.astype("datetime64[Y]").astype(str).astype(np.int64)
        return Cohorts(years[starts], years[starts + steps - 1], accounts.figures[BALANCE])

    def check(self) -> None:
        """Try a few paths, and refuse a case whose figures come anywhere near overflow."""
        with np.errstate(all="ignore"):
            (trial,) = _block([self], _TRIAL_GROUPS, 0, 0)
            sizes = (trial.age_quantiles, trial.age_means, np.sqrt(np.abs(trial.averages)))
        if not all((np.abs(size) < _LARGEST_IN_TRIAL).all() for size in sizes):
            raise InputError(
                "market",
                "simulated balances overflow: the volatilities, prices of risk or growth are too high for so "
                "many years to retirement",
            )


def run_together(simulations: Sequence[Simulation], sample: Sample, blocks: Iterable[int]) -> list[Tally]:
    """Each one's statistics of these blocks, as if it ran alone. All must have the same dynamics."""
    by_block = (_block(simulations, sample.groups_in(number), sample.seed, number) for number in blocks)
    return reduce(lambda totals, more: list(map(Tally.merged, totals, more)), by_block)


def _block(simulations: Sequence[Simulation], groups: int, seed: int, number: int) -> list[Tally]:
    dynamics = simulations[0].trader.dynamics
    grid, paths = dynamics.setting.grid, groups * GROUP
    bits = np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(number,)))
    # A group's deaths spread evenly over the ages at death, from a random start.
    ranks = (np.random.Generator(bits).random(groups) + np.arange(GROUP)[:, None] * (3 / GROUP)) % 1
    death_steps = grid.nearest_to_death(ranks.ravel())
    by_death = np.argsort(death_steps)
    dead_before = np.searchsorted(death_steps[by_death], np.arange(grid.steps + 2)).tolist()

    scenarios, reported = dynamics.scenarios(groups, bits), set(grid.reported.tolist())
    ledgers = [_Ledger(each.trader.open(scenarios), each.goal, grid) for each in simulations]
    exposure_at_death = np.empty(paths)
    for step in range(grid.steps + 1):
        dying = by_death[dead_before[step] : dead_before[step + 1]]
        exposure_at_death[dying] = scenarios.exposure[dying]
        weights = dynamics.weights(scenarios.exposure, step) if step in reported else None
        for ledger in ledgers:
            ledger.accounts.decide(step)
            ledger.note(step, dying, weights)
        if step < grid.steps:
            scenarios.advance(step)
            for ledger in ledgers:
                ledger.accounts.advance(step)

    at_end, at_death = (
        dynamics.weights(scenarios.exposure, grid.steps),
        dynamics.weights(exposure_at_death, death_steps),
    )
    weights = np.concatenate([grid.survival[-1] * at_end, (1 - grid.survival[-1]) * at_death])
    tallies = [ledger.closed(weights, death_steps) for ledger in ledgers]
    for index, (each, ledger) in enumerate(zip(simulations, ledgers, strict=True)):
        if each.scorer is not None:
            by_path = each.scorer.of_paths(ledger.accounts.figures[BALANCE], scenarios.rate)
            scores, residuals = tally.average(by_path, at_end, groups)
            tallies[index] = replace(tallies[index], scores=scores, score_residuals=tally.folded(residuals))
    return tallies


class _Ledger:
    """What is kept of one strategy's accounts as a block runs."""

    def __init__(self, accounts: Accounts, goal: float, grid: Grid) -> None:
        self.accounts, self._goal, self._grid = accounts, goal, grid
        self._paths = accounts.figures.shape[1]
        self._bequest, self._first_negative = np.empty(self._paths), np.full(self._paths, grid.steps + 1)
        self._by_age: list[tuple[Floats, ...]] = []

    def note(self, step: int, dying: Ints, weights: Floats | None) -> None:
        """Record one step. The paths have `weights` only at an age that is reported."""
        figures = self.accounts.figures
        self._bequest[dying] = figures[DEATH_BENEFIT, dying]
        if weights is not None:
            means, residuals = tally.average(figures, weights, self._paths // GROUP)
            summaries = percentiles.summarise(figures, weights)
            self._by_age.append((np.array(weights.sum()), means, (residuals**2).sum(axis=1), summaries))
            self._first_negative[(figures[BALANCE] < 0) & (self._first_negative > step)] = step

    def closed(self, weights: Floats, death_steps: Ints) -> Tally:
        """The block's statistics. `weights` are the survivors', and then those of the members who die."""
        paths, groups, negative = self._paths, self._paths // GROUP, self._first_negative
        payout = np.concatenate([self.accounts.figures[BALANCE], self._bequest])
        outcomes = np.zeros((6, 2 * paths))
        outcomes[tally.MEAN] = payout
        outcomes[tally.VARIANCE] = (payout - tally.average(payout[None], weights, groups)[0]) ** 2
        outcomes[tally.REACHES_GOAL] = payout >= self._goal
        outcomes[tally.BELOW_ZERO] = payout < 0
        outcomes[tally.EVER_NEGATIVE] = np.r_[negative <= self._grid.steps, negative <= death_steps]
        if (tracking_error := self.accounts.tracking_error()) is not None:
            outcomes[tally.SQUARED_TRACKING_ERROR, :paths] = tracking_error**2 / self._grid.survival[-1]
        averages, residuals = tally.average(outcomes, weights, groups)
        return Tally(
            weights.sum(),
            averages,
            tally.folded(residuals),
            percentiles.summarise(payout[None], weights)[0],
            *map(np.array, zip(*self._by_age, strict=True)),
        )
