"""`simulate_retiree`: follow a retiree's advice and their default to the end of life, on the same markets."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from glidecover.advice.experiment import drawn_seed
from glidecover.advice.for_life import Life, outcome_figures
from glidecover.advice.retiree import RETIREE, RetireeAdvice, advice_and_life
from glidecover.assumptions.history import History
from glidecover.errors import InputError
from glidecover.fields import Block, Field, checked
from glidecover.kinds import Number
from glidecover.lifetime.choices import LifetimePlan
from glidecover.lifetime.household import terms_of
from glidecover.notices import Notice, NoticeKind
from glidecover.plan.basis import Assumptions, Basis, basis_of
from glidecover.simulation.backtest import BLOCK_YEARS, Backtest
from glidecover.simulation.retirement import Outcome, follow, yearly_dynamics
from glidecover.simulation.scenarios import GROUP, Dynamics
from glidecover.simulation.stress import STRESS, Stress
from glidecover.wording import message

# All paths are held at once. So many take a few seconds, and give a percentile to a few tenths of a per cent.
MOST_PATHS = 200_000
_OPTIONS = Block(
    {
        "block_years": BLOCK_YEARS,
        "stress": Field(STRESS, "Stress test"),
        "paths": Field(Number(1, MOST_PATHS, whole=True), "Paths", required=True),
        "seed": Field(Number(0, 2**53 - 1, whole=True), "Seed"),
    }
)
_BEHIND = NoticeKind(
    "behind_the_default",
    "In these markets the advice is worth {loss:.1%} less than the default, in equivalent income.",
)


@dataclass(frozen=True, eq=False)
class SimulatedRetiree:
    """What came of a retiree's advice and of their default. The names within each are those of the API's result.

    Attributes:
        advised, default: each one's `equivalent_income` and its standard error, total income `by_age`, the
            `expected_estate` and the `chance_of_cut`.
        gain: the share by which the advice's equivalent income is above the default's. None where that is 0.
        advice: the advice that was simulated.
        notices: what to know before acting on the figures.
        paths: how many were followed, after rounding up.
        seed: it gives the same result again.
    """

    advised: dict[str, Any]
    default: dict[str, Any]
    gain: float | None
    advice: RetireeAdvice
    notices: list[Notice]
    paths: int
    seed: int


def simulate_retiree(
    retiree: Mapping[str, Any],
    assumptions: Assumptions | Basis,
    *,
    history: History | None = None,
    block_years: float | None = None,
    stress: Mapping[str, Any] | None = None,
    paths: int = 10_000,
    seed: int | None = None,
) -> SimulatedRetiree:
    """Follow one retiree's advice for life, and their default, on many paths of the market.

    >>> plan = {"state_pension": {"scheme": "au-age-pension"}, "lifetime": {}}
    >>> result = simulate_retiree({"age": 67, "balance": 500_000}, plan, stress={"event": "crash"}, seed=1)

    Args:
        retiree, assumptions: as for `advise_retiree`, with a `lifetime` block. The advice believes `assumptions`,
            whatever happens.
        history, block_years, stress, paths, seed: as for `simulate`. A stress strikes now.

    Raises:
        InputError: for bad input, naming the field and the cause.
    """
    options = checked(_OPTIONS, {"block_years": block_years, "stress": stress, "paths": paths, "seed": seed})
    return RetireeExperiment.of(
        retiree,
        basis_of(assumptions),
        Backtest.given(history, options.get("block_years")),
        Stress.of(options["stress"]) if "stress" in options else None,
    ).run(options["paths"], options.get("seed", drawn_seed()))


@dataclass(frozen=True, eq=False)
class RetireeExperiment:
    """A retiree's advice, and the markets to take it through."""

    basis: Basis
    advice: RetireeAdvice
    life: Life
    dynamics: Dynamics

    @classmethod
    def of(
        cls, retiree: Mapping[str, Any], basis: Basis, backtest: Backtest | None, stress: Stress | None
    ) -> "RetireeExperiment":
        """Advise the retiree, and set up the simulation. Raises InputError for whatever a run would fail on."""
        if stress is not None and stress.when != "now":
            raise InputError("simulation.stress.when", "must be now, since the member has retired")
        advice, life = advice_and_life(basis, checked(RETIREE, retiree))
        if life is None:
            raise InputError("lifetime", message("is required to follow a retiree. `{{}}` is enough"))
        dynamics = yearly_dynamics(basis.market, len(life.plan.yardstick.in_state), backtest, stress)
        _ = dynamics.setting.stress_factors  # A stress that does not fit the market is refused here.
        return cls(basis, advice, life, dynamics)

    def run(self, paths: int, seed: int) -> SimulatedRetiree:
        plan, groups = self.life.plan, max(-(-paths // GROUP), 2)
        scenarios = self.dynamics.scenarios(groups, np.random.SFC64(seed))
        outcomes = follow(
            self.life.starts, self.dynamics, scenarios, terms_of(self.basis), plan.yardstick.preferences
        )
        advised, default = (outcome_figures(plan, each) | _equivalent_income(plan, each) for each in outcomes)
        base, backtest = default["equivalent_income"], self.dynamics.setting.backtest
        gain = advised["equivalent_income"] / base - 1 if base else None
        notices = [*self.advice.notices, *(backtest.notices if backtest else ())]
        # A loss within two standard errors may be the sample's.
        if gain is not None and gain * base < -2 * advised["equivalent_income_se"]:
            notices.append(_BEHIND(loss=-gain))
        return SimulatedRetiree(advised, default, gain, self.advice, notices, groups * GROUP, seed)


def _equivalent_income(plan: LifetimePlan, outcome: Outcome) -> dict[str, float]:
    """With its standard error, by the delta method."""
    power, utilities = plan.yardstick.preferences.power, outcome.utilities
    if not 0 < (mean := float(utilities.mean())) < np.inf:  # Some year has no income.
        return {"equivalent_income": 0.0, "equivalent_income_se": 0.0}
    income = plan.yardstick.as_income(mean ** (1 / power))
    relative_error = (utilities / mean).std(ddof=1) / np.sqrt(len(utilities)) / abs(power)
    return {"equivalent_income": income, "equivalent_income_se": float(income * relative_error)}
