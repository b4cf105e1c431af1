"""One member's terms, in money, restated as those of a table that was solved for members like them.

A table knows proportional charges, a level floor and ceiling on cover, and one price. The rest is matched:

- A flat fee and a contribution cap: the growing contribution with the same present value, and, for the
  promise, the shift between balance and contributions that gives the same mean time too.
- A price ρ times the table's: limits ρ times as high, which cost the same. `reading` undoes this in the
  death benefit, and charges for the cover that no limit set.
- A floor that changes with age: the level floor that costs the same.
- Years without cover: the layer for cover or for none, whichever holds for most of the risk of death, and a
  first-order correction for the other years.
"""

import math
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import exp, inline, kernel
from glidecover.constrained import terms as t
from glidecover.constrained.table import Table
from glidecover.mortality.lifetime import TERMS
from glidecover.mortality.protocol import OLDEST_AGE

# The years to retirement, cut at birthdays. These are the columns of such a piece.
_END, _LENGTH, _DISCOUNT, _GROWTH, _SPREAD, _CAP, _DYING, _PRICE, _FLOOR, _TABLE_PRICE = range(10)
PIECES_SHAPE = (OLDEST_AGE + 1, 10)
# The return that is assumed of a small balance, only to guess when it first earns cover.
_GUESSED_RETURN = 0.03
_TINY = 1e-300


class Outlook(NamedTuple):
    """What `cut_years` needs to know of a table."""

    discount_rate: float
    growth: float
    growth_age_slope: float
    volatility: float
    step: float
    price_paid: Floats

    @classmethod
    def of(cls, table: Table) -> "Outlook":
        problem, pay = table.problem, table.problem.contributions
        rate = (1 - problem.earnings_tax) * problem.market.long_run_rate - problem.asset_fee
        numbers = rate, pay.growth, pay.growth_age_slope, pay.volatility, problem.step
        discount_rate, growth, slope, volatility, step = map(float, numbers)
        return cls(discount_rate, growth, slope, volatility, step, table.price_paid)


class Own(NamedTuple):
    """A member as a table sees them. Costs are present values after tax."""

    term: float
    rate: float  # less the long-run rate
    balance: float
    inflow: float  # a year, after tax, fee and cap; it may be negative
    earlier: float  # the present value to move from contributions to the balance
    capped_share: float  # of contributions, by present value
    price_ratio: float  # ρ
    floor: float  # this and the next are the table's: ρ times the member's
    ceiling: float
    table_cost: float  # of 1 of the table's cover, until retirement
    floor_cost: float  # of as much of the floor as the premium cap allows
    dying: float  # the chance of death before retirement
    other_dying: float  # in the years that the layer has wrong: positive if they are covered, negative if not
    other_cost: float  # of 1 of cover in those years, signed likewise
    other_balance: float  # roughly, the balance in those years


@inline
def _hazard(integral: Floats, year: int, age: float) -> float:
    """∫μ up to an age within this year of age, from `Lifetime.integral`."""
    total = 0.0
    for power in range(TERMS, -1, -1):
        total = total * (age - year - 0.5) + integral[year, power]
    return total


@inline
def force_at(integral: Floats, age: float) -> float:
    year, total = int(age), 0.0
    for power in range(TERMS, 0, -1):
        total = total * (age - year - 0.5) + power * integral[year, power]
    return max(total, 0.0)


@inline
def _price_paid(outlook: Outlook, term: float) -> float:
    steps = term / outlook.step
    whole = min(int(steps), len(outlook.price_paid) - 2)
    below = float(outlook.price_paid[whole])
    return below + (steps - whole) * float(outlook.price_paid[whole + 1] - below)


