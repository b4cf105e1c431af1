"""The financial market: a Vasicek short rate, a rolling zero-coupon bond and a stock (section 2.1).

    dr   = κ(r̄ − r) dt − σr dZr
    dB/B = (r + σ1·Λ) dt + σ1·dZ      σ1 = (σr β(τB), 0)
    dS/S = (r + σ2·Λ) dt + σ2·dZ      σ2 = σS (ρSB, √(1 − ρSB²))

with Λ = (λr, λS) and β(τ) = (1 − e^(−κτ))/κ. The paper's third Brownian motion drives nothing once
contributions are spanned, so vectors here have two components.
"""

import math
from dataclasses import dataclass

import numpy as np

from glidecover.compiled import exp, inline
from glidecover.errors import InputError
from glidecover.fields import Block, Field, declare, declared_in
from glidecover.kinds import LOADING, RATE, SHARE, Fraction, Number, Unit

_RISK_PRICE = Fraction(-2, 2, Unit.NUMBER)
# Below this value of κτ the closed forms lose digits, and 13 terms of their power series lose none.
_SERIES_BELOW = 0.25
# Coefficients in −κτ of ∫β/τ² and of ∫β²/τ³, highest power first.
_SECOND = np.array([1 / math.factorial(n + 2) for n in reversed(range(13))])
_THIRD = np.array([(2 ** (n + 2) - 2) / math.factorial(n + 3) for n in reversed(range(13))])


@inline
def rate_integrals(mean_reversion: float, term: float) -> tuple[float, float, float]:
    """β(τ), ∫β and ∫β² over [0, τ], accurate for every κ ≥ 0.

    The printed forms divide differences of exponentials by κ³, so small κτ uses their power series. Both
    are worked out and one is kept, so that a loop over terms can vectorise.
    """
    z = mean_reversion * term
    inverse = 1.0 / max(z, _SERIES_BELOW)
    first = (1.0 - exp(-z)) * inverse
    second = (1.0 - first) * inverse
    third = (second - 0.5 * first * first) * inverse
    small_second = small_third = 0.0
    for n in range(13):
        small_second = _SECOND[n] - z * small_second
        small_third = _THIRD[n] - z * small_third
    if z < _SERIES_BELOW:
        first, second, third = 1.0 - z * small_second, small_second, small_third
    return first * term, second * term * term, third * term * term * term


@dataclass(frozen=True)
class Market:
    """The market's parameters, real and yearly. The defaults are the paper's baseline."""

    short_rate: float = declare(
        RATE, "Short rate", "r0: today's real short rate. Default 0.02.", per="a year", default=0.02
    )
    mean_reversion: float = declare(
        Number(0, 20),
        "Mean reversion",
        "κ: how fast the short rate returns to `long_run_rate`, a year. Default 0.5.",
        per="a year",
        default=0.5,
    )
    long_run_rate: float = declare(
        RATE,
        "Long-run rate",
        "r̄: the real rate that the short rate returns to. Default 0.02.",
        per="a year",
        default=0.02,
    )
    rate_volatility: float = declare(
        Fraction(0, 0.2), "Rate volatility", "σr, a year. Default 0.02.", per="a year", default=0.02
    )
    bond_maturity: float = declare(
        Number(0, 100),
        "Bond maturity",
        "τB: the rolling zero-coupon bond's term in years. Default 10.",
        per="years",
        default=10.0,
    )
    stock_volatility: float = declare(
        SHARE, "Stock volatility", "σS, a year. Default 0.2.", per="a year", default=0.2
    )
    stock_bond_correlation: float = declare(
        LOADING, "Stock-bond correlation", "ρSB, strictly between -1 and 1. Default 0.", default=0.0
    )
    rate_risk_price: float = declare(
        _RISK_PRICE, "Bond Sharpe ratio", "λr: the bond's Sharpe ratio. Default 0.", default=0.0
    )
    stock_risk_price: float = declare(
        _RISK_PRICE,
        "Stock Sharpe ratio",
        "λS: the Sharpe ratio of the stock's own risk. Default 0.2.",
        default=0.2,
    )

    def __post_init__(self) -> None:
        if not self.mean_reversion >= 0:
            raise InputError("market.mean_reversion", "must not be negative")
        for name in ("rate_volatility", "bond_maturity", "stock_volatility"):
            if not getattr(self, name) > 0:
                raise InputError(
                    f"market.{name}", "must be above 0: an asset with no volatility makes the market singular"
                )
        if not abs(self.stock_bond_correlation) < 1:
            raise InputError(
                "market.stock_bond_correlation",
                "must lie strictly between -1 and 1: at ±1 the stock copies the bond and the market is singular",
            )

    @property
    def bond_volatility(self) -> float:
        """σr β(τB): the bond's loading on the rate shock."""
        return self.rate_volatility * rate_integrals(float(self.mean_reversion), float(self.bond_maturity))[0]

    @property
    def stock_loadings(self) -> tuple[float, float]:
        """σ2: the stock's loadings on the rate shock and on its own."""
        correlation = self.stock_bond_correlation
        return self.stock_volatility * correlation, self.stock_volatility * math.sqrt(1 - correlation**2)


_INFLATION = Field(
    RATE,
    "Inflation in these rates",
    "Subtracted from `short_rate`, `long_run_rate` and `contributions.growth`, if those are nominal. Default 0.",
    per="a year",
    default=0.0,
)
MARKET = Block(declared_in(Market) | {"inflation": _INFLATION})
