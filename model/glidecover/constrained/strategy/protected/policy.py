"""The policy for a protected goal, and the glide path with such a goal's cover."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import kernel, loop
from glidecover.constrained.strategy.lattice import Axis, interpolated
from glidecover.constrained.strategy.policy import Policy, Restated
from glidecover.constrained.strategy.projection import projection_of
from glidecover.constrained.strategy.protected.account import follow_expected
from glidecover.constrained.strategy.protected.expected import (
    ON_GLIDE_PATH,
    Conditions,
    blank_expected,
    fill_expected,
    glide_weight,
    wanted_cover,
)
from glidecover.plan.membership import Membership
from glidecover.plan.terms import Account
from glidecover.records import Records

# See `Axis.of`. A cap bends cover with the contribution. Only a stated death benefit bends much with the balance.
_CONTRIBUTION_BITS, _BALANCE_BITS, _STATED_BALANCE_BITS = 3, 0, 2


@dataclass(frozen=True, eq=False)
class Benchmark:
    """The glide path's weights, with the cover that a member's protected goal wants. It needs no table."""

    conditions: Conditions
    account: Account
    member: Membership  # of one, as they were advised

    def decide(
        self, age: float, balance: Floats, contribution: Floats, short_rate: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The bond weight, the stock weight and the wanted cover of each path, as `Policy.decide` gives them."""
        projection = projection_of(self.account, self.conditions.pay, age, self.member.retirement_age.item())
        paid = Axis.of(contribution, 0.0, _CONTRIBUTION_BITS)
        _, cover = self.cover(
            projection, balance, paid, Axis.of_rates(short_rate - self.conditions.long_run_rate)
        )
        return np.ones(len(balance)), np.full(len(balance), glide_weight(self.conditions, float(age))), cover

    def cover(self, projection: Records, balance: Floats, paid: Axis, rate: Axis) -> tuple[Records, Floats]:
        """The member's `Expected`, and the cover wanted on each path."""
        expected = blank_expected()
        if math.isnan(benefit := _fill(self.conditions, projection, self.member.records, expected)):
            return expected, interpolated(partial(_default_covers, projection, expected), paid, rate)[0]
        return expected, benefit - balance


@dataclass(frozen=True, eq=False)
class ProtectedPolicy(Policy):
    """The table sets the weights, and the cover is the benchmark's."""

    floor: float
    benchmark: Benchmark

    def restate(self, projection: Records, balance: Floats, contribution: Floats, rate: Axis) -> Restated:
        paid = Axis.of(contribution, 0.0, _CONTRIBUTION_BITS)
        expected, cover = self.benchmark.cover(projection, balance, paid, rate)
        bits = _BALANCE_BITS if math.isnan(expected["first_benefit"][0]) else _STATED_BALANCE_BITS
        saved = Axis.of_balances(balance, paid, bits)
        inflow, charges = interpolated(partial(_simple_savers, projection, expected), saved, paid)
        return Restated(
            inflow, charges, [(slice(None), self.floor / self.aspiration, math.inf)], lambda _: cover
        )


@loop
def _fill(conditions: Conditions, projection: Records, members: Records, expected: Records) -> float:
    """Fill `expected`, and give the death benefit wanted today."""
    fill_expected(conditions, projection[0], members[0], ON_GLIDE_PATH, expected[0])
    return float(expected[0].first_benefit)


@kernel
def _default_covers(projection: Records, expected: Records, contribution: Floats, rate: Floats) -> Floats:
    """The cover wanted where no death benefit sets it. The balance then plays no part."""
    out = np.empty((1, len(rate)))
    for i in range(len(rate)):
        out[0, i] = wanted_cover(projection[0], expected[0], 0.0, contribution[i], rate[i])
    return out


@kernel
def _simple_savers(projection: Records, expected: Records, balance: Floats, contribution: Floats) -> Floats:
    """Each simple saver's inflow, and the charges that their balance bears."""
    out = np.empty((2, len(balance)))
    for i in range(len(balance)):
        saver = follow_expected(projection[0], expected[0], balance[i], contribution[i]).saver
        out[0, i], out[1, i] = saver.inflow, balance[i] - saver.balance
    return out
