"""The glide path's expected payout for members with protected goals. It needs no table."""

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.compiled import loop
from glidecover.constrained.strategy.batch import Batch, member_in
from glidecover.constrained.strategy.projection import blank_projection
from glidecover.constrained.strategy.protected.expected import (
    ON_GLIDE_PATH,
    Conditions,
    blank_expected,
    fill_expected,
)
from glidecover.constrained.strategy.protected.outcomes import expected_payout
from glidecover.constrained.strategy.protected.paths import blank_paths, follow_paths
from glidecover.plan.terms import Terms
from glidecover.records import Records


def glide_payouts(
    conditions: Conditions, terms: Terms, batch: Batch, members: Records, rows: Ints, short_rate: float
) -> Floats:
    """The payout for each of these rows of the batch. `members` is the batch's `Membership.records`."""
    payouts, scratch = np.empty(len(rows)), (blank_projection(), blank_expected(), blank_paths())
    rate = float(short_rate - conditions.long_run_rate)
    _fill(conditions, terms.by_age, batch, members, rows, rate, scratch, payouts)
    return payouts


@loop
def _fill(
    conditions: Conditions,
    by_age: Records,
    batch: Batch,
    members: Records,
    rows: Ints,
    rate: float,
    scratch: tuple[Records, Records, Records],
    payouts: Floats,
) -> None:
    projection, expected, paths = scratch[0][0], scratch[1][0], scratch[2][0]
    for number, row in enumerate(rows):
        saver, facts = member_in(batch, row, conditions.pay, by_age, scratch[0]).saver, members[row]
        fill_expected(conditions, projection, facts, ON_GLIDE_PATH, expected)
        follow_paths(conditions, projection, expected, paths, saver.balance, saver.contribution, rate)
        mean = facts.goal_balance if facts.goal_balance < paths.mean else paths.mean
        payouts[number] = expected_payout(paths, mean)
