"""The strategies that defend a floor.

A floor is *defended* where a survivor has at most a 5% chance of ending below it. A stated floor comes before the
goal's mean: the aspiration rises only as far as leaves it defended.
"""

from glidecover.compiled import helper, spliced
from glidecover.constrained.strategy.protected.lookup import Lookup, bad_markets, highest_floor_share
from glidecover.constrained.strategy.reader import Strategy
from glidecover.constrained.strategy.roots import find_root

# The 5th percentile is found to this share of the riskless balance, near the precision of a table's 32-bit figures.
# Each search aims twice as far above the floor, so as not to fall short.
TOLERANCE = 1e-6


@spliced
def safest_with(lookup: Lookup, floor: float) -> Strategy:
    """The strategy with this floor that takes the least risk."""
    return Strategy(max(lookup.riskless, floor / highest_floor_share(lookup)), floor)


@helper
def highest_floor(lookup: Lookup, floor: float) -> float:
    """This floor if the safest strategy defends it, or else the highest floor that can be defended."""
    # No floor of twice the riskless balance can be defended. Starting there gives one answer for all above it.
    high, slack = min(floor, 2 * lookup.riskless), TOLERANCE * lookup.riskless
    margin = _safest_margin(high, lookup) if high > 0 else 0.0
    if margin >= 0:
        return high
    lowest_margin = _safest_margin(0.0, lookup)
    if lowest_margin <= 2 * slack:
        return 0.0
    return find_root(_safest_margin, lookup, 2 * slack, slack, (high, margin), (0.0, lowest_margin))


@spliced
def boldest_defending(lookup: Lookup, safest: Strategy, aspiration: float) -> Strategy:
    """The highest aspiration up to this one that defends the floor, which the safest strategy must do."""
    boldest, slack = Strategy(max(aspiration, safest.aspiration), safest.floor), TOLERANCE * lookup.riskless
    margin = _margin(lookup, boldest) if safest.floor > 0 else 0.0
    if margin >= 0:
        return boldest
    safest_margin = _margin(lookup, safest)
    if safest_margin <= 3 * slack:
        return safest
    bold, safe = (1 / boldest.aspiration, margin), (1 / safest.aspiration, safest_margin)
    return Strategy(
        1 / find_root(_margin_at, (lookup, safest.floor), 2 * slack, slack, bold, safe), safest.floor
    )


@spliced
def _margin(lookup: Lookup, strategy: Strategy) -> float:
    """How far the 5th percentile lies above the floor."""
    return bad_markets(lookup, strategy)[0] - strategy.floor


@spliced
def _safest_margin(floor: float, lookup: Lookup) -> float:
    return _margin(lookup, safest_with(lookup, floor))


@spliced
def _margin_at(reciprocal: float, context: tuple[Lookup, float]) -> float:
    lookup, floor = context
    return _margin(lookup, Strategy(1 / reciprocal, floor))
