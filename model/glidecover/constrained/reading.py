"""What a table says to one member with one aspiration: what to do today, and the payout that follows."""

from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import helper, spliced
from glidecover.constrained import table as field
from glidecover.constrained.choice import best_weights
from glidecover.constrained.grid import STRETCH_YEARS
from glidecover.constrained.matching import MatchedMember, typical_path
from glidecover.constrained.objectives.shortfall import marginal_worth, payout_worth
from glidecover.constrained.problem import LEAST_FORCE, LEAST_LOADING
from glidecover.constrained.table import TableArrays, place_in, read
from glidecover.constrained.years import YearsAhead
from glidecover.plan.terms import YearTerms

# A correction to the member's resources below this share of them is not worth another reading.
_NEGLIGIBLE = 1e-5
# Stands for no resources at all, and can still be multiplied by a price without becoming 0.
NO_MONEY = 1e-200


class Reader(NamedTuple):
    """A table, and one member who has been matched to it."""

    table: TableArrays
    member: MatchedMember
    years: YearsAhead
    today: YearTerms
    sums: Floats  # where `read` leaves the fields


class Reading(NamedTuple):
    """In money, but for the weights. `action` fills the first three, and `promise` the last four."""

    bond: float
    stock: float
    wanted_cover: float
    mean: float
    variance: float
    survivor_mean: float


# A bare True or False would be compiled as a type of its own, and `_reading` once for each.
@spliced
def action(reader: Reader, aspiration: float) -> Reading:
    """What to do today."""
    return _reading(reader, aspiration, np.bool_(False))


@spliced
def promise(reader: Reader, aspiration: float) -> Reading:
    """The mean and variance of the payout that follows."""
    return _reading(reader, aspiration, np.bool_(True))


@helper
def split(balance: float, to_come: float, term: float) -> tuple[float, float]:
    """Resources and their unpaid share. Where one part is negative, the other bears it."""
    total = balance + to_come
    if total <= NO_MONEY:
        return NO_MONEY, 1.0
    share = min(max(to_come / total, 0.0), 1.0)
    stretched = share * (term + STRETCH_YEARS)
    return total, stretched / (stretched + (1 - share) * term)


@spliced
def loading_of(today: YearTerms) -> float:
    """The price of cover over its worth, as cover is chosen."""
    return max(today.premium_cost * today.price / max(today.force, LEAST_FORCE), LEAST_LOADING)


@spliced
def uncharged_premiums(member: MatchedMember, free_premiums: float, layer_floor: float) -> float:
    """What the table does not charge: for the member's own price, and for a floor above its own. All are in money."""
    beyond_floor = max(member.floor_cost - layer_floor * member.table_cost, 0.0)
    return (member.price_ratio - 1) * max(free_premiums, 0.0) + beyond_floor


@helper
def _reading(reader: Reader, aspiration: float, promising: np.bool_) -> Reading:
    table, member, years, today, node = reader
    floor = member.floor / aspiration
    place = place_in(table, member.term, floor, member.ceiling / aspiration, member.rate)
    secure = place.secure * aspiration
    balance, to_come = member.balance, member.inflow * place.annuity
    if promising:
        balance, to_come = balance + member.brought_forward, to_come - member.brought_forward
    loading, layer_floor = loading_of(today), min(floor, table.grid.floors[-1]) * aspiration

    # The first reading shows what the member pays in premiums beyond the table's, and a second allows for that.
    benefit = more_mean = more_variance = 0.0
    for second in range(2):
        total, unpaid = split(balance, to_come, member.term)
        read(table, table.values, place, total / secure, unpaid, node)
        benefit = aspiration * payout_worth(loading * max(node[field.MARGINAL], 0.0) / place.secure)
        if second:
            break
        extra = uncharged_premiums(member, node[field.FREE_PREMIUMS] * secure, layer_floor)
        if promising:
            final = max(node[field.SURVIVOR_MEAN], 0.0)
            final_benefit = aspiration * payout_worth(loading * marginal_worth(final))
            payable = total / max(member.floor_cost, total)
            more = typical_path(
                years, member, layer_floor, payable, benefit, final_benefit, final * aspiration
            )
            more_mean, more_variance = more.death_mean, more.death_variance
            extra += today.premium_cost * more.premiums
        if abs(extra) < _NEGLIGIBLE * total:
            break
        to_come -= extra

    if not promising:
        bond, stock = best_weights(
            table.assets,
            node[field.RATE_EXPOSURE] * secure,
            node[field.STOCK_EXPOSURE] * secure,
            member.balance,
            max(member.inflow * place.annuity, NO_MONEY * secure),
        )
        return Reading(bond, stock, benefit - member.balance, 0.0, 0.0, 0.0)

    survivor = max(node[field.SURVIVOR_MEAN], 0.0) * aspiration
    death = max(node[field.DEATH_MEAN] * aspiration + more_mean, 0.0)
    survivor_variance = max(node[field.SURVIVOR_VARIANCE], 0.0) * aspiration**2
    death_variance = max(node[field.DEATH_VARIANCE] * aspiration**2 + more_variance, 0.0)
    dying, living = member.dying, 1 - member.dying
    variance = living * survivor_variance + dying * (death_variance + living * (death - survivor) ** 2)
    return Reading(0.0, 0.0, benefit - member.balance, living * survivor + dying * death, variance, survivor)
