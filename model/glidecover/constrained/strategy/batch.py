"""The records that go into the compiled loop which advises members, and those that come out."""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.assumptions.contributions import Pay
from glidecover.compiled import spliced
from glidecover.constrained.strategy.projection import Projection, project
from glidecover.plan.members import Members
from glidecover.plan.terms import MemberTerms
from glidecover.records import Records, record_type


@dataclass
class Saver:
    """A member's state, and their goal in money."""

    age: float
    retirement_age: float
    balance: float
    contribution: float  # a year, before tax and cap
    cohort: int  # which of the lifetimes is theirs
    goal: float  # the expected payout, or else the aspiration
    goal_is_aspiration: int


@dataclass
class Advised:
    """A member's constrained answer, in money but for the weights. A figure that does not apply is NaN."""

    bond_weight: float
    stock_weight: float
    cover: float
    premium: float
    expected_payout: float
    payout_sd: float
    aspiration: float
    cover_floor: float
    highest_goal_keeping_cover: float  # where cover is given up: the highest payout at which it is not
    extra_contribution: float  # where the goal is out of reach: the least that reaches it, if any does
    disability_cover: float  # this and the next two are as those for death
    disability_premium: float
    disability_cover_floor: float
    wanted_cover: float  # for death, before any limit
    price: float  # this and the next are yearly premiums for 1 of cover
    disability_price: float
    premium_budget: float  # the most that both premiums may be today
    findings: int  # see `findings`


@dataclass
class FrontierPoint:
    """One strategy on the efficient frontier within the rules."""

    payout_sd: float
    expected_payout: float
    aspiration: float
    cover: float
    stock_weight: float


class Batch(NamedTuple):
    """Members, and room for their answers. Each array but the last has one entry for each member."""

    savers: Records  # of `Saver`
    own_terms: Records  # of `MemberTerms`
    advised: Records  # of `Advised`
    frontiers: Records  # a row of `FrontierPoint`, from the safest strategy to the boldest
    integrals: Floats  # a row for each cohort: its `Lifetime.integral`, flattened

    @classmethod
    def of(
        cls,
        members: Members,
        goal: Floats,
        goal_is_aspiration: Flags,
        own_terms: Records,
        frontier_points: int = 0,
    ) -> "Batch":
        """A batch of these members, not yet advised. `frontier_points` is 0, or at least 2."""
        count = len(members)
        savers = np.empty(count, _SAVER)
        savers["age"], savers["retirement_age"] = members.age, members.retirement_age
        savers["balance"], savers["contribution"] = members.balance, members.contribution
        savers["goal"], savers["goal_is_aspiration"] = goal, goal_is_aspiration
        savers["cohort"] = members.cohort
        integrals = np.array([lifetime.integral.ravel() for lifetime in members.lifetimes])
        advised, frontiers = np.zeros(count, _ADVISED), np.zeros((count, frontier_points), _POINT)
        return cls(savers, own_terms, advised, frontiers, integrals)

    def again(self, own_terms: Records) -> "Batch":
        """The same members on other terms, with no frontier. Every figure starts as NaN."""
        count = len(own_terms)
        blank = _BLANK.repeat(count)
        return Batch(self.savers, own_terms, blank, np.empty((count, 0), _POINT), self.integrals)


class Member(NamedTuple):
    """One member of a batch, inside a compiled loop."""

    row: int
    saver: Saver
    own: MemberTerms
    by_age: Records  # `Terms.by_age`
    projection: Projection
    projections: Records  # the array that holds it


@spliced
def member_in(batch: Batch, row: int, pay: Pay, by_age: Records, projections: Records) -> Member:
    """The member in this row, for whom the projection is filled anew."""
    saver, own, projection = batch.savers[row], batch.own_terms[row], projections[0]
    project(projection, by_age, own, pay, batch.integrals[saver.cohort], saver.age, saver.retirement_age)
    return Member(row, saver, own, by_age, projection, projections)


_SAVER, _ADVISED, _POINT = map(record_type, (Saver, Advised, FrontierPoint))
_BLANK = np.full(len(fields(Advised)), np.nan).view(_ADVISED)
