"""Advice on protected goals, for any number of members who share a table."""

import math
from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import ROUNDING, Floats, Ints
from glidecover.compiled import helper, loop, spliced
from glidecover.constrained import findings
from glidecover.constrained.cover import Granted, floor_at_risk, grant
from glidecover.constrained.patch import FIELDS
from glidecover.constrained.protected import search
from glidecover.constrained.protected.benchmark import Paths, blank_paths, follow_paths
from glidecover.constrained.protected.course import (
    Conditions,
    SimpleSaver,
    Workspace,
    follow_expected,
    glide_weight,
    lay_out,
    new_workspace,
    simple_saver,
    wanted_benefit,
    wanted_cover,
)
from glidecover.constrained.protected.outcomes import (
    Outcomes,
    Protection,
    chance_below,
    expected_payout,
    mean_for_payout,
    payout_sd,
    under_glide_path,
)
from glidecover.constrained.protected.reading import Reader, Strategy, reader_at, survivor_mean, weights
from glidecover.constrained.protected.search import Chosen, Goal
from glidecover.constrained.roots import MOST_TRIES, Bracket, guess, narrow
from glidecover.constrained.savers import Advised, Batch, FrontierPoint, Saver
from glidecover.constrained.table import Table, TableArrays
from glidecover.plan.eligibility import paying_more
from glidecover.plan.terms import MemberTerms, YearTerms, allowed_weights
from glidecover.records import Records

# A figure at retirement counts as given up where it is this share below the glide path's.
NOTICEABLE = 0.005

# The extra contribution is found to this share of the mean, and aims twice as far above it so as not to fall short.
_EXTRA_TOLERANCE = 1e-4
# Each try pays in this many times as much as the last, until the goal is passed.
_LATER_RAISES = 2

# The promise has been measured against simulation, and holds within these bounds. See docs/protected.md.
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


class _Shared(NamedTuple):
    """What is the same for every member of one call, and the arrays in which each is worked out in turn."""

    table: TableArrays
    conditions: Conditions
    integrals: Floats  # each lifetime's `integral`, flattened
    rate: float  # today's short rate, less the long-run rate
    reach: float
    trusted_years: float  # the most years to retirement that the table answers well at this rate
    workspace: Workspace
    paths: Records  # one `Paths`
    sums: Floats
    trial_terms: Records  # one `MemberTerms` that may be changed


def advise_protected(
    table: Table,
    conditions: Conditions,
    batch: Batch,
    protections: Records,
    members: Records,
    rows: Ints,
    short_rate: float,
    reach: float,
) -> None:
    """Fill in these rows of the batch and of `protections`. `members` is their `Membership.records`."""
    rate = float(short_rate - conditions.long_run_rate)
    shared = _Shared(
        table=table.arrays,
        conditions=conditions,
        integrals=batch.integrals,
        rate=rate,
        reach=float(reach),
        trusted_years=table.trusted_years(rate),
        workspace=new_workspace(),
        paths=blank_paths(),
        sums=np.empty(FIELDS),
        trial_terms=np.empty(1, batch.own_terms.dtype),
    )
    _advise_each(shared, rows, members, batch, protections)


