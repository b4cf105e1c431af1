"""Lemma 3.1: conditional moments of the pricing kernel φ over a term τ.

With I1 = ∫β and I2 = ∫β² over [0, τ], the paper's f1 to f6 are

    f2 = f6 = −β,  f4 = −2β
    f1 = −(κr̄ + σr λr) I1 + σr² I2 / 2
    f3 = 2 f1 + σr² I2 − 2 σr λr I1 + |Λ|² τ
    f5 = f1 + σr σC ρCB I1 + (ξ1 − σ3·Λ) τ + ξ0 (age · τ + τ²/2)

These are the printed forms regrouped so that nothing cancels as κ → 0.
"""

from functools import lru_cache

from glidecover.assumptions.contributions import Contributions
from glidecover.assumptions.market import Market, rate_integrals
from glidecover.compiled import exp, inline

MomentTerms = tuple[float, float, float, float, float, float, float]


@lru_cache(maxsize=256)
def moment_terms(market: Market, contributions: Contributions) -> MomentTerms:
    """The constants of `log_moments`: the coefficients of f1, f3 and f5, which depend only on the assumptions."""
    volatility, rate_price, stock_price = (
        market.rate_volatility,
        market.rate_risk_price,
        market.stock_risk_price,
    )
    on_rate, on_stock = contributions.loadings
    return (
        float(market.mean_reversion * market.long_run_rate + volatility * rate_price),
        float(volatility**2),
        float(2 * volatility * rate_price),
        float(rate_price**2 + stock_price**2),
        float(volatility * on_rate),
        float(contributions.growth - on_rate * rate_price - on_stock * stock_price),
        float(contributions.growth_age_slope),
    )


@inline
def log_moments(
    terms: MomentTerms, age: float, rate: float, term: float, beta: float, first: float, second: float
) -> tuple[float, float, float]:
    """The logarithms of E[φ], E[φ²] and E[φC]/C0 after `term` years: f1 + f2 r, f3 + f4 r and f5 + f6 r.

    `beta`, `first` and `second` are β, I1 and I2 at that term.
    """
    drift, variance, rate_premium, squared_prices, covariance, growth, slope = terms
    price = 0.5 * variance * second - drift * first - beta * rate
    square = 2.0 * price + variance * second - rate_premium * first + squared_prices * term
    income = price + covariance * first + (growth + slope * (age + 0.5 * term)) * term
    return price, square, income


def kernel_moments(
    market: Market, contributions: Contributions, age: float, term: float
) -> tuple[float, float, float]:
    """The pricing kernel's moments E[φ], E[φ²] and E[φC]/C0 after `term` years. The first prices a zero-coupon bond."""
    integrals = rate_integrals(float(market.mean_reversion), float(term))
    price, square, income = log_moments(
        moment_terms(market, contributions), float(age), float(market.short_rate), float(term), *integrals
    )
    return exp(price), exp(square), exp(income)
