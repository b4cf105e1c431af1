"""Which table serves which member.

A table is solved for a reference cohort of both sexes, with its mortality and the price of cover each scaled
to the nearest of a few levels. So sexes, birth years and occupations share tables, and the model corrects each
answer for the member's own mortality and price. A member's band depends on nobody else, and not on the date.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.constrained.problem import LEAST_FORCE, USUAL_FIRST_AGE, Problem
from glidecover.constrained.terms import CAP, OCCUPATION, OWN_CAP, PRICE, Terms
from glidecover.contributions import Contributions
from glidecover.errors import InputError
from glidecover.market import Market
from glidecover.mortality.lifetime import Lifetime
from glidecover_service.advice.case import SEXES, Basis, Roster
from glidecover_service.mortality.basis import MortalityBasis
from glidecover_service.rules.rulebook import Rulebook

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


class _Level(NamedTuple):
    reference: Lifetime
    mortality_band: int
    loading: float  # in bands, before the occupation factor


class Band(NamedTuple):
    """Members who share a table and a price list."""

    problem: Problem
    terms: Terms
    rows: Ints


def bands(basis: Basis, rules: Rulebook, roster: Roster, standing: Floats) -> list[Band]:
    """Every member is in one band. Each must have a lifetime that covers their years to retirement."""
    retirement = np.maximum(np.rint(roster.retirement_age), 1)
    first_age = USUAL_FIRST_AGE * (roster.retirement_age - roster.age <= retirement - USUAL_FIRST_AGE)
    judged_from = np.clip(np.floor(roster.age), retirement - _JUDGED_YEARS, retirement - 1)
    occupation = np.log(standing[:, OCCUPATION]) / math.log(_LOADING_BAND)
    capped = _capped_band(basis.contributions, rules.terms["unspecified"], roster, standing)
    market = _at_long_run_rate(basis.market)

    found: dict[tuple[int, int], tuple[Problem, Terms, list[Ints]]] = {}
    for (sex, birth_year, first, start, end), rows in _alike(
        basis.sexes_of(roster), roster.birth_year, first_age, judged_from, retirement
    ):
        terms = rules.terms[SEXES[sex]]
        level = _level(basis.mortality, rules, SEXES[sex], birth_year, start, end)
        for (loading_band, capped_band), among in _alike(
            np.rint(level.loading + occupation[rows]), capped[rows]
        ):
            key = level.reference, first, end, level.mortality_band, loading_band, capped_band
            problem = _problem(market, basis.contributions, rules.terms["unspecified"], *key)
            found.setdefault((id(problem), id(terms)), (problem, terms, []))[2].append(rows[among])
    return [Band(problem, terms, np.concatenate(rows)) for problem, terms, rows in found.values()]


@lru_cache(maxsize=256)
def _at_long_run_rate(market: Market) -> Market:
    return replace(market, short_rate=market.long_run_rate)


def _capped_band(pay: Contributions, terms: Terms, roster: Roster, standing: Floats) -> Floats:
    """How many of two tests a member's contribution fails: being under the cap late in their saving, and early."""
    ages = roster.age + np.array([[0.75], [0.2]]) * (roster.retirement_age - roster.age)
    caps = np.minimum(terms.flat[ages.astype(int), CAP], standing[:, OWN_CAP])
    failed: Floats = (roster.contribution * np.exp(pay.log_growth(roster.age, ages)) > caps).sum(axis=0)
    return failed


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
        reference = mortality.lifetime("unspecified", _REFERENCE_BIRTH_YEAR + spans * _COHORT_SPAN)
    except InputError:
        reference = own
    if not reference.covers(ages, ages).all():
        reference = own

    def totals(lifetime: Lifetime, terms: Terms) -> tuple[float, float]:
        hazard = float(np.maximum(lifetime.force(ages), LEAST_FORCE).sum())
        return hazard, terms.flat[start:end, PRICE].sum() / hazard + terms.price_loading

    hazard, loading = totals(own, rules.terms[sex])
    usual_hazard, usual_loading = totals(reference, rules.terms["unspecified"])
    band = round(math.log(hazard / usual_hazard, _MORTALITY_BAND))
    return _Level(reference, band, math.log(loading / usual_loading, _LOADING_BAND))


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
        ),
        terms,
        reference,
        retirement_age,
        first_age=first_age,
        force_factor=force_factor,
        price_factor=force_factor * _LOADING_BAND**loading_band,
    )
