"""One member in one market, and how finely to simulate them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from glidecover.arrays import Floats
from glidecover.assumptions.contributions import Contributions
from glidecover.assumptions.market import Market
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.errors import InputError
from glidecover.simulation.backtest import Backtest
from glidecover.simulation.grid import Grid
from glidecover.simulation.stress import Stress

Scheme = Literal["exact", "euler"]


@dataclass(frozen=True, eq=False)
class Setting:
    """What is simulated, and in how many steps.

    `steps` is rounded up so that every birthday is on the grid. A backtest takes one for each period instead.
    """

    market: Market
    contributions: Contributions
    lifetime: Lifetime
    age: float
    retirement_age: float
    balance: float
    contribution: float  # a year, today
    steps: int = 400
    scheme: Scheme = "exact"
    # These two change what happens, and not what a strategy believes.
    backtest: Backtest | None = None
    stress: Stress | None = None

    @cached_property
    def grid(self) -> Grid:
        steps = self.backtest.history.periods_a_year * self.years if self.backtest else self.steps
        return Grid.of(self.lifetime, self.age, self.retirement_age, steps)

    @cached_property
    def stress_factors(self) -> Floats | None:
        """What any stress does in each step. See `Stress.by_step`."""
        return self.stress.by_step(self.market, self.grid) if self.stress else None

    @property
    def is_as_assumed(self) -> bool:
        """Whether the market behaves as the strategies expect."""
        return self.backtest is None and self.stress is None

    @property
    def years(self) -> float:
        return self.retirement_age - self.age

    @property
    def exact(self) -> bool:
        return self.scheme == "exact"

    def require_steps(self, each_year: float, method: str) -> None:
        """Refuse a grid with fewer steps a year than this method needs to be stable."""
        if self.grid.lengths.max() * each_year > 1 + 1e-9:
            if self.backtest:
                raise InputError("simulation.history", f"has periods too long for {method} in this market")
            needed = math.ceil(math.ceil(each_year) * self.years)
            raise InputError(
                "simulation.steps",
                f"in this market {method} is unstable with fewer than {needed} steps, and needs many more "
                "to be accurate",
            )
