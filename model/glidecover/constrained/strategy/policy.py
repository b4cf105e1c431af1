"""A constrained strategy as a feedback rule, for a simulation to follow.

It takes the steps of a `Reader`, each for all paths at once.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.assumptions.contributions import Contributions
from glidecover.constrained.solver.table import Table
from glidecover.constrained.strategy.lattice import Axis
from glidecover.constrained.strategy.projection import projection_of
from glidecover.constrained.strategy.table_slice import TableSlice, read_paths
from glidecover.plan.terms import Account
from glidecover.records import Records

# Paths that share a floor and a ceiling, and those two limits over the aspiration.
Group = tuple[slice | Ints, float, float]


class Restated(NamedTuple):
    """The member on each path, as a saver whom the table knows."""

    inflow: Floats  # a year, after tax
    charges: Floats  # the present value of what the account pays and the table does not know of
    groups: list[Group]
    wanted_cover: Callable[[Floats], Floats]  # from the marginal worth that `read_paths` gives


@dataclass(frozen=True, eq=False)
class Policy(ABC):
    """What one member would be advised at any later age and state, if they sent back their `next_goal`."""

    table: Table
    contributions: Contributions
    account: Account
    retirement_age: float
    aspiration: float

    def decide(
        self, age: float, balance: Floats, contribution: Floats, short_rate: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The bond weight, the stock weight and the wanted cover of each path, at one age before retirement.

        `contribution` is before tax and cap. The cover still has to pass through `granted_cover`.
        """
        projection = projection_of(self.account, self.contributions.pay, age, self.retirement_age)
        rate = Axis.of_rates(short_rate - self.table.problem.market.long_run_rate)
        inflow, charges, groups, wanted_cover = self.restate(projection, balance, contribution, rate)
        term, aspiration = self.retirement_age - float(age), float(self.aspiration)

        def read(paths: slice | Ints, floor: float, ceiling: float) -> Floats:
            table_slice = TableSlice.of(self.table, term, floor, ceiling, aspiration, rate.of_paths(paths))
            return read_paths(table_slice, balance[paths], inflow[paths], charges[paths])

        if len(groups) == 1:  # As it nearly always is, which saves a copy.
            found = read(*groups[0])
        else:
            found = np.full((3, len(balance)), np.nan)
            for paths, floor, ceiling in groups:
                found[:, paths] = read(paths, floor, ceiling)
        return found[0], found[1], wanted_cover(found[2])

    @abstractmethod
    def restate(self, projection: Records, balance: Floats, contribution: Floats, rate: Axis) -> Restated:
        """Restate the member on each path for this kind of table. `rate` is less the long-run rate."""
