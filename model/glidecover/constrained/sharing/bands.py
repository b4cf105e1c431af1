"""Which table serves which member.

A table is solved for a reference cohort of both sexes, with its mortality and the price of cover each scaled
to the nearest of a few levels. So sexes, birth years and occupations share tables, and the model corrects each
answer for the member's own mortality and price. A member's band depends on nobody else, and not on the date.
Protected goals need none of this: one table serves them all.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import Flags, Floats, Ints
from glidecover.assumptions.contributions import Contributions, Pay, log_growth
from glidecover.assumptions.market import Market
from glidecover.assumptions.mortality.cohorts import MortalityBasis
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.assumptions.mortality.sources import SEXES, UNSPECIFIED
from glidecover.compiled import kernel
from glidecover.constrained.sharing.protected import horizons, protected_problem
from glidecover.constrained.solver.problem import DEFAULT_FIRST_AGE, LEAST_FORCE, Problem
from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.plan.rulebook import Rulebook
from glidecover.plan.terms import MemberTerms, Terms
from glidecover.records import Records

# Each band is this many times the one below: in mortality, and in the price of cover over its worth.
_MORTALITY_BAND = 3.0
_LOADING_BAND = 1.5
# One reference cohort stands in the middle of each span of this many birth years.
_REFERENCE_BIRTH_YEAR = 1985
_COHORT_SPAN = 70
# Most deaths and premiums fall in the last years before retirement, so bands are judged by these.
_JUDGED_YEARS = 25
# What is paid in grows less, and more surely, once it meets a cap. These are the shares that each band keeps of
# pay's growth and of its volatility.
_CAPPED_BANDS = ((1.0, 1.0), (0.75, 0.6), (0.0, 0.0))
# A member rises one band for each of these points of the way to retirement at which the cap would bind.
_CAP_CHECKED_AT = (0.75, 0.2)


class _Level(NamedTuple):
    """How a cohort's mortality and price stand to those of its reference cohort."""

    reference: Lifetime
    mortality_band: int
    loading: float  # in bands, before the occupation factor


class Band(NamedTuple):
    """Members who share a table and a price list."""

    problem: Problem
    terms: Terms
    rows: Ints
    is_protected: bool


def bands(
    basis: Basis, rules: Rulebook, members: Membership, own_terms: Records, protected: Flags
) -> list[Band]:
    """Sort the members into bands. Each must have a lifetime that covers their years to retirement."""
    count = np.count_nonzero(protected)
    if count == 0:
        return _plain_bands(basis, rules, members, own_terms)
    if count == len(protected):
        return _protected_bands(basis, rules, members)
    guarded, plain = np.flatnonzero(protected), np.flatnonzero(~protected)
    found = (
        (guarded, _protected_bands(basis, rules, members.take(guarded))),
        (plain, _plain_bands(basis, rules, members.take(plain), own_terms[plain])),
    )
    return [band._replace(rows=rows[band.rows]) for rows, some in found for band in some]


def _protected_bands(basis: Basis, rules: Rulebook, members: Membership) -> list[Band]:
    market, terms = _at_long_run_rate(basis.market), rules.terms[UNSPECIFIED]
    return [
        Band(
            protected_problem(market, basis.contributions, terms, horizon),
            rules.terms[SEXES[sex]],
            rows,
            True,
        )
        for (sex, horizon), rows in _alike(
            basis.sexes_of(members), horizons(members.age, members.retirement_age)
        )
    ]


def _plain_bands(basis: Basis, rules: Rulebook, members: Membership, own_terms: Records) -> list[Band]:
    first_age, judged_from, retirement, occupation, capped = _traits(
        basis.contributions.pay, rules.terms[UNSPECIFIED].by_age, members.records, own_terms
    )
    market = _at_long_run_rate(basis.market)

    found: dict[tuple[int, int], tuple[Problem, Terms, list[Ints]]] = {}
    for (sex, birth_year, first, start, end), rows in _alike(
        basis.sexes_of(members), members.birth_year, first_age, judged_from, retirement
    ):
        terms = rules.terms[SEXES[sex]]
        level = _level(basis.mortality, rules, SEXES[sex], birth_year, start, end)
        for (loading_band, capped_band), among in _alike(
            np.rint(level.loading + occupation[rows]), capped[rows]
        ):
            key = level.reference, first, end, level.mortality_band, loading_band, capped_band
            problem = _problem(market, basis.contributions, rules.terms[UNSPECIFIED], *key)
            found.setdefault((id(problem), id(terms)), (problem, terms, []))[2].append(rows[among])
    return [
        Band(problem, terms, rows[0] if len(rows) == 1 else np.concatenate(rows), False)
        for problem, terms, rows in found.values()
    ]


