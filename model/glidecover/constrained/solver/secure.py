"""N and H: the balance, or the contributions, that would secure an aspiration of 1 with no risk.

The secure path holds bonds that mature at retirement, and buys the cover that lifts the death benefit to 1,
within the layer's limits. N is the balance that it needs with no contributions, and N/H the contribution
that it needs with no balance. With fair prices and no charges they are the paper's A and H. They only set
the grid's coordinates, so they need to be smooth and close, not exact.
"""

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.market import rate_integrals
from glidecover.compiled import exp, helper, spliced
from glidecover.constrained.solver.grid import Grid
from glidecover.constrained.solver.problem import Problem

# The contribution that secures the aspiration sets its own cap on premiums, so it is found in a few passes.
_PASSES = 4
# Where the quadratics for log N and for log(H / term) start, among a layer's six coefficients.
SECURE, ANNUITY = 0, 3


def secure_scales(problem: Problem, grid: Grid) -> Floats:
    """log N, then log(H / term), as quadratics in the rate's distance from r̄. The shape is (steps + 1, layers, 6)."""
    step, count, span = problem.step, len(problem.force), grid.rates[-1]
    floors, ceilings = problem.objective.cover_limits(*grid.layers)
    discount, risk_charge = _discounts(problem, np.array([-span, 0.0, span]))
    ages = problem.retirement_age - step * np.arange(1, count + 1)

    def growth(left: int) -> Floats:
        """Contributions in the step that ends `left` steps from retirement, for 1 at each earlier start."""
        log_growth = problem.contributions.log_growth(ages[left:], ages[left] + step / 2)
        return np.asarray(step * np.exp(log_growth - risk_charge[: count - left]))[:, None, None]

    growths = [growth(left) for left in range(count)]

    def needed(paid: Floats, capped_by: Floats | None, insured: bool = True) -> Floats:
        balance = np.ones((count, 3, len(floors)))
        for left in range(count):
            later, half = balance[left:], discount[: count - left]
            later *= half
            if insured:
                premium = min(problem.price[left] * step, 1.0) * np.clip(1 - later, floors, ceilings)
                if capped_by is not None and problem.premium_share < np.inf:
                    premium = np.minimum(premium, problem.premium_share * capped_by[left:] * growths[left])
                later += premium
            later -= paid[left:] * growths[left]
            later *= half
        return balance

    nothing = np.zeros((count, 3, len(floors)))
    bond = needed(nothing, None, insured=False)
    annuity = bond - needed(nothing + bond, None, insured=False)
    annuity /= bond
    paid = bond / annuity
    for _ in range(_PASSES):
        paid = np.maximum(paid + needed(paid, paid) / annuity, bond / annuity)
    balance = needed(nothing, paid)

    terms = step * np.arange(1, count + 1)[:, None, None]
    low, middle, high = np.log([balance, balance / paid / terms]).transpose(2, 1, 3, 0)
    fitted = np.stack([middle, (high - low) / (2 * span), (high + low - 2 * middle) / (2 * span**2)], axis=-1)
    return np.concatenate([np.zeros((1, len(floors), 6)), fitted.reshape(count, len(floors), 6)])


def _discounts(problem: Problem, rates: Floats) -> tuple[Floats, Floats]:
    """For each step ahead: half its discount after tax and fees, and the log charge for contribution risk."""
    market, kept = problem.market, 1 - problem.earnings_tax
    ahead = problem.step * (np.arange(len(problem.force)) + 0.5)
    durations = np.array([rate_integrals(float(market.mean_reversion), float(t))[0] for t in ahead])
    # A plan cannot borrow, so it hedges no more rate risk than a balance held all in bonds does.
    hedge = kept * np.minimum(market.rate_volatility * durations, market.bond_volatility)
    expected = market.long_run_rate + np.outer(np.exp(-market.mean_reversion * ahead), rates)
    forward = kept * expected + (hedge * (market.rate_risk_price - hedge / 2) - problem.asset_fee)[:, None]
    on_rate, on_stock = problem.contributions.loadings
    charge = on_rate * (market.rate_risk_price - hedge) + on_stock * market.stock_risk_price
    return np.exp(-forward * problem.step / 2)[:, :, None], problem.step * (np.cumsum(charge) - charge / 2)


@spliced
def scale_at(scales: Floats, time: int, layer: int, first: int, rate: float) -> float:
    """log N where `first` is SECURE, and log(H / term) where it is ANNUITY."""
    slope = scales[time, layer, first + 1] + rate * scales[time, layer, first + 2]
    return float(scales[time, layer, first] + rate * slope)


@helper
def secure_at(scales: Floats, time: int, layer: int, rate: float) -> tuple[float, float]:
    """N and H / term at one of the solver's times."""
    return exp(scale_at(scales, time, layer, SECURE, rate)), exp(scale_at(scales, time, layer, ANNUITY, rate))
