"""The root finder and the search for a least amount, on functions whose answers are known."""

import math

import numba
import numpy as np
import pytest

from glidecover.constrained.strategy.roots import Amounts, find_root, least_amount


@numba.njit
def _curve(x, context):
    """A power of x that is flat past a cap, and leaps at a jump. The context's last item counts the calls."""
    power, cap, jump, less, calls = context
    calls[0] += 1
    return min(x, cap) ** power + 100 * (x >= jump) - less


@numba.njit
def root_of(target, power, jump):
    context = power, math.inf, jump, 0.0, np.zeros(1)
    root = find_root(_curve, context, target, 1e-12, (10.0, _curve(10.0, context)), (0.0, 0.0))
    return root, context[-1][0] - 1


@numba.njit
def least(gap, power, cap, estimate, allowed):
    return least_amount(_curve, (power, cap, math.inf, -gap, np.zeros(1)), gap, estimate, allowed)


@pytest.mark.parametrize(("power", "most_tries"), [(1.0, 1), (0.5, 8), (3.0, 25)])
def test_the_root_finder_does_not_stall_on_a_curved_function(power, most_tries):
    root, tries = root_of(2.0, power, math.inf)
    assert root == pytest.approx(2 ** (1 / power))
    assert tries <= most_tries


def test_at_a_jump_the_root_is_on_the_side_that_reaches_the_target():
    assert 4 <= root_of(50.0, 1.0, 4.0)[0] < 4.001


@pytest.mark.parametrize("power", [0.5, 1.0, 2.0])
@pytest.mark.parametrize("estimate", [0.01, 8.0, 9.0, 500.0])
@pytest.mark.parametrize("cap", [9.5, math.inf])
def test_the_least_amount_closes_the_gap_and_little_more(power, estimate, cap):
    assert 9 <= least(-(9.0**power), power, cap, estimate, Amounts(math.inf, 0.0, 1e-3)) <= 9 * 1.003


def test_the_least_amount_keeps_to_the_steps_and_the_most_allowed():
    assert least(-9.0, 1.0, math.inf, 3.0, Amounts(20.0, 2.0, 0.0)) == 10
    assert math.isnan(least(-9.0, 1.0, math.inf, 3.0, Amounts(8.0, 2.0, 0.0)))
    assert math.isnan(least(-9.0, 1.0, 5.0, 3.0, Amounts(math.inf, 0.0, 1e-3)))
    assert least(1.0, 1.0, math.inf, 3.0, Amounts(8.0, 2.0, 0.0)) == 0
