"""The searches, against a sweep of every aspiration."""

import numpy as np
import pytest

from glidecover.constrained import findings
from tests.model.constrained.cases import advised, table

MEMBER = 50, 40, 1  # age, balance and contribution
ASPIRATIONS = np.geomspace(20, 2_000, 3_000)


def advice(goal, **options):
    return advised(table(first_age=50), *MEMBER, goal, **options)


@pytest.mark.parametrize("goal", [85, 100, 125])
def test_the_aspiration_found_is_the_one_whose_mean_is_the_goal(goal):
    swept, found = advice(ASPIRATIONS, aspiration=True), advice(goal)
    first = np.argmax(swept.expected_payout >= goal)
    assert ASPIRATIONS[first - 1] < found.aspiration.item() <= ASPIRATIONS[first]
    assert found.expected_payout == pytest.approx(goal, rel=2e-7)


def test_every_goal_is_met_already_or_found_or_out_of_reach_in_that_order():
    goals = np.geomspace(10, 400, 500)
    found = advice(goals)
    met, beyond = (found.findings & bit != 0 for bit in (findings.GOAL_MET, findings.OUT_OF_REACH))
    assert met.tolist() == (goals <= found.expected_payout[0]).tolist()
    assert beyond.tolist() == (advice(4 * goals, aspiration=True).expected_payout < goals).tolist()
    assert min(met.sum(), beyond.sum(), (~met & ~beyond).sum()) > 50
    assert found.expected_payout[~met & ~beyond] == pytest.approx(goals[~met & ~beyond], rel=2e-7)


def test_the_highest_goal_that_keeps_cover_is_where_a_sweep_loses_it():
    swept = advice(ASPIRATIONS, aspiration=True)
    last_kept = np.flatnonzero(swept.cover >= 0.1 * swept.cover[0])[-1]
    assert advice(400).highest_goal_keeping_cover == pytest.approx(
        swept.expected_payout[last_kept], rel=0.003
    )
