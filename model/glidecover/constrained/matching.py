"""One member's terms, in money, restated as those of a table that was solved for members like them.

A table knows proportional charges, a level floor and ceiling on cover, and one price. The rest is matched:

- A flat fee and a contribution cap: the table's kind of contribution with the same present value and, for the
  promise, the shift between balance and contributions that gives the same mean time too.
- A price ρ times the table's: limits ρ times as high, which cost the same. `reading` charges for the cover that
  no limit set.
- A floor that changes with age, and years without cover: the level floor that costs the same, or else no cover,
  whichever holds for most of the risk of death.

That makes a survivor's account right. What it gets wrong is paid only at death, and `typical_path` corrects it.
"""

import math
from typing import NamedTuple

from glidecover.arrays import TINY
from glidecover.compiled import helper
from glidecover.constrained.years import YearsAhead
from glidecover.plan.terms import MemberTerms, YearTerms, admitted, cash_flow, flat_fee

# The return that is assumed of a small balance, only to guess when it earns cover and outgrows a cap on fees.
_GUESSED_RETURN = 0.03
# Keeps the price ratio, which is a divisor, above 0 where nobody dies.
_LEAST_PRICE_RATIO = 1e-6
# Compounding puts more of a long path's growth late. The path is a full parabola at this term,
_FULLY_BENT_YEARS = 50
# but never bends more than this, so that it always rises.
_MOST_BEND = 0.9


class MatchedMember(NamedTuple):
    """A member as a table sees them. Costs are present values after tax."""

    term: float  # the years to retirement
    rate: float  # today's short rate, less the long-run rate
    balance: float
    inflow: float  # a year, after tax, fee and cap; it may be negative
    brought_forward: float  # the present value to move from contributions to the balance
    capped_share: float  # of contributions, by present value
    price_ratio: float  # ρ
    floor: float  # on cover. This and the next are the table's: ρ times the member's
    ceiling: float
    table_cost: float  # of 1 of the table's cover, until retirement
    floor_cost: float  # of as much of the floor as the premium cap allows
    dying: float  # the chance of death before retirement
    miscovered: float  # the share of that chance which falls in years when the layer has eligibility wrong


class Correction(NamedTuple):
    """What a member's own cover and mortality add to the layer's."""

    premiums: float  # a present value, before tax
    death_mean: float
    death_variance: float


@helper
def match(
    years: YearsAhead,
    today: YearTerms,
    own: MemberTerms,
    age: float,
    balance: float,
    contribution: float,
    rate: float,
) -> MatchedMember:
    """`years` and `today` are as `list_years` gave them."""
    starts, ends = own.cover_from_age - age, own.cover_until_age - age
    if balance < today.cover_from_balance:
        gain = cash_flow(today, balance, contribution, 0.0) + _GUESSED_RETURN * balance
        starts = max(starts, (today.cover_from_balance - balance) / max(gain, TINY))
    share, count, saved = today.max_premium_share, years.count, balance
    annuity = annuity_time = pay_worth = paid_worth = net = net_time = 0.0
    cost = table_cost = floor_cost = payable_cost = hazard = covered_hazard = 0.0
    for k in range(count):
        time, length, discount = years.middle[k], years.length[k], years.discount[k]
        pay, price = contribution * years.growth[k], years.price[k]
        before_tax, after_tax = admitted(
            today,
            pay,
            min(years.contribution_cap[k], own.contribution_cap),
            years.deferral_cap[k],
            years.spread[k],
        )
        paid, flow = before_tax + after_tax, today.kept_contribution * before_tax + after_tax
        flow -= flat_fee(today, saved + flow * length / 2)
        saved = max(saved + (flow + _GUESSED_RETURN * saved) * length, 0.0)
        annuity += discount * years.table_growth[k]
        annuity_time += discount * years.table_growth[k] * time
        pay_worth += discount * pay
        paid_worth += discount * paid
        net += discount * flow
        net_time += discount * flow * time
        cost += discount * price
        table_cost += discount * years.table_price[k]
        premium, most_premium = price * years.min_cover[k], share * paid if share < math.inf else math.inf
        floor_cost += discount * premium
        payable_cost += discount * min(premium, most_premium)
        covered = min(max(min(length / 2, ends - time) - max(-length / 2, starts - time), 0.0) / length, 1.0)
        hazard += years.hazard[k]
        covered_hazard += covered * years.hazard[k]
        years.covered[k], years.most_cover[k] = covered, min(today.max_cover, most_premium / (price + TINY))

    table_cost = max(table_cost, TINY)
    ratio = max(today.premium_cost * cost / table_cost, _LEAST_PRICE_RATIO)
    insured = covered_hazard > hazard / 2
    return MatchedMember(
        term=years.middle[count - 1] + years.length[count - 1] / 2,
        rate=rate,
        balance=balance,
        inflow=net / annuity,
        brought_forward=net - net_time * annuity / (annuity_time + TINY) if count > 1 else 0.0,
        capped_share=(pay_worth - paid_worth) / (pay_worth + TINY),
        price_ratio=ratio,
        floor=insured * today.premium_cost * floor_cost / table_cost,
        ceiling=ratio * today.max_cover if insured else 0.0,
        table_cost=table_cost,
        floor_cost=insured * today.premium_cost * payable_cost,
        dying=-math.expm1(-hazard),
        miscovered=(hazard - covered_hazard if insured else covered_hazard) / (hazard + TINY),
    )


@helper
def typical_path(
    years: YearsAhead,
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
    bend, pace = min(member.term / _FULLY_BENT_YEARS, _MOST_BEND), 1 / member.term
    premiums = mean = square = layer_mean = layer_square = 0.0
    hazard = layer_hazard = TINY
    for k in range(years.count):
        along = years.middle[k] * pace
        balance = member.balance + (final_balance - member.balance) * along * (1 - bend * (1 - along))
        wanted = benefit + (final_benefit - benefit) * along - balance
        covered, most = years.covered[k], years.most_cover[k]
        cover = payable * min(max(wanted, years.min_cover[k]), most)
        level = insured * min(max(wanted, level_floor), most)
        in_layer = balance + insured * min(max(wanted, layer_floor), ratio * most)
        premiums += years.discount[k] * years.price[k] * (covered * cover - level)
        hazard += years.hazard[k]
        mean += years.hazard[k] * (balance + covered * cover)
        square += years.hazard[k] * (balance * balance + covered * cover * (cover + 2 * balance))
        layer_hazard += years.table_hazard[k]
        layer_mean += years.table_hazard[k] * in_layer
        layer_square += years.table_hazard[k] * in_layer * in_layer
    mean, layer_mean = mean / hazard, layer_mean / layer_hazard
    variance = square / hazard - mean * mean - (layer_square / layer_hazard - layer_mean * layer_mean)
    return Correction(premiums, mean - layer_mean, variance)
