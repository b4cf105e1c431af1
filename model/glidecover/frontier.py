"""The efficient frontier (theorem 3.2): K = (W + C·H)/A + sd · √(B − A²)/A, a straight line."""


def frontier_points(
    riskless_payout: float, slope: float, highest_payout: float, count: int
) -> list[tuple[float, float]]:
    """Evenly spaced (standard deviation, expected payout), from no risk up to `highest_payout`.

    Where risk earns nothing, the riskless payout is the whole frontier.
    """
    if not (slope > 0 and highest_payout > riskless_payout):
        return [(0.0, riskless_payout)]
    step = (highest_payout - riskless_payout) / (count - 1)
    return [(i * step / slope, riskless_payout + i * step) for i in range(count)]
