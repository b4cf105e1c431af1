"""Advice for life as an answer: what to do now, what it gains, and its price beside the default's."""

import math
from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.lifetime.choices import Choice, LifetimePlan, Retiring, plan_for_life
from glidecover.lifetime.household import PARTNER_CLAIMS_AT, partner_ages, terms_of
from glidecover.lifetime.solver import DRAW
from glidecover.notices import Notice, NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.membership import CLAIMING_AGE, Membership
from glidecover.plan.state_pension import SOCIAL_SECURITY
from glidecover.simulation.quasi_random import QuasiRandomScenarios
from glidecover.simulation.retirement import PERCENTS, Outcome, Start, first_incomes, follow, yearly_dynamics

# A loss against the default of less than this share is rounding.
_NOTICEABLE = 1e-9
_GAINS = ("total", "draw", "mix", "claiming_age", "annuity")
# It is worth a warning if under this share of the balance is left, at an age with over this chance of being reached.
_LITTLE_LEFT, _LIKELY_ALIVE = 0.1, 0.75

_NO_INCOME = NoticeKind(
    "year_with_no_income",
    "Under the default, and perhaps under any strategy, some year has no income. That makes the equivalent income 0 "
    "at a risk aversion of 1 or more, so it cannot measure what the advice gains.",
)
_DEFAULT_OVER_LIMIT = NoticeKind(
    "default_breaks_limit",
    "The glide path holds more stock than {@lifetime.max_stock_by_age} allows. The advice keeps to that limit, and so "
    "is worth less than the default.",
)
_SPENT_EARLY = NoticeKind(
    "account_spent_early",
    "The advice soon leaves under a tenth of today's balance in the account, and keeps nothing for a large or sudden "
    "cost. To keep some money aside, leave it out of {@balance} and count it in {@household.other_assets}.",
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
_SPOUSE_WAITS = NoticeKind(
    "partner_claiming_age_assumed",
    "The partner is old enough to have claimed Social Security, but is taken to wait until 67, and the draw makes up "
    "for that wait. If their benefit is being paid, give {@household.partner_claiming_age}.",
)


class Life(NamedTuple):
    """One member's solved retirement, and how they reach it: under the advice, and by default."""

    member: Membership
    plan: LifetimePlan
    advised: Retiring
    by_default: Retiring
    steps_taken: int = 0  # of the quasi-random paths, on the way there
    reported: tuple[float, float] = (1.0, 1.0)  # see `Start`

    @classmethod
    def from_today(cls, basis: Basis, member: Membership) -> "Life":
        """Solve the life of a member who retires today."""
        retiring = Retiring(member.balance, np.array([float(basis.market.short_rate)]))
        return cls(member, plan_for_life(basis, member, retiring), retiring, retiring)

    def start(self, choice: Choice, balances: Floats) -> Start:
        """Where a way through retirement starts, from the member's own balances."""
        pooled = balances + self.plan.yardstick.partner_balance
        return Start(choice.solution, np.maximum(pooled - choice.annuity_price, 0.0), self.reported)

    @property
    def starts(self) -> list[Start]:
        """Where the advice starts, and where the default does."""
        plan = self.plan
        return [
            self.start(plan.advised, self.advised.balances),
            self.start(plan.default, self.by_default.balances),
        ]


def lifetime_answer(basis: Basis, life: Life) -> dict[str, Any]:
    """An answer's `lifetime` block, with the actions of retirement's first year."""
    plan, starts, preferences = life.plan, life.starts, life.plan.yardstick.preferences
    dynamics = yearly_dynamics(basis.market, len(plan.yardstick.in_state))
    scenarios = QuasiRandomScenarios(dynamics, life.steps_taken)
    scenarios.rate[:] = life.advised.short_rates
    own, usual = follow(starts, dynamics, scenarios, terms_of(basis))
    incomes, household = plan.incomes(life.by_default, life.advised), plan.advised.solution.household
    gains = incomes[-1] - incomes[0], *np.diff(incomes).tolist()
    standard = np.median(first_incomes(starts[0]._replace(reported=(1.0, 1.0)))) / household.scale.item(0)
    return {
        **first_actions(starts[0]),
        **outcome_figures(plan, own),
        "equivalent_income": incomes[-1],
        "default_equivalent_income": incomes[0],
        "annuity_share": plan.advised.annuity_share,
        "annuity_income": household.retirees["new_annuity"].item(0),
        "claiming_age": plan.advised.claiming_age,
        "gain": dict(zip(_GAINS, (gain / incomes[0] for gain in gains), strict=True)) if incomes[0] else None,
        "default": first_actions(starts[1]) | outcome_figures(plan, usual),
        "preferences": {
            "risk_aversion": round(preferences.risk_aversion, 4),
            "bequest": round(preferences.estate_years / (1 + preferences.estate_years), 12),
            "bequest_threshold": preferences.threshold,
            **preferences.examples(float(standard), plan.yardstick.in_state.sum(axis=1)),
        },
    }


def about_lives(
    basis: Basis, members: Membership, incomes: Floats, by_default: Floats
) -> list[tuple[NoticeKind, Flags]]:
    """The warnings of retirees or savers who have these equivalent incomes. One of NaN draws none."""
    assert basis.lifetime is not None
    is_advised, is_limited = ~np.isnan(incomes), bool(basis.lifetime.get("max_stock_by_age"))
    is_social_security = (basis.state_pension or {})["scheme"] == SOCIAL_SECURITY
    lacks_benefit = is_social_security & (members.partner == 1) & np.isnan(members.partner_benefit)
    partner_age = partner_ages(members)
    may_have_claimed = (partner_age >= CLAIMING_AGE.lowest) & (partner_age < PARTNER_CLAIMS_AT)
    waits = may_have_claimed & (members.partner_benefit > 0) & np.isnan(members.partner_claiming_age)
    return [
        (_NO_INCOME, by_default == 0),
        (_DEFAULT_OVER_LIMIT, is_limited & (incomes < by_default * (1 - _NOTICEABLE))),
        (_OTHER_ASSETS, is_advised & (members.other_assets > 0)),
        (_SPOUSE_ASSUMED, is_advised & lacks_benefit),
        (_SPOUSE_WAITS, is_advised & is_social_security & waits),
    ]


def about_spending(life: Life) -> list[Notice]:
    """Warn a retiree whose advice soon spends the account, if it earns what the default's mix is expected to."""
    plan, (solution, balances, _) = life.plan, life.starts[0]
    little, balance = (
        _LITTLE_LEFT * (life.member.balance.item() + plan.yardstick.partner_balance),
        balances.item(),
    )
    for year in np.flatnonzero(plan.yardstick.in_state[:, 0] > _LIKELY_ALIVE).tolist():
        if balance < little:
            return [_SPENT_EARLY()]
        mix = plan.retirement.mixes.default[0, year, 0]
        balance -= np.interp(balance, solution.policy.grid, solution.policy.actions[0, year, DRAW])
        balance *= math.exp(mix["mean"] + mix["deviation"] ** 2 / 2)
    return []


def first_actions(start: Start) -> dict[str, Any]:
    """The `draw` and the `weights` of retirement's first year."""
    draw, stock, bond = start.solution.first_year(start.balances.mean()).tolist()
    return actions(draw, stock, bond)


def actions(draw: float, stock: float, bond: float) -> dict[str, Any]:
    """The `draw` and the `weights` of an answer."""
    return {"draw": draw, "weights": {"bond": bond, "stock": stock, "cash": abs(round(1 - bond - stock, 12))}}


def outcome_figures(plan: LifetimePlan, outcome: Outcome) -> dict[str, Any]:
    """Total income by age, the expected estate and the chance of a cut. A couple's ages end when one must have died."""
    together = plan.yardstick.in_state[:, 0]
    by_age = {
        "age": plan.default.solution.household.ages[0],
        **{f"p{percent}": row for percent, row in zip(PERCENTS, outcome.percentiles, strict=True)},
        "expected_balance": outcome.expected_balances,
        "chance_alive": together,
    }
    return {
        "by_age": {name: column[: np.count_nonzero(together)].tolist() for name, column in by_age.items()},
        "expected_estate": outcome.expected_estate,
        "chance_of_cut": outcome.chance_of_cut,
    }
