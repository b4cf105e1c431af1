"""A retiree's advice for life as an answer: what to do now, what it gains, and its price beside the default's."""

from typing import Any

import numpy as np

from glidecover.lifetime.choices import Choice, LifetimePlan
from glidecover.lifetime.household import terms_of
from glidecover.notices import Notice, NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.plan.state_pension import SOCIAL_SECURITY
from glidecover.simulation.quasi_random import QuasiRandomScenarios
from glidecover.simulation.retirement import PERCENTS, Outcome, follow, yearly_dynamics

# A loss against the default of less than this share is rounding.
_NOTICEABLE = 1e-9
# It is worth a warning if under this share of the balance is left, at an age with over this chance of being reached.
_LITTLE_LEFT, _LIKELY_ALIVE = 0.1, 0.75

_NO_INCOME = NoticeKind(
    "year_with_no_income",
    "Under {whose} there is sure to be a year with no income. That makes the equivalent income 0 at a risk aversion of "
    "1 or more, so it cannot measure what the advice gains.",
)
_DEFAULT_OVER_LIMIT = NoticeKind(
    "default_breaks_limit",
    "The glide path holds more stock than {@lifetime.max_stock_by_age} allows. The advice keeps to that limit, and so "
    "is worth less than the default.",
)
_SPENT_EARLY = NoticeKind(
    "account_spent_early",
    "The advice leaves under a tenth of today's balance in the account by age {age:.0f}, and keeps nothing for a large "
    "or sudden cost. To keep some money aside, leave it out of {@balance} and count it in {@household.other_assets}.",
)
_OTHER_ASSETS = NoticeKind(
    "other_assets_not_spent",
    "Nothing in {@household.other_assets} is spent, though any means test counts it. What it earns, or is sold for, "
    "comes on top of this income.",
)
_SPOUSE_ASSUMED = NoticeKind(
    "partner_benefit_assumed",
    "The partner is taken to have no Social Security of their own, and to get half of the member's full benefit. Give "
    "{@household.partner_benefit}.",
)


def lifetime_answer(
    basis: Basis, member: Membership, plan: LifetimePlan
) -> tuple[dict[str, Any], list[Notice]]:
    """The `lifetime` block of `POST /v1/incomes`, and its warnings."""
    advised, default = plan.advised, plan.default
    dynamics = yearly_dynamics(basis.market, len(plan.in_state))
    solutions = [advised.solution, default.solution]
    own, usual = follow(solutions, dynamics, QuasiRandomScenarios(dynamics), terms_of(basis))
    preferences, base = plan.preferences, default.equivalent_income
    standard = own.percentiles.item(0) / advised.solution.household.scale.item(0)
    gains = {"total": advised.equivalent_income - base, **plan.gains}
    answer = {
        **_today(advised),
        **outcome_figures(plan, own),
        "equivalent_income": advised.equivalent_income,
        "default_equivalent_income": base,
        "annuity_share": advised.annuity_share,
        "annuity_income": advised.solution.household.retirees["new_annuity"].item(0),
        "claiming_age": advised.claiming_age,
        "gain": {part: gain / base for part, gain in gains.items()} if base else None,
        "default": _today(default) | outcome_figures(plan, usual),
        "preferences": {
            "risk_aversion": round(preferences.risk_aversion, 4),
            "bequest": round(preferences.estate_years / (1 + preferences.estate_years), 12),
            "bequest_threshold": preferences.threshold,
            **preferences.examples(standard, plan.in_state.sum(axis=1)),
        },
    }
    return answer, _warnings(basis, member, plan, own)


def _warnings(basis: Basis, member: Membership, plan: LifetimePlan, outcome: Outcome) -> list[Notice]:
    income, base, notices = plan.advised.equivalent_income, plan.default.equivalent_income, []
    if not base:
        notices.append(_NO_INCOME(whose="the default" if income else "any strategy"))
    if income < base * (1 - _NOTICEABLE):
        notices.append(_DEFAULT_OVER_LIMIT())
    is_spent = outcome.expected_balances < _LITTLE_LEFT * plan.default.solution.balance
    if len(years := np.flatnonzero(is_spent & (plan.in_state[:, 0] > _LIKELY_ALIVE))):
        notices.append(_SPENT_EARLY(age=member.age.item() + years.item(0)))
    if member.other_assets.item() > 0:
        notices.append(_OTHER_ASSETS())
    is_social_security = (basis.state_pension or {})["scheme"] == SOCIAL_SECURITY
    if is_social_security and member.partner.item() == 1 and np.isnan(member.partner_benefit.item()):
        notices.append(_SPOUSE_ASSUMED())
    return notices


def _today(choice: Choice) -> dict[str, Any]:
    draw, stock, bond = choice.solution.today.tolist()
    return {
        "draw": draw,
        "weights": {"bond": bond, "stock": stock, "cash": abs(round(1 - bond - stock, 12))},
    }


def outcome_figures(plan: LifetimePlan, outcome: Outcome) -> dict[str, Any]:
    """Total income by age, the expected estate and the chance of a cut. A couple's ages end when one must have died."""
    years = np.count_nonzero(plan.in_state[:, 0])
    by_age = {
        "age": plan.default.solution.household.ages[0],
        **{f"p{percent}": row for percent, row in zip(PERCENTS, outcome.percentiles, strict=True)},
        "expected_balance": outcome.expected_balances,
        "chance_alive": plan.in_state[:, 0],
    }
    return {
        "by_age": {name: column[:years].tolist() for name, column in by_age.items()},
        "expected_estate": outcome.expected_estate,
        "chance_of_cut": outcome.chance_of_cut,
    }
