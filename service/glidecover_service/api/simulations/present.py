"""Tallies, as the API gives them."""

import math
from typing import Any

import numpy as np

from glidecover.advice.comparison import verdicts
from glidecover.advice.experiment import StrategyName, Totals
from glidecover.advice.experiment_warnings import warnings
from glidecover.notices import Notice, NoticeKind
from glidecover.simulation import tally as tallies
from glidecover.simulation.protocol import FIGURES
from glidecover.simulation.tally import Tally
from glidecover_service.api.advice.present import present
from glidecover_service.api.simulations.experiment import Experiment
from glidecover_service.api.simulations.resolve import assumptions
from glidecover_service.api.simulations.responses import ComparisonResult, Outcome, SimulationResult
from glidecover_service.platform.version import VERSION

_WORST_COHORTS = 5
_GLIDE_PATH_NOT_USED = NoticeKind(
    "glide_path_not_used",
    "simulation.glide_path is followed only by the strategy `glide_path`.",
    "The glide path that was given is followed only where the glide path is simulated.",
)


def simulation_result(experiment: Experiment, totals: Totals) -> SimulationResult:
    ((name, tally),) = totals.items()
    outcome = _outcome(experiment, name, tally)
    provenance = _provenance(experiment, totals)
    return SimulationResult(**dict(outcome), **provenance, strategy=name)


def comparison_result(experiment: Experiment, totals: Totals) -> ComparisonResult:
    outcomes = {name: _outcome(experiment, name, tally) for name, tally in totals.items()}
    provenance = _provenance(experiment, totals)
    target = provenance["assumptions"]["simulation"]["target"]
    return ComparisonResult.model_validate(
        {**outcomes, **provenance, **verdicts(experiment, totals), "target": target}
    )


def _provenance(experiment: Experiment, totals: Totals) -> dict[str, Any]:
    advice = present(experiment.case, experiment.advice)
    return {
        "member_id": experiment.case.member_id,
        "goal": experiment.goal,
        "paths": experiment.sample.paths,
        "steps": experiment.setting.grid.steps,
        "seed": experiment.seed,
        "scheme": experiment.options.scheme,
        "advice": advice,
        "warnings": warnings(experiment, totals) + _unused_options(experiment),
        "assumptions": assumptions(experiment),
        "model_version": VERSION,
    }


def _outcome(experiment: Experiment, name: StrategyName, tally: Tally) -> Outcome:
    valued, grid = experiment.workings.valued, experiment.setting.grid
    payout, lived = tally.distribution, experiment.simulations[name].cohorts()
    cohorts = [
        dict(zip(lived._fields, row, strict=True)) for row in zip(*map(np.ndarray.tolist, lived), strict=True)
    ]
    income = {key: amount / valued.annuity for key, amount in payout.items()}
    salary = valued.final_salary.item()
    closed_form = {"mean": valued.strategy.expected_payout.item(), "sd": valued.strategy.payout_sd.item()}
    return Outcome.model_validate(
        {
            "payout": payout | tally.errors_and_chances,
            "retirement_income": income,
            "replacement_ratio": None if math.isnan(salary) else {k: v / salary for k, v in income.items()},
            "total_income": experiment.total_income(tally),
            **experiment.equivalent_income(tally),
            "probability_ever_negative": tally.probability(tallies.EVER_NEGATIVE),
            "by_age": {
                "age": grid.ages[grid.reported].tolist(),
                **{figure: tally.fan(column) for column, figure in enumerate(FIGURES)},
            },
            "closed_form": closed_form if name == "optimal" else None,
            "tracking_error": tally.tracking_error
            if name == "optimal" and experiment.setting.is_as_assumed
            else None,
            "probability_below_floor": experiment.chance_below_floor(tally),
            "cohorts": cohorts,
            "worst_cohorts": sorted(cohorts, key=lambda cohort: cohort["balance"])[:_WORST_COHORTS],
        }
    )


def _unused_options(experiment: Experiment) -> list[Notice]:
    is_followed = "glide_path" in experiment.strategies or experiment.workings.valued.protected.item()
    return [] if experiment.options.glide_path is None or is_followed else [_GLIDE_PATH_NOT_USED()]
