"""Root finding by the Anderson-Björck method, a bracketing form of the secant method, for compiled code.

Each search calls `function(x, context)`, where `context` is a tuple of whatever else the function needs.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from glidecover.compiled import helper, spliced

Function = Callable[[float, Any], float]
Point = tuple[float, float]  # x, and the function's value there

# A smooth function needs under ten tries. This bound only ends a search that a jump has defeated.
_MOST_TRIES = 60
# Where the method's own factor for the far end is below this, it is unreliable, and a half is used.
_LEAST_SHRINK = 0.01
# Until some amount is known to be enough, each try is at most this many times the last.
_LONGEST_LEAP = 4
# Where the estimated amount is this many times the most allowed, the most is not tried.
_HOPELESS = 1.25


class _Secant(NamedTuple):
    """The point tried last, and an earlier one. Once two errors have differed in sign, these two always do."""

    x: float
    error: float
    other: float
    other_error: float


@helper
def _crossing(secant: _Secant) -> float:
    """Where the line through the two points has no error."""
    return secant.x - secant.error * (secant.x - secant.other) / (secant.error - secant.other_error)


@helper
def _advance(secant: _Secant, x: float, error: float) -> _Secant:
    """The two points to keep once `x` has been tried."""
    if (error < 0) != (secant.error < 0) or (error < 0) == (secant.other_error < 0):
        return _Secant(x, error, secant.x, secant.error)
    shrink = 1 - error / secant.error
    return _Secant(x, error, secant.other, secant.other_error * (shrink if shrink > _LEAST_SHRINK else 0.5))


@spliced
def find_root(
    function: Function, context: Any, target: float, tolerance: float, first: Point, second: Point
) -> float:
    """The x at which the function is within the tolerance of the target, between two points on either side of it.

    Where the function jumps over the target, it is the side of the jump that is above the target.
    """
    secant = _Secant(first[0], first[1] - target, second[0], second[1] - target)
    for _ in range(_MOST_TRIES):
        if abs(secant.error) <= tolerance:
            return secant.x
        x = _crossing(secant)
        secant = _advance(secant, x, function(x, context) - target)
    return secant.x if secant.error >= 0 else secant.other


class Amounts(NamedTuple):
    """The amounts that `least_amount` may give."""

    most: float
    step: float  # they are multiples of this, unless it is 0
    tolerance: float  # the share by which the answer may exceed the least amount that would do


@spliced
def least_amount(function: Function, context: Any, gap: float, estimate: float, allowed: Amounts) -> float:
    """The least amount that closes a gap, or NaN if no allowed amount does. The amount has been tried, and does.

    The function gives the gap that an amount leaves, which is closed at 0 or above. It gives NaN to end the search.
    `gap` is its value at an amount of 0, and `estimate` is a first guess.
    """
    too_little, enough = 0.0, 0.0 if gap >= 0 else math.inf
    secant = _Secant(0.0, gap, 0.0, gap)
    for _ in range(_MOST_TRIES):
        amount = _next_amount(estimate, too_little, enough, allowed)
        gap = amount if math.isnan(amount) else function(amount, context)
        if math.isnan(gap):
            break
        too_little, enough = (too_little, amount) if gap >= 0 else (amount, enough)
        secant = _advance(secant, amount, gap)
        rises = (secant.error - secant.other_error) * (secant.x - secant.other) > 0
        estimate = _crossing(secant) if rises else math.inf
    return enough if enough < math.inf else math.nan


@helper
def _next_amount(estimate: float, too_little: float, enough: float, allowed: Amounts) -> float:
    """The amount to try, a little above the estimate so that it is likely to do. NaN if there is none worth trying."""
    most, step, tolerance = allowed
    if not estimate <= _HOPELESS * most or enough <= estimate * (1 + tolerance) < math.inf:
        return math.nan
    amount = estimate * (1 + tolerance / 2)
    if too_little > 0 and enough == math.inf:
        amount = min(amount, _LONGEST_LEAP * too_little)
    if step > 0:
        amount = max(step * np.ceil(amount / step), too_little + step)
    amount = min(amount, most)
    return amount if too_little < amount < enough else math.nan
