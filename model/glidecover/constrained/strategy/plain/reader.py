"""The reader for plain goals, and the findings that only they can have."""

import math
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import helper, spliced
from glidecover.constrained import findings
from glidecover.constrained.solver.interpolation import FIELDS
from glidecover.constrained.solver.table import Table, TableArrays, locate
from glidecover.constrained.strategy.advice import fill_answer
from glidecover.constrained.strategy.batch import Advised, Member
from glidecover.constrained.strategy.cover import Granted
from glidecover.constrained.strategy.methods import compiled_methods
from glidecover.constrained.strategy.plain.lookup import Lookup, Promise, action, promise
from glidecover.constrained.strategy.plain.matching import blank_table_years, fill_table_years, match
from glidecover.constrained.strategy.reader import LEAST_FUNDING, LEAST_MONEY, Reading, Strategy
from glidecover.constrained.strategy.roots import Point, find_root
from glidecover.constrained.strategy.search import Chosen, strategy_for
from glidecover.records import Records

# Even where a floor on cover costs everything, the aspiration stays at this share of what it would otherwise be.
_LEAST_ASPIRATION = 0.05
# The floor on cover is at risk where the premium cap lets the member pay less than this share of its cost.
_FLOOR_PAID = 0.99

# Cover counts as given up below this share of what the safest strategy adds to the floor,
_KEPT_SHARE = 0.1
# or below this share of a unit, since a wish of half a unit or less is rounded down to nothing.
_KEPT_UNITS = 0.51
# It does not count where the safest strategy would add less than this share of its aspiration.
_SLIGHT_COVER = 0.02
# Cover is found to this share of the way from the cover sought to the safest strategy's.
_COVER_TOLERANCE = 1e-3
# Where the mean is nearly flat in the aspiration, it can dip by this share.
_SAG = 1e-3

# The promise has been measured against simulation, and holds within these bounds. See docs/constrained.md.
_MOST_CAPPED_SHARE = 0.02  # of contributions
_MOST_FLOOR_COST = 0.35  # over the member's resources
_MOST_MISCOVERED = 0.25  # of the chance of death
_MOST_RETIMED = 0.05  # of the resources
_LARGEST_UNIT = 0.25  # of cover, over the mean payout
_LEAST_SPREAD = 0.03  # the standard deviation over the mean
_LEAST_SPREAD_WITH_BUDGET = 0.1  # the same, with premiums that the table does not know and that move with pay


@compiled_methods
class PlainReader(NamedTuple):
    """A `Reader` for a plain goal."""

    lookup: Lookup
    latest: Floats  # the aspiration last looked up, and then its `Promise`
    resources: float  # the balance, and the present value of what will be paid in
    secured: float  # the payout that they would secure with no limit on cover
    highest_aspiration: float
    stated_floor: float

    @helper
    def safest(self, floor: float) -> Strategy:
        """The strategy that aspires to what a survivor can expect with no risk, as the closed form does at g = 0."""
        left = max(1 - self.lookup.member.floor_cost / self.resources, _LEAST_ASPIRATION)
        riskless = promise(self.lookup, self.secured * left).survivor_mean
        return Strategy(max(riskless, _LEAST_ASPIRATION * self.secured), 0.0)

    @helper
    def boldest(self, floor: float, payout: float, reach: float) -> Strategy:
        return Strategy(reach * payout, 0.0)

    @helper
    def expected_payout(self, strategy: Strategy) -> float:
        return _promise_of(self, strategy.aspiration).mean

    @helper
    def reading(self, strategy: Strategy) -> Reading:
        bond, stock, cover = action(self.lookup, strategy.aspiration)
        promised, anything = _promise_of(self, strategy.aspiration), self.resources > LEAST_MONEY
        return Reading(bond, stock, cover, anything * promised.mean, anything * math.sqrt(promised.variance))

    @helper
    def advise(self, member: Member, answer: Advised, reach: float) -> Strategy:
        goal, safest, matched = member.saver.goal, self.safest(0.0), self.lookup.member
        safest_cover = _promise_of(self, safest.aspiration).wanted_cover
        if member.saver.goal_is_aspiration:
            is_met = goal <= safest.aspiration
            chosen = Chosen(safest, findings.GOAL_MET) if is_met else Chosen(Strategy(goal, 0.0), 0)
        else:
            chosen = strategy_for(self, goal, safest, reach)
        reading = self.reading(chosen.strategy)
        floor_is_capped = matched.floor_cost < _FLOOR_PAID * matched.floor * matched.table_cost
        floor_outgrows_account = floor_is_capped or matched.floor_cost > self.resources
        granted = fill_answer(answer, member, chosen.strategy, reading, floor_outgrows_account)
        answer.findings |= chosen.findings | findings.APPROXIMATE * _is_approximate(self, reading)

        kept = _cover_to_keep(self.lookup, granted, safest, safest_cover)
        if reading.wanted_cover < kept:
            bold, safe = (1 / answer.aspiration, reading.wanted_cover), (1 / safest.aspiration, safest_cover)
            answer.highest_goal_keeping_cover = _goal_keeping(self, kept, bold, safe, safest, reach)
            answer.findings |= findings.COVER_GIVEN_UP
        return chosen.strategy


