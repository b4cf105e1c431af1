"""A protected goal's strategy as a feedback rule, for a simulation to follow."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import loop
from glidecover.constrained.protected.course import (
    Conditions,
    Workspace,
    follow_expected,
    glide_weight,
    lay_out,
    new_workspace,
    simple_saver,
    wanted_benefit,
    wanted_cover,
)
from glidecover.constrained.protected.reading import Strategy, reader_at, weights
from glidecover.constrained.table import SUMS, Table, TableArrays
from glidecover.plan.membership import Membership
from glidecover.plan.terms import Account
from glidecover.records import Records, as_records


@dataclass(frozen=True, eq=False)
class ProtectedPolicy:
    """What one member would be advised at any later age and state, if they sent back their `next_goal`."""

    conditions: Conditions
    account: Account
    member: Membership  # of one, as they were advised
    solved: tuple[Table, Strategy] | None = None  # without it, the weights are the glide path's

    def decide(
        self, age: float, balance: Floats, contribution: Floats, short_rate: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """As `Policy.decide`."""
        if not age < self.member.retirement_age.item():
            raise ValueError("there is nothing to decide at or after retirement")
        balance, contribution, rate = np.array(
            np.broadcast_arrays(balance, contribution, short_rate), dtype=float
        )
        paths, workspace = (balance, contribution, rate - self.conditions.long_run_rate), new_workspace()
        bond, stock, cover = np.ones((3, len(balance)))
        integral = self.account.lifetime.integral.ravel()
        stock[:], benefit = _decide_cover(
            self.conditions,
            as_records(self.account.own),
            integral,
            self.member.records,
            float(age),
            paths,
            workspace,
            cover,
        )
        if self.solved:
            table, strategy = self.solved
            _decide_weights(table.arrays, strategy, benefit, paths, workspace, np.empty(SUMS), bond, stock)
        return bond, stock, cover


@loop
def _decide_cover(
    conditions: Conditions,
    own_terms: Records,
    integral: Floats,
    members: Records,
    age: float,
    paths: tuple[Floats, Floats, Floats],
    workspace: Workspace,
    cover: Floats,
) -> tuple[float, float]:
    """Fill the workspace and the cover, and give the glide path's share of stock and the death benefit wanted."""
    member: Any = members[0]
    balance, contribution, rate = paths
    lay_out(conditions, own_terms[0], integral, age, member.retirement_age, workspace)
    death_benefit = wanted_benefit(conditions, workspace, member, age - member.age)
    for i in range(len(balance)):
        cover[i] = wanted_cover(workspace, death_benefit, balance[i], contribution[i], rate[i])
    return glide_weight(conditions, age), death_benefit


@loop
def _decide_weights(
    table: TableArrays,
    strategy: Strategy,
    death_benefit: float,
    paths: tuple[Floats, Floats, Floats],
    workspace: Workspace,
    sums: Floats,
    bond: Floats,
    stock: Floats,
) -> None:
    balance, contribution, rate = paths
    for i in range(len(balance)):
        saver = simple_saver(
            follow_expected(workspace, death_benefit, balance[i], contribution[i]), balance[i]
        )
        reader = reader_at(table, workspace.course[0].term, rate[i], sums)
        bond[i], stock[i] = weights(reader, strategy, saver, balance[i])
