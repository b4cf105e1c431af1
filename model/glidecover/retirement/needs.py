"""The death benefit that a household needs, today and at each later age.

    need = income to replace + debts + education + final costs − other assets − other cover

The income is a present value at the long-run rate. The account's balance is part of the death benefit, so the cover
needed is the need less the balance.
"""

from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.compiled import shared
from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover.plan.disability import outstanding, present_value
from glidecover.plan.membership import Membership

_FACTS = [Membership.columns[name].index for name in Membership.declared("household")]
# The facts that are given only so that a need can be worked out.
_FOR_NEEDS = ("income_needed", "debts", "debt_years", "education_costs", "final_costs", "other_cover")
_ABOUT_A_PARTNER = ("partner_age", "partner_sex", "partner_benefit", "partner_claiming_age")
_YOUNGEST_PARENT = 12


class Items(NamedTuple):
    """In money. The last two are taken from the sum of the others."""

    income: Any
    debts: Any
    education: Any
    final_costs: Any
    other_assets: Any
    other_cover: Any


@shared
def items_of(member: Any, years: Any, rate: float) -> Items:
    """The need so many `years` from today. `member` is one record, or a `Membership`, from `with_needs`."""
    working = member.retirement_age - member.age - years
    supported = np.maximum(
        np.maximum(member.income_years - years, np.minimum(member.partner_years, working)), 0.0
    )
    return Items(
        present_value(member.income_needed, supported, rate),
        outstanding(member.debts_at_death, member.debt_years, years),
        outstanding(member.education_costs, member.education_years, years),
        member.final_costs,
        member.other_assets,
        member.other_cover,
    )


@shared
def need_at(member: Any, years: Any, rate: float) -> Any:
    items = items_of(member, years, rate)
    owed = items.income + items.debts + items.education + items.final_costs
    return np.maximum(owed - items.other_assets - items.other_cover, 0.0)


def has_household(members: Membership) -> bool:
    return not np.isnan(members.table[_FACTS]).all()


def nobody_depends(members: Membership) -> Flags:
    alone = (members.children == 0) & (members.partner == 0) & ~(members.income_needed > 0)
    stated: Flags = (members.has_dependants == 0) | (alone & np.isnan(members.has_dependants))
    return stated


def is_incomplete(members: Membership) -> Flags:
    """Whether a member from `with_needs` says something of their needs, but too little to work them out."""
    hints = [~np.isnan(getattr(members, name)) for name in _FOR_NEEDS]
    hinted: Flags = np.any([*hints, members.has_dependants == 1, members.children > 0], axis=0)
    return hinted & np.isnan(members.need)


def with_needs(members: Membership, basis: Basis) -> tuple[Membership, dict[int, InputError]]:
    """The members with `need` and all that it rests on filled in, and the rows whose household is impossible.

    A need is known once it is known whom the member supports. Otherwise `need` stays NaN, and nothing is filled in.
    """
    if not has_household(members):
        return members, {}
    plan, nobody = basis.needs, nobody_depends(members)
    only_partner = (members.children == 0) & (members.partner == 1)
    supports = ~nobody & (
        only_partner | ~np.isnan(members.youngest_child_age) | ~np.isnan(members.income_years)
    )
    childhood = np.nan_to_num(np.maximum(plan["support_to_age"] - members.youngest_child_age, 0.0))
    defaults = {
        "income_needed": plan["income_share"] * members.salary,
        "income_years": childhood,
        "partner_years": plan["partner_years"] * ((members.partner == 1) & np.isnan(members.income_years)),
        "debts_at_death": np.nan_to_num(members.debts),
        "education_costs": 0.0,
        "education_years": np.where(childhood > 0, childhood, np.nan_to_num(members.income_years)),
        "final_costs": plan["final_costs"],
        "other_assets": 0.0,
        "other_cover": 0.0,
    }
    filled: dict[str, Floats] = {}
    for name, default in defaults.items():
        given = getattr(members, name)
        filled[name] = np.where(supports & np.isnan(given), default, given)
        if name != "other_assets":  # The Age Pension's tests still count these.
            filled[name][nobody] = 0.0
    filled["other_assets"][nobody & np.isnan(members.other_assets)] = 0.0
    # A disabled member's debts count whoever depends on them, so neither they nor their term is set to 0.
    working = np.maximum(members.retirement_age - members.age, 0.0)
    filled["debt_years"] = np.where(
        (supports | nobody) & np.isnan(members.debt_years), working, members.debt_years
    )
    whole = members.replaced(**filled)
    whole.need[:] = np.where(supports | nobody, need_at(whole, 0.0, basis.market.long_run_rate), np.nan)
    return whole, _faults(members, supports, childhood > 0)


def _faults(members: Membership, supports: Flags, has_minor: Flags) -> dict[int, InputError]:
    too_old = f"makes a child less than {_YOUNGEST_PARENT} years younger than the member"
    oldest_allowed = members.age - _YOUNGEST_PARENT
    causes = {
        "income_needed": (
            supports & np.isnan(members.income_needed) & np.isnan(members.salary),
            "is required, since the member gives no salary",
        ),
        "education_costs": (
            (members.education_costs > 0) & (members.children == 0),
            "must be 0, since the member has no children",
        ),
        **{
            name: (is_given & (members.partner != 1), "is only for a member who has a partner")
            for name, is_given in (
                ("partner_balance", members.partner_balance > 0),
                *((name, ~np.isnan(getattr(members, name))) for name in _ABOUT_A_PARTNER),
            )
        },
        "annual_rent": (
            (members.annual_rent > 0) & (members.homeowner == 1),
            "is only for a household that does not own its home",
        ),
        "has_dependants": (
            (members.has_dependants == 0) & (has_minor | (members.income_needed > 0)),
            "is false, yet the household has a child to support or an income to replace",
        ),
        "children": (
            (members.children == 0) & ~np.isnan(members.youngest_child_age),
            "is 0, yet a child's age is given",
        ),
        "youngest_child_age": (members.youngest_child_age > oldest_allowed, too_old),
        "children_ages": (members.eldest_child_age > oldest_allowed, too_old),
    }
    errors: dict[int, InputError] = {}
    for name, (rows, cause) in causes.items():
        errors |= dict.fromkeys(np.flatnonzero(rows).tolist(), InputError(f"member.household.{name}", cause))
    return errors
