"""Ages: exact ones, and those that the law counts by the calendar."""

from calendar import isleap
from datetime import date
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import Floats
from glidecover.compiled import shared
from glidecover.plan.membership import Membership

# A birthday on the last day of the year must not round up into the next.
_LAST_MOMENT = 1 - 1e-6
# In months. It lets 66.58 and 66.583333 both stand for 66 years and 7 months.
_MONTH_SLACK = 0.05


def exact_age(birth_date: date, as_of: date) -> float:
    """Whole years, plus the share of the days between one birthday and the next that has passed."""
    year = as_of.year if _birthday(birth_date, as_of.year) <= as_of else as_of.year - 1
    last, coming = _birthday(birth_date, year), _birthday(birth_date, year + 1)
    return year - birth_date.year + (as_of - last).days / (coming - last).days


def _birthday(birth_date: date, year: int) -> date:
    if (birth_date.month, birth_date.day) == (2, 29) and not isleap(year):
        return date(year, 3, 1)
    return birth_date.replace(year=year)


@lru_cache(maxsize=16)
def year_and_fraction(day: date) -> float:
    """The middle of the day, as a number of years."""
    return day.year + (day.timetuple().tm_yday - 0.5) / (365 + isleap(day.year))


def birth_years(age: Floats, as_of: date) -> Floats:
    """The calendar year of the day `age` years before `as_of`."""
    return np.asarray(birth_year(age, year_and_fraction(as_of)))


@shared
def birth_year(age: Any, today: float) -> Any:
    """Give the calendar year of the day `age` years before `today`, which is a number of years."""
    return np.floor(today - age)


@shared
def birthday(age: Any, born_in: Any, today: float) -> Any:
    """How far through the calendar year the birthday falls, from 0 to under 1."""
    return np.minimum(np.maximum(today - age - born_in, 0.0), _LAST_MOMENT)


def birth_facts(born: date, as_of: date) -> dict[str, float]:
    """The columns of a `Membership` that a date of birth settles."""
    return {
        "age": exact_age(born, as_of),
        "birth_year": born.year,
        "birth_month": born.month,
        "birth_day": born.day,
    }


def birth_columns(birth_dates: NDArray[np.datetime64], as_of: date) -> dict[str, Floats]:
    """`birth_facts` for a column of days, none of them blank. Each distinct day is worked out once."""
    days, which = np.unique(birth_dates, return_inverse=True)
    facts = [birth_facts(day, as_of) for day in days.tolist()]
    return {
        name: np.array([each[name] for each in facts], dtype=float)[which]
        for name in birth_facts(as_of, as_of)
    }


def age_reached_in_year(members: Membership, age: Floats, as_of: date) -> Floats:
    """The age at the end of the calendar year in which each member is this exact `age`. US tax law goes by it."""
    return np.asarray(np.floor(age + birthday(members.age, members.birth_year, year_and_fraction(as_of))))


def social_security_cohort(members: Membership) -> Floats:
    """The year of birth for Social Security.

    Its law has a person attain each age on the day before their birthday, so 1 January belongs to the year before.
    """
    return np.asarray(members.birth_year - ((members.birth_month == 1) & (members.birth_day == 1)))


def months_at_claim(members: Membership, claiming_age: Floats, earliest_age: float) -> Floats:
    """The age in whole months from which Social Security is claimed.

    A first benefit needs the earliest age to hold for a whole calendar month. Only someone born on the 2nd attains it
    on the first day of one, so anyone else waits a month. A member who gives no date of birth is spared that month.
    """
    waits = (members.birth_day != 2) & ~np.isnan(members.birth_day)
    return np.asarray(np.maximum(np.floor(12 * claiming_age + _MONTH_SLACK), 12 * earliest_age + waits))
