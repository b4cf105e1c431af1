"""Compiles the simulator before the first request."""

import numpy as np

from glidecover.advice.accounts import account_of
from glidecover.constrained.solver.grid import grid_for
from glidecover.constrained.solver.problem import Problem
from glidecover.constrained.solver.table import Table, table_shape
from glidecover.constrained.strategy.plain.policy import PlainPolicy
from glidecover_service.api.simulations.experiment import Experiment
from glidecover_service.api.simulations.schemas import SamplingOptions
from glidecover_service.requests.examples import PAPER_BASELINE
from glidecover_service.requests.resolve import resolve
from glidecover_service.requests.schemas import AdviceRequest


def warm() -> None:
    # Built directly, so that no limit of this server's can refuse it.
    case = resolve(AdviceRequest.model_validate(PAPER_BASELINE), None)
    experiment = Experiment.of(case, SamplingOptions(paths=1, steps=1), 0, ("optimal", "glide_path"))
    for tally in experiment.run_chunk(0).values():
        tally.merged(tally)
    _follow_blank_table(experiment)


def _follow_blank_table(experiment: Experiment) -> None:
    """A policy needs no solver to compile, so it need not lengthen the solver's lane."""
    setting, account = experiment.setting, account_of(experiment.workings)
    problem = Problem.of(
        setting.market, setting.contributions, account.terms, account.lifetime, 67, first_age=66
    )
    shape = table_shape(grid_for(problem))
    table = Table(problem, np.zeros((*shape[:2], 6)), np.zeros(shape, np.float32), np.zeros(0, np.float32))
    paths = np.ones(8)  # So many are enough to be interpolated.
    PlainPolicy(table, setting.contributions, account, 67, 1).decide(66, paths, paths, 0.02 * paths)
