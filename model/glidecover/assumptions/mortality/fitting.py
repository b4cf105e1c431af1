"""Fits a Gompertz-Makeham law to one cohort of a mortality basis, from its deaths and exposures or from its rates."""

from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.assumptions.mortality.cohorts import MortalityBasis
from glidecover.assumptions.mortality.graduation import Candidate, choose, graduate
from glidecover.assumptions.mortality.grids import Grid
from glidecover.assumptions.mortality.sources import UNSPECIFIED
from glidecover.assumptions.mortality.tables import tabulate
from glidecover.errors import InputError
from glidecover.notices import Notice, NoticeKind

# A deviance this many times its degrees of freedom is far past chance.
_POOR_FIT = 3.0
_NO_LAW = NoticeKind("no_law_fits", "No law could be fitted. Try other ages, or more data.")
_NOT_SIGNIFICANT = NoticeKind(
    "coefficients_not_significant", "No law has every coefficient significant, so the choice is by BIC alone."
)
_FITS_POORLY = NoticeKind(
    "poor_fit",
    "The chosen law's deviance is {deviance:.1f} on {freedom} degrees of freedom, so its standard errors are too "
    "small. Compare the fitted force with the observed.",
)


class Graduation(NamedTuple):
    """Every law that was tried, the one chosen if any could be fitted, and the data by age."""

    chosen: Candidate | None
    candidates: list[Candidate]
    by_age: dict[str, Any]
    warnings: list[Notice]


def fit_law(
    basis: MortalityBasis,
    sex: str,
    birth_year: int,
    ages: Ints,
    *,
    exposure: float | None = None,
    origin_age: float = 22.0,
    mid_year: bool = True,
) -> Graduation:
    """Fit every order of law over these years of age, and choose one.

    Args:
        exposure: the years lived at each age. It is required for a table of rates alone.
        origin_age: the age from which the law's powers are measured.
        mid_year: whether a year of age's rate is the force at its middle, or else at its start.
    """
    if not ages.size:
        raise InputError("last_age", "must be above first_age")
    counted = all(table.exposures for table in basis.tables.values())
    deaths, exposures = (_counts if counted else _expected_deaths)(basis, sex, birth_year, ages, exposure)
    exact_ages = ages.astype(float) + (0.5 if mid_year else 0.0)
    candidates = graduate(exact_ages, deaths, exposures, origin_age)
    chosen, warnings = choose(candidates), [] if counted else basis.notices(sex)
    by_age = {
        "age": exact_ages,
        "deaths": deaths,
        "exposure": exposures,
        "observed_force": deaths / exposures,
    }
    if chosen is None or chosen.fit is None:
        return Graduation(None, candidates, by_age | {"fitted_force": None}, [*warnings, _NO_LAW()])
    if not chosen.fit.significant:
        warnings.append(_NOT_SIGNIFICANT())
    freedom = len(ages) - chosen.polynomial_terms - chosen.exponent_terms
    if chosen.fit.deviance > _POOR_FIT * freedom:
        warnings.append(_FITS_POORLY(deviance=chosen.fit.deviance, freedom=freedom))
    return Graduation(
        chosen, candidates, by_age | {"fitted_force": chosen.fit.law.force(exact_ages)}, warnings
    )


def _expected_deaths(
    basis: MortalityBasis, sex: str, birth_year: int, ages: Ints, exposure: float | None
) -> tuple[Floats, Floats]:
    """The deaths that the basis's rates give on this exposure, and the exposure at each age."""
    if exposure is None:
        raise InputError(
            "exposure",
            "is required for a table of rates alone: give the years lived at each age. Standard errors, "
            "significance and BIC all depend on it",
        )
    table = tabulate(basis.mortality(sex, birth_year))
    force = np.where(
        (ages >= table.first_age) & (ages < table.last_age), table.force(ages.astype(float)), np.nan
    )
    _check_covered(ages, np.isfinite(force), f"; it has rates for {table.first_age} to {table.last_age - 1}")
    return exposure * force, np.full(len(ages), exposure)


def _counts(
    basis: MortalityBasis, sex: str, birth_year: int, ages: Ints, exposure: float | None
) -> tuple[Floats, Floats]:
    """The table's own deaths and exposures. An unspecified sex pools both."""
    if exposure is not None:
        raise InputError("exposure", "must be left out, since this table has its own exposures")
    if basis.scales or basis.spec["multiplier"] != 1:
        raise InputError(
            "mortality", "deaths and exposures are fitted as they are: no improvement or multiplier"
        )
    years = (
        np.full(len(ages), basis.spec["period_year"]) if "period_year" in basis.spec else birth_year + ages
    )
    wanted = {
        (table, table.nearest_sex(each)): None
        for each, table in basis.tables.items()
        if sex in (each, UNSPECIFIED)
    }
    if sex != UNSPECIFIED and any(each not in (sex, UNSPECIFIED) for _, each in wanted):
        raise InputError("sex", "the table has no deaths and exposures for this sex")
    deaths = np.sum([_along(table.grids[each], ages, years) for table, each in wanted], axis=0)
    exposures = np.sum([_along(table.exposures[each], ages, years) for table, each in wanted], axis=0)
    _check_covered(ages, np.isfinite(deaths) & (exposures > 1e-6), " in the year or cohort asked for")
    return deaths, exposures


def _along(grid: Grid, ages: Ints, years: Ints) -> Floats:
    """The cell at each age and year, or NaN outside the grid: observed deaths are never carried forward."""
    rows = ages - grid.first_age
    columns = years - (grid.first_year or 0) if grid.values.shape[1] > 1 else np.zeros_like(rows)
    inside = (rows >= 0) & (rows < grid.values.shape[0]) & (columns >= 0) & (columns < grid.values.shape[1])
    return np.where(inside, grid.values[rows * inside, columns * inside], np.nan)


def _check_covered(ages: Ints, covered: np.ndarray, detail: str) -> None:
    if not covered.all():
        field = "last_age" if covered[0] else "first_age"
        raise InputError(field, f"the table has nothing to fit at age {ages[~covered][0]}{detail}")
