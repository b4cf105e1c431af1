"""Choosing the strategy for a protected goal.

A floor is *defended* where a survivor has at most a 5% chance of ending below it. A stated floor comes before the
goal's mean: the aspiration rises only as far as leaves it defended.
"""

import math
from typing import NamedTuple

from glidecover.compiled import helper
from glidecover.constrained import findings
from glidecover.constrained.percentiles import P50
from glidecover.constrained.protected.benchmark import Paths, saver_on
from glidecover.constrained.protected.matching import improves_on, match_glide_path
from glidecover.constrained.protected.outcomes import Outcomes, under_glide_path
from glidecover.constrained.protected.reading import (
    Reader,
    Strategy,
    bad_markets,
    highest_floor_share,
    outcomes_of,
    secured,
    survivor_mean,
)
from glidecover.constrained.roots import MOST_TRIES, Bracket, guess, narrow
from glidecover.constrained.search import LEAST_FUNDING, LEAST_MONEY

# Means and percentiles are found to this share, which is near the precision of a table's 32-bit figures.
_TOLERANCE = 1e-6


class Goal(NamedTuple):
    """A figure that the goal leaves out is NaN."""

    mean: float  # a survivor's, at which the expected payout is the one wanted
    aspiration: float
    floor: float
    most_mean: float  # for a goal of total income, which is a benchmark that asks for no more than this
    is_benchmark: bool
    is_glide_path: bool


class Chosen(NamedTuple):
    """Where the glide path is followed, the strategy holds its mean and the floor, if any, that the goal states."""

    strategy: Strategy
    findings: int


@helper
def riskless(reader: Reader, paths: Paths) -> float:
    """What a survivor can expect with no risk taken."""
    return max(secured(reader, saver_on(paths, P50)), LEAST_MONEY)


@helper
def safest(reader: Reader, paths: Paths, floor: float) -> Strategy:
    return Strategy(max(riskless(reader, paths), floor / highest_floor_share(reader)), floor)


@helper
def readable(reader: Reader, paths: Paths, strategy: Strategy) -> Strategy:
    """A strategy that aims too high for the table to read has the outcomes of this one."""
    scale = min(riskless(reader, paths) / LEAST_FUNDING / strategy.aspiration, 1.0)
    aspiration = scale * strategy.aspiration
    return Strategy(aspiration, min(strategy.floor, highest_floor_share(reader) * aspiration))


@helper
def promise(reader: Reader, paths: Paths, strategy: Strategy) -> Outcomes:
    if riskless(reader, paths) <= LEAST_MONEY:
        return under_glide_path(paths)
    return outcomes_of(reader, readable(reader, paths, strategy), paths)


@helper
def _margin(reader: Reader, paths: Paths, strategy: Strategy) -> float:
    """How far the 5th percentile lies above the floor."""
    return bad_markets(reader, readable(reader, paths, strategy), paths)[0] - strategy.floor


@helper
def highest_floor(reader: Reader, paths: Paths, floor: float) -> float:
    """This floor if the safest strategy defends it, or else the highest floor that can be defended."""
    # No floor of twice the riskless balance can be defended. Starting there gives one answer for all above it.
    high = min(floor, 2 * riskless(reader, paths))
    margin = _margin(reader, paths, safest(reader, paths, high))
    if margin >= 0:
        return high
    bracket = Bracket(high, margin, 0.0, _margin(reader, paths, safest(reader, paths, 0.0)))
    defended = 0.0
    for _ in range(MOST_TRIES * (bracket.other_error > 0)):
        x = guess(bracket)
        bracket = narrow(bracket, x, _margin(reader, paths, safest(reader, paths, x)) - 2 * _TOLERANCE * x)
        if bracket.error >= -_TOLERANCE * x:
            defended = max(defended, x)
            if bracket.error <= _TOLERANCE * x:
                break
    return defended


@helper
def boldest(reader: Reader, paths: Paths, floor: float, aspiration: float) -> Strategy:
    """The highest aspiration up to this one that defends the floor, which the safest strategy must do."""
    safe = safest(reader, paths, floor)
    bold = Strategy(max(aspiration, safe.aspiration), floor)
    margin, safe_margin = _margin(reader, paths, bold), _margin(reader, paths, safe)
    if margin >= 0 or floor == 0:
        return bold
    if safe_margin <= 3 * _TOLERANCE * floor:
        return safe
    aim = 2 * _TOLERANCE * floor
    bracket = Bracket(1 / bold.aspiration, margin - aim, 1 / safe.aspiration, safe_margin - aim)
    for _ in range(MOST_TRIES):
        x = guess(bracket)
        bracket = narrow(bracket, x, _margin(reader, paths, Strategy(1 / x, floor)) - aim)
        if abs(bracket.error) <= _TOLERANCE * floor:
            break
    return Strategy(1 / bracket.x, floor)


