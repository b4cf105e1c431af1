"""What a table says to one member with one aspiration: what to do today, and the payout that follows."""

from typing import NamedTuple

from glidecover.arrays import Floats
from glidecover.compiled import inline, kernel
from glidecover.constrained import table as field
from glidecover.constrained import terms as t
from glidecover.constrained.choice import best_weights
from glidecover.constrained.matching import Own, unevenness
from glidecover.constrained.problem import LEAST_FORCE
from glidecover.constrained.table import Arrays, place_in, read

# A correction to the member's resources below this share of them is not worth another reading.
_NEGLIGIBLE = 1e-5
_TINY = 1e-200


class Reading(NamedTuple):
    """In money, but for the weights."""

    bond: float
    stock: float
    wanted_cover: float
    mean: float  # these three are filled only for a promise
    variance: float
    survivor_mean: float


@inline
def _split(balance: float, to_come: float) -> tuple[float, float]:
    """Resources and their unpaid share. Where one part is negative, the other bears it."""
    total = balance + to_come
    return (total, min(max(to_come / total, 0.0), 1.0)) if total > _TINY else (_TINY, 1.0)


@kernel
def reading(
    table: Arrays, own: Own, pieces: Floats, row: Floats, aspiration: float, promise: bool, work: Floats
) -> Reading:
    """The strategy, or else, with `promise`, the payout's moments. `work` is `table.WORKSPACE` long."""
    floor = own.floor / aspiration
    place = place_in(table, own.term, floor, own.ceiling / aspiration, own.rate)
    secure = place.secure * aspiration
    balance, to_come = own.balance, own.inflow * place.annuity
    if promise:
        balance, to_come = balance + own.earlier, to_come - own.earlier
    loading = row[t.PREMIUM_COST] * row[t.PRICE] / max(row[t.FORCE], LEAST_FORCE)

    wanted = beyond = gained = gained_square = 0.0
    for second in range(2):
        total, unpaid = _split(balance, to_come)
        read(table, place, total / secure, unpaid, work)
        marginal = max(work[field.MARGINAL], 0.0) / place.secure
        wanted = aspiration * (1 - loading * marginal) - own.balance
        if second:
            break
        # Premiums that the table does not charge: for the member's own price, and for a floor above its top layer.
        extra = (own.price_ratio - 1) * max(work[field.FREE_PREMIUMS], 0.0) * secure
        if floor > table.grid.floors[-1]:
            beyond = own.floor_cost - work[field.BOUND_COVER] * aspiration * own.table_cost
            beyond = max(
                min(beyond, (floor - table.grid.floors[-1]) * aspiration * own.table_cost, total), 0.0
            )
        extra += beyond
        if promise and own.uneven_pieces:
            final_balance = work[field.SURVIVOR_MEAN] * aspiration
            premiums, gained, gained_square = unevenness(pieces, own, wanted + own.balance, final_balance)
            extra += row[t.PREMIUM_COST] * premiums
        if abs(extra) < _NEGLIGIBLE * total:
            break
        to_come -= extra

    if not promise:
        bond, stock = best_weights(
            table.assets,
            work[field.RATE_EXPOSURE] * secure,
            work[field.STOCK_EXPOSURE] * secure,
            own.balance,
            max(own.inflow * place.annuity, _TINY * secure),
        )
        return Reading(bond, stock, wanted, 0.0, 0.0, 0.0)

    survivor = max(work[field.SURVIVOR_MEAN], 0.0) * aspiration
    bound = max(work[field.BOUND_COVER], 0.0) * aspiration
    death = work[field.DEATH_MEAN] * aspiration + (bound + beyond / own.table_cost) / own.price_ratio - bound
    death = max(death, 0.0)
    dying, living = own.dying, 1 - own.dying
    mean = living * survivor + dying * death
    variance = living * max(work[field.SURVIVOR_VARIANCE], 0.0) + dying * max(work[field.DEATH_VARIANCE], 0.0)
    variance = variance * aspiration**2 + living * dying * (death - survivor) ** 2
    variance += gained_square - gained * (2 * mean + gained)
    return Reading(0.0, 0.0, wanted, max(mean + gained, 0.0), max(variance, 0.0), survivor)