@kernel
def cut_years(
    outlook: Outlook,
    years: Floats,
    standing: Floats,
    integral: Floats,
    age: float,
    retirement_age: float,
    pieces: Floats,
    row: Floats,
) -> int:
    """Fill `pieces` and return their number. `row` is left with today's terms, as if the member were eligible."""
    count, start = 0, age
    hazard, table_paid = _hazard(integral, int(age), age), _price_paid(outlook, retirement_age - age)
    while start < retirement_age:
        year = int(start)
        end = min(year + 1.0, retirement_age)
        middle = (start + end) / 2 - age
        later_hazard, later_paid = _hazard(integral, year, end), _price_paid(outlook, retirement_age - end)
        t.fill_row(years, standing, start, max(later_hazard - hazard, 0.0) / (end - start), row)
        pieces[count, _END] = end - age
        pieces[count, _LENGTH] = end - start
        pieces[count, _DISCOUNT] = (end - start) * exp(-outlook.discount_rate * middle)
        pieces[count, _GROWTH] = exp(
            (outlook.growth + outlook.growth_age_slope * (age + middle / 2)) * middle
        )
        pieces[count, _SPREAD] = outlook.volatility * math.sqrt(middle)
        pieces[count, _CAP] = row[t.CAP]
        pieces[count, _DYING] = row[t.FORCE] * (end - start)
        pieces[count, _PRICE] = row[t.PRICE]
        pieces[count, _FLOOR] = row[t.FLOOR]
        pieces[count, _TABLE_PRICE] = (table_paid - later_paid) / (end - start)
        count, start, hazard, table_paid = count + 1, end, later_hazard, later_paid
    t.fill_row(years, standing, age, force_at(integral, age), row)
    return count


@inline
def _expected_paid(contribution: float, cap: float, spread: float) -> float:
    """Nearly E[min(C, cap)] for a lognormal C of this mean and log deviation."""
    least, width = min(contribution, cap), 1.6 * min(spread, 1.0)
    near = width * least - abs(contribution - cap)
    return least - near * near / (4 * width * least) if near > 0 else least


@kernel
def match(
    pieces: Floats,
    row: Floats,
    standing: Floats,
    age: float,
    balance: float,
    contribution: float,
    rate: float,
) -> Own:
    """`pieces` holds only those that `cut_years` filled, and `row` is as it left it."""
    starts, ends = standing[t.FROM_AGE] - age, standing[t.UNTIL_AGE] - age
    inflow = t.cash_flow(row, contribution, 0.0)
    if balance < row[t.BALANCE_NEEDED]:
        wait = (row[t.BALANCE_NEEDED] - balance) / max(inflow + _GUESSED_RETURN * balance, _TINY)
        starts = max(starts, wait)
    kept, fee, share = row[t.KEPT_CONTRIBUTION], row[t.FLAT_FEE], row[t.PREMIUM_SHARE]
    annuity = annuity_time = paid_worth = net = net_time = 0.0
    cost = table_cost = floor_cost = payable_cost = hazard = covered_hazard = covered_cost = 0.0
    for k in range(len(pieces)):
        end, length, discount = pieces[k, _END], pieces[k, _LENGTH], pieces[k, _DISCOUNT]
        growth, price, time = pieces[k, _GROWTH], pieces[k, _PRICE], end - length / 2
        paid = _expected_paid(contribution * growth, pieces[k, _CAP], pieces[k, _SPREAD])
        annuity += discount * growth
        annuity_time += discount * growth * time
        paid_worth += discount * paid
        net += discount * (kept * paid - fee)
        net_time += discount * (kept * paid - fee) * time
        cost += discount * price
        table_cost += discount * pieces[k, _TABLE_PRICE]
        premium = price * pieces[k, _FLOOR]
        floor_cost += discount * premium
        payable_cost += discount * (min(premium, share * paid) if share < math.inf else premium)
        covered = max(min(end, ends) - max(end - length, starts), 0.0) / length
        hazard += pieces[k, _DYING]
        covered_hazard += covered * pieces[k, _DYING]
        covered_cost += covered * discount * price

    term, premium_cost = pieces[-1, _END], row[t.PREMIUM_COST]
    table_cost = max(table_cost, _TINY)
    ratio = max(premium_cost * cost / table_cost, 1e-6)
    mostly = covered_hazard > hazard / 2
    other_time = min(starts if mostly else starts + ends, term) / 2
    return Own(
        term,
        rate,
        balance,
        net / annuity,
        net - net_time * annuity / annuity_time,
        1 - paid_worth / (contribution * annuity) if contribution > 0 else 0.0,
        ratio,
        premium_cost * floor_cost / table_cost if mostly else 0.0,
        ratio * row[t.CEILING] if mostly else 0.0,
        table_cost,
        premium_cost * payable_cost if mostly else 0.0,
        -float(np.expm1(-hazard)),
        covered_hazard - hazard if mostly else covered_hazard,
        premium_cost * (covered_cost - cost if mostly else covered_cost),
        max(balance + inflow * other_time, 0.0),
    )
