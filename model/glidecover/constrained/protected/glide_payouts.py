"""The glide path's expected payout for members with protected goals. It needs no table."""

from typing import Any

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.compiled import loop
from glidecover.constrained.protected.benchmark import Paths, blank_paths, follow_paths
from glidecover.constrained.protected.course import (
    Conditions,
    Workspace,
    lay_out,
    new_workspace,
    wanted_benefit,
)
from glidecover.constrained.protected.outcomes import expected_payout
from glidecover.constrained.savers import Batch, Saver
from glidecover.records import Records


def glide_payouts(
    conditions: Conditions, batch: Batch, members: Records, rows: Ints, short_rate: float
) -> Floats:
    """One for each of these rows of the batch. `members` is their `Membership.records`."""
    payouts = np.empty(len(rows))
    _fill(
        conditions,
        batch,
        members,
        rows,
        float(short_rate - conditions.long_run_rate),
        new_workspace(),
        blank_paths(),
        payouts,
    )
    return payouts


@loop
def _fill(
    conditions: Conditions,
    batch: Batch,
    members: Records,
    rows: Ints,
    rate: float,
    workspace: Workspace,
    blank: Records,
    payouts: Floats,
) -> None:
    paths: Paths = blank[0]
    for number, row in enumerate(rows):
        saver: Saver = batch.savers[row]
        member: Any = members[row]
        lay_out(
            conditions,
            batch.own_terms[row],
            batch.integrals[saver.cohort],
            saver.age,
            saver.retirement_age,
            workspace,
        )
        death_benefit = wanted_benefit(conditions, workspace, member, 0.0)
        follow_paths(conditions, workspace, paths, death_benefit, saver.balance, saver.contribution, rate)
        mean = member.goal_balance if member.goal_balance < paths.mean else paths.mean
        payouts[number] = expected_payout(paths, workspace.course[0].survival, mean)
