"""A protected goal's strategy as a feedback rule, for a simulation to follow.

It takes the steps of `reading.weights` and `course.wanted_cover`, each for all paths at once.
"""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import kernel, loop
from glidecover.constrained.lattice import Axis, across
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
from glidecover.constrained.protected.reading import Strategy
from glidecover.constrained.sheet import Sheet, decide
from glidecover.constrained.table import Table
from glidecover.plan.membership import Membership
from glidecover.plan.terms import Account
from glidecover.records import Records, as_records

# See `Axis.of`. A cap bends cover with the contribution. Only a stated death benefit bends much with the balance.
_CONTRIBUTION_BITS, _BALANCE_BITS, _STATED_BALANCE_BITS = 3, 0, 2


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
        if not (term := self.member.retirement_age.item() - float(age)) > 0:
            raise ValueError("there is nothing to decide at or after retirement")
        workspace, rate = new_workspace(), Axis.of_rates(short_rate - self.conditions.long_run_rate)
        glide, benefit = _lay_out(self.conditions, *self._constants, float(age), workspace)
        paid = Axis.of(contribution, 0.0, _CONTRIBUTION_BITS)
        if math.isnan(benefit):
            (cover,) = across(partial(_covers, workspace), paid, rate)
        else:
            cover = benefit - balance
        if self.solved is None:
            return np.ones(len(balance)), np.full(len(balance), glide), cover
        table, (aspiration, floor) = self.solved
        bits = _BALANCE_BITS if math.isnan(benefit) else _STATED_BALANCE_BITS
        inflow, charges = across(
            partial(_savers, workspace, benefit), Axis.of_balances(balance, paid, bits), paid
        )
        sheet = Sheet.of(table, term, floor / aspiration, math.inf, aspiration, rate)
        bond, stock, _ = decide(sheet, balance, inflow, charges)
        return bond, stock, cover

    @cached_property
    def _constants(self) -> tuple[Records, Floats, Records]:
        return as_records(self.account.own), self.account.lifetime.integral.ravel(), self.member.records


@loop
def _lay_out(
    conditions: Conditions,
    own_terms: Records,
    integral: Floats,
    members: Records,
    age: float,
    workspace: Workspace,
) -> tuple[float, float]:
    """Fill the workspace, and give the glide path's share of stock and the death benefit wanted."""
    member: Any = members[0]
    lay_out(conditions, own_terms[0], integral, age, member.retirement_age, workspace)
    return glide_weight(conditions, age), wanted_benefit(conditions, workspace, member, age - member.age)


@kernel
def _covers(workspace: Workspace, contribution: Floats, rate: Floats) -> Floats:
    """Where no death benefit is stated, the balance plays no part."""
    out = np.empty((1, len(rate)))
    for i in range(len(rate)):
        out[0, i] = wanted_cover(workspace, math.nan, 0.0, contribution[i], rate[i])
    return out


@kernel
def _savers(workspace: Workspace, death_benefit: float, balance: Floats, contribution: Floats) -> Floats:
    """Each simple saver's inflow, and the charges that their balance bears."""
    out = np.empty((2, len(balance)))
    for i in range(len(balance)):
        ending = follow_expected(workspace, death_benefit, balance[i], contribution[i])
        saver = simple_saver(ending, balance[i])
        out[0, i], out[1, i] = saver.inflow, balance[i] - saver.balance
    return out
