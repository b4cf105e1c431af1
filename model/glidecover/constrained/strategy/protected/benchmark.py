"""The strategy that matches the glide path in the mean and in bad markets, and whether it is worth following.

Two conditions fix the aspiration and the floor. They are solved together by Broyden's method, in two unknowns on which
they depend almost linearly: *caution*, the glide path's mean over the aspiration, and *height*, the floor over the
glide path's 5th percentile. Where no strategy meets both, the last one tried fails `improves_on`.
"""

from typing import NamedTuple

from glidecover.compiled import helper
from glidecover.constrained.strategy.protected.lookup import (
    Lookup,
    bad_markets,
    highest_floor_share,
    outcomes_of,
    survivor_mean,
)
from glidecover.constrained.strategy.protected.outcomes import Outcomes
from glidecover.constrained.strategy.reader import Strategy

# The aim is the glide path's mean and 5th percentile, and no less than this share of the mean of its worst 5%.
_AIMED_WORST = 0.972
# Where that leaves the 25th percentile too low, the aim is eased to this share of the mean.
_EASED_MEAN = 0.996
# A strategy replaces the glide path only if the median gains this much with no greater spread,
LEAST_GAIN = 0.03
# and it keeps these shares of the mean, the 5th percentile, the mean of the worst 5% and the 25th percentile. They
# leave room for the table's error, and for a fund that resets its holdings only twice a year.
_KEPT_MEAN, _KEPT_P5, _KEPT_WORST, _KEPT_P25 = 0.995, 0.997, 0.967, 0.928

_FIRST_CAUTION, _MOST_CAUTION = 0.62, 0.95
_LEAST_HEIGHT, _MOST_HEIGHT = 0.8, 1.25
_PROBE = 0.03  # the step over which the first slopes are measured
_LONGEST_STEP = 0.15
_LEAST_SLOPE = 0.02
_MOST_STEPS = 8
_MEAN_TOLERANCE, _TAIL_TOLERANCE = 1e-5, 1e-4


class _Trial(NamedTuple):
    caution: float
    height: float
    mean: float  # this and the next are over their aims
    tail: float


class _Slopes(NamedTuple):
    mean_by_caution: float
    mean_by_height: float
    tail_by_caution: float
    tail_by_height: float


@helper
def match_glide_path(lookup: Lookup, glide: Outcomes, reach: float) -> tuple[Strategy, Outcomes]:
    """The strategy that comes nearest to the glide path's mean and bad markets, and its outcomes.

    `reach` is the highest aspiration to try, over the mean. The glide path's percentiles must be above 0.
    """
    trial = _try(lookup, glide, _FIRST_CAUTION, 1.0)
    safer = _try(lookup, glide, _FIRST_CAUTION + _PROBE, 1.0)
    lower = _try(lookup, glide, _FIRST_CAUTION, 1.0 - _PROBE)
    slopes = _Slopes(
        (safer.mean - trial.mean) / _PROBE,
        (trial.mean - lower.mean) / _PROBE,
        (safer.tail - trial.tail) / _PROBE,
        (trial.tail - lower.tail) / _PROBE,
    )
    for aim in 1.0, _EASED_MEAN:
        for _ in range(_MOST_STEPS):
            later = _try(lookup, glide, *_next(trial, slopes, aim, 1 / reach))
            moved = abs(later.caution - trial.caution) + abs(later.height - trial.height) > _MEAN_TOLERANCE
            trial, slopes = later, _updated(slopes, trial, later) if moved else slopes
            if not moved or (
                abs(trial.mean - aim) < _MEAN_TOLERANCE and abs(trial.tail - 1) < _TAIL_TOLERANCE
            ):
                break
        strategy = _strategy(lookup, glide, trial.caution, trial.height)
        outcomes = outcomes_of(lookup, strategy)
        if not _KEPT_P25 - _PROBE < outcomes.p25 / glide.p25 < _KEPT_P25:  # Easing is needless, or of no use.
            break
    return strategy, outcomes


@helper
def improves_on(glide: Outcomes, outcomes: Outcomes) -> bool:
    """Whether a strategy with these outcomes is worth leaving the glide path for."""
    return (
        outcomes.p50 >= (1 + LEAST_GAIN) * glide.p50
        and outcomes.sd <= glide.sd
        and outcomes.mean >= _KEPT_MEAN * glide.mean
        and outcomes.p5 >= _KEPT_P5 * glide.p5
        and outcomes.worst_5_mean >= _KEPT_WORST * glide.worst_5_mean
        and outcomes.p25 >= _KEPT_P25 * glide.p25
    )


@helper
def _strategy(lookup: Lookup, glide: Outcomes, caution: float, height: float) -> Strategy:
    aspiration = glide.mean / caution
    return Strategy(aspiration, min(height * glide.p5, highest_floor_share(lookup) * aspiration))


@helper
def _try(lookup: Lookup, glide: Outcomes, caution: float, height: float) -> _Trial:
    """Look up one strategy, and compare it with the aims."""
    strategy = _strategy(lookup, glide, caution, height)
    p5, worst = bad_markets(lookup, strategy)
    tail = min(p5 / glide.p5, worst / (_AIMED_WORST * glide.worst_5_mean))
    return _Trial(caution, height, survivor_mean(lookup, strategy) / glide.mean, tail)


@helper
def _next(trial: _Trial, slopes: _Slopes, aim: float, least_caution: float) -> tuple[float, float]:
    """Newton's step, cut back to the bounds. Caution then makes up for whatever step the height really takes."""
    by_caution = min(slopes.mean_by_caution, -_LEAST_SLOPE)
    traded = slopes.tail_by_caution / by_caution  # what the tail gains with the mean, as caution moves
    rise = (1 - trial.tail - traded * (aim - trial.mean)) / max(
        slopes.tail_by_height - traded * slopes.mean_by_height, _LEAST_SLOPE
    )
    height = _stepped(trial.height, rise, _LEAST_HEIGHT, _MOST_HEIGHT)
    wanted = aim - trial.mean - slopes.mean_by_height * (height - trial.height)
    return _stepped(trial.caution, wanted / by_caution, least_caution, _MOST_CAUTION), height


@helper
def _stepped(value: float, step: float, least: float, most: float) -> float:
    return min(max(value + min(max(step, -_LONGEST_STEP), _LONGEST_STEP), least), most)


@helper
def _updated(slopes: _Slopes, before: _Trial, after: _Trial) -> _Slopes:
    """The least change to the slopes that explains the step just taken."""
    across, up = after.caution - before.caution, after.height - before.height
    length = across * across + up * up
    mean = (after.mean - before.mean - slopes.mean_by_caution * across - slopes.mean_by_height * up) / length
    tail = (after.tail - before.tail - slopes.tail_by_caution * across - slopes.tail_by_height * up) / length
    return _Slopes(
        slopes.mean_by_caution + mean * across,
        slopes.mean_by_height + mean * up,
        slopes.tail_by_caution + tail * across,
        slopes.tail_by_height + tail * up,
    )
