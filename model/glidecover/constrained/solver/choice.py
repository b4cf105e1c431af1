"""Today's weights and cover, from the marginal worth of money.

Let V be the least expected loss and m = −½ ∂V/∂W. With no limits, the account's best exposure to the two
shocks is

    e* = (m Λ + C m_C σ3 − σr m_r e_r) / (−m_W)

and the loss from any other exposure grows with its squared distance from e*. So the best allowed weights
give the exposure nearest to e*. Cover is best where the marginal worth of the death benefit equals
what it costs a survivor, m · price / μ.
"""

import math
from typing import NamedTuple

from glidecover.compiled import helper, inline
from glidecover.constrained.solver.problem import Problem

# At a balance of 0 the best weights would leap from no stock to all stock at one goal. So the exposure is
# spread over a balance of at least about this share of the contributions to come. The loss is slight,
# because it changes the weights only of small balances that are near that leap.
_LEAST_BALANCE = 0.15


class Assets(NamedTuple):
    """The assets' loadings on the two shocks, after tax, and the limit on stock."""

    bond_on_rate: float
    stock_on_rate: float
    stock_on_own: float
    max_stock: float

    @classmethod
    def of(cls, problem: Problem) -> "Assets":
        kept, (on_rate, on_own) = 1.0 - problem.earnings_tax, problem.market.stock_loadings
        bond = problem.market.bond_volatility
        return cls(kept * bond, kept * on_rate, kept * on_own, float(problem.max_stock_weight))


@inline
def best_weights(
    assets: Assets, rate_exposure: float, stock_exposure: float, balance: float, to_come: float
) -> tuple[float, float]:
    """The allowed bond and stock weights whose exposure, in money, is nearest to the one given."""
    total = balance + to_come
    share = 1 / total
    held, least = (balance * share) ** 2, (_LEAST_BALANCE * to_come * share) ** 2
    spread = share / math.sqrt(math.sqrt(held * held + least * least))
    return _nearest(assets, rate_exposure * spread, stock_exposure * spread)


@helper
def _nearest(assets: Assets, on_rate: float, on_own: float) -> tuple[float, float]:
    bond_on_rate, stock_on_rate, stock_on_own, max_stock = assets
    # The best stock weight with the bond free, with no bond, or with no cash: one of these, clipped, is best.
    # Each divisor is the same for every account, so a loop over accounts works out its inverse only once.
    unbonded = (on_rate * stock_on_rate + on_own * stock_on_own) * (1 / (stock_on_rate**2 + stock_on_own**2))
    edge = stock_on_rate - bond_on_rate
    invested = ((on_rate - bond_on_rate) * edge + on_own * stock_on_own) * (1 / (edge**2 + stock_on_own**2))
    best_bond = best_stock = 0.0
    least = math.inf
    for candidate in (on_own * (1 / stock_on_own), unbonded, invested):
        held = min(max(candidate, 0.0), max_stock)
        bond = min(max((on_rate - held * stock_on_rate) * (1 / bond_on_rate), 0.0), 1.0 - held)
        # The squared distance, less the part that is the same for every choice and would swamp the rest.
        x, y = bond * bond_on_rate + held * stock_on_rate, held * stock_on_own
        distance = x * (x - 2 * on_rate) + y * (y - 2 * on_own)
        if distance < least:
            least, best_bond, best_stock = distance, bond, held
    return best_bond, best_stock
