"""A comparison: where the constrained strategy beats the glide path, and where it loses.

The two meet the same scenarios, so the error of a difference comes from the differences of their residuals.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal

from glidecover.advice.experiment import Experiment, StrategyName, Totals
from glidecover.arrays import TINY, Floats
from glidecover.errors import InputError
from glidecover.fields import Given
from glidecover.kinds import LARGEST_AMOUNT
from glidecover.plan.membership import AIMS, is_protected
from glidecover.simulation.percentiles import percentile, percentile_error
from glidecover.simulation.protocol import DEATH_BENEFIT
from glidecover.simulation.run import Sample
from glidecover.simulation.scoring import Score
from glidecover.simulation.tally import MEAN, PERCENTS, REACHES_GOAL, standard_error

Target = Literal["goal", "glide_path_mean"]
Verdict = Literal["better", "worse", "too_close_to_call"]
IncomeVerdict = Literal["too_small_to_matter", "too_close_to_call", "better", "worse"]
STRATEGIES: tuple[StrategyName, ...] = ("constrained", "glide_path", "optimal")

# A verdict needs a difference of this many standard errors, and of this share of the larger figure.
_STANDARD_ERRORS, _MATERIAL = 2, 0.01
# A difference in equivalent income of under this share is too small to matter.
_MATERIAL_INCOME = 0.005
# The glide path's mean is found while the caller waits, and does not depend on the seed.
_PILOT_PATH_STEPS, _PILOT_PATHS, _PILOT_SEED = 8_000_000, 20_000, 2**53


def verdicts(experiment: Experiment, totals: Totals) -> dict[str, Any]:
    """Judge the constrained strategy against the glide path. The keys are the attributes of `Compared`."""
    ours, theirs = totals["constrained"], totals["glide_path"]
    paths, grid, scorer = experiment.sample.paths, experiment.setting.grid, experiment.scorer

    def paired_error(average: int) -> float:
        return standard_error(ours.errors(average) - theirs.errors(average))

    chances = ours.probability(REACHES_GOAL), theirs.probability(REACHES_GOAL)
    contrasts = [
        _contrast("mean", ours.mean, theirs.mean, paired_error(MEAN)),
        _contrast("sd", ours.sd, theirs.sd, standard_error(ours.sd_errors - theirs.sd_errors)),
        *(_of_percentiles(ours.quantiles, theirs.quantiles, percent, paths) for percent in PERCENTS),
        _contrast("probability_of_goal", *chances, paired_error(REACHES_GOAL)),
    ]
    benefits = ours.age_quantiles[:, DEATH_BENEFIT], theirs.age_quantiles[:, DEATH_BENEFIT]
    # Retirement itself is left out: nobody can die before it there.
    by_age = zip(grid.ages[grid.reported][:-1].tolist(), *benefits, strict=False)
    return {
        "equivalent_income": of_scores(scorer.score(ours), scorer.score(theirs)) if scorer else None,
        "sd_ratio": ours.sd / theirs.sd if theirs.sd else None,
        "contrasts": contrasts,
        "constrained_loses_on": [each["measure"] for each in contrasts if each["verdict"] == "worse"],
        "lower_death_benefit_ages": [
            age for age, own, glide in by_age if _of_percentiles(own, glide, 50, paths)["verdict"] == "worse"
        ],
    }


def of_scores(ours: Score, theirs: Score) -> dict[str, Any]:
    """The constrained strategy's gain in equivalent income, as a share of the glide path's, and a verdict on it."""
    gain = error = None
    verdict: IncomeVerdict = "better" if ours.income > theirs.income else "worse"
    if theirs.income:
        ratio = ours.income / theirs.income
        gain, error = ratio - 1, ratio * standard_error(ours.errors - theirs.errors)
        # A small gain shows that little is at stake only if its error is small too.
        if max(abs(gain), _STANDARD_ERRORS * error) < _MATERIAL_INCOME:
            verdict = "too_small_to_matter"
        elif abs(gain) <= _STANDARD_ERRORS * error:
            verdict = "too_close_to_call"
    elif not ours.income:
        verdict = "too_close_to_call"
    return {
        "constrained": ours.income,
        "glide_path": theirs.income,
        "gain": gain,
        "gain_se": error,
        "verdict": verdict,
    }


def _of_percentiles(ours: Floats, theirs: Floats, percent: int, paths: int) -> dict[str, Any]:
    error = math.hypot(percentile_error(ours, percent, paths), percentile_error(theirs, percent, paths))
    return _contrast(
        f"p{percent}", float(percentile(ours, percent)), float(percentile(theirs, percent)), error
    )


def _contrast(measure: str, ours: float, theirs: float, error: float) -> dict[str, Any]:
    difference = ours - theirs
    scale = 1.0 if measure == "probability_of_goal" else max(abs(ours), abs(theirs))
    verdict: Verdict = "too_close_to_call"
    if abs(difference) > max(_STANDARD_ERRORS * error, _MATERIAL * scale):
        verdict = "better" if (difference < 0) == (measure == "sd") else "worse"
    return {
        "measure": measure,
        "constrained": ours,
        "glide_path": theirs,
        "difference": difference,
        "difference_se": error,
        "verdict": verdict,
    }


def at_glide_path_mean(goal: Given, experiment_for: Callable[[Given], Experiment], field: str) -> Given:
    """Replace a goal's aim with the glide path's mean payout. A floor and a death benefit stay.

    `experiment_for` sets the comparison up for any goal, and `field` names the option in an error.
    """
    if "benchmark" in goal:  # It aims at that mean already.
        return goal
    kept = {name: value for name, value in goal.items() if name not in AIMS}
    if is_protected(goal):
        kept.setdefault("floor", 0.0)
    # The mean is the one that the market promises. A goal taken from the history or the stress would foresee it.
    pilot = experiment_for(kept | {"expected_payout": TINY})
    pilot = replace(pilot, strategies=("glide_path",), backtest=None, stress=None)
    simulation, steps = pilot.simulations["glide_path"], pilot.setting.grid.steps
    simulation.check()
    mean = simulation.run(Sample.of(min(_PILOT_PATHS, _PILOT_PATH_STEPS // steps), steps, _PILOT_SEED)).mean
    if not 0 < mean <= LARGEST_AMOUNT:
        raise InputError(
            field,
            f"the glide path's mean payout is {mean:.3g}, and a goal must be above 0 and at most {LARGEST_AMOUNT:g}",
        )
    return kept | {"expected_payout": mean}
