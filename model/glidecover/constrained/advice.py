"""Constrained advice for any number of members who share a table."""

import math
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.assumptions.contributions import Contributions, Pay
from glidecover.compiled import helper, loop, spliced
from glidecover.constrained import findings, search
from glidecover.constrained.cover import PREMIUM_PERIOD, Granted, floor_at_risk, grant
from glidecover.constrained.matching import MatchedMember, match
from glidecover.constrained.patch import FIELDS
from glidecover.constrained.reading import Reader, Reading, action, promise
from glidecover.constrained.roots import MOST_TRIES, Bracket, guess, narrow
from glidecover.constrained.savers import Advised, Batch, FrontierPoint, Saver
from glidecover.constrained.search import LEAST_MONEY, Chosen, Scope
from glidecover.constrained.table import Table, TableArrays
from glidecover.constrained.years import blank_years, list_years
from glidecover.plan.eligibility import paying_more
from glidecover.plan.terms import MemberTerms, Terms, allowed_cover, year_terms
from glidecover.records import Records

# At four times the goal a member already holds all the stock allowed, so a higher aspiration gains next to nothing.
USUAL_REACH = 4.0

# Cover counts as given up below this share of what the safest strategy adds to the floor,
_KEPT_SHARE = 0.1
# or below this share of a unit, since a wish of half a unit or less is rounded down to nothing.
_KEPT_UNITS = 0.51
# It does not count where the safest strategy would add less than this share of its aspiration.
_SLIGHT_COVER = 0.02
# The floor on cover is at risk where the premium cap lets the member pay less than this share of its cost.
_FLOOR_PAID = 0.99

# The extra contribution is found to this share of the goal, and aims twice as far above it so as not to fall short.
_EXTRA_TOLERANCE = 1e-4
# The first try adds this share of the contribution to a guess from the shortfall, and no later try multiplies by
# more than the next until the goal is passed.
_FIRST_RAISE, _LATER_RAISES = 0.1, 4
# Once a cap takes this share of contributions, paying more is of no use.
_ALL_CAPPED = 0.9

# The promise has been measured against simulation, and holds within these bounds. See docs/constrained.md.
_MOST_CAPPED_SHARE = 0.02  # of contributions
_MOST_FLOOR_COST = 0.35  # over the member's resources
_MOST_MISCOVERED = 0.25  # of the chance of death
_MOST_RETIMED = 0.05  # of the resources
_LARGEST_UNIT = 0.25  # of cover, over the mean payout
_LEAST_SPREAD = 0.03  # the standard deviation over the mean


class _Shared(NamedTuple):
    """What is the same for every member of one call, and the arrays in which each is worked out in turn."""

    table: TableArrays
    pay: Pay
    by_age: Records  # `Terms.by_age`
    integrals: Floats  # each lifetime's `integral`, flattened
    rate: float  # today's short rate, less the long-run rate
    reach: float
    trusted_years: float  # the most years to retirement that the table answers well at this rate
    years: Records
    sums: Floats
    trial_terms: Records  # one `MemberTerms` that may be changed


def advise_on_table(
    table: Table,
    contributions: Contributions,
    terms: Terms,
    batch: Batch,
    rows: Ints,
    short_rate: float,
    reach: float = USUAL_REACH,
) -> None:
    """Fill in the answers in these rows of the batch.

    Those members' lifetimes must cover their years to retirement, and the table's horizon must span them. `reach` is
    the highest aspiration to try, over the goal.
    """
    rate = float(short_rate - table.problem.market.long_run_rate)
    shared = _Shared(
        table=table.arrays,
        pay=contributions.pay,
        by_age=terms.by_age,
        integrals=batch.integrals,
        rate=rate,
        reach=float(reach),
        trusted_years=table.trusted_years(rate),
        years=blank_years(),
        sums=np.empty(FIELDS),
        trial_terms=np.empty(1, batch.own_terms.dtype),
    )
    _advise_each(shared, rows, batch.savers, batch.own_terms, batch.advised, batch.frontiers)


