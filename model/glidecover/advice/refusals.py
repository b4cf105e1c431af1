"""Which members have no right answer, and why."""

import math

import numpy as np

from glidecover.advice.optimal import Valued
from glidecover.arrays import Floats, Ints
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.assumptions.mortality.sources import UNSPECIFIED
from glidecover.closed_form.strategy import LEAST_SPREAD
from glidecover.compiled import kernel
from glidecover.constrained.solver.grid import REFUSED_EFFECT, longest_term
from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover.plan.membership import PROTECTING, Membership
from glidecover.plan.rulebook import Rulebook
from glidecover.wording import message

# Valuation factors outside 1/_LARGEST_FACTOR to _LARGEST_FACTOR mean that the assumptions have run away.
_LARGEST_FACTOR = 1e60
# Past this a double cannot hold an amount to the nearest 100, let alone to the cent.
LARGEST_FIGURE = 1e18
# A replacement ratio over a smaller final salary than this could overflow.
_LEAST_FINAL_SALARY = 1e-30
# Where that happens, a salary under this is to blame, and not its growth.
_LEAST_SALARY = 1e-6
_WIDER_TABLES = {
    "us-pri-2012": "(US employees, 18 to 81)",
    "soa-2024": "with female_table soa-2025 (US population, from birth)",
    "au-alt-2005-07": "(Australian population, from birth)",
}


def without_closed_form(basis: Basis, membership: Membership, valued: Valued) -> dict[int, InputError]:
    """The members whose closed form cannot be given."""
    members, valuation = valued.members, valued.valuation
    years = members.age, members.retirement_age
    rows = _invalid_rows(tuple(valued.strategy), valuation.b, valuation.h, *years, valued.final_salary)
    return {row: _cause(basis, membership, valued, row) for row in rows.tolist()}


@kernel
def _invalid_rows(
    figures: tuple[Floats, ...],
    b: Floats,
    h: Floats,
    age: Floats,
    retirement_age: Floats,
    final_salary: Floats,
) -> Ints:
    """The rows whose figures are out of range. NaN, which marks what could not be valued, fails each test."""
    rows, count = np.empty(len(age), dtype=np.int64), 0
    for row in range(len(age)):
        sound = b[row] < _LARGEST_FACTOR and h[row] < _LARGEST_FACTOR and age[row] < retirement_age[row]
        for column in figures:
            sound &= abs(column[row]) < LARGEST_FIGURE
        if not sound or final_salary[row] < _LEAST_FINAL_SALARY:
            rows[count] = row
            count += 1
    return rows[:count]


def _cause(basis: Basis, members: Membership, valued: Valued, row: int) -> InputError:
    lifetime = valued.members.lifetimes[valued.members.cohort[row]]
    age, retirement_age = float(members.age[row]), float(members.retirement_age[row])
    if age >= retirement_age:
        return InputError(
            "member.age",
            message(
                "the member is at or past the retirement age of {age:g}; this advice is for savers. "
                "For a retiree, use /v1/incomes (advise_retiree in Python) with a lifetime block",
                "the member is at or past the retirement age of {age:g}. Try them under Retiree",
                age=retirement_age,
            ),
        )
    if age < lifetime.first_age or retirement_age > lifetime.last_age:
        return _outside_mortality(basis, lifetime, too_young=age < lifetime.first_age)
    for year, cause in sorted(lifetime.faults.items()):
        if math.floor(age) <= year < retirement_age:
            return InputError(
                "mortality.gompertz_makeham" if "gompertz_makeham" in basis.mortality.spec else "mortality",
                f"the force of mortality (the hazard) {cause} at age {year}, which is before retirement",
            )
    salary = members.salary[row]
    if not np.isnan(members.replacement_ratio[row]) and not salary > 0:
        needed = "must be given, and above 0, for"
        return InputError(
            "member.salary", message(f"{needed} a replacement_ratio goal", f"{needed} an income goal")
        )
    if 0 < salary < _LEAST_SALARY:
        return InputError("member.salary", "is too small to give a replacement ratio")
    a, b = float(valued.valuation.a[row]), float(valued.valuation.b[row])
    if 1 / _LARGEST_FACTOR < b < _LARGEST_FACTOR and b - a * a <= LEAST_SPREAD * a * a:
        return InputError(
            "goal",
            message(
                "is above the riskless payout, and taking risk earns nothing between now and retirement; lower the "
                "goal, or check the retirement age and {@market.stock_risk_price}"
            ),
        )
    return InputError(
        "market",
        message(
            "the figures overflow. Check for a large price of risk, {@rate_volatility} or contribution growth, a "
            "small {@mean_reversion}, or a volatility or {@bond_maturity} near 0"
        ),
    )


