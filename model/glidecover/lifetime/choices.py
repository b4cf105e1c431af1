"""A household's default and advised retirements, and the choices made once: an annuity, and when to claim."""

import math
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.lifetime.household import Household, household_of
from glidecover.lifetime.mixes import in_retirement
from glidecover.lifetime.preferences import Preferences
from glidecover.lifetime.solver import Solution, grid_around, read, solve
from glidecover.plan.basis import Basis
from glidecover.plan.membership import CLAIMING_AGE, Membership
from glidecover.plan.state_pension import SOCIAL_SECURITY
from glidecover.records import Records
from glidecover.retirement import social_security
from glidecover.retirement.drawdown import pension_alone
from glidecover.retirement.retirees import Retirees, retirees, with_annuity

# About the threshold that Lockwood estimates for US retirees, in today's dollars.
_LEAST_THRESHOLD = 20_000.0
# The means test can give the annuity's worth two peaks. So shares are first tried in this many even steps, and then
# at half a step to each side of the best, until the step is under the finest. Each is a whole percentage.
_ANNUITY_STEPS, _FINEST_SHARE = 4, 0.02
# In years. Further from retirement than this, an annuity and a claiming age are not chosen.
_CHOSEN_WITHIN = 2.0
# An equivalent income under this is what rounding leaves of 0.
_LEAST_INCOME = 1e-6
# In years. By then every pension has started, and the means test counts the least of an annuity.
_SETTLED_AFTER = 130


class Retiring(NamedTuple):
    """The ways in which a member may reach retirement, each as likely as the others. A retiree has only one."""

    balances: Floats  # the member's own
    short_rates: Floats


class Choice(NamedTuple):
    """One way through retirement."""

    solution: Solution
    annuity_price: float = 0.0  # what is spent on an annuity at retirement
    annuity_share: float = 0.0  # the same as a share of today's balance
    claiming_age: float | None = None  # where it was chosen


class Yardstick(NamedTuple):
    """What turns a household's balances at retirement into equivalent income."""

    preferences: Preferences
    in_state: Floats  # see `Household.in_state`
    partner_balance: float
    expected_rate: float  # at retirement
    duration: float  # a rate 1 above that is worth as much as a balance whose log is this much higher

    def worths(self, choice: Choice, retiring: Retiring) -> Floats:
        """The power mean of income, for each way of reaching retirement."""
        solution, price = choice.solution, choice.annuity_price
        balances = np.maximum(retiring.balances, 0.0) + self.partner_balance
        left = np.maximum(balances - price, 0.0) * np.exp(
            self.duration * (retiring.short_rates - self.expected_rate)
        )
        # Someone who cannot pay for all of the annuity is taken to fall short in proportion, which is cautious.
        afforded = np.minimum(balances / price, 1.0) if price else 1.0
        return np.asarray(afforded * read(solution.policy.grid, solution.values, left))

    def equivalent_income(self, choice: Choice, retiring: Retiring) -> float:
        worths, power = self.worths(choice, retiring), self.preferences.power
        # Measured against the worst, or the best, no power can overflow.
        unit = worths.min() if power < 0 else worths.max()
        return self.as_income(unit * np.mean((worths / unit) ** power) ** (1 / power) if unit > 0 else 0.0)

    def as_income(self, power_mean: float) -> float:
        income = self.preferences.equivalent_income(float(power_mean), self.in_state.sum())
        return income if income > _LEAST_INCOME else 0.0


