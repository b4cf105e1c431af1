"""One member's advice, set up to be simulated: its strategies, its sample, and the chunks that workers take."""

import math
import secrets
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import groupby
from typing import Literal

import numpy as np

from glidecover.advice.accounts import account_of, benchmark_of, policy_of
from glidecover.advice.ranges import incomes_from
from glidecover.advice.result import Advice, Workings, or_none, workings_of
from glidecover.constrained.sharing.tables import Tables
from glidecover.errors import InputError
from glidecover.fields import Given
from glidecover.plan.glide_path import GlidePath
from glidecover.retirement.retirees import retirees
from glidecover.simulation.backtest import Backtest
from glidecover.simulation.limited import LimitedTrader
from glidecover.simulation.optimal import OptimalTrader
from glidecover.simulation.percentiles import percentile, share_below
from glidecover.simulation.protocol import BALANCE, Trader
from glidecover.simulation.run import Sample, Simulation, run_together
from glidecover.simulation.scoring import Scorer
from glidecover.simulation.setting import Scheme, Setting
from glidecover.simulation.stress import Stress
from glidecover.simulation.tally import PERCENTS, Tally

StrategyName = Literal["optimal", "constrained", "glide_path"]
Totals = dict[StrategyName, Tally]

# Small enough for any client's integers.
_DRAWN_SEEDS = 2**31
# A block that looks up a solved table is slower, and is a chunk by itself.
_BLOCKS_A_CHUNK = 4


def drawn_seed() -> int:
    return secrets.randbelow(_DRAWN_SEEDS)


@dataclass(frozen=True, eq=False, kw_only=True)
class Experiment:
    """One member's advice, the strategies to simulate and how to sample them. Each part is worked out when needed."""

    advice: Advice  # for one member, and with rules if the constrained strategy is among `strategies`
    tables: Tables
    strategies: tuple[StrategyName, ...]
    glide_path: Given  # a checked block
    paths: int
    steps: int
    seed: int
    scheme: Scheme = "exact"
    backtest: Backtest | None = None
    stress: Stress | None = None
    block_divisor: int = 1  # see `Sample.of`

    @property
    def workings(self) -> Workings:
        return workings_of(self.advice)

    @cached_property
    def setting(self) -> Setting:
        basis, members = self.workings.basis, self.workings.valued.members
        if self.backtest and self.scheme != "exact":
            raise InputError(
                "simulation.scheme", "does not apply to a history, whose returns are taken as they were"
            )
        return Setting(
            basis.market,
            basis.contributions,
            members.lifetimes[members.cohort[0]],
            members.age.item(),
            members.retirement_age.item(),
            members.balance.item(),
            members.contribution.item(),
            self.steps,
            self.scheme,
            self.backtest,
            self.stress,
        )

    @cached_property
    def goal(self) -> float:
        """The payout whose chance is reported.

        An aspiration is not meant to be reached, and a benchmark names no figure, so each stands for its mean.
        """
        valued = self.workings.valued
        goal: float = valued.goal.item()
        if goal and not valued.goal_is_aspiration.item():
            return goal
        followed = self.advice.constrained if self.strategies != ("optimal",) else None
        return min(goal or math.inf, float((followed or self.advice.optimal)["expected_payout"][0]))

    def promised(self, figure: str) -> float | None:
        """One of the constrained answer's figures, if it applies."""
        figures = self.advice.constrained or {}
        return or_none(figures[figure].item()) if figure in figures else None

    def chance_below_floor(self, tally: Tally) -> float | None:
        """A survivor's chance of retiring with less than the advice's floor, if it has one."""
        floor = self.promised("floor")
        return None if floor is None else share_below(tally.age_quantiles[-1, BALANCE], floor)

    def total_income(self, tally: Tally) -> dict[str, float] | None:
        """Percentiles of a survivor's income from the account and the state pension, if the plan has one."""
        basis, member = self.workings.basis, self.workings.members
        if basis.state_pension is None or (retiree := retirees(basis, member)).errors:
            return None
        balances = np.array([[percentile(tally.age_quantiles[-1, BALANCE], p)] for p in PERCENTS])
        return {
            f"p{p}": each.item()
            for p, each in zip(PERCENTS, incomes_from(self.workings, retiree, balances), strict=True)
        }

    @cached_property
    def scorer(self) -> Scorer | None:
        return Scorer.of(self.workings.basis, self.workings.members, self.setting)

    def equivalent_income(self, tally: Tally) -> dict[str, float | None]:
        """A strategy's score and its standard error, by their public names. They are None with no scorer."""
        score = self.scorer and self.scorer.score(tally)
        return {
            "equivalent_income": score.income if score else None,
            "equivalent_income_se": score.standard_error if score else None,
        }

    @cached_property
    def sample(self) -> Sample:
        return Sample.of(self.paths, self.setting.grid.steps, self.seed, self.block_divisor)

    @cached_property
    def chunks(self) -> int:
        each = 1 if "constrained" in self.strategies else _BLOCKS_A_CHUNK
        return -(-self.sample.blocks // each)

    @cached_property
    def simulations(self) -> dict[StrategyName, Simulation]:
        return {name: Simulation(self._trader(name), self.goal, self.scorer) for name in self.strategies}

    def check(self) -> None:
        """Check that the experiment can run. Raises InputError for whatever a full run would fail on."""
        _ = self.scorer  # Mortality that stops short of the end of life is refused here.
        if "optimal" in self.simulations:
            self.simulations["optimal"].check()
        if self.strategies != ("optimal",):
            # Under the rules it is the market or pay that overflows, so a plain strategy in yearly steps will show it.
            yearly = replace(self.setting, steps=1, scheme="exact")
            Simulation(LimitedTrader(yearly, account_of(self.workings), GlidePath()), self.goal).check()

    def run_chunk(self, number: int) -> Totals:
        blocks = range(number, self.sample.blocks, self.chunks)
        totals: Totals = {}
        # The strategies that bear the rules meet the same scenarios, which are then drawn only once.
        for _, group in groupby(self.strategies, key=lambda name: name == "optimal"):
            names = list(group)
            totals.update(
                zip(
                    names,
                    run_together([self.simulations[name] for name in names], self.sample, blocks),
                    strict=True,
                )
            )
        return totals

    def run(self) -> Totals:
        """Run every chunk, and merge them in the order that a job does."""

        def merged(totals: Totals, chunk: Totals) -> Totals:
            return {name: tally.merged(chunk[name]) for name, tally in totals.items()}

        return reduce(merged, map(self.run_chunk, range(self.chunks)))

    def _trader(self, name: StrategyName) -> Trader:
        work = self.workings
        if name == "optimal":
            optimal = work.valued.strategy
            return OptimalTrader(self.setting, optimal.aspiration.item(), optimal.gap.item())
        if name == "constrained":
            return LimitedTrader(self.setting, account_of(work), policy_of(work, self.tables))
        if work.valued.protected.item():
            return LimitedTrader(self.setting, account_of(work), benchmark_of(work))
        path = GlidePath.of(self.glide_path, work.members.salary.item())
        return LimitedTrader(self.setting, account_of(work), path)
