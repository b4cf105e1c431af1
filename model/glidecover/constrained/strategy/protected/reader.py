"""The reader for protected goals: how each kind chooses its strategy, and the findings that only they can have."""

import math
from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import helper, spliced
from glidecover.constrained import findings
from glidecover.constrained.solver.interpolation import FIELDS
from glidecover.constrained.solver.percentiles import P50
from glidecover.constrained.solver.table import Table, TableArrays, locate
from glidecover.constrained.strategy.batch import Advised, Member
from glidecover.constrained.strategy.methods import compiled_methods
from glidecover.constrained.strategy.protected import floors, outcomes
from glidecover.constrained.strategy.protected import lookup as lookups
from glidecover.constrained.strategy.protected.account import Ending, follow_expected
from glidecover.constrained.strategy.protected.answer import fill_protected
from glidecover.constrained.strategy.protected.benchmark import improves_on, match_glide_path
from glidecover.constrained.strategy.protected.expected import (
    ON_GLIDE_PATH,
    Conditions,
    blank_expected,
    fill_expected,
    glide_weight,
    wanted_cover,
)
from glidecover.constrained.strategy.protected.outcomes import Outcomes, Protection
from glidecover.constrained.strategy.protected.paths import blank_paths, follow_paths, saver_on
from glidecover.constrained.strategy.reader import LEAST_FUNDING, LEAST_MONEY, Reading, Strategy
from glidecover.constrained.strategy.search import Chosen, strategy_for
from glidecover.plan.terms import allowed_weights
from glidecover.records import Records

# The promise has been measured against simulation, and holds within these bounds. See docs/constrained.md.
_SHORTEST_TERM = 6.0  # in years
_LEAST_SPREAD = 0.05  # the standard deviation over the mean
_LOWEST_FLOOR = 0.135  # over the aspiration, where the floor is near enough to matter:
_NEAR_FLOOR = 2.0  # the 5th percentile is under this multiple of it
_MOST_PREMIUMS = 0.25  # what they would have grown to, over the mean balance at retirement
# A stated death benefit's premiums are worked out at the glide path's balances. This bounds their share, as above,
# times the share by which the strategy's mean differs from the glide path's.
_MOST_MISPRICED = 0.004
# These bound two fields of `Paths`. The table's saver bears all of the risk in pay, and a cap removes some. And where
# pay and markets are both very risky, no one direction of their shocks gives the lower percentiles.
_MOST_CAPPED_RISE, _MOST_MIXED_RISK = 0.03, 0.09


@compiled_methods
class ProtectedReader(NamedTuple):
    """A `Reader` for a protected goal."""

    lookup: lookups.Lookup
    members: Records  # this and the next are as in `ProtectedReaders`
    protections: Records
    on_expected_path: Ending
    balance: float
    wanted_cover: float
    has_benefit: bool  # whether a death benefit, stated or needed, sets the cover
    glide_weight: float
    highest_aspiration: float
    stated_floor: float

    @helper
    def safest(self, floor: float) -> Strategy:
        return floors.safest_with(self.lookup, floors.highest_floor(self.lookup, floor))

    @helper
    def boldest(self, floor: float, payout: float, reach: float) -> Strategy:
        aspiration = reach * outcomes.mean_for_payout(self.lookup.paths[0], payout)
        return floors.boldest_defending(self.lookup, self.safest(floor), aspiration)

    @helper
    def expected_payout(self, strategy: Strategy) -> float:
        return outcomes.expected_payout(self.lookup.paths[0], lookups.survivor_mean(self.lookup, strategy))

    @helper
    def reading(self, strategy: Strategy) -> Reading:
        weights = lookups.weights(self.lookup, strategy, self.on_expected_path.saver, self.balance)
        promised = lookups.outcomes_of(self.lookup, strategy)
        return outcomes.reading_of(self.lookup.paths[0], weights, self.wanted_cover, promised)

    @helper
    def advise(self, member: Member, answer: Advised, reach: float) -> Strategy:
        today, glide = member.projection.today, outcomes.under_glide_path(self.lookup.paths[0])
        facts, protection = self.members[member.row], self.protections[member.row]
        (strategy, found), promised = _choose(self, facts, member.saver.goal, glide, reach)
        follows_glide_path = found & findings.FOLLOWS_GLIDE_PATH != 0
        if follows_glide_path:
            weights = allowed_weights(today, 1.0, self.glide_weight)
        else:
            weights = lookups.weights(self.lookup, strategy, self.on_expected_path.saver, self.balance)
        paths, ending = self.lookup.paths[0], self.on_expected_path
        reading = outcomes.reading_of(paths, weights, self.wanted_cover, promised)
        fill_protected(answer, protection, member, facts, strategy, reading, (promised, glide), paths, ending)
        _fill_floor(protection, self, strategy, promised)
        answer.findings |= (
            found
            | findings.FLOOR_OUT_OF_REACH * (not math.isnan(protection.highest_floor))
            | findings.APPROXIMATE * _is_approximate(self, strategy, promised, follows_glide_path)
        )
        return strategy


