"""What the solver needs to know of an objective.

An objective is a loss on the payout, with money measured in units of the aspiration. The solver works with its
*marginal worth*, −½ × the loss's slope: how much one more unit of money is worth to someone who has this much.
"""

from typing import ClassVar, Protocol

from glidecover.arrays import Floats

Nodes = tuple[float, ...]


class Objective(Protocol):
    """A loss for the solver to minimise. It is a frozen dataclass, so that its parameters are part of a table's key.

    A limit in money, over the aspiration, stays the same along every path. So it is a parameter and not a state, and
    the table has one *layer* for each of several values: the `ceilings` but the last, and then the `floors`.
    """

    funding: ClassVar[Nodes]
    """The nodes of funding, rising. They lie closest where the marginal worth bends."""
    unpaid: ClassVar[Nodes]
    """The nodes of the unpaid share, rising from 0 to 1."""
    ceilings: ClassVar[Nodes]
    """The layers' ceilings, rising. The last is too high to bind, and shares a layer with the first floor."""
    floors: ClassVar[Nodes]
    """The layers' floors, rising from 0."""
    keeps_percentiles: ClassVar[bool]
    """Whether the table also holds the distribution of a survivor's balance. See `percentiles`."""

    def cover_limits(self, floors: Floats, ceilings: Floats) -> tuple[Floats, Floats]:
        """The least and the most cover in layers that have these floors and ceilings."""

    def worth_at_retirement(self, balance: Floats, floor: Floats) -> Floats:
        """The marginal worth of a survivor's final balance. The two arguments broadcast."""

    def worth_at_death(self, benefit: Floats) -> Floats:
        """The marginal worth of a death benefit."""

    def benefit_worth(self, worth: Floats) -> Floats:
        """The death benefit that has this marginal worth."""