@lru_cache(maxsize=256)
def _at_long_run_rate(market: Market) -> Market:
    return replace(market, short_rate=market.long_run_rate)


@kernel
def _traits(pay: Pay, by_age: Records, members: Records, own_terms: Records) -> Floats:
    """What sets each member's band, as five rows with a column for each member.

    They are the table's first age, the age from which bands are judged, the whole retirement age, the occupation factor
    in bands, and the band of the contribution cap.
    """
    traits = np.zeros((5, len(members)))
    first_age, judged_from, whole_retirement, occupation, capped = traits
    for i in range(len(members)):
        saver: Any = members[i]
        own: MemberTerms = own_terms[i]
        term, retirement = saver.retirement_age - saver.age, max(np.rint(saver.retirement_age), 1.0)
        first_age[i] = DEFAULT_FIRST_AGE * (term <= retirement - DEFAULT_FIRST_AGE)
        judged_from[i] = min(max(np.floor(saver.age), retirement - _JUDGED_YEARS), retirement - 1)
        whole_retirement[i] = retirement
        occupation[i] = math.log(own.occupation_factor) / math.log(_LOADING_BAND)
        for along in _CAP_CHECKED_AT:
            later = saver.age + along * term
            paid = (
                (1 - own.after_tax_share)
                * saver.annual_contribution
                * math.exp(log_growth(pay, saver.age, later))
            )
            capped[i] += paid > min(by_age[int(later)].contribution_cap, own.contribution_cap)
    return traits


def _alike(*columns: Floats | Ints) -> Iterator[tuple[list[int], Ints]]:
    """The distinct rows of some columns of whole numbers, and where each stands."""
    if len(columns[0]) == 1:  # sorting would be much of a single answer's time
        yield [int(column[0]) for column in columns], np.zeros(1, dtype=np.int64)
    elif len(columns[0]):
        table = np.array(columns, dtype=np.int64)
        order = np.lexsort(table)
        for rows in np.split(order, np.flatnonzero(np.diff(table[:, order]).any(axis=0)) + 1):
            yield table[:, rows[0]].tolist(), rows


@lru_cache(maxsize=4096)
def _level(
    mortality: MortalityBasis, rules: Rulebook, sex: str, birth_year: int, start: int, end: int
) -> _Level:
    own = mortality.lifetime(sex, birth_year)
    ages = np.arange(start + 0.5, end, dtype=np.float64)
    spans = round((birth_year - _REFERENCE_BIRTH_YEAR) / _COHORT_SPAN)
    try:
        reference = mortality.lifetime(UNSPECIFIED, _REFERENCE_BIRTH_YEAR + spans * _COHORT_SPAN)
    except InputError:
        reference = own
    if not reference.covers(ages, ages).all():
        reference = own

    def totals(lifetime: Lifetime, terms: Terms) -> tuple[float, float]:
        hazard = float(np.maximum(lifetime.force(ages), LEAST_FORCE).sum())
        return hazard, terms.by_age["cover_rates"][start:end].sum() / hazard + terms.price_loading

    hazard, loading = totals(own, rules.terms[sex])
    reference_hazard, reference_loading = totals(reference, rules.terms[UNSPECIFIED])
    band = round(math.log(hazard / reference_hazard, _MORTALITY_BAND))
    return _Level(reference, band, math.log(loading / reference_loading, _LOADING_BAND))


@lru_cache(maxsize=512)
def _problem(
    market: Market,
    contributions: Contributions,
    terms: Terms,
    reference: Lifetime,
    first_age: int,
    retirement_age: int,
    mortality_band: int,
    loading_band: int,
    capped_band: int,
) -> Problem:
    force_factor = _MORTALITY_BAND**mortality_band
    kept, risk = _CAPPED_BANDS[capped_band]
    return Problem.of(
        market,
        replace(
            contributions,
            growth=kept * contributions.growth,
            growth_age_slope=kept * contributions.growth_age_slope,
            volatility=risk * contributions.volatility,
            unhedged_volatility=risk * contributions.unhedged_volatility,
        ),
        terms,
        reference,
        retirement_age,
        first_age=first_age,
        force_factor=force_factor,
        price_factor=force_factor * _LOADING_BAND**loading_band,
    )