@loop
def _advise_each(shared: _Shared, rows: Ints, members: Records, batch: Batch, protections: Records) -> None:
    paths: Paths = shared.paths[0]
    for i in rows:
        member: Any = members[i]
        saver: Saver = batch.savers[i]
        own: MemberTerms = batch.own_terms[i]
        answer: Advised = batch.advised[i]
        reader = reader_at(shared.table, saver.retirement_age - saver.age, shared.rate, shared.sums)
        today, benefit = _follow(shared, saver, own, member, saver.contribution)
        survival, glide = shared.workspace.course[0].survival, under_glide_path(paths)
        goal = Goal(
            mean=mean_for_payout(paths, survival, saver.goal),
            aspiration=member.aspiration,
            floor=member.floor,
            most_mean=member.goal_balance,
            is_benchmark=not (math.isnan(member.benchmark) and math.isnan(member.goal_balance)),
            is_glide_path=not math.isnan(member.strategy),
        )
        chosen, outcomes = search.choose(reader, paths, glide, goal, shared.reach)

        expected = follow_expected(shared.workspace, benefit, saver.balance, saver.contribution)
        simple = simple_saver(expected, saver.balance)
        if chosen.findings & findings.FOLLOWS_GLIDE_PATH:
            bond, stock = allowed_weights(today, 1.0, glide_weight(shared.conditions, saver.age))
        else:
            bond, stock = weights(reader, chosen.strategy, simple, saver.balance)
        wanted = wanted_cover(shared.workspace, benefit, saver.balance, saver.contribution, shared.rate)
        is_stated = not math.isnan(member.death_benefit)
        granted = grant(shared.conditions.by_age, today, own, saver, wanted)

        answer.bond_weight, answer.stock_weight, answer.aspiration = bond, stock, chosen.strategy.aspiration
        answer.cover, answer.premium, answer.cover_floor = (
            granted.cover,
            granted.cover * today.price,
            granted.floor,
        )
        answer.expected_payout = expected_payout(paths, survival, outcomes.mean)
        answer.payout_sd = payout_sd(paths, survival, outcomes)
        answer.highest_goal_keeping_cover = answer.extra_contribution = math.nan
        answer.findings = (
            chosen.findings
            | findings.binding_on_money(today, bond, stock, saver.contribution)
            | _about_cover(today, saver, own, paths, granted, wanted * is_stated)
            | findings.TRADE_OFF * _gives_up_any(outcomes, glide)
            | findings.APPROXIMATE
            * _is_rough(reader, paths, chosen, outcomes, not math.isnan(benefit), shared.trusted_years)
        )
        _fill_protection(protections[i], reader, paths, goal, chosen, outcomes, glide)
        protections[i].most_unmet = expected.most_unmet
        protections[i].most_unmet_age = saver.age + expected.most_unmet_after
        if len(batch.frontiers[i]):
            _trace_frontier(
                reader,
                paths,
                survival,
                chosen,
                simple,
                saver.balance,
                granted.cover,
                shared.reach,
                batch.frontiers[i],
            )
        if (
            chosen.findings & findings.OUT_OF_REACH
        ):  # This comes last, since it follows other paths in `shared`.
            shared.trial_terms[0] = batch.own_terms[i]
            answer.extra_contribution = _extra_contribution(
                shared, reader, saver, own, member, answer.expected_payout
            )


@helper
def _follow(
    shared: _Shared, saver: Saver, own: MemberTerms, member: Any, contribution: float
) -> tuple[YearTerms, float]:
    """Fill the shared workspace and paths for one member, and give their terms and wanted death benefit today."""
    today = lay_out(
        shared.conditions,
        own,
        shared.integrals[saver.cohort],
        saver.age,
        saver.retirement_age,
        shared.workspace,
    )
    death_benefit = wanted_benefit(shared.conditions, shared.workspace, member, 0.0)
    follow_paths(
        shared.conditions,
        shared.workspace,
        shared.paths[0],
        death_benefit,
        saver.balance,
        contribution,
        shared.rate,
    )
    return today, death_benefit


@helper
def _about_cover(
    today: YearTerms, saver: Saver, own: MemberTerms, paths: Paths, granted: Granted, stated: float
) -> int:
    """`stated` is the cover that a stated death benefit calls for today, or else 0."""
    short = granted.cover < stated * (1 - ROUNDING) - today.cover_unit / 2
    at_risk = floor_at_risk(granted, own, saver, paths.misses_floor != 0)
    return granted.findings | findings.COVER_FLOOR_AT_RISK * at_risk | findings.DEATH_BENEFIT_NOT_MET * short


@helper
def _gives_up_any(outcomes: Outcomes, glide: Outcomes) -> bool:
    """The last field is the standard deviation, of which less is better."""
    lower = False
    for k in range(len(outcomes) - 1):
        lower |= glide[k] > 0 and outcomes[k] / glide[k] - 1 < -NOTICEABLE
    return lower