@loop
def _advise_each(
    shared: _Shared, rows: Ints, savers: Records, own_terms: Records, advised: Records, frontiers: Records
) -> None:
    for i in rows:
        saver: Saver = savers[i]
        own: MemberTerms = own_terms[i]
        answer: Advised = advised[i]
        reader = _reader_for(shared, saver, own)
        scope = search.scope_of(reader)
        chosen = search.choose_aspiration(
            reader, scope, saver.goal, saver.goal_is_aspiration != 0, shared.reach
        )
        today = action(reader, chosen.aspiration)
        granted = grant(shared.by_age, reader.today, own, saver, today.wanted_cover)
        anything = scope.resources > LEAST_MONEY

        answer.bond_weight, answer.stock_weight, answer.aspiration = (
            today.bond,
            today.stock,
            chosen.aspiration,
        )
        answer.cover, answer.premium = granted.cover, granted.cover * reader.today.price
        answer.cover_floor = granted.floor
        answer.expected_payout = anything * chosen.promised.mean
        answer.payout_sd = anything * math.sqrt(chosen.promised.variance)
        answer.highest_goal_keeping_cover = _goal_keeping_cover(
            reader, scope, granted, chosen, today, shared.reach
        )
        answer.findings = (
            chosen.findings
            | granted.findings
            | findings.binding_on_money(reader.today, today.bond, today.stock, saver.contribution)
            | findings.COVER_GIVEN_UP * (not math.isnan(answer.highest_goal_keeping_cover))
            | findings.COVER_FLOOR_AT_RISK
            * floor_at_risk(granted, own, saver, _floor_outgrows_account(reader.member, scope))
            | findings.APPROXIMATE * _is_rough(reader.member, reader.today.cover_unit, scope, chosen)
            | findings.APPROXIMATE * (saver.retirement_age - saver.age > shared.trusted_years)
        )
        _trace_frontier(reader, saver, scope, chosen, granted.most, shared.reach, frontiers[i])
        answer.extra_contribution = math.nan
        if (
            chosen.findings & findings.OUT_OF_REACH
        ):  # This comes last, since it matches other members in `years`.
            answer.extra_contribution = _extra_contribution(
                shared, saver, own_terms, i, chosen.promised.mean, reader.today.force
            )


@spliced
def _reader_for(shared: _Shared, saver: Saver, own: MemberTerms) -> Reader:
    years, integral = shared.years[0], shared.integrals[saver.cohort]
    today = list_years(
        shared.table, shared.pay, shared.by_age, own, integral, saver.age, saver.retirement_age, years
    )
    member = match(years, today, own, saver.age, saver.balance, saver.contribution, shared.rate)
    return Reader(shared.table, member, years, today, shared.sums)


@spliced
def _goal_keeping_cover(
    reader: Reader, scope: Scope, granted: Granted, chosen: Chosen, today: Reading, reach: float
) -> float:
    """NaN unless the goal takes nearly all the cover that the safest strategy would add to the floor.

    A member who is not yet eligible is judged as if they were, since the goal takes their later cover too.
    """
    least, safest_cover = reader.today.min_cover, scope.safe.wanted_cover
    added = min(safest_cover, granted.most_if_eligible) - least
    kept = least + max(_KEPT_SHARE * added, _KEPT_UNITS * reader.today.cover_unit)
    ever_covered = granted.most > 0 or reader.member.ceiling > 0
    worth_keeping = ever_covered and safest_cover - least > _SLIGHT_COVER * scope.safest
    if granted.has_own_need or not (worth_keeping and today.wanted_cover < kept < least + added):
        return math.nan
    return search.goal_keeping(reader, scope, kept, chosen.aspiration, today.wanted_cover, reach)


