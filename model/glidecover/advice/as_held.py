"""The median balance at retirement of members who take no advice, and keep the mix and the cover that they have."""

import math
from typing import Any

import numpy as np

from glidecover.advice.optimal import with_lifetimes
from glidecover.advice.refusals import unpriced
from glidecover.arrays import Floats, Ints
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.compiled import loop
from glidecover.constrained.solver.percentiles import P50
from glidecover.constrained.strategy.batch import Batch, member_in
from glidecover.constrained.strategy.projection import blank_projection
from glidecover.constrained.strategy.protected.expected import (
    ON_GLIDE_PATH,
    Conditions,
    blank_expected,
    conditions_of,
    fill_expected,
)
from glidecover.constrained.strategy.protected.paths import blank_paths, follow_paths
from glidecover.plan.basis import Basis
from glidecover.plan.eligibility import member_terms
from glidecover.plan.glide_path import GlidePath
from glidecover.plan.membership import ELECTIONS, Membership
from glidecover.plan.rulebook import rulebook
from glidecover.records import Records


def median_balances(basis: Basis, members: Membership) -> Floats:
    """Project each member's median balance at retirement on what they hold now, under the plan's rules.

    The glide path supplies a mix or death cover that they do not give, and disability cover that they do not give
    follows their need. The median is NaN where mortality or the premium rates stop before the member retires. The
    members must have been advised.
    """
    rules, count = basis.rules or rulebook([]), len(members)
    has_none = (members.current_cover == 0) & ~((members.current_disability_cover > 0) & rules.has_disability)
    election = np.where(has_none, ELECTIONS["opted_out"], members.cover_election)
    # With no death benefit wanted, cover stays at its floor, which the loop below raises to the cover held.
    members = members.replaced(death_benefit=0.0, needed_cover=0.0, cover_election=election)
    savers, _ = with_lifetimes(basis, members)
    is_covered = np.zeros(count, dtype=bool)
    for cohort, lifetime in enumerate(savers.lifetimes):
        alike = savers.cohort == cohort
        is_covered[alike] = lifetime.covers(savers.age[alike], savers.retirement_age[alike])
    is_covered[list(unpriced(rules, members))] = False

    batch = Batch.of(savers, np.zeros(count), np.zeros(count, dtype=bool), member_terms(basis, members)[0])
    path = GlidePath.of(basis.echo.get("glide_path", {}), salary=1.0)
    default_cover = (
        np.interp(np.arange(OLDEST_AGE) + 0.5, path.cover_ages, path.cover),
        path.cover_follows_pay,
    )
    scratch, medians = (blank_projection(), blank_expected(), blank_paths()), np.full(count, np.nan)
    conditions, rate = conditions_of(basis), float(basis.market.short_rate - basis.market.long_run_rate)
    for code, sex in enumerate(SEXES):
        rows = np.flatnonzero(is_covered & (basis.sexes_of(members) == code))
        _fill(
            conditions,
            rules.terms[sex].by_age,
            batch,
            members.records,
            rows,
            rate,
            default_cover,
            scratch,
            medians,
        )
    return medians


@loop
def _fill(
    conditions: Conditions,
    by_age: Records,
    batch: Batch,
    members: Records,
    rows: Ints,
    rate: float,
    default_cover: tuple[Floats, bool],
    scratch: tuple[Records, Records, Records],
    medians: Floats,
) -> None:
    """`default_cover` is the glide path's for each age, and whether that is in years of pay."""
    projection, expected, paths = scratch[0][0], scratch[1][0], scratch[2][0]
    for row in rows:
        saver, facts = member_in(batch, row, conditions.pay, by_age, scratch[0]).saver, members[row]
        salary = facts.salary if facts.salary > 0 else 0.0
        for k in range(projection.count):
            terms: Any = projection.terms[k]
            cover = facts.current_cover
            if math.isnan(cover):
                cover = default_cover[0][int(projection.start[k])]
                cover *= salary * projection.pay[k] if default_cover[1] else 1.0
            terms.min_cover = min(max(terms.min_cover, cover), terms.max_cover)
            if facts.current_cover == 0:
                terms.min_cover = terms.max_cover = 0.0
            if not math.isnan(facts.current_disability_cover):
                held = min(facts.current_disability_cover, terms.max_disability_cover)
                terms.min_disability_cover = terms.max_disability_cover = held
                terms.disability_within_death = 0.0
        stock, bond = facts.current_stock_weight, facts.current_bond_weight
        mix = (stock, 1 - stock if math.isnan(bond) else bond) if math.isfinite(stock) else ON_GLIDE_PATH
        fill_expected(conditions, projection, facts, mix, expected)
        follow_paths(conditions, projection, expected, paths, saver.balance, saver.contribution, rate)
        medians[row] = paths.balance[P50]
