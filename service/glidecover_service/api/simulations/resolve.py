"""From a request to the plain JSON that a job stores, and from that back to an experiment.

The stored request is complete and names its plan's version, so no later version or date can change it.
"""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any

from glidecover.advice.comparison import STRATEGIES, at_glide_path_mean
from glidecover.advice.experiment import StrategyName, drawn_seed
from glidecover.assumptions.history import History
from glidecover.errors import InputError
from glidecover.fields import Given
from glidecover.plan import glide_path
from glidecover.plan.basis import Basis
from glidecover.plan.membership import is_protected
from glidecover.simulation.backtest import Backtest
from glidecover_service.api.simulations.experiment import Experiment
from glidecover_service.api.simulations.schemas import ComparisonRequest, HistoryOptions, SimulationRequest
from glidecover_service.platform.schema import Notice
from glidecover_service.platform.settings import get_settings, variable
from glidecover_service.requests.case import Case
from glidecover_service.requests.histories.lookup import find_history
from glidecover_service.requests.resolve import resolve, resolve_basis
from glidecover_service.requests.schemas import GlidePath, Goal, Rules

if TYPE_CHECKING:
    from glidecover_service.platform.db import TenantDb

Request = SimulationRequest | ComparisonRequest

_FIRST_DIVISOR = 4
_STANDARD = glide_path.GlidePath()


def submitted(
    request: Request, db: "TenantDb | None", history: History | None = None
) -> tuple[Experiment, dict[str, Any]]:
    """The checked experiment, and what to store for `stored`. Raises InputError for any bad input.

    `history` stands in for the upload that the request names.
    """
    seed = request.simulation.seed
    seed = drawn_seed() if seed is None else seed
    backtest = backtest_on(request.simulation.history, db, history)
    if isinstance(request, ComparisonRequest) and request.simulation.target == "glide_path_mean":
        request = _at_glide_path_mean(request, seed, db)
    experiment = _experiment(request, seed, db, backtest)
    experiment.check()
    notices = [vars(notice) for notice in experiment.case.basis.notices]
    return experiment, {
        "assumptions": assumptions(experiment),
        "notices": notices,
        "block_divisor": experiment.block_divisor,
    }


def stored(kind: type[Request], db: "TenantDb | None", spec: Mapping[str, Any]) -> Experiment:
    """The experiment that `submitted` gave this spec for."""
    echo = dict(spec["assumptions"])
    request = kind.model_validate(echo)
    seed = echo.pop("simulation")["seed"]
    case = resolve(request, db)
    options, case = request.simulation, replace(case, basis=with_stored_notices(case.basis, spec), echo=echo)
    experiment = Experiment.of(case, options, seed, _strategies(request), backtest_on(options.history, db))
    # Release 0.1.0 stored no divisor, and cut its jobs under rules into chunks for this one.
    earlier = 1 if experiment.strategies == ("optimal",) else _FIRST_DIVISOR
    return replace(experiment, block_divisor=spec.get("block_divisor", earlier))


def with_stored_notices(basis: Basis, spec: Mapping[str, Any]) -> Basis:
    """Some notices depend on which fields the caller left out, which the complete request no longer shows."""
    return replace(basis, notices=tuple(Notice.model_validate(each).restored() for each in spec["notices"]))


def assumptions(experiment: Experiment) -> dict[str, Any]:
    """The request with every default and the seed filled in."""
    options = experiment.options.model_dump(mode="json", exclude_none=True)
    if experiment.backtest:
        options["history"]["block_years"] = experiment.backtest.block_years
    if experiment.stress:
        options["stress"] = asdict(experiment.stress)
    return {**experiment.case.echo, "simulation": {**options, "seed": experiment.seed}}


def _strategies(request: Request) -> tuple[StrategyName, ...]:
    return (request.simulation.strategy,) if isinstance(request, SimulationRequest) else STRATEGIES


def backtest_on(
    options: HistoryOptions | None, db: "TenantDb | None", history: History | None = None
) -> Backtest | None:
    """The chosen years of the upload that the options name, or of `history` in its place."""
    if options is None:
        return None
    given = options.given()
    history = history or find_history(db, given["id"], "simulation.history.id")
    try:
        history = history.between(given.get("first_year"), given.get("last_year"))
        return Backtest.of(history, given.get("block_years"))
    except InputError as error:
        field = "id" if error.field == "history" else f"{error.field}_year"
        raise InputError(f"simulation.history.{field}", error.message) from None


def _experiment(request: Request, seed: int, db: "TenantDb | None", backtest: Backtest | None) -> Experiment:
    strategies, options = _strategies(request), request.simulation
    if "constrained" in strategies and "rules" not in request.given():
        request = request.model_copy(update={"rules": Rules()})
    case = resolve(request, db)
    if options.glide_path is not None and is_protected(case.basis.goal):  # It is the goal's benchmark too.
        case = resolve(request.model_copy(update={"glide_path": options.glide_path}), db)
    if "glide_path" in strategies:
        options = options.model_copy(update={"glide_path": _glide_path(options.glide_path, case)})
    experiment = Experiment.of(case, options, seed, strategies, backtest)
    within_limit(experiment.sample.paths, experiment.setting.grid.steps)
    return experiment


def within_limit(paths: int, steps: int) -> None:
    """Refuse a simulation that is larger than this server takes."""
    if paths * steps > (limit := get_settings().max_path_steps):
        raise InputError(
            "simulation.paths",
            f"{paths:,} paths times {steps:,} steps, after rounding up, is past this server's limit of "
            f"{limit:,} ({variable('max_path_steps')})",
        )


def _glide_path(own: GlidePath | None, case: Case) -> GlidePath:
    path = own or GlidePath.model_validate(case.echo.get("glide_path", {}))
    standard = {"ages": list(_STANDARD.ages), "stock_weights": list(_STANDARD.stock_weights)}
    return path if "ages" in path.given() else path.model_copy(update=standard)


def _at_glide_path_mean(request: ComparisonRequest, seed: int, db: "TenantDb | None") -> ComparisonRequest:
    def aimed_at(goal: Given) -> ComparisonRequest:
        return request.model_copy(update={"goal": Goal.model_validate(goal)})

    def pilot(goal: Given) -> Experiment:
        return _experiment(aimed_at(goal), seed, db, None)

    return aimed_at(at_glide_path_mean(resolve_basis(request, db).goal or {}, pilot, "simulation.target"))
