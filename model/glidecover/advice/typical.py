"""The tables that a plan's typical members will need, so that they can be solved before anyone asks."""

import numpy as np

from glidecover.advice.front_door import advise
from glidecover.advice.result import workings_of
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.constrained.sharing.bands import bands
from glidecover.constrained.solver.problem import Problem
from glidecover.plan.basis import Basis
from glidecover.plan.eligibility import member_terms
from glidecover.plan.membership import is_lifetime, is_protected

_YOUNGEST_AGE = 18


def typical_problems(basis: Basis) -> list[Problem]:
    """The problems of members of any age and sex who retire at the plan's age, with no occupation factor or cap.

    They have the plan's goal, so a protected one needs only one table, and the lifetime goal none.
    """
    if basis.rules is None or is_lifetime(basis.goal):
        return []
    ages = np.arange(_YOUNGEST_AGE, basis.retirement_age)
    everyone = {"age": np.repeat(ages, len(SEXES)), "sex": np.tile(SEXES, len(ages))}
    token = dict.fromkeys(("balance", "annual_contribution", "salary", "aspiration"), 1.0)
    work = workings_of(advise(everyone | token, basis, skip_refused=True, _solving=None))
    own_terms, _ = member_terms(basis, work.members)
    protected = np.full(len(own_terms), is_protected(basis.goal))
    found = bands(basis, basis.rules, work.members, own_terms, protected)
    return list({band.problem.digest: band.problem for band in found}.values())
