"""Compiles the solver, the constrained advice and the policy before the first request."""

from dataclasses import replace

import numpy as np

from glidecover.advice.accounts import policy_of
from glidecover.advice.constrained import Solving
from glidecover.advice.front_door import advise
from glidecover.advice.result import workings_of
from glidecover.constrained.sharing.tables import Tables
from glidecover.constrained.solver.problem import Problem
from glidecover.constrained.solver.recursion import solve
from glidecover.constrained.solver.table import Table
from glidecover.plan.basis import Assumptions

# The shortest table that there is: one year.
_MEMBER = {"age": 15, "retirement_age": 16, "balance": 1, "annual_contribution": 1, "expected_payout": 2}
_PLAN: Assumptions = {"rules": {}, "mortality": {"table": "au-alt-2005-07"}}


class _OneYear(Tables):
    """A protected table spans every age, but its last year alone calls every kernel."""

    def get(self, problem: Problem) -> Table:
        year = problem.steps_a_year
        return solve(replace(problem, force=problem.force[:year], price=problem.price[:year]))


def warm() -> None:
    one, tables = np.ones(1), _OneYear()
    for member in _MEMBER, _MEMBER | {"floor": 1}:
        advice = advise(member, _PLAN, _solving=Solving(tables))
        policy_of(workings_of(advice), tables).decide(15, one, one, 0.02 * one)
    advise(_MEMBER | {"expected_payout": None, "benchmark": "glide_path"}, _PLAN, _solving=None)
