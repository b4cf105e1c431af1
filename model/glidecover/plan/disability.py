"""The cover that a member would need if they became totally and permanently disabled, at any age.

    need = income until the pension age + contributions until retirement + debts + care − other disability cover

The first two are level in real terms from the disability, and discounted at the long-run rate. They start from the pay
of that day. The balance is not taken off, since it is still needed in retirement.
"""

from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import TINY
from glidecover.compiled import shared

# At a rate this near 0 the formula for an annuity is 0/0, and its limit is the same to a cent.
_LEAST_RATE = 1e-12


class DisabilityItems(NamedTuple):
    """In money. The last is taken from the sum of the others."""

    income: Any
    contributions: Any
    debts: Any
    care_costs: Any
    other_cover: Any


@shared
def present_value(yearly: Any, years: Any, rate: float) -> Any:
    """The worth today of a level amount that is paid continuously for so many years."""
    rate = rate if abs(rate) > _LEAST_RATE else _LEAST_RATE
    return yearly * -np.expm1(-rate * years) / rate


@shared
def outstanding(amount: Any, term: Any, years: Any) -> Any:
    """What is left, after so many `years`, of an amount that falls evenly to 0 over its `term`."""
    return amount * np.maximum(1 - years / (term + TINY), 0.0)


@shared
def disability_items(own: Any, age: float, pay: float, kept: float) -> DisabilityItems:
    """The need at this age. `own` is the member's `MemberTerms`, and `pay` is their pay then over today's.

    `kept` is the yearly contribution that then reaches the account.
    """
    lost = own.lost_contributions * pay + own.lost_contribution_share * kept
    return DisabilityItems(
        present_value(own.disability_income * pay, max(own.pension_age - age, 0.0), own.discount_rate),
        present_value(lost, max(own.retirement_age - age, 0.0), own.discount_rate),
        outstanding(own.debts, own.debt_years, age - own.age),
        own.care_costs,
        own.other_disability_cover,
    )
