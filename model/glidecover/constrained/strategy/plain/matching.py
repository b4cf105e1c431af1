"""One member's terms, in money, restated as those of a table that was solved for members like them.

A table knows proportional charges, a level floor and ceiling on cover, and one price. The rest is matched:

- A flat fee and a contribution cap: the table's kind of contribution with the same present value and, for the
  promise, the shift between balance and contributions that gives the same mean time too.
- A price ρ times the table's: limits ρ times as high, which cost the same. `reader` charges for the cover that
  no limit set.
- A floor that changes with age, and years without cover: the level floor that costs the same, or else no cover,
  whichever holds for most of the risk of death.
- Disability cover: a fee, of what it would cost beside the least death cover. Where it is cut to the death cover, it is
  a rise in the price instead. `typical_path` charges what either leaves out, and gives back what the budget saves.

That makes a survivor's account right. What it gets wrong is paid only at death, and `typical_path` corrects it.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from glidecover.arrays import TINY, Floats
from glidecover.assumptions.contributions import log_growth
from glidecover.compiled import exp, helper, inline
from glidecover.constrained.solver.table import TableArrays
from glidecover.constrained.strategy.projection import MOST_YEARS, Projection, share_between
from glidecover.plan.cover import Cover, disability_need, salary_limit, within_budget, within_limits
from glidecover.plan.terms import YearTerms, admitted, cash_flow, flat_fee, mean_kept_in
from glidecover.records import Records, record_type

# The return that is assumed of a small balance, only to guess when it earns cover and outgrows a cap on fees.
_GUESSED_RETURN = 0.03
# Keeps the price ratio, which is a divisor, above 0 where nobody dies.
_LEAST_PRICE_RATIO = 1e-6
# Compounding puts more of a long path's growth late. The path is a full parabola at this term,
_FULLY_BENT_YEARS = 50
# but never bends more than this, so that it always rises.
_MOST_BEND = 0.9


@dataclass
class TableYears:
    """A record of what the table assumes in each year of a member's projection."""

    discount: Floats  # the present value of 1 a year, paid through the year
    pay: Floats  # this and the next are as in `Projection`
    hazard: Floats
    price: Floats  # of cover, after tax
    covered: Floats  # `match` fills the rest. This is the share of the year in which the member has cover
    most_cover: Floats  # that the ceiling and the cap on contributions allow
    contribution: Floats  # expected, before tax and cap
    budget: Floats  # the most that both caps let premiums be
    own_price: Floats  # of death cover, with any disability cover that moves with it
    disability_fee: Floats  # the yearly premium for any that does not


def blank_table_years() -> Records:
    """An array that holds one `TableYears`, not yet filled."""
    return np.empty(1, record_type(TableYears, MOST_YEARS))


class MatchedMember(NamedTuple):
    """A member as a table sees them. Costs are present values after tax."""

    balance: float
    inflow: float  # a year, after tax, fee and cap; it may be negative
    brought_forward: float  # the present value to move from contributions to the balance
    capped_share: float  # of contributions, by present value
    price_ratio: float  # ρ
    floor: float  # on cover. This and the next are the table's: ρ times the member's
    ceiling: float
    table_cost: float  # of 1 of the table's cover, until retirement
    floor_cost: float  # of as much of the floor as the premium cap allows
    miscovered: (
        float  # the share of the risk of death that falls in years when the layer has eligibility wrong
    )


class Correction(NamedTuple):
    """What a member's own cover and mortality add to the layer's."""

    premiums: float  # a present value, before tax
    death_mean: float
    death_variance: float


@helper
def fill_table_years(table: TableArrays, projection: Projection, years: TableYears) -> None:
    """Fill in all that depends only on the member's ages."""
    age, retirement_age = projection.age, projection.start[projection.count]
    hazard = _total_over(table.hazards, table.step, projection.term)
    price = _total_over(table.prices, table.step, projection.term)
    for k in range(projection.count):
        left = retirement_age - projection.start[k + 1]
        later_hazard = _total_over(table.hazards, table.step, left)
        later_price = _total_over(table.prices, table.step, left)
        years.hazard[k], years.price[k] = hazard - later_hazard, (price - later_price) / projection.length[k]
        hazard, price = later_hazard, later_price
    for k in range(projection.count):  # Unlike the loop above, this one vectorises.
        years.discount[k] = projection.length[k] * exp(-table.discount_rate * projection.middle[k])
        years.pay[k] = exp(log_growth(table.pay, age, age + projection.middle[k]))


@helper
def _total_over(totals: Floats, step: float, term: float) -> float:
    """One of the table's running totals, over the last `term` years before retirement."""
    whole = min(int(term / step), len(totals) - 2)
    return float(totals[whole] + (term / step - whole) * (totals[whole + 1] - totals[whole]))