@compiled_methods
class PlainReaders(NamedTuple):
    """The `Readers` of a table of the squared shortfall."""

    table: TableArrays
    rate: float  # today's short rate, less the long-run rate
    years: Records  # one `TableYears`
    fields: Floats
    latest: Floats

    @classmethod
    def of(cls, table: Table, short_rate: float) -> "PlainReaders":
        rate = float(short_rate - table.problem.market.long_run_rate)
        fields, latest = np.empty(FIELDS), np.empty(1 + len(Promise._fields))
        return cls(table.arrays, rate, blank_table_years(), fields, latest)

    @helper
    def prepare(self, member: Member) -> None:
        fill_table_years(self.table, member.projection, self.years[0])

    @helper
    def reader_for(self, member: Member, contribution: float) -> PlainReader:
        projection = member.projection
        matched = match(projection, self.years[0], member.saver.balance, contribution)
        at = locate(self.table, projection.term, 0.0, math.inf, self.rate)
        resources = max(matched.balance + matched.inflow * at.annuity, LEAST_MONEY)
        lookup = Lookup(self.table, self.rate, member.projections, self.years, matched, self.fields)
        secured, self.latest[0] = resources / at.secure, math.nan
        return PlainReader(lookup, self.latest, resources, secured, secured / LEAST_FUNDING, 0.0)


@spliced
def _promise_of(reader: PlainReader, aspiration: float) -> Promise:
    """The promise of any aspiration. The latest is cached, since the advice needs the one on which a search ends."""
    latest, readable = reader.latest, min(aspiration, reader.highest_aspiration)
    if readable != latest[0]:
        latest[0], (latest[1], latest[2], latest[3], latest[4]) = readable, promise(reader.lookup, readable)
    return Promise(latest[1], latest[2], latest[3], latest[4])


@helper
def _is_approximate(reader: PlainReader, reading: Reading) -> bool:
    """Whether the matching lies outside the range in which the promise has been measured to hold."""
    member, projection = reader.lookup.member, reader.lookup.projection[0]
    retimed = max(abs(member.brought_forward), -member.inflow * projection.term / 2)
    has_budget = projection.today.disability_price > 0 or projection.today.salary_budget < math.inf
    least_spread = _LEAST_SPREAD_WITH_BUDGET if has_budget else _LEAST_SPREAD
    return bool(
        (member.capped_share > _MOST_CAPPED_SHARE)
        | (member.floor_cost > _MOST_FLOOR_COST * reader.resources)
        | (member.miscovered > _MOST_MISCOVERED)
        | (retimed > _MOST_RETIMED * reader.resources)
        | (projection.today.cover_unit > _LARGEST_UNIT * reading.mean)
        | (reading.sd < least_spread * reading.mean)
    )


@helper
def _cover_to_keep(lookup: Lookup, granted: Granted, safest: Strategy, safest_cover: float) -> float:
    """The cover below which a goal has given up nearly all that the safest strategy adds. NaN if that is no loss.

    A member who is not yet eligible is judged as if they were, since the goal takes their later cover too.
    """
    least, unit = lookup.projection[0].today.min_cover, lookup.projection[0].today.cover_unit
    added = min(safest_cover, granted.most_if_eligible) - least
    kept = max(_KEPT_SHARE * added, _KEPT_UNITS * unit)
    ever_covered = granted.most > 0 or lookup.member.ceiling > 0
    worth_keeping = ever_covered and safest_cover - least > _SLIGHT_COVER * safest.aspiration
    return least + kept if worth_keeping and kept < added and not granted.has_own_need else math.nan


@spliced
def _goal_keeping(
    reader: PlainReader, cover: float, bold: Point, safe: Point, safest: Strategy, reach: float
) -> float:
    """The highest expected payout that wants just over this much cover.

    `bold` and `safe` are the reciprocals of two aspirations, each with its cover, which lie on either side of that.
    """
    slack = _COVER_TOLERANCE * (safe[1] - cover)
    found = find_root(_cover_at, reader.lookup, cover + 2 * slack, slack, bold, safe)
    keeping = reader.expected_payout(Strategy(1 / found, 0.0))
    # Near retirement the mean can peak and then sag, and `strategy_for` sees only goals below where it ends.
    furthest = reader.expected_payout(Strategy(reach * keeping, 0.0))
    return max(min(keeping, furthest) * (1 - _SAG), reader.expected_payout(safest))


@spliced
def _cover_at(reciprocal: float, lookup: Lookup) -> float:
    return action(lookup, 1 / reciprocal)[2]