@compiled_methods
class ProtectedReaders(NamedTuple):
    """The `Readers` of a table with floors on the balance."""

    table: TableArrays
    rate: float  # today's short rate, less the long-run rate
    conditions: Conditions
    members: Records  # `Membership.records`. This and the next have a row for each of the batch's
    protections: Records  # of `Protection`, to be filled in
    expected: Records  # one `Expected`
    paths: Records  # one `Paths`
    fields: Floats

    @classmethod
    def of(
        cls, table: Table, short_rate: float, conditions: Conditions, members: Records, protections: Records
    ) -> "ProtectedReaders":
        rate, scratch = float(short_rate - conditions.long_run_rate), (blank_expected(), blank_paths())
        return cls(table.arrays, rate, conditions, members, protections, *scratch, np.empty(FIELDS))

    @helper
    def prepare(self, member: Member) -> None:
        fill_expected(
            self.conditions, member.projection, self.members[member.row], ON_GLIDE_PATH, self.expected[0]
        )

    @helper
    def reader_for(self, member: Member, contribution: float) -> ProtectedReader:
        projection, expected, paths = member.projection, self.expected[0], self.paths[0]
        balance, facts = member.saver.balance, self.members[member.row]
        follow_paths(self.conditions, projection, expected, paths, balance, contribution, self.rate)
        at, median = locate(self.table, projection.term, 0.0, math.inf, self.rate), saver_on(paths, P50)
        riskless = max((median.balance + median.inflow * at.annuity) / at.secure, LEAST_MONEY)
        return ProtectedReader(
            lookup=lookups.Lookup(self.table, at, self.paths, riskless, self.fields),
            members=self.members,
            protections=self.protections,
            on_expected_path=follow_expected(projection, expected, balance, contribution),
            balance=balance,
            wanted_cover=wanted_cover(projection, expected, balance, contribution, self.rate),
            has_benefit=not math.isnan(expected.first_benefit),
            glide_weight=glide_weight(self.conditions, projection.age),
            highest_aspiration=riskless / LEAST_FUNDING,
            stated_floor=facts.floor if facts.floor > 0 else 0.0,
        )


@spliced
def _choose(
    reader: ProtectedReader, facts: Any, payout: float, glide: Outcomes, reach: float
) -> tuple[Chosen, Outcomes]:
    """The strategy for the member's goal, and its outcomes.

    `facts` is their row of `Membership.records`, and `payout` is the expected payout if the goal names one. Where the
    glide path is followed, the strategy holds its mean and any floor that the goal states.
    """
    lookup, paths, floor = reader.lookup, reader.lookup.paths[0], reader.stated_floor
    on_glide_path = Strategy(max(glide.mean, LEAST_MONEY), floor)
    if not math.isnan(facts.strategy):
        return Chosen(on_glide_path, findings.FOLLOWS_GLIDE_PATH), glide
    if facts.goal_balance < glide.mean:
        # A goal of total income is a benchmark that asks for no more than this balance. With no floor stated, it keeps
        # the glide path's 5th percentile, as the benchmark does.
        kept = floor if floor > 0 else min(glide.p5, facts.goal_balance)
        chosen = _with_floor(reader, outcomes.expected_payout(paths, facts.goal_balance), kept, reach)
        if not chosen.findings & findings.OUT_OF_REACH:
            return chosen, lookups.outcomes_of(lookup, chosen.strategy)
    if not math.isnan(facts.aspiration):
        aspiration = max(facts.aspiration, floor / lookups.highest_floor_share(lookup))
        chosen = Chosen(Strategy(aspiration, floor), findings.GOAL_MET * (aspiration <= lookup.riskless))
    elif math.isnan(facts.benchmark) and math.isnan(facts.goal_balance):
        chosen = _with_floor(reader, payout, floor, reach)
    elif floor > glide.p5:
        # Only the member's own floor can hold a benchmark's mean down, and the trade-off says by how much.
        chosen = _with_floor(reader, outcomes.expected_payout(paths, glide.mean), floor, reach)
        chosen = Chosen(chosen.strategy, chosen.findings & ~findings.OUT_OF_REACH)
    else:
        if glide.p1 > LEAST_MONEY:
            strategy, promised = match_glide_path(lookup, glide, reach)
            if improves_on(glide, promised):
                return Chosen(strategy, 0), promised
        return Chosen(on_glide_path, findings.FOLLOWS_GLIDE_PATH | findings.NO_GAIN), glide
    return chosen, lookups.outcomes_of(lookup, chosen.strategy)


@helper
def _with_floor(reader: ProtectedReader, payout: float, floor: float, reach: float) -> Chosen:
    """The strategy that comes nearest to this expected payout while it defends as much of the floor as can be."""
    return strategy_for(reader, payout, reader.safest(floor), reach)


@helper
def _is_approximate(
    reader: ProtectedReader, strategy: Strategy, promised: Outcomes, follows_glide_path: bool
) -> bool:
    """Whether the paths lie outside the range in which the promise has been measured to hold."""
    paths, (aspiration, floor) = reader.lookup.paths[0], strategy
    mispriced = reader.has_benefit * paths.premiums * abs(promised.mean - paths.mean)
    if paths.premiums > _MOST_PREMIUMS * paths.mean:
        return True
    if paths.capped_rise > _MOST_CAPPED_RISE or paths.mixed_risk > _MOST_MIXED_RISK:
        return True
    return not follows_glide_path and (
        mispriced > _MOST_MISPRICED * paths.mean**2
        or reader.lookup.at.term < _SHORTEST_TERM
        or promised.sd < _LEAST_SPREAD * promised.mean
        or (floor < _LOWEST_FLOOR * aspiration and promised.p5 < _NEAR_FLOOR * floor)
    )


@spliced
def _fill_floor(
    protection: Protection, reader: ProtectedReader, strategy: Strategy, promised: Outcomes
) -> None:
    """Fill in the figures about a floor, where there is one."""
    stated = reader.stated_floor
    floor = stated if stated > 0 else strategy.floor
    if floor > 0:
        protection.floor, protection.chance_below_floor = floor, outcomes.chance_below(promised, floor)
    # A strategy that was chosen earlier keeps its aspiration, so it may miss a floor that a safer one would defend.
    if promised.p5 < stated * (1 - floors.TOLERANCE) and floors.highest_floor(reader.lookup, stated) < stated:
        protection.highest_floor = floors.highest_floor(reader.lookup, math.inf)
