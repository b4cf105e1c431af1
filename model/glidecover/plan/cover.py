"""The cover of both kinds, for death and for disability, that an account's terms grant, and what it costs.

Each kind is first held between its least and its most. One budget then bounds both premiums: the lowest of the cap on
contributions, the cap on salary and what the account can pay. Where it binds, the least covers are bought first, and
then the same share of each amount wanted. Advice, its promise and the simulation all call `granted_cover`.
"""

import math
from typing import NamedTuple

import numpy as np

from glidecover.arrays import TINY
from glidecover.compiled import inline
from glidecover.plan.terms import YearTerms, cash_flow, kept_in, paid_in, relative_pay, whole_units


class Cover(NamedTuple):
    """The sum insured of each kind."""

    death: float
    disability: float


@inline
def granted_cover(
    terms: YearTerms, wanted: float, balance: float, highest_balance: float, contribution: float, years: float
) -> Cover:
    """The cover to be held for the coming `years` (above 0), where the strategy has `wanted` so much for death.

    `highest_balance` is the highest that the balance has been since the advice, today's included. The account pays
    `terms.premium_cost * premium_of(terms, cover)` a year for it.
    """
    if highest_balance < terms.cover_from_balance:
        return Cover(0.0, 0.0)
    budget, unit = premium_budget(terms, balance, contribution, years), terms.cover_unit
    return within_budget(terms, within_limits(terms, wanted, contribution, unit), budget, unit)


@inline
def premium_of(terms: YearTerms, cover: Cover) -> float:
    """The yearly premium for both kinds together."""
    return terms.price * cover.death + terms.disability_price * cover.disability


@inline
def disability_need(terms: YearTerms, contribution: float) -> float:
    """The sum of `disability_items`, for a member whose yearly contribution has become this."""
    flows = terms.disability_by_pay * relative_pay(terms, contribution)
    return max(
        flows + terms.disability_by_contribution * kept_in(terms, contribution) + terms.disability_fixed, 0.0
    )


@inline
def within_limits(terms: YearTerms, wanted: float, contribution: float, unit: float) -> Cover:
    """The cover that the member would have with no budget, in multiples of `unit`, or in any amount if that is 0."""
    disability = 0.0
    if terms.max_disability_cover > 0:
        need = disability_need(terms, contribution)
        disability = _nearest(need, unit, terms.min_disability_cover, terms.max_disability_cover)
    death = _nearest(
        max(wanted, terms.carries_disability * disability), unit, terms.min_cover, terms.max_cover
    )
    return Cover(death, min(disability, death) if terms.disability_within_death else disability)


@inline
def _nearest(wanted: float, unit: float, least: float, most: float) -> float:
    return min(max(unit * np.floor(wanted / unit + 0.5) if unit > 0 else wanted, least), most)


@inline
def within_budget(terms: YearTerms, wanted: Cover, budget: float, unit: float) -> Cover:
    """Cut cover that is `within_limits` back to a yearly premium of `budget`, rounding down to multiples of `unit`."""
    if wanted.disability == 0:
        return Cover(min(wanted.death, affordable(terms, budget, unit)), 0.0)
    if premium_of(terms, wanted) <= budget:
        return wanted
    least = Cover(terms.min_cover, terms.min_disability_cover)
    # Each kind has the higher of its least and a share of what is wanted. The premium is then the highest of three
    # rising lines in that share, so the share is the lowest at which any of them meets the budget.
    share = min(
        budget / premium_of(terms, wanted),
        (budget - terms.disability_price * least.disability) / (terms.price * wanted.death + TINY),
        (budget - terms.price * least.death) / (terms.disability_price * wanted.disability),
    )
    of_least = min(budget / (premium_of(terms, least) + TINY), 1.0)
    if of_least < 1:
        share = 0.0
    return Cover(
        whole_units(max(share * wanted.death, of_least * least.death), unit),
        whole_units(max(share * wanted.disability, of_least * least.disability), unit),
    )


@inline
def affordable(terms: YearTerms, budget: float, unit: float) -> float:
    """The most death cover that the whole of a yearly budget would buy."""
    return whole_units(budget / terms.price, unit) if terms.price > 0 else math.inf


@inline
def contribution_limit(terms: YearTerms, contribution: float) -> float:
    """The highest yearly premium that the cap on contributions allows."""
    share = terms.max_premium_share
    return share * paid_in(terms, contribution) if share < math.inf else math.inf


@inline
def salary_limit(terms: YearTerms, contribution: float) -> float:
    """The highest yearly premium that the cap on salary allows. Salary moves with the contribution."""
    most = terms.salary_budget
    return most * relative_pay(terms, contribution) if most < math.inf else math.inf


@inline
def premium_budget(terms: YearTerms, balance: float, contribution: float, years: float) -> float:
    """The highest yearly premium that both caps allow, and that the account can pay for the coming `years`."""
    payable = max(balance / years + cash_flow(terms, balance, contribution, 0.0), 0.0) / terms.premium_cost
    return min(contribution_limit(terms, contribution), salary_limit(terms, contribution), payable)
