"""Warnings that a simulated figure should not be trusted, or is not what the caller may think."""

import math
from collections.abc import Iterator, Mapping

from glidecover.advice.experiment import Experiment, StrategyName
from glidecover.assumptions.history import PERIOD_NAMES
from glidecover.notices import Notice, NoticeKind
from glidecover.simulation.backtest import Backtest
from glidecover.simulation.protocol import BALANCE
from glidecover.simulation.scoring import Score
from glidecover.simulation.tally import Tally, effective_terms, standard_error
from glidecover.wording import Template

_ENOUGH_PATHS = 1_000
_MEAN_TOLERANCE = 0.01
_SD_TOLERANCE = 0.03
# A spread below this share of the mean is of no consequence, however wrong it is in proportion.
_NEGLIGIBLE_SPREAD = 0.001
_ENOUGH_TERMS = 5
# Paths gather just above a floor, so the 3% allowed in a promised percentile is about this much in a chance.
_FLOOR_TOLERANCE = 0.02
_LONGEST_STEP = {"exact": 0.5, "euler": 0.25}
_ABOUT_THE_CLOSED_FORM = {"borrows_or_shorts", "sells_cover", "closed_form_omits_pay_risk"}


def _for_strategy(text: str) -> Template:
    return lambda values: f"For `{values['strategy']}`, {text}"


_RULES_NOT_APPLIED = NoticeKind(
    "rules_not_applied", "`optimal` bears none of the limits, prices, fees or taxes in `rules`."
)
_FEW_PATHS = NoticeKind(
    "few_paths",
    "With only {paths} paths, percentiles and probabilities are rough, and so are the standard errors themselves. "
    f"Use at least {_ENOUGH_PATHS:,}.",
)
_COARSE_STEPS = NoticeKind(
    "coarse_steps",
    "Steps of {years:.2g} years bias the figures, and standard errors do not show it. Use at least {steps:g} steps "
    "a year.",
)
_LARGE_ERROR = NoticeKind(
    "large_sampling_error",
    _for_strategy(
        f"the standard error is over {_MEAN_TOLERANCE:.0%} of the payout's mean or {_SD_TOLERANCE:.0%} of its standard "
        "deviation. Four times the paths would halve it."
    ),
)
_FEW_DOMINATE = NoticeKind(
    "few_paths_dominate",
    _for_strategy(
        "a few extreme paths drive the payout's standard deviation, so it and its standard error may be far off. "
        "Rely on the percentiles, or use many more paths."
    ),
)
_WORTH_NOTHING = NoticeKind(
    "equivalent_income_zero",
    _for_strategy(
        "some members have a year of retirement with no income at all. That makes the equivalent income 0, however "
        "well the others do."
    ),
)
_WORTH_UNSURE = NoticeKind(
    "equivalent_income_unsure",
    _for_strategy(
        f"the equivalent income has a standard error of over {_MEAN_TOLERANCE:.0%}, or rests on a few of the worst "
        "paths. It may be well off, and is then likely to be too high. Use more paths."
    ),
)
_CAUSES = {
    "optimal": "The advice assumes continuous trading, which more steps come closer to.",
    "constrained": "The advice is approximate, and the simulation applies every rule exactly at each of its steps.",
    "market": "A history or a stress test departs from the market that the advice assumes.",
    "pay": "The closed form leaves out the pay that cannot be hedged, and the simulation does not.",
}
_DIFFERS = NoticeKind(
    "differs_from_advice",
    lambda values: (
        f"For `{values['strategy']}`, "
        "the advice gives a mean of {mean:money} and a standard deviation of {sd:money}, but the simulation "
        "{simulated_mean:money} and {simulated_sd:money}. " + _CAUSES[values.get("cause", values["strategy"])]
    ),
)
_ON_HISTORY = NoticeKind(
    "run_on_history",
    "The markets are those of {first} to {last}, and the account trades once a {period}. Standard errors show only "
    "the resampling: a history of {years:.0f} years holds few careers, and the future may be unlike it. If "
    "{@market} was fitted to the same years, the strategy has in part seen them.",
)
_HISTORY_SHORT = NoticeKind(
    "history_too_short",
    "The history is too short for anyone to have lived the {years:.3g} years to retirement within it. There are no "
    "cohorts, and every path repeats parts of it.",
)
_FLOOR_FAILS = NoticeKind(
    "floor_fails",
    "The advice gives a {promised:.1%} chance of retiring below the floor of {floor:money}, but in this "
    "simulation it is {simulated:.1%}. The balance that 95% of those who retired reached is {held:money_down}.",
)


