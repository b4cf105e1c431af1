"""The closed form's efficient frontier, read at chosen payouts."""

from collections.abc import Iterable
from typing import Any

from glidecover.advice.result import Advice, workings_of
from glidecover.closed_form.frontier import least_deviation

# The frontier does not depend on the goal, so a study with none borrows this one, which is always met.
ANY_GOAL = {"aspiration": 1e-6}


def frontier_at(advice: Advice, payouts: Iterable[float]) -> dict[str, Any]:
    """One member's frontier, with the least standard deviation that expects each payout, or None if none can."""
    optimal = workings_of(advice).valued.strategy
    riskless, slope = optimal.riskless_payout.item(), optimal.frontier_slope.item()
    deviations = [least_deviation(riskless, slope, payout) for payout in payouts]
    return {"riskless_payout": riskless, "slope": slope, "payout_sd": deviations}