@helper
def match(projection: Projection, years: TableYears, balance: float, contribution: float) -> MatchedMember:
    """Restate a member who has this balance and pays in this much a year."""
    today, covered_from = projection.today, projection.cover_from_age
    if balance < today.cover_from_balance:
        gain = cash_flow(today, balance, contribution, 0.0) + _GUESSED_RETURN * balance
        covered_from = max(
            covered_from, projection.age + (today.cover_from_balance - balance) / max(gain, TINY)
        )
    share, saved = today.max_premium_share, balance
    annuity = annuity_time = pay_worth = paid_worth = net = net_time = 0.0
    cost = table_cost = floor_cost = payable_cost = hazard = covered_hazard = 0.0
    for k in range(projection.count):
        terms, time, length = projection.terms[k], projection.middle[k], projection.length[k]
        pay, deviation, discount = (
            contribution * projection.pay[k],
            projection.pay_deviation[k],
            years.discount[k],
        )
        before_tax, after_tax = admitted(terms, pay, terms.contribution_cap, terms.deferral_cap, deviation)
        paid, flow = before_tax + after_tax, mean_kept_in(terms, pay, deviation)
        flow -= flat_fee(terms, saved + flow * length / 2)
        most_premium = share * paid if share < math.inf else math.inf
        budget = min(most_premium, salary_limit(terms, pay))
        years.covered[k] = share_between(projection, k, covered_from, projection.cover_until_age)
        years.contribution[k], years.budget[k] = pay, budget
        price, fee = terms.price, 0.0
        if terms.max_disability_cover > 0:
            if terms.disability_within_death and disability_need(terms, pay) > terms.min_cover:
                price += terms.disability_price
            else:
                fee = terms.disability_price * _shared(terms, years, k, 0.0).disability
        flow -= terms.premium_cost * years.covered[k] * fee
        years.own_price[k], years.disability_fee[k] = price, fee
        years.most_cover[k] = min(terms.max_cover, most_premium / (price + TINY))
        saved = max(saved + (flow + _GUESSED_RETURN * saved) * length, 0.0)
        annuity += discount * years.pay[k]
        annuity_time += discount * years.pay[k] * time
        pay_worth += discount * pay
        paid_worth += discount * paid
        net += discount * flow
        net_time += discount * flow * time
        cost += discount * price
        table_cost += discount * years.price[k]
        premium = price * terms.min_cover
        floor_cost += discount * premium
        payable_cost += discount * min(premium, budget)
        hazard += projection.hazard[k]
        covered_hazard += years.covered[k] * projection.hazard[k]

    table_cost = max(table_cost, TINY)
    ratio = max(today.premium_cost * cost / table_cost, _LEAST_PRICE_RATIO)
    insured = covered_hazard > hazard / 2
    return MatchedMember(
        balance=balance,
        inflow=net / annuity,
        brought_forward=net - net_time * annuity / (annuity_time + TINY) if projection.count > 1 else 0.0,
        capped_share=(pay_worth - paid_worth) / (pay_worth + TINY),
        price_ratio=ratio,
        floor=insured * today.premium_cost * floor_cost / table_cost,
        ceiling=ratio * today.max_cover if insured else 0.0,
        table_cost=table_cost,
        floor_cost=insured * today.premium_cost * payable_cost,
        miscovered=(hazard - covered_hazard if insured else covered_hazard) / (hazard + TINY),
    )


@inline
def _shared(terms: YearTerms, years: TableYears, year: int, wanted: float) -> Cover:
    """A year's cover of both kinds. It is not rounded to units, so that the promise is smooth in the aspiration."""
    return within_budget(
        terms, within_limits(terms, wanted, years.contribution[year], 0.0), years.budget[year], 0.0
    )


@helper
def typical_path(
    projection: Projection,
    years: TableYears,
    member: MatchedMember,
    layer_floor: float,
    payable: float,
    benefit: float,
    final_benefit: float,
    final_balance: float,
) -> Correction:
    """Follow the member's own cover, and the layer's, along one path, and give the difference.

    On that path the balance, and the death benefit that the member wants, move to their final values. One path is
    enough: where paths spread widely, only a limit sets cover. `payable` is the share of that cover which the account
    can pay for.
    """
    ratio = member.price_ratio
    level_floor, insured = member.floor / ratio, payable * (member.ceiling > 0)
    bend, pace = min(projection.term / _FULLY_BENT_YEARS, _MOST_BEND), 1 / projection.term
    premiums = mean = square = layer_mean = layer_square = 0.0
    hazard = layer_hazard = TINY
    for k in range(projection.count):
        terms, along = projection.terms[k], projection.middle[k] * pace
        balance = member.balance + (final_balance - member.balance) * along * (1 - bend * (1 - along))
        wanted = benefit + (final_benefit - benefit) * along - balance
        covered, most = years.covered[k], years.most_cover[k]
        cover = payable * min(max(wanted, terms.min_cover), most)
        for_disability = 0.0
        if terms.max_disability_cover > 0 or terms.salary_budget < math.inf:
            both = _shared(terms, years, k, wanted)
            cover, for_disability = payable * both.death, terms.disability_price * both.disability
        level = insured * min(max(wanted, level_floor), most)
        in_layer = balance + insured * min(max(wanted, layer_floor), ratio * most)
        unmatched = terms.price * cover + for_disability - years.disability_fee[k]
        premiums += years.discount[k] * (covered * unmatched - years.own_price[k] * level)
        hazard += projection.hazard[k]
        mean += projection.hazard[k] * (balance + covered * cover)
        square += projection.hazard[k] * (balance * balance + covered * cover * (cover + 2 * balance))
        layer_hazard += years.hazard[k]
        layer_mean += years.hazard[k] * in_layer
        layer_square += years.hazard[k] * in_layer * in_layer
    mean, layer_mean = mean / hazard, layer_mean / layer_hazard
    variance = square / hazard - mean * mean - (layer_square / layer_hazard - layer_mean * layer_mean)
    return Correction(premiums, mean - layer_mean, variance)
