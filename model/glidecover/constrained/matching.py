"""One member's terms, in money, restated as those of a table that was solved for members like them.

A table knows proportional charges, a level floor and ceiling on cover, and one price. The rest is matched:

- A flat fee and a contribution cap: the table's kind of contribution with the same present value, and, for the
  promise, the shift between balance and contributions that gives the same mean time too.
- A price ρ times the table's: limits ρ times as high, which cost the same. `reading` undoes this in the
  death benefit, and charges for the cover that no limit set.
- A floor that changes with age, and years without cover: the level floor that costs the same, or else no cover,
  whichever holds for most of the risk of death. `unevenness` corrects the promise for the difference.
"""

import math
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import exp, inline, kernel
from glidecover.constrained import terms as t
from glidecover.constrained.table import Table
from glidecover.contributions import Contributions
from glidecover.mortality.lifetime import TERMS
from glidecover.mortality.protocol import OLDEST_AGE

# The years to retirement are cut at birthdays. Each piece is a column with these rows.
_END, _LENGTH, _DISCOUNT, _GROWTH, _SPREAD, _CAP, _DYING, _PRICE, _FLOOR = range(9)
_TABLE_PRICE, _TABLE_GROWTH = 9, 10
_COVERED, _MOST = 11, 12  # `match` fills these: the share of the piece with cover, and the most cover allowed
PIECES_SHAPE = (13, OLDEST_AGE + 1)
# The return that is assumed of a small balance, only to guess when it first earns cover.
_GUESSED_RETURN = 0.03
_TINY = 1e-300


