"""Tables and members that the tests of the constrained strategy share."""

from functools import cache

import numpy as np

from glidecover import US_MALE_2017, Contributions, Lifetime, Market, Members
from glidecover.constrained.solver.problem import Problem
from glidecover.constrained.solver.recursion import solve
from glidecover.constrained.strategy.advice import advise_on_table
from glidecover.constrained.strategy.batch import Batch
from glidecover.constrained.strategy.plain.reader import PlainReaders
from glidecover.plan.terms import MemberTerms, Terms
from glidecover.records import as_records

LIFETIME, PAY, FAIR = Lifetime(US_MALE_2017), Contributions(), Terms()
BASELINE, CALM = Market(), Market(rate_volatility=0.002)


@cache
def table(market=BASELINE, terms=FAIR, first_age=22, refinement=1):
    return solve(Problem.of(market, PAY, terms, LIFETIME, 67, first_age=first_age, refinement=refinement))


def advised(solved, age, balance, contribution, goal, *, terms=FAIR, rate=0.02, aspiration=False, **own):
    age, goal = np.broadcast_arrays(*(np.array(x, dtype=float, ndmin=1) for x in (age, goal, balance)))[:2]
    own_terms = as_records(MemberTerms(**own)).repeat(len(goal))
    batch = Batch.of(Members.alike(LIFETIME, age, 67, balance, contribution), goal, aspiration, own_terms)
    readers = PlainReaders.of(solved, rate)
    advise_on_table(readers, solved.trusted_years(rate), PAY, terms, batch, np.arange(len(goal)))
    return batch.advised.view(np.recarray)
