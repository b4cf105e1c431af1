"""`simulate` and `compare`: follow one member's advice through the model's market, a history or a stress test."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, get_args

from numpy.typing import NDArray

from glidecover.advice.comparison import STRATEGIES, Target, at_glide_path_mean, verdicts
from glidecover.advice.completing import completed
from glidecover.advice.experiment import Experiment, StrategyName, Totals, drawn_seed
from glidecover.advice.experiment_warnings import warnings
from glidecover.advice.front_door import advise
from glidecover.advice.result import Advice
from glidecover.arrays import Floats
from glidecover.assumptions.history import History
from glidecover.constrained.sharing.tables import Tables
from glidecover.errors import InputError
from glidecover.fields import Block, Field, Given, checked
from glidecover.kinds import Choice, Number
from glidecover.notices import Notice
from glidecover.plan.basis import ASSUMPTIONS, Assumptions, Basis, resolve
from glidecover.plan.columns import read_columns
from glidecover.plan.membership import GOAL, Membership
from glidecover.simulation.backtest import BLOCK_YEARS, Backtest
from glidecover.simulation.protocol import FIGURES
from glidecover.simulation.stress import STRESS, Stress

_OPTIONS = Block(
    {
        "block_years": BLOCK_YEARS,
        "stress": Field(STRESS, "Stress test"),
        "paths": Field(Number(1, 2_000_000_000, whole=True), "Paths", required=True),
        "steps": Field(Number(1, 20_000, whole=True), "Time steps", required=True),
        "seed": Field(Number(0, 2**53 - 1, whole=True), "Seed"),
    }
)


@dataclass(frozen=True, eq=False)
class Simulated:
    """What came of following one strategy. The names within it are those of a simulation's result in the API.

    Attributes:
        payout: the balance at retirement or the death benefit before it: `mean`, `sd`, their standard errors,
            percentiles such as `p5`, `probability_of_goal` and `probability_below_zero`.
        probability_below_floor: a survivor's chance of retiring below the advice's floor, or None without one.
        by_age: columns for a survivor: `age`, and such as `balance_mean`, `balance_p5` and `cover_p50`.
        cohorts: columns with a row for each year in which the member could have started on the history:
            `start_year`, `last_year`, and the `balance` at retirement.
        advice: the advice that was simulated.
        notices: what to know before acting on the figures.
        seed: it gives the same result again, and the same markets for another strategy under the rules.
        equivalent_income, equivalent_income_se: the sure income for life that the strategy is worth to a survivor
            who retires on the best draw and mix, and its standard error. None without rules and a `lifetime` block.
    """

    payout: dict[str, float]
    probability_below_floor: float | None
    by_age: dict[str, Floats]
    cohorts: dict[str, NDArray[Any]]
    advice: Advice
    notices: list[Notice]
    seed: int
    equivalent_income: float | None = None
    equivalent_income_se: float | None = None


@dataclass(frozen=True, eq=False)
class Compared:
    """Three strategies for one member, on the same random numbers. The names are those of the API's comparison.

    Attributes:
        constrained, glide_path, optimal: what came of each. `optimal` bears no limits, fees or taxes.
        goal: the payout whose chance is `probability_of_goal`.
        sd_ratio: the constrained payout's standard deviation over the glide path's, or None if that is 0.
        contrasts: a dict for each `measure` of the payout: its value under `constrained` and `glide_path`, their
            `difference`, `difference_se`, and a `verdict` of `better`, `worse` or `too_close_to_call`.
        constrained_loses_on: the measures whose verdict is `worse`.
        lower_death_benefit_ages: the ages at which the constrained strategy's median death benefit is worse.
        advice, notices, seed: as in `Simulated`. The notices are those of all three strategies.
        equivalent_income: with a `lifetime` block, a dict of its value under `constrained` and `glide_path`, the
            first's `gain` as a share of the second, `gain_se`, and a `verdict`, which may be `too_small_to_matter`.
    """

    constrained: Simulated
    glide_path: Simulated
    optimal: Simulated
    goal: float
    sd_ratio: float | None
    contrasts: list[dict[str, Any]]
    constrained_loses_on: list[str]
    lower_death_benefit_ages: list[float]
    advice: Advice
    notices: list[Notice]
    seed: int
    equivalent_income: dict[str, Any] | None = None


def simulate(
    member: Mapping[str, Any],
    assumptions: Assumptions | None = None,
    *,
    strategy: StrategyName = "constrained",
    history: History | None = None,
    block_years: float | None = None,
    stress: Mapping[str, Any] | None = None,
    paths: int = 10_000,
    steps: int = 400,
    seed: int | None = None,
) -> Simulated:
    """Trade one member's account step by step, on many paths of the market, pay and death.

    >>> member = {"age": 41, "balance": 185_000, "salary": 95_000, "contribution_rate": 0.12}
    >>> plan = {"goal": {"expected_payout": 900_000}, "rules": {"preset": "au-super"}}
    >>> result = simulate(member, plan, stress={"event": "crash", "when": "before_retirement"}, seed=1)

    Args:
        member, assumptions: as for `advise`, with one member. The strategy believes `assumptions`, whatever happens.
        strategy: `constrained` and `glide_path` bear the rules, which are `{}` if there are none. `optimal` is the
            closed form.
        history: where the markets come from, in place of the model. The account then trades once in each period.
        block_years: the mean length of the unbroken runs of history that a path is joined from. Default 10.
        stress: a bad event to lay over every path, with the fields of the API's `simulation.stress`.
        paths, steps, seed: as in the API. Without a seed, one is drawn.

    Raises:
        InputError: for bad input, naming the field and the cause.
    """
    checked(Choice.of(*STRATEGIES), strategy, "strategy")
    sampling = _sampling(history, block_years=block_years, stress=stress, paths=paths, steps=steps, seed=seed)
    given, basis = _one_member(member, assumptions, needs_rules=strategy == "constrained")
    experiment = _experiment(given, basis, (strategy,), sampling)
    experiment.check()
    return _simulated(experiment, experiment.run(), strategy)


def compare(
    member: Mapping[str, Any],
    assumptions: Assumptions | None = None,
    *,
    target: Target = "goal",
    history: History | None = None,
    block_years: float | None = None,
    stress: Mapping[str, Any] | None = None,
    paths: int = 10_000,
    steps: int = 400,
    seed: int | None = None,
) -> Compared:
    """Simulate the constrained strategy, the plan's glide path and the closed form on the same random numbers.

    Args:
        target: `goal` aims the strategies at the member's goal. `glide_path_mean` aims them at the glide path's own
            mean payout instead, and needs no goal. The other arguments are those of `simulate`.

    Raises:
        InputError: for bad input, naming the field and the cause.
    """
    checked(Choice.of(*get_args(Target)), target, "target")
    sampling = _sampling(history, block_years=block_years, stress=stress, paths=paths, steps=steps, seed=seed)
    given, basis = _one_member(member, assumptions, needs_rules=True)

    def aimed_at(goal: Given) -> Experiment:
        aimed = given.replaced(**dict.fromkeys(GOAL.fields, math.nan) | goal)
        return _experiment(aimed, basis, STRATEGIES, sampling)

    whole, _ = completed(given, basis)
    goal = {name: code for name in GOAL.fields if not math.isnan(code := getattr(whole, name).item())}
    experiment = aimed_at(goal if target == "goal" else at_glide_path_mean(goal, aimed_at, "target"))
    experiment.check()
    totals = experiment.run()
    outcomes: dict[str, Any] = {name: _simulated(experiment, totals, name) for name in STRATEGIES}
    return Compared(
        **outcomes,
        **verdicts(experiment, totals),
        goal=experiment.goal,
        advice=experiment.advice,
        notices=warnings(experiment, totals),
        seed=experiment.seed,
    )


def _sampling(history: History | None, **given: Any) -> dict[str, Any]:
    """Check the options, and give them as fields of an `Experiment`."""
    options = checked(_OPTIONS, given)
    return {
        "paths": options["paths"],
        "steps": options["steps"],
        "seed": options.get("seed", drawn_seed()),
        "backtest": Backtest.given(history, options.get("block_years")),
        "stress": Stress.of(options["stress"]) if "stress" in options else None,
    }


def _one_member(
    member: Mapping[str, Any], assumptions: Assumptions | None, needs_rules: bool
) -> tuple[Membership, Basis]:
    plan = checked(ASSUMPTIONS, assumptions or {})
    basis = resolve([{"rules": {}} | plan if needs_rules else plan])
    given = read_columns(member, basis.as_of)
    if len(given) != 1:
        raise InputError("member", "must be one member; simulate each in turn")
    return given, basis


def _experiment(
    member: Membership, basis: Basis, strategies: tuple[StrategyName, ...], sampling: dict[str, Any]
) -> Experiment:
    advice, glide_path = advise(member, basis), basis.echo.get("glide_path", {})
    return Experiment(
        advice=advice, tables=Tables(), strategies=strategies, glide_path=glide_path, **sampling
    )


def _simulated(experiment: Experiment, totals: Totals, strategy: StrategyName) -> Simulated:
    tally, grid = totals[strategy], experiment.setting.grid
    by_age = {"age": grid.ages[grid.reported]}
    for row, figure in enumerate(FIGURES):
        by_age |= {f"{figure}_{name}": column for name, column in tally.fan(row).items()}
    return Simulated(
        payout=tally.distribution | tally.errors_and_chances,
        probability_below_floor=experiment.chance_below_floor(tally),
        by_age=by_age,
        cohorts=experiment.simulations[strategy].cohorts()._asdict(),
        advice=experiment.advice,
        notices=warnings(experiment, {strategy: tally}),
        seed=experiment.seed,
        **experiment.equivalent_income(tally),
    )