class Outlook(NamedTuple):
    """What `cut_years` needs to know of the member's pay, and of the table."""

    growth: float
    growth_age_slope: float
    volatility: float
    table_growth: float
    table_growth_age_slope: float
    discount_rate: float
    step: float
    price_paid: Floats

    @classmethod
    def of(cls, pay: Contributions, table: Table) -> "Outlook":
        problem = table.problem
        return cls(
            float(pay.growth),
            float(pay.growth_age_slope),
            float(pay.volatility),
            float(problem.contributions.growth),
            float(problem.contributions.growth_age_slope),
            (1.0 - problem.earnings_tax) * problem.market.long_run_rate - problem.asset_fee,
            problem.step,
            table.price_paid,
        )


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
    miscovered: float  # the share of that chance which falls in years when the layer has eligibility wrong
    uneven_pieces: int  # 0 where eligibility and the floor never change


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
        pieces[_END, count] = end - age
        pieces[_LENGTH, count] = end - start
        pieces[_DISCOUNT, count] = (end - start) * exp(-outlook.discount_rate * middle)
        mean_age = age + middle / 2
        pieces[_GROWTH, count] = exp((outlook.growth + outlook.growth_age_slope * mean_age) * middle)
        pieces[_TABLE_GROWTH, count] = exp(
            (outlook.table_growth + outlook.table_growth_age_slope * mean_age) * middle
        )
        pieces[_SPREAD, count] = outlook.volatility * math.sqrt(middle)
        pieces[_CAP, count] = row[t.CAP]
        pieces[_DYING, count] = row[t.FORCE] * (end - start)
        pieces[_PRICE, count] = row[t.PRICE]
        pieces[_FLOOR, count] = row[t.FLOOR]
        pieces[_TABLE_PRICE, count] = (table_paid - later_paid) / (end - start)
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
    count: int,
    row: Floats,
    standing: Floats,
    age: float,
    balance: float,
    contribution: float,
    rate: float,
) -> Own:
    """`pieces`, `count` and `row` are as `cut_years` left them."""
    starts, ends = standing[t.FROM_AGE] - age, standing[t.UNTIL_AGE] - age
    inflow = t.cash_flow(row, contribution, 0.0)
    if balance < row[t.BALANCE_NEEDED]:
        wait = (row[t.BALANCE_NEEDED] - balance) / max(inflow + _GUESSED_RETURN * balance, _TINY)
        starts = max(starts, wait)
    kept, fee, share = row[t.KEPT_CONTRIBUTION], row[t.FLAT_FEE], row[t.PREMIUM_SHARE]
    floor, ceiling = row[t.FLOOR], row[t.CEILING]
    annuity = annuity_time = pay_worth = paid_worth = net = net_time = 0.0
    cost = table_cost = floor_cost = payable_cost = hazard = covered_hazard = changes = 0.0
    for k in range(count):
        end, length, discount = pieces[_END, k], pieces[_LENGTH, k], pieces[_DISCOUNT, k]
        growth, price, time = pieces[_GROWTH, k], pieces[_PRICE, k], end - length / 2
        paid = _expected_paid(contribution * growth, pieces[_CAP, k], pieces[_SPREAD, k])
        annuity += discount * pieces[_TABLE_GROWTH, k]
        annuity_time += discount * pieces[_TABLE_GROWTH, k] * time
        pay_worth += discount * growth * contribution
        paid_worth += discount * paid
        net += discount * (kept * paid - fee)
        net_time += discount * (kept * paid - fee) * time
        cost += discount * price
        table_cost += discount * pieces[_TABLE_PRICE, k]
        premium = price * pieces[_FLOOR, k]
        floor_cost += discount * premium
        most_premium = share * paid if share < math.inf else math.inf
        payable_cost += discount * min(premium, most_premium)
        covered = min(max(min(end, ends) - max(end - length, starts), 0.0) / length, 1.0)
        hazard += pieces[_DYING, k]
        covered_hazard += covered * pieces[_DYING, k]
        changes += abs(pieces[_FLOOR, k] - floor) + abs(covered - (starts <= 0 < ends))
        pieces[_COVERED, k], pieces[_MOST, k] = covered, min(ceiling, most_premium / (price + _TINY))

    term, premium_cost = pieces[_END, count - 1], row[t.PREMIUM_COST]
    table_cost = max(table_cost, _TINY)
    ratio = max(premium_cost * cost / table_cost, 1e-6)
    mostly = covered_hazard > hazard / 2
    return Own(
        term,
        rate,
        balance,
        net / annuity,
        net - net_time * annuity / annuity_time,
        1 - paid_worth / pay_worth if pay_worth > 0 else 0.0,
        ratio,
        premium_cost * floor_cost / table_cost if mostly else 0.0,
        ratio * row[t.CEILING] if mostly else 0.0,
        table_cost,
        premium_cost * payable_cost if mostly else 0.0,
        -float(np.expm1(-hazard)),
        (hazard - covered_hazard if mostly else covered_hazard) / (hazard + _TINY),
        count if changes > 1e-9 else 0,
    )


@inline
def unevenness(pieces: Floats, own: Own, benefit: float, final_balance: float) -> tuple[float, float, float]:
    """What the member's own cover adds to the layer's: in premiums, and in the payout's mean and mean square.

    Both are followed along one typical path, on which the balance grows to `final_balance` and the death
    benefit that the member wants stays at `benefit`.
    """
    level_floor, insured = own.floor / own.price_ratio, own.ceiling > 0
    bend, pace = min(own.term / 50, 0.9), 1 / own.term  # compounding puts more of a long path's growth late
    premiums = mean = square = 0.0
    for k in range(own.uneven_pieces):
        along = (pieces[_END, k] - pieces[_LENGTH, k] / 2) * pace
        balance = own.balance + (final_balance - own.balance) * along * (1 - bend * (1 - along))
        covered, most = pieces[_COVERED, k], pieces[_MOST, k]
        cover = min(max(benefit - balance, pieces[_FLOOR, k]), most)
        in_layer = min(max(benefit - balance, level_floor), most) * insured
        more = covered * cover - in_layer
        premiums += pieces[_DISCOUNT, k] * pieces[_PRICE, k] * more
        mean += pieces[_DYING, k] * more
        square += pieces[_DYING, k] * (covered * cover * cover - in_layer * in_layer + 2 * balance * more)
    return premiums, mean, square
