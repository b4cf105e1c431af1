"""Contributions: a geometric Brownian motion (section 2.2).

    dC/C = (ξ0 · age + ξ1) dt + σ3·dZ + σU dZU      σ3 = σC (ρCB, ρCS),  ρCB² + ρCS² = 1

The bond and the stock span σ3. No asset moves with ZU, which is not in the paper, so the closed form leaves it out.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from glidecover.arrays import Floats
from glidecover.compiled import shared
from glidecover.errors import InputError
from glidecover.fields import Block, declare, declared_in
from glidecover.kinds import LOADING, RATE, SHARE, Fraction
from glidecover.wording import message

# Loadings typed to four decimals, such as 0.7071 twice, miss the unit circle by up to this much.
_SPANNING_TOLERANCE = 2e-4


class Pay(NamedTuple):
    """The growth and the risk of contributions, as kernels take them."""

    growth: float
    growth_age_slope: float
    volatility: float  # hedged and unhedged together


@shared
def log_growth(pay: Pay, age: Any, later_age: Any) -> Any:
    """log E[C(later_age) / C(age)], for single ages or arrays of them."""
    return (pay.growth + pay.growth_age_slope * (age + later_age) / 2) * (later_age - age)


@dataclass(frozen=True)
class Contributions:
    """The growth and risk of contributions, real and yearly. `stock_loading` left out is +√(1 − ρCB²)."""

    growth: float = declare(RATE, "Salary growth", "ξ1, a year. Default 0.02.", per="a year", default=0.02)
    growth_age_slope: float = declare(
        Fraction(-0.02, 0.02),
        "Growth added by age",
        "ξ0: the change in yearly growth with each year of age, counted from birth. Default 0.",
        per="for each year of age",
        default=0.0,
    )
    volatility: float = declare(
        SHARE,
        "Salary volatility",
        "σC, a year. Default 0.03; the paper uses 0.2.",
        per="a year",
        default=0.03,
    )
    bond_loading: float = declare(
        LOADING, "Salary’s loading on rates", "ρCB: the loading on the rate shock. Default 0.", default=0.0
    )
    stock_loading: float | None = declare(
        LOADING,
        "Salary’s loading on stock",
        "ρCS: the loading on the stock's own shock. The two loadings' squares sum to 1. Default: the positive root.",
    )
    unhedged_volatility: float = declare(
        Fraction(0, 0.3),
        "Salary volatility that cannot be hedged",
        "Lasting shocks to pay that no asset moves with, a year, on top of `volatility`. Studies of real pay find "
        "about 0.1. The constrained answer and simulations bear them, and the closed form cannot. Default 0.",
        per="a year",
        default=0.0,
    )

    def __post_init__(self) -> None:
        for name in ("volatility", "unhedged_volatility"):
            if not getattr(self, name) >= 0:
                raise InputError(f"contributions.{name}", "must not be negative")
        if not abs(self.bond_loading) <= 1:
            raise InputError("contributions.bond_loading", "must lie between -1 and 1")
        if self.stock_loading is not None:
            squares = self.bond_loading**2 + self.stock_loading**2
            if not abs(squares - 1) <= _SPANNING_TOLERANCE:
                raise InputError(
                    "contributions.stock_loading",
                    message(
                        "the squares of {@bond_loading} and {@stock_loading} must sum to 1, not {squares:.6g}, because "
                        "the model needs contribution risk that the market spans; leave it out to have it worked out",
                        squares=squares,
                    ),
                )

    @property
    def own_shock_loading(self) -> float:
        """ρCS, worked out if it was not given."""
        return math.sqrt(1 - self.bond_loading**2) if self.stock_loading is None else self.stock_loading

    @property
    def loadings(self) -> tuple[float, float]:
        """σ3: the loadings on the rate shock and on the stock's own shock."""
        return self.volatility * self.bond_loading, self.volatility * self.own_shock_loading

    @cached_property
    def pay(self) -> Pay:
        volatility = math.hypot(self.volatility, self.unhedged_volatility)
        return Pay(float(self.growth), float(self.growth_age_slope), volatility)

    def log_growth(self, age: Floats | float, later_age: Floats | float) -> Floats | float:
        """log E[C(later_age) / C(age)]."""
        growth: Floats | float = log_growth(self.pay, age, later_age)
        return growth


CONTRIBUTIONS = Block(declared_in(Contributions))
