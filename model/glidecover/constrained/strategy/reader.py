"""What each kind of goal supplies so that its members can be advised, and the lookups that all kinds share."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import Floats
from glidecover.compiled import helper, spliced
from glidecover.constrained.solver.choice import best_weights
from glidecover.constrained.solver.grid import STRETCH_YEARS
from glidecover.constrained.solver.table import RATE_EXPOSURE, STOCK_EXPOSURE, Location, TableArrays, read
from glidecover.constrained.strategy.batch import Advised, Member

# Resources below this count as none.
LEAST_MONEY = 1e-100
# Stands for no resources at all, and can still be multiplied by a price without becoming 0.
NO_MONEY = 1e-200
# Below this funding the weights no longer depend on the aspiration, and a table's figures are too small to read.
LEAST_FUNDING = 0.02


class Strategy(NamedTuple):
    """The two amounts of money that pick one strategy out of a table."""

    aspiration: float
    floor: float  # on the balance at retirement. It is 0 for a plain goal


class Reading(NamedTuple):
    """What a strategy does today, and the payout that follows."""

    bond: float  # this and the next are weights
    stock: float
    wanted_cover: float  # before any limit
    mean: float
    sd: float


class Reader(Protocol):
    """One member, restated so that a table can be read for them. It is a named tuple with `compiled_methods`.

    numba cannot return a tuple that holds a record, so a reader holds each record in an array of one.
    """

    @property
    def stated_floor(self) -> float:
        """The floor that the member's goal states, or 0."""

    @property
    def highest_aspiration(self) -> float:
        """The highest that the table can be read at. Any higher one has the same payout."""

    def safest(self, floor: float) -> Strategy:
        """The strategy that takes the least risk, with as much of this floor as can be defended."""

    def boldest(self, floor: float, payout: float, reach: float) -> Strategy:
        """The boldest strategy to try for this expected payout, with as much of the floor as can be defended."""

    def expected_payout(self, strategy: Strategy) -> float:
        """The `mean` of the reading alone, which is quicker."""

    def reading(self, strategy: Strategy) -> Reading:
        """What the strategy does today, and the payout that follows."""

    def advise(self, member: Member, answer: Advised, reach: float) -> Strategy:
        """Choose the strategy for the member's goal, and fill in the answer for it."""


class Readers(Protocol):
    """Makes a `Reader` of one table for each member in turn. They share memory, so only the latest can be used."""

    def prepare(self, member: Member) -> None:
        """Work out what depends on neither the member's money nor their own terms."""

    def reader_for(self, member: Member, contribution: float) -> Reader:
        """The reader for the member just prepared, if they paid in this much a year."""


@helper
def resources_of(balance: float, to_come: float, term: float) -> tuple[float, float]:
    """A saver's resources, and their unpaid share as `grid` defines it. If one part is negative, the other bears it.

    `to_come` is the present value of the contributions.
    """
    total = balance + to_come
    if total <= NO_MONEY:
        return NO_MONEY, 1.0
    share = min(max(to_come / total, 0.0), 1.0)
    stretched = share * (term + STRETCH_YEARS)
    return total, stretched / (stretched + (1 - share) * term)


@spliced
def look_up(
    table: TableArrays,
    values: NDArray[np.float32],
    at: Location,
    aspiration: float,
    balance: float,
    to_come: float,
    fields: Floats,
) -> float:
    """Fill `fields` from one of the table's two arrays, for a saver with this money. Gives their resources."""
    total, unpaid = resources_of(balance, to_come, at.term)
    read(table, values, at, total / (at.secure * aspiration), unpaid, fields)
    return total


@spliced
def weights_from(
    table: TableArrays, at: Location, aspiration: float, balance: float, inflow: float, fields: Floats
) -> tuple[float, float]:
    """Today's weights of the bond and the stock, from the fields just looked up."""
    secure = at.secure * aspiration
    on_rate, on_stock = fields[RATE_EXPOSURE] * secure, fields[STOCK_EXPOSURE] * secure
    return best_weights(table.assets, on_rate, on_stock, balance, max(inflow * at.annuity, NO_MONEY * secure))
