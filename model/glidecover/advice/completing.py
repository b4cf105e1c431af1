"""Fills in what a member leaves to the plan or to the defaults."""

from typing import Any

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.compiled import kernel
from glidecover.errors import InputError
from glidecover.plan.ages import birth_year, birthday, year_and_fraction
from glidecover.plan.basis import Basis
from glidecover.plan.membership import AIMS, GOAL, RECORD, Membership
from glidecover.records import Records

_DEFAULTS = {name: column.code(column.field.default) for name, column in Membership.columns.items()}
_AIM_ROWS = tuple(Membership.columns[aim].index for aim in AIMS)
_GOAL_ROWS = tuple(Membership.columns[name].index for name in GOAL.fields)
# A deferral may pass the total by a cent, which rounding explains.
_DEFERRAL_SLACK = 0.01


def completed(members: Membership, basis: Basis) -> tuple[Membership, dict[int, InputError]]:
    """The members with every default in place, and the rows that leave blank what the plan does not supply.

    A member with an aim of their own takes no part of the plan's goal. `annual_contribution` comes out as everything
    paid in, before tax and after.
    """
    from_plan = {"retirement_age": basis.retirement_age, "contribution_rate": basis.contribution_rate}
    goal = {name: Membership.columns[name].code(value) for name, value in (basis.goal or {}).items()}
    defaults = np.array([*(_DEFAULTS | from_plan | goal).values()], dtype=float)
    by_member, over_deferred = members.table.T.copy(), np.empty(len(members), dtype=bool)
    records: Records = np.ndarray(len(by_member), RECORD, by_member)
    incomplete = _fill(
        by_member,
        records,
        defaults,
        year_and_fraction(basis.as_of),
        over_deferred,
    )
    whole = Membership(np.ascontiguousarray(by_member.T), records)
    if not incomplete:
        return whole, {}
    unpaid = np.isnan(whole.annual_contribution)
    causes = (
        (
            over_deferred,
            "member.member_deferral",
            "is more than all of the before-tax contributions, of which it is a part",
        ),
        (np.isnan(whole.table[list(_AIM_ROWS)]).all(axis=0), "goal", "is blank, and the plan has no goal"),
        (unpaid, "member.contribution_rate", "is blank, and the plan has no default rate"),
        (
            unpaid & np.isnan(whole.salary),
            "member.salary",
            "is blank: give salary and contribution_rate, or annual_contribution",
        ),
    )
    errors: dict[int, InputError] = {}
    for rows, field, cause in causes:
        errors |= dict.fromkeys(np.flatnonzero(rows).tolist(), InputError(field, cause))
    return whole, errors


@kernel
def _fill(facts: Floats, members: Records, defaults: Floats, today: float, over_deferred: Flags) -> int:
    """Fill the blanks, and count the members who still lack something. `members` is `facts` seen as records."""
    incomplete = 0
    for i in range(len(facts)):
        has_own_aim = has_aim = False
        for aim in _AIM_ROWS:
            has_own_aim |= not np.isnan(facts[i, aim])
            has_aim |= has_own_aim or not np.isnan(defaults[aim])
        for fact in range(len(defaults)):
            if np.isnan(facts[i, fact]) and not (has_own_aim and fact in _GOAL_ROWS):
                facts[i, fact] = defaults[fact]
        member: Any = members[i]
        if np.isnan(member.annual_contribution):
            member.rated_contribution = member.salary * member.contribution_rate
            member.annual_contribution = member.rated_contribution + member.added_contribution
        over_deferred[i] = member.member_deferral > member.annual_contribution + _DEFERRAL_SLACK
        if member.member_deferral > member.annual_contribution:
            member.member_deferral = member.annual_contribution
        member.annual_contribution += member.after_tax_contribution
        if np.isnan(member.birth_year):
            member.birth_year = birth_year(member.age, today)
        member.birthday = birthday(member.age, member.birth_year, today)
        incomplete += np.isnan(member.annual_contribution) or not has_aim or over_deferred[i]
    return incomplete