@helper
def furthest(reader: Reader, paths: Paths, floor: float, mean: float, reach: float) -> Strategy:
    """The boldest strategy to try for this mean. It defends as much of the floor, which may be NaN, as can be."""
    return boldest(reader, paths, highest_floor(reader, paths, floor) if floor > 0 else 0.0, reach * mean)


@helper
def with_mean(reader: Reader, paths: Paths, mean: float, bold: Strategy) -> Chosen:
    """The strategy, between the safest and `bold`, that gives a survivor this mean or else comes nearest to it."""
    safe = safest(reader, paths, bold.floor)
    safe_mean = survivor_mean(reader, safe, paths)
    if mean <= safe_mean:
        return Chosen(safe, findings.GOAL_MET)
    highest = readable(reader, paths, bold)
    highest_mean = survivor_mean(reader, highest, paths)
    if highest_mean < mean:
        return Chosen(bold, findings.OUT_OF_REACH)
    bracket = Bracket(1 / highest.aspiration, highest_mean - mean, 1 / safe.aspiration, safe_mean - mean)
    for _ in range(MOST_TRIES):
        if abs(bracket.error) <= _TOLERANCE * mean:
            break
        x = guess(bracket)
        bracket = narrow(bracket, x, survivor_mean(reader, Strategy(1 / x, bold.floor), paths) - mean)
    return Chosen(Strategy(1 / bracket.x, bold.floor), 0)


@helper
def choose(
    reader: Reader, paths: Paths, glide: Outcomes, goal: Goal, reach: float
) -> tuple[Chosen, Outcomes]:
    """The strategy for a goal, and its outcomes."""
    floor = goal.floor if goal.floor > 0 else 0.0
    on_glide_path = Strategy(max(glide.mean, LEAST_MONEY), floor)
    modest = Chosen(on_glide_path, findings.OUT_OF_REACH)
    if goal.most_mean < glide.mean:
        # With no floor stated, it keeps the glide path's 5th percentile, as the benchmark does.
        kept = floor if floor > 0 else min(glide.p5, goal.most_mean)
        modest = with_mean(
            reader, paths, goal.most_mean, furthest(reader, paths, kept, goal.most_mean, reach)
        )
    if goal.is_glide_path:
        chosen, outcomes = Chosen(on_glide_path, findings.FOLLOWS_GLIDE_PATH), glide
    elif not modest.findings & findings.OUT_OF_REACH:
        chosen, outcomes = modest, promise(reader, paths, modest.strategy)
    elif goal.is_benchmark and floor <= glide.p5:
        chosen, outcomes = Chosen(on_glide_path, findings.FOLLOWS_GLIDE_PATH | findings.NO_GAIN), glide
        if glide.p1 > LEAST_MONEY:
            strategy, promised = match_glide_path(reader, paths, glide, reach)
            if improves_on(glide, promised):
                chosen, outcomes = Chosen(strategy, 0), promised
    else:
        if math.isnan(goal.aspiration):
            mean = glide.mean if goal.is_benchmark else goal.mean
            chosen = with_mean(reader, paths, mean, furthest(reader, paths, floor, mean, reach))
        else:
            aspiration = max(goal.aspiration, floor / highest_floor_share(reader))
            chosen = Chosen(
                Strategy(aspiration, floor), findings.GOAL_MET * (aspiration <= riskless(reader, paths))
            )
        if (
            goal.is_benchmark
        ):  # Only the member's own floor holds its mean down, and the trade-off says by how much.
            chosen = Chosen(chosen.strategy, chosen.findings & ~findings.OUT_OF_REACH)
        outcomes = promise(reader, paths, chosen.strategy)
    # A strategy that was chosen earlier keeps its aspiration, so it may miss a floor that a safer one would defend.
    too_high = outcomes.p5 < floor * (1 - _TOLERANCE) and highest_floor(reader, paths, floor) < floor
    return Chosen(chosen.strategy, chosen.findings | findings.FLOOR_OUT_OF_REACH * too_high), outcomes
