"""What one table solves: the part of a member's problem that does not depend on the size of the account.

Money is measured in units of the aspiration γ, and contributions and premiums after tax. Today's short
rate is a state of the table, so it is no part of the problem.
"""

import hashlib
import json
import math
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from glidecover.assumptions.contributions import Contributions
from glidecover.assumptions.market import Market
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.constrained.solver.objectives.floored import Floored
from glidecover.constrained.solver.objectives.protocol import Objective
from glidecover.constrained.solver.objectives.shortfall import Shortfall
from glidecover.constrained.solver.shocks import Shocks
from glidecover.plan.terms import Terms

# Raise this with any change to what a table holds, so that no table solved before it is used again. A test in
# tests/model/constrained/test_solver.py fails until you do.
SOLVER_VERSION = 7
# Halving the step moves the payout's mean by under 0.4%; see benchmarks/README.md.
STEPS_A_YEAR = 8
# Tables reach back to this age, unless a member has more years to go.
DEFAULT_FIRST_AGE = 15
# Keeps the payout given death, and the price of cover over its worth, defined where nobody dies.
LEAST_FORCE = 1e-12
# Cover is chosen as if it cost at least what it is worth, and charged at its real price. Cheaper cover raises the
# mean payout, so an ambitious goal would otherwise buy it as a bet on dying.
LEAST_LOADING = 1.0

_OBJECTIVES = {objective.__name__: objective for objective in (Shortfall, Floored)}


@dataclass(frozen=True)
class Problem:
    """The solver's input. `force` and `price` hold one value for each step, counted back from retirement."""

    market: Market
    contributions: Contributions
    retirement_age: int
    max_stock_weight: float
    premium_share: float  # the cap on premiums over contributions, both after tax
    earnings_tax: float
    asset_fee: float  # all of `Terms.drag`
    force: tuple[float, ...]
    price: tuple[float, ...]
    refinement: int = 1  # every cell of the grid is cut into this many
    objective: Objective = field(default_factory=Shortfall)
    shocks: Shocks = field(default_factory=Shocks)
    steps_a_year: int = STEPS_A_YEAR  # before refinement

    @classmethod
    def of(
        cls,
        market: Market,
        contributions: Contributions,
        terms: Terms,
        lifetime: Lifetime,
        retirement_age: int,
        *,
        first_age: int = DEFAULT_FIRST_AGE,
        force_factor: float = 1.0,
        price_factor: float = 1.0,
        refinement: int = 1,
    ) -> "Problem":
        """The problem of members with these terms and this lifetime, its force and price scaled.

        Ages that the lifetime lacks take the force of the nearest that it has.
        """
        steps = STEPS_A_YEAR * refinement
        ages = retirement_age - (np.arange((retirement_age - first_age) * steps) + 0.5) / steps
        known = lifetime.covers(ages, ages)
        known_ages = ages[known][::-1] if known.any() else np.array([lifetime.first_age + 0.5])
        force = np.maximum(np.interp(ages, known_ages, lifetime.force(known_ages)), LEAST_FORCE)
        price = terms.by_age["cover_rates"][ages.astype(int)] + terms.price_loading * force
        return cls(
            market=replace(market, short_rate=market.long_run_rate),
            # Stating the loading that was left out lets both spellings share a table.
            contributions=replace(contributions, stock_loading=contributions.own_shock_loading),
            retirement_age=retirement_age,
            max_stock_weight=terms.max_stock_weight,
            premium_share=terms.max_premium_share * terms.premium_cost / (1 - terms.contribution_tax),
            earnings_tax=terms.earnings_tax,
            asset_fee=terms.drag,
            force=tuple((force * force_factor).tolist()),
            price=tuple((price * terms.premium_cost * price_factor).tolist()),
            refinement=refinement,
        )

    @property
    def step(self) -> float:
        """A time step, in years."""
        return 1 / (self.steps_a_year * self.refinement)

    @property
    def horizon(self) -> float:
        return len(self.force) * self.step

    def to_json(self) -> dict[str, Any]:
        """Every field, and every field of those that are dataclasses."""
        fields = asdict(self)
        fields["objective"]["name"] = type(self.objective).__name__
        return fields | {"premium_share": None if math.isinf(self.premium_share) else self.premium_share}

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Problem":
        """Read what `to_json` wrote. A solve that release 0.1.0 queued names neither its objective nor its shocks."""
        share, objective = (
            fields["premium_share"],
            dict(fields.get("objective", {"name": Shortfall.__name__})),
        )
        decoded: dict[str, Any] = {
            "market": Market(**fields["market"]),
            "contributions": Contributions(**fields["contributions"]),
            "premium_share": math.inf if share is None else share,
            "force": tuple(fields["force"]),
            "price": tuple(fields["price"]),
            "objective": _OBJECTIVES[objective.pop("name")](**objective),
            "shocks": Shocks(**fields.get("shocks", {})),
        }
        return cls(**fields | decoded)

    @cached_property
    def digest(self) -> str:
        """A table's key. The solver takes nothing but the problem, so this holds all that the table depends on."""
        content = json.dumps([self.to_json(), SOLVER_VERSION])
        # Reading every number as a float makes 0 and 0.0 one key.
        canonical = json.dumps(json.loads(content, parse_int=float), sort_keys=True)
        return hashlib.sha256(canonical.encode()).hexdigest()