def warnings(experiment: Experiment, tallies: Mapping[StrategyName, Tally]) -> list[Notice]:
    """The notices of the advice that bear on these strategies, followed by those of their simulation."""
    found = [
        notice
        for notice in experiment.advice.notices()
        if "optimal" in tallies or notice.code not in _ABOUT_THE_CLOSED_FORM
    ]
    found += _about_request(experiment)
    found += (
        _about_steps(experiment)
        if experiment.backtest is None
        else _about_history(experiment, experiment.backtest)
    )
    for name, tally in tallies.items():
        found += _about_sample(name, tally)
        found += _about_promise(experiment, name, tally)
        if experiment.scorer is not None:
            found += _about_score(name, experiment.scorer.score(tally))
    if "constrained" in tallies:
        found += _about_floor(experiment, tallies["constrained"])
    return found


def _about_request(experiment: Experiment) -> Iterator[Notice]:
    if experiment.strategies == ("optimal",) and experiment.workings.basis.rules is not None:
        yield _RULES_NOT_APPLIED()
    if experiment.sample.paths < _ENOUGH_PATHS:
        yield _FEW_PATHS(paths=experiment.sample.paths)


def _about_steps(experiment: Experiment) -> Iterator[Notice]:
    longest = float(experiment.setting.grid.lengths.max())
    if longest > (allowed := _LONGEST_STEP[experiment.scheme]) * (1 + 1e-9):
        yield _COARSE_STEPS(years=longest, steps=1 / allowed)


def _about_history(experiment: Experiment, backtest: Backtest) -> Iterator[Notice]:
    history, setting = backtest.history, experiment.setting
    yield from backtest.notices
    period = PERIOD_NAMES[history.periods_a_year]
    yield _ON_HISTORY(first=history.label(0), last=history.label(-1), period=period, years=backtest.years)
    if not len(backtest.cohort_starts(setting.grid.steps)):
        yield _HISTORY_SHORT(years=setting.years)


def _about_sample(name: StrategyName, tally: Tally) -> Iterator[Notice]:
    if tally.sd <= _NEGLIGIBLE_SPREAD * abs(tally.mean):
        return
    errors = tally.errors_and_chances
    if errors["mean_se"] > _MEAN_TOLERANCE * abs(tally.mean) or errors["sd_se"] > _SD_TOLERANCE * tally.sd:
        yield _LARGE_ERROR(strategy=name)
    if effective_terms(tally.sd_errors) < _ENOUGH_TERMS:
        yield _FEW_DOMINATE(strategy=name)


def _about_score(name: StrategyName, score: Score) -> Iterator[Notice]:
    error = standard_error(score.errors)
    if not score.income:
        yield _WORTH_NOTHING(strategy=name)
    elif error > (_NEGLIGIBLE_SPREAD if effective_terms(score.errors) < _ENOUGH_TERMS else _MEAN_TOLERANCE):
        yield _WORTH_UNSURE(strategy=name)


def _about_promise(experiment: Experiment, name: StrategyName, tally: Tally) -> Iterator[Notice]:
    promised = {"optimal": experiment.advice.optimal, "constrained": experiment.advice.constrained}.get(name)
    if promised is None:
        return
    mean, sd, errors = (
        promised["expected_payout"].item(),
        promised["payout_sd"].item(),
        tally.errors_and_chances,
    )
    mean_allowed = _MEAN_TOLERANCE * abs(mean) + 2 * errors["mean_se"]
    sd_allowed = _SD_TOLERANCE * sd + _NEGLIGIBLE_SPREAD * abs(mean) + 2 * errors["sd_se"]
    if abs(tally.mean - mean) > mean_allowed or abs(tally.sd - sd) > sd_allowed:
        setting = experiment.setting
        cause: str = name if setting.is_as_assumed else "market"
        if cause == "optimal" and setting.contributions.unhedged_volatility:
            cause = "pay"
        yield _DIFFERS(
            strategy=name, cause=cause, mean=mean, sd=sd, simulated_mean=tally.mean, simulated_sd=tally.sd
        )


def _about_floor(experiment: Experiment, tally: Tally) -> Iterator[Notice]:
    promised, simulated = experiment.promised("chance_below_floor"), experiment.chance_below_floor(tally)
    if promised is not None and simulated is not None:
        error = math.sqrt(2 * promised * (1 - promised) / experiment.sample.paths)
        if simulated > promised + _FLOOR_TOLERANCE + 2 * error:
            floor, held = experiment.promised("floor"), float(tally.fan(BALANCE)["p5"][-1])
            yield _FLOOR_FAILS(promised=promised, simulated=simulated, floor=floor, held=held)
