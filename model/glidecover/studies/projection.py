"""One member's expected path under the closed form, and what mortality improvement does to it."""

from dataclasses import replace
from typing import Any

import numpy as np

from glidecover.advice.front_door import advise
from glidecover.advice.result import Advice, workings_of
from glidecover.arrays import Floats
from glidecover.closed_form.expected import mean_paths, reporting_ages
from glidecover.errors import InputError
from glidecover.notices import Notice, NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.wording import message

_PROPORTIONS = ("bond", "stock", "cash", "premium", "cover")
_RULES_IGNORED = NoticeKind(
    "closed_form_only",
    "This study follows `optimal`, the closed form, which knows no limits, fees or taxes. To see the strategy inside "
    "`rules`, run a simulation with strategy `constrained`.",
    "This study follows the closed form, which knows no limits, fees or taxes. To see the strategy inside `rules`, run "
    "a simulation.",
)


def study_notices(advice: Advice) -> list[Notice]:
    """The advice's notices, and one more where the study leaves the plan's rules out."""
    ignores_rules = workings_of(advice).basis.rules is not None and advice.constrained is None
    return advice.notices() + [_RULES_IGNORED()] * ignores_rules


@np.errstate(all="ignore")
def project(advice: Advice, points_per_year: int = 1) -> dict[str, dict[str, Floats]]:
    """Project one member's means: `by_age` in money, and as `proportions` of the balance where that is above 0."""
    basis, valued = workings_of(advice).basis, workings_of(advice).valued
    member = valued.members
    ages = reporting_ages(member.age.item(), member.retirement_age.item(), points_per_year)
    paths = mean_paths(basis.market, basis.contributions, member, valued.strategy, ages)
    if not (np.abs(np.array(paths)) < 1e30).all():
        raise InputError(
            "market", message("the expected path overflows; check {@rate_volatility} and contribution growth")
        )
    funded = np.where(paths.balance > 1e-12 * np.abs(paths.balance).max(), paths.balance, np.nan)
    return {
        "by_age": paths._asdict(),
        "proportions": {name: getattr(paths, name) / funded for name in _PROPORTIONS},
    }


def study_improvement(
    member: Membership, basis: Basis, points_per_year: int = 1
) -> tuple[dict[str, Advice], dict[str, dict[str, Any]]]:
    """Advise one member under `static` and `projected` mortality, and project both and their `difference`."""
    if not basis.mortality.varies_by_cohort:
        raise InputError(
            "mortality.improvement", "is needed to compare static with projected mortality; try mp-2020"
        )
    bases = {"projected": basis, "static": replace(basis, mortality=basis.mortality.static(basis.as_of.year))}
    advice = {name: advise(member, each, _solving=None) for name, each in bases.items()}
    figures = {name: _with_mortality(each, points_per_year) for name, each in advice.items()}
    difference = _less(figures["projected"], figures["static"])
    difference["by_age"]["age"] = figures["static"]["by_age"]["age"]
    return advice, figures | {"difference": difference}


def _with_mortality(advice: Advice, points_per_year: int) -> dict[str, Any]:
    path, valued = project(advice, points_per_year), workings_of(advice).valued
    return {
        **path,
        "force_of_mortality": valued.members.lifetimes[0].force(path["by_age"]["age"]),
        "human_capital": valued.strategy.human_capital.item(),
        "payout_sd": valued.strategy.payout_sd.item(),
    }


def _less(first: Any, second: Any) -> Any:
    if isinstance(first, dict):
        return {name: _less(value, second[name]) for name, value in first.items()}
    return first - second