@helper
def _is_rough(
    reader: Reader, paths: Paths, chosen: Chosen, outcomes: Outcomes, is_stated: bool, trusted_years: float
) -> bool:
    """Whether the member lies outside the range in which the promise has been measured to hold."""
    rough = (paths.premiums > _MOST_PREMIUMS * paths.mean) | (paths.capped_rise > _MOST_CAPPED_RISE)
    rough |= paths.mixed_risk > _MOST_MIXED_RISK
    if chosen.findings & findings.FOLLOWS_GLIDE_PATH:
        return rough
    aspiration, floor = chosen.strategy
    return (
        rough
        | (is_stated * paths.premiums * abs(outcomes.mean - paths.mean) > _MOST_MISPRICED * paths.mean**2)
        | (search.readable(reader, paths, chosen.strategy).aspiration < aspiration)
        | (not _SHORTEST_TERM <= reader.term <= trusted_years)
        | (outcomes.sd < _LEAST_SPREAD * outcomes.mean)
        | (floor < _LOWEST_FLOOR * aspiration and outcomes.p5 < _NEAR_FLOOR * floor)
    )


@helper
def _fill_protection(
    protection: Protection,
    reader: Reader,
    paths: Paths,
    goal: Goal,
    chosen: Chosen,
    outcomes: Outcomes,
    glide: Outcomes,
) -> None:
    for k in range(len(outcomes)):
        protection.at_retirement[k], protection.benchmark[k] = outcomes[k], glide[k]
    protection.strategy_floor, protection.cover_cost = chosen.strategy.floor, paths.premiums
    protection.floor = protection.chance_below_floor = protection.highest_floor = math.nan
    floor = goal.floor if goal.floor > 0 else chosen.strategy.floor
    if floor > 0:
        protection.floor, protection.chance_below_floor = floor, chance_below(outcomes, floor)
    if chosen.findings & findings.FLOOR_OUT_OF_REACH:
        protection.highest_floor = search.highest_floor(reader, paths, math.inf)


@helper
def _trace_frontier(
    reader: Reader,
    paths: Paths,
    survival: float,
    chosen: Chosen,
    simple: SimpleSaver,
    balance: float,
    cover: float,
    reach: float,
    points: Records,
) -> None:
    """Strategies with the same floor, from the safest to the boldest that defends it."""
    floor = search.highest_floor(reader, paths, chosen.strategy.floor)
    safest = search.safest(reader, paths, floor).aspiration
    boldest = search.boldest(reader, paths, floor, reach * max(paths.mean, safest)).aspiration
    boldest = max(boldest, chosen.strategy.aspiration)
    for k in range(len(points)):
        point: FrontierPoint = points[k]
        along = k / (len(points) - 1)
        strategy = Strategy(1 / ((1 - along) / safest + along / boldest), floor)
        outcomes = search.promise(reader, paths, strategy)
        point.expected_payout, point.payout_sd = (
            expected_payout(paths, survival, outcomes.mean),
            payout_sd(paths, survival, outcomes),
        )
        point.aspiration, point.cover = strategy.aspiration, cover
        point.stock_weight = weights(reader, strategy, simple, balance)[1]


@spliced
def _extra_contribution(
    shared: _Shared,
    reader: Reader,
    saver: Saver,
    own: MemberTerms,
    member: Any,
    payout: float,
) -> float:
    """How much more a year just brings the goal within reach, or NaN if a cap lets no amount do so."""
    richer: MemberTerms = shared.trial_terms[0]
    paths: Paths = shared.paths[0]
    paid, survival = saver.contribution, shared.workspace.course[0].survival
    aim, extra, reached = saver.goal * (1 + 2 * _EXTRA_TOLERANCE), math.nan, paths.mean
    bracket = Bracket(paid, payout - aim, math.nan, math.nan)
    trial = paid + (aim - payout) / reader.term
    for _ in range(MOST_TRIES):
        paying_more(own, paid, trial, richer)
        _follow(shared, saver, richer, member, trial)
        bold = search.furthest(
            reader, paths, member.floor, mean_for_payout(paths, survival, saver.goal), shared.reach
        )
        mean = survivor_mean(reader, search.readable(reader, paths, bold), paths)
        error = expected_payout(paths, survival, mean) - aim
        if abs(error) <= _EXTRA_TOLERANCE * saver.goal:
            extra = trial - paid
            break
        bracket = narrow(bracket, trial, error)
        if math.isnan(bracket.other) and reached > 0 and paths.mean <= reached:  # The cap lets no more in.
            break
        trial, reached = trial * _LATER_RAISES if math.isnan(bracket.other) else guess(bracket), paths.mean
    return extra