def _outside_mortality(basis: Basis, lifetime: Lifetime, too_young: bool) -> InputError:
    name = basis.mortality.spec.get("table", "this law")
    fault = "{name} holds for ages {first} to {last} only, and is never extrapolated."
    return InputError(
        "member.age" if too_young else "member.retirement_age",
        message(
            fault + " Use a mortality.gompertz_makeham law of your own, or a mortality.table that covers the "
            "member: {others}",
            fault + " Choose another mortality under Assumptions",
            name=name,
            first=lifetime.first_age,
            last=lifetime.last_age,
            others="; ".join(f"{table} {note}" for table, note in _WIDER_TABLES.items() if table != name),
        ),
    )


def without_rules(members: Membership, valued: Valued) -> dict[int, InputError]:
    """The members whose goals are protected, which only a plan's rules can be."""
    cause = message(
        "needs `rules`, since the closed form knows no floor, glide path or target for cover. `{{}}` is the least: no "
        "shorting, no borrowing, and cover at a fair price",
        "needs a plan’s rules. Choose a plan, or a goal with no benchmark, floor or death benefit",
    )
    return {
        row: InputError(
            next(f"goal.{name}" for name in PROTECTING if getattr(members, name)[row] >= 0), cause
        )
        for row in valued.protected.nonzero()[0].tolist()
    }


def rates_too_volatile(basis: Basis, rules: Rulebook, members: Membership) -> dict[int, InputError]:
    """The members whose years to retirement let the short rate stray further than a table can hold."""
    longest = longest_term(basis.market, rules.given.earnings_tax, REFUSED_EFFECT)
    if longest >= OLDEST_AGE - 1:
        return {}
    error = InputError(
        "market.mean_reversion",
        message(
            "is too slow, for this {@rate_volatility}, to give a constrained answer more than {years} years before "
            "retirement: rare paths with rates far from the long-run rate would make up most of the payout. Raise it, "
            "or lower {@market.rate_volatility}",
            years=longest,
        ),
    )
    return dict.fromkeys(np.flatnonzero(members.retirement_age - members.age > longest).tolist(), error)


def unpriced(rules: Rulebook, members: Membership) -> dict[int, InputError]:
    """The members who have years of cover that a table of rates lacks."""
    errors: dict[int, InputError] = {}
    if rules.has_disability:  # That cover ends where its rates do, so only their start can be at fault.
        youngest = rules.terms[UNSPECIFIED].disability_rates[0][0]
        error = InputError(
            "rules.disability_rates.ages",
            f"price cover from exact age {youngest} only, and are never extrapolated. Give rates from the member's age",
        )
        errors |= dict.fromkeys(np.flatnonzero(members.age < youngest).tolist(), error)
    if rules.given.premium_rates is None:
        return errors
    first, last = rules.priced_ages
    error = InputError(
        "rules.premium_rates.ages",
        f"price cover from exact age {first} until {last} only, and are never extrapolated. Give rates for every "
        "age from the member's own until retirement",
    )
    outside = (members.age < first) | (members.retirement_age > last)
    return errors | dict.fromkeys(np.flatnonzero(outside).tolist(), error)
