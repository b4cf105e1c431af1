"""Mean paths: the projection, its sensitivity to one parameter, and the effect of mortality improvement."""

from functools import partial
from typing import Any

import numpy as np

from glidecover.advice.result import Advice
from glidecover.studies.projection import project, study_improvement
from glidecover_service.api.advice.present import recommendation
from glidecover_service.api.studies.common import check_grid, heading
from glidecover_service.api.studies.schemas import (
    ImprovementStudy,
    Projection,
    Sensitivity,
    SensitivityRun,
    Variation,
)
from glidecover_service.api.studies.variation import each_value
from glidecover_service.requests.case import Case


def projection(case: Case, points_per_year: int) -> Projection:
    answers = case.closed_form()
    return Projection(**heading(case, answers), **_mean_path(answers, project(answers, points_per_year)))


def sensitivity_run(changed: Case, value: float, points_per_year: int) -> SensitivityRun:
    answers = changed.closed_form()
    path = _mean_path(answers, project(answers, points_per_year))
    return SensitivityRun(value=value, warnings=answers.notices(), **path)


def sensitivity(case: Case, vary: Variation, points_per_year: int) -> Sensitivity:
    run = partial(sensitivity_run, points_per_year=points_per_year)
    answers = case.closed_form()
    years = case.member.retirement_age[0] - case.member.age[0]
    check_grid("vary.values", len(vary.values) * (int(years * points_per_year) + 2))
    return Sensitivity(**heading(case, answers), parameter=vary.parameter, runs=each_value(case, vary, run))


def improvement(case: Case, points_per_year: int) -> ImprovementStudy:
    advice, figures = study_improvement(case.member, case.basis, points_per_year)
    paths = {name: _mean_path(each, figures[name]) for name, each in advice.items()}
    difference = _as_lists(figures["difference"])
    return ImprovementStudy(**heading(case, advice["projected"]), **paths, difference=difference)


def _mean_path(answers: Advice, path: dict[str, Any]) -> dict[str, Any]:
    """The fields of `MeanPath`, and any others that `path` has."""
    return {"optimal": recommendation(answers.optimal, 0), **_as_lists(path)}


def _as_lists(figures: Any) -> Any:
    if isinstance(figures, dict):
        return {name: _as_lists(each) for name, each in figures.items()}
    return np.where(np.isnan(figures), np.array(None), figures).tolist()