@helper
def _floor_outgrows_account(member: MatchedMember, scope: Scope) -> bool:
    """Whether the premiums for the floor on cover will pass their cap, or use up the member's resources."""
    capped = member.floor_cost < _FLOOR_PAID * member.floor * member.table_cost
    return capped or member.floor_cost > scope.resources


@helper
def _is_rough(member: MatchedMember, cover_unit: float, scope: Scope, chosen: Chosen) -> bool:
    """Whether the member lies outside the range in which the promise has been measured to hold."""
    retimed = max(abs(member.brought_forward), -member.inflow * member.term / 2)
    return (
        (chosen.aspiration > scope.highest)
        | (member.capped_share > _MOST_CAPPED_SHARE)
        | (member.floor_cost > _MOST_FLOOR_COST * scope.resources)
        | (member.miscovered > _MOST_MISCOVERED)
        | (retimed > _MOST_RETIMED * scope.resources)
        | (cover_unit > _LARGEST_UNIT * chosen.promised.mean)
        | (chosen.promised.variance < (_LEAST_SPREAD * chosen.promised.mean) ** 2)
    )


@spliced
def _trace_frontier(
    reader: Reader,
    saver: Saver,
    scope: Scope,
    chosen: Chosen,
    most_cover: float,
    reach: float,
    points: Records,
) -> None:
    boldest = max(reach * chosen.promised.mean, reach * scope.safest, chosen.aspiration)
    anything, balance = scope.resources > LEAST_MONEY, saver.balance
    for k in range(len(points)):
        point: FrontierPoint = points[k]
        along = k / (len(points) - 1)
        aspiration = point.aspiration = 1 / ((1 - along) / scope.safest + along / boldest)
        promised, today = promise(reader, min(aspiration, scope.highest)), action(reader, aspiration)
        point.expected_payout, point.payout_sd = (
            anything * promised.mean,
            anything * math.sqrt(promised.variance),
        )
        offered = allowed_cover(
            reader.today, today.wanted_cover, balance, balance, saver.contribution, PREMIUM_PERIOD
        )
        point.cover, point.stock_weight = min(offered, most_cover), today.stock


@spliced
def _extra_contribution(
    shared: _Shared, saver: Saver, own_terms: Records, i: int, mean: float, force: float
) -> float:
    """How much more a year just brings member i's goal within reach, or NaN if a cap lets no amount do so.

    Their years are listed already, and `force` is their force of mortality today.
    """
    years = shared.years[0]
    shared.trial_terms[0] = own_terms[i]
    richer: MemberTerms = shared.trial_terms[0]
    paid, goal = saver.contribution, saver.goal
    aim, extra = goal * (1 + 2 * _EXTRA_TOLERANCE), math.nan
    bracket, last, last_error = Bracket(paid, mean - aim, math.nan, math.nan), paid, mean - aim
    trial = paid * (1 + _FIRST_RAISE) + (goal - mean) / (saver.retirement_age - saver.age) / 2
    for _ in range(MOST_TRIES):
        paying_more(own_terms[i], paid, trial, richer)
        today = year_terms(shared.by_age, richer, saver.age, 0.0, force, True)
        member = match(years, today, richer, saver.age, saver.balance, trial, shared.rate)
        reader = Reader(shared.table, member, years, today, shared.sums)
        error = search.boldest_promise(reader, shared.reach * goal).mean - aim
        if abs(error) <= _EXTRA_TOLERANCE * goal:
            extra = trial - paid
            break
        bracket = narrow(bracket, trial, error)
        if math.isnan(bracket.other) and reader.member.capped_share > _ALL_CAPPED:
            break
        # The mean is nearly linear in the contribution until a cap binds.
        gained, paid_more = error - last_error, trial - last
        last, last_error, leap = trial, error, trial * _LATER_RAISES
        if math.isnan(bracket.other):
            trial = min(trial - error * paid_more / gained, leap) if gained > 0 else leap
        else:
            trial = guess(bracket)
    return extra