class Retirement:
    """The retirement of one member, who will reach it in these ways. The basis must have a `lifetime` block."""

    def __init__(self, basis: Basis, member: Membership, retiring: Retiring) -> None:
        assert basis.lifetime is not None
        self.lifetime, self.retiring = basis.lifetime, retiring
        self.household = household = household_of(basis, member)
        self.years_ahead = years_ahead = (member.retirement_age - member.age).item()
        market, found = basis.market, retirees(basis, member, whole_household=True)
        preferences = _preferences(basis, member, household, found)
        self.mixes = in_retirement(basis, household, preferences.risk_aversion, years_ahead)
        gap = (market.short_rate - market.long_run_rate) * math.exp(-market.mean_reversion * years_ahead)
        partners = np.nan_to_num(member.partner_balance).item()
        self.yardstick = Yardstick(
            preferences, household.in_state, partners, market.long_run_rate + gap, self.mixes.duration
        )
        self._today, alive = member.balance.item() + partners, self.yardstick.in_state.sum(axis=1)
        self._typical, self._spread = retiring.balances.mean() + partners, retiring.balances.std()
        # The annuity is paid as the draw is, at the start of each year, while either of a couple lives.
        fair_price = float(alive @ np.exp(-found.rate * np.arange(len(alive))))
        self._annuity_price = fair_price * (1 + basis.income["annuity_loading"])

    def solved(
        self, household: Household, mixes: Records, annuity_share: float = 0.0, fixed_draw: float = math.nan
    ) -> Choice:
        """The best way with these mixes, after this share of today's balance buys an annuity. See `solve`."""
        spent = annuity_share * self._today
        bought = household._replace(
            retirees=with_annuity(household.retirees, spent, spent / self._annuity_price)
        )
        grid = grid_around(max(self._typical - spent, self._spread))
        return Choice(
            solve(bought, self.yardstick.preferences, mixes, grid, fixed_draw), spent, annuity_share
        )

    def worth(self, choice: Choice) -> float:
        """Its equivalent income."""
        return self.yardstick.equivalent_income(choice, self.retiring)

    def best_annuity(self, household: Household) -> tuple[Choice, Choice]:
        """The best way with no annuity, and with any that the plan offers."""
        is_offered = self._today and self.years_ahead <= _CHOSEN_WITHIN
        most = self.lifetime["max_annuity_share"] if is_offered else 0.0
        without = best = self.solved(household, self.mixes.choices)
        step = most / _ANNUITY_STEPS
        shares = [*(round(step * count, 2) for count in range(1, _ANNUITY_STEPS)), most]
        while shares := [share for share in shares if 0 < share <= most]:
            best = max(
                best, *(self.solved(household, self.mixes.choices, each) for each in shares), key=self.worth
            )
            step /= 2
            nearby = best.annuity_share - step, best.annuity_share + step
            shares = [round(share, 2) for share in nearby if step >= _FINEST_SHARE]
        return without, best


class LifetimePlan(NamedTuple):
    """The advice for one household's retirement, and the steps from its default to that."""

    retirement: Retirement
    default: Choice
    with_best_mix: Choice  # and the best draw
    with_best_claim: Choice
    advised: Choice  # with the best annuity too

    @property
    def yardstick(self) -> Yardstick:
        return self.retirement.yardstick

    def incomes(self, by_default: Retiring, advised: Retiring) -> list[float]:
        """Each step's equivalent income: the default's, and then with the best draw, mix, claiming age and annuity.

        The best mix includes that before retirement, which changes the balances.
        """
        with_best_draw = self.retirement.solved(self.retirement.household, self.retirement.mixes.default)
        steps = self.default, with_best_draw, self.with_best_mix, self.with_best_claim, self.advised
        ways = by_default, by_default, advised, advised, advised
        return list(map(self.yardstick.equivalent_income, steps, ways))


def plan_for_life(basis: Basis, member: Membership, retiring: Retiring) -> LifetimePlan:
    """Solve one member's `Retirement`, by default and at its best."""
    retirement = Retirement(basis, member, retiring)
    household, default_draw = retirement.household, retirement.lifetime["default_draw"]
    ages = _claiming_ages(basis, member) if retirement.years_ahead <= _CHOSEN_WITHIN else []
    later = (household_of(basis, member.replaced(claiming_age=age)) for age in ages[1:])
    by_claim = [retirement.best_annuity(each) for each in (household, *later)]
    chosen = int(np.argmax([retirement.worth(insured) for _, insured in by_claim])) if ages else 0
    (mixed, _), (claimed, insured) = by_claim[0], by_claim[chosen]
    return LifetimePlan(
        retirement,
        default=retirement.solved(household, retirement.mixes.default, fixed_draw=default_draw),
        with_best_mix=mixed,
        with_best_claim=claimed,
        advised=insured._replace(claiming_age=ages[chosen] if ages else None),
    )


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
    if figures["scheme"] != SOCIAL_SECURITY or member.retirement_age.item() > CLAIMING_AGE.highest:
        return []
    found = social_security.benefits(figures, member, basis.as_of.year)
    first = found.claiming_age.item()
    later = range(math.floor(first) + 1, int(CLAIMING_AGE.highest) + 1)
    return [first, *map(float, later)] if found.is_open.item() else []
