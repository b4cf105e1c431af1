"""The efficient frontier (theorem 3.2): K = (W + C·H)/A + sd · √(B − A²)/A, a straight line."""

from glidecover.closed_form.strategy import LEAST_SPREAD


def frontier_points(
    riskless_payout: float, slope: float, highest_payout: float, count: int
) -> list[tuple[float, float]]:
    """Evenly spaced points on the frontier, as (standard deviation, expected payout), from no risk to `highest_payout`.

    Where risk earns nothing, the riskless payout is the whole frontier.
    """
    if not (slope * slope > LEAST_SPREAD and highest_payout > riskless_payout):
        return [(0.0, riskless_payout)]
    step = (highest_payout - riskless_payout) / (count - 1)
    return [(i * step / slope, riskless_payout + i * step) for i in range(count)]


def least_deviation(riskless_payout: float, slope: float, payout: float) -> float | None:
    """The least standard deviation that expects at least `payout`, or None where risk earns nothing."""
    if payout <= riskless_payout:
        return 0.0
    return (payout - riskless_payout) / slope if slope * slope > LEAST_SPREAD else None
