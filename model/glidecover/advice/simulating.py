"""`simulate`: follow one member's advice through the model's market, a history or a stress test."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from glidecover.advice.experiment import Experiment, StrategyName, drawn_seed
from glidecover.advice.experiment_warnings import warnings
from glidecover.advice.front_door import advise
from glidecover.advice.result import Advice, workings_of
from glidecover.arrays import Floats
from glidecover.assumptions.history import History
from glidecover.constrained.sharing.tables import Tables
from glidecover.errors import InputError
from glidecover.fields import Block, Field, checked
from glidecover.kinds import Choice, Number
from glidecover.notices import Notice
from glidecover.plan.basis import Assumptions
from glidecover.simulation.backtest import BLOCK_YEARS, Backtest
from glidecover.simulation.protocol import FIGURES
from glidecover.simulation.stress import STRESS, Stress

_OPTIONS = Block(
    {
        "strategy": Field(Choice.of("constrained", "glide_path", "optimal"), "Strategy", required=True),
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
    """

    payout: dict[str, float]
    probability_below_floor: float | None
    by_age: dict[str, Floats]
    cohorts: dict[str, NDArray[Any]]
    advice: Advice
    notices: list[Notice]
    seed: int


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
    named = {"strategy": strategy, "block_years": block_years, "stress": stress}
    options = checked(_OPTIONS, named | {"paths": paths, "steps": steps, "seed": seed})
    if history is None and block_years is not None:
        raise InputError("block_years", "needs a history")
    if not isinstance(history, History | None):
        raise InputError("history", "must be a glidecover.History")
    plan = (assumptions or {}).copy()
    if strategy == "constrained" and plan.get("rules") is None:
        plan["rules"] = {}
    advice = advise(member, plan)
    if len(advice.rows) != 1:
        raise InputError("member", "must be one member; simulate each in turn")
    experiment = Experiment(
        advice=advice,
        tables=Tables(),
        strategies=(strategy,),
        glide_path=workings_of(advice).basis.echo.get("glide_path", {}),
        paths=options["paths"],
        steps=options["steps"],
        seed=options.get("seed", drawn_seed()),
        backtest=Backtest.of(history, options.get("block_years")) if history else None,
        stress=Stress.of(options["stress"]) if "stress" in options else None,
    )
    experiment.check()
    totals, grid = experiment.run(), experiment.setting.grid
    tally, by_age = totals[strategy], {"age": grid.ages[grid.reported]}
    for row, figure in enumerate(FIGURES):
        by_age |= {f"{figure}_{name}": column for name, column in tally.fan(row).items()}
    return Simulated(
        payout=tally.distribution | tally.errors_and_chances,
        probability_below_floor=experiment.chance_below_floor(tally),
        by_age=by_age,
        cohorts=experiment.simulations[strategy].cohorts()._asdict(),
        advice=advice,
        notices=warnings(experiment, totals),
        seed=experiment.seed,
    )
