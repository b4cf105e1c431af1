"""A retiree's default and their advice, with the two choices that are made once: an annuity, and when to claim."""

import math
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.lifetime.household import Household, household_of
from glidecover.lifetime.mixes import yearly_mixes
from glidecover.lifetime.preferences import Preferences
from glidecover.lifetime.solver import Solution, solve
from glidecover.plan.basis import Basis
from glidecover.plan.membership import CLAIMING_AGE, Membership
from glidecover.plan.state_pension import SOCIAL_SECURITY
from glidecover.retirement import social_security
from glidecover.retirement.drawdown import pension_alone
from glidecover.retirement.retirees import Retirees, retirees, with_annuity

# About the threshold that Lockwood estimates for US retirees, in today's dollars.
_LEAST_THRESHOLD = 20_000.0
# The means test can give the annuity's worth two peaks. So shares are first tried in this many even steps, and then
# at half a step to each side of the best, until the step is under the finest. Each is a whole percentage.
_ANNUITY_STEPS, _FINEST_SHARE = 4, 0.02
# An equivalent income under this is what rounding leaves of 0.
_LEAST_INCOME = 1e-6
# In years. By then every pension has started, and the means test counts the least of an annuity.
_SETTLED_AFTER = 130


class Choice(NamedTuple):
    """One way through retirement."""

    solution: Solution
    equivalent_income: float
    annuity_share: float = 0.0
    claiming_age: float | None = None  # where it was chosen


class LifetimePlan(NamedTuple):
    """The advice for one household, beside its default."""

    default: Choice
    advised: Choice
    gains: dict[str, float]  # the equivalent income that each part of the advice adds to those before it
    preferences: Preferences
    in_state: Floats  # see `Household.in_state`


def plan_for_life(basis: Basis, member: Membership) -> LifetimePlan:
    """Solve the life of one member who retires today. The basis must have a `lifetime` block."""
    assert basis.lifetime is not None
    lifetime, household = basis.lifetime, household_of(basis, member)
    found, in_state = retirees(basis, member, whole_household=True), household.in_state
    balance, alive = (
        member.balance.item() + np.nan_to_num(member.partner_balance).item(),
        in_state.sum(axis=1),
    )
    preferences = _preferences(basis, member, household, found)
    glide, mixes = yearly_mixes(basis, household, preferences.risk_aversion)
    # The annuity is paid as the draw is, at the start of each year, while either of a couple lives.
    price = float(alive @ np.exp(-found.rate * np.arange(len(alive)))) * (1 + basis.income["annuity_loading"])

    def valued(solution: Solution, annuity_share: float = 0.0) -> Choice:
        income = preferences.equivalent_income(solution.power_mean, alive.sum())
        return Choice(solution, income if income > _LEAST_INCOME else 0.0, annuity_share)

    def annuitised(household: Household, share: float) -> Choice:
        spent = share * balance
        bought = household._replace(retirees=with_annuity(household.retirees, spent, spent / price))
        return valued(solve(bought, preferences, mixes, balance - spent), share)

    def best_annuity(household: Household) -> tuple[Choice, Choice]:
        """The best way with no annuity, and with any that the plan offers."""
        most = lifetime["max_annuity_share"] if balance else 0.0
        without = best = annuitised(household, 0.0)
        step = most / _ANNUITY_STEPS
        shares = [*(round(step * count, 2) for count in range(1, _ANNUITY_STEPS)), most]
        while shares := [share for share in shares if 0 < share <= most]:
            tried = (annuitised(household, share) for share in shares)
            best = max(best, *tried, key=lambda choice: choice.equivalent_income)
            step /= 2
            nearby = best.annuity_share - step, best.annuity_share + step
            shares = [round(share, 2) for share in nearby if step >= _FINEST_SHARE]
        return without, best

    default = valued(solve(household, preferences, glide, balance, lifetime["default_draw"]))
    drawn = valued(solve(household, preferences, glide, balance))
    ages = _claiming_ages(basis, member)
    later = (household_of(basis, member.replaced(claiming_age=age)) for age in ages[1:])
    by_claim = [best_annuity(each) for each in (household, *later)]
    chosen = int(np.argmax([insured.equivalent_income for _, insured in by_claim]))
    (mixed, _), (claimed, insured) = by_claim[0], by_claim[chosen]
    advised = insured._replace(claiming_age=ages[chosen] if ages else None)
    incomes = [choice.equivalent_income for choice in (default, drawn, mixed, claimed, advised)]
    gains = dict(zip(("draw", "mix", "claiming_age", "annuity"), np.diff(incomes).tolist(), strict=True))
    return LifetimePlan(default, advised, gains, preferences, in_state)


def _preferences(basis: Basis, member: Membership, household: Household, found: Retirees) -> Preferences:
    assert basis.lifetime is not None
    lifetime = basis.lifetime
    risk_aversion, bequest = (
        np.nan_to_num(getattr(member, name), nan=lifetime[name]).item()
        for name in ("risk_aversion", "bequest")
    )
    # Only income that the accounts add is shared with an estate, so an empty account is worth just its pension.
    today = found._replace(records=household.retirees[:1].copy())
    today.records["growth"] = 0.0
    alone = (
        pension_alone(today, _SETTLED_AFTER).item(-1) + today.records["annuity"].item()
    ) / household.scale[0]
    return Preferences.of(
        risk_aversion, bequest, lifetime.get("bequest_threshold", max(alone, _LEAST_THRESHOLD))
    )


def _claiming_ages(basis: Basis, member: Membership) -> list[float]:
    """The default's claiming age, and then each later birthday to 70. It is empty where there is nothing to choose."""
    figures = basis.state_pension or {}
    if figures["scheme"] != SOCIAL_SECURITY or member.age.item() > CLAIMING_AGE.highest:
        return []
    found = social_security.benefits(figures, member, basis.as_of.year)
    first = found.claiming_age.item()
    later = range(math.floor(first) + 1, int(CLAIMING_AGE.highest) + 1)
    return [first, *map(float, later)] if found.is_open.item() else []
