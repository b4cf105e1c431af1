"""An account's terms (limits, prices, fees, taxes and caps), and kernels that apply them exactly, in money.

While the member lives, with weights b and s in the bond and the stock and death cover q,

    dW = (1 − earnings tax) · W · [r dt + (b σ1 + s σ2)·(Λ dt + dZ)] − drag · W dt + flow dt
    drag = asset fee + earnings tax · inflation
    flow = (1 − contribution tax) · paid before tax + paid after tax − flat fee − premium cost · premium
    premium = price · q + disability price · disability cover

where b, s ≥ 0, b + s ≤ 1 and s ≤ the stock limit. Rates are real and the tax falls on nominal earnings, so the drag
holds the tax on inflation. Losses earn a tax credit. The premium cost is 1, or 1 − contribution tax where premiums
are deductible. A contribution whose tax is refunded for low pay counts as paid after tax. The account pays W + q at
death and W at retirement. W never falls below 0: an empty account buys only the cover that its contributions pay for,
and the part of a flat fee that it cannot pay is waived. The contribution C is never capped, only what is paid in from
it. Amounts are constant in today's money. The member never becomes disabled.

When limits on cover collide, the first of these wins: eligibility; the most cover that the plan sells, and the budget
for premiums; the floor; the strategy's own wish. `cover` applies them.
"""

import math
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import TINY, Floats
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.compiled import inline, kernel
from glidecover.plan.disability import disability_items, present_value
from glidecover.records import Records, as_records

# (whole age, value) in rising order of age. A value holds from its birthday until the next entry's.
Steps = tuple[tuple[int, float], ...]

# Keeps 3 × 0.1 from counting as more than three units of 0.1.
_UNIT_SLACK = 1e-14
# A normal variable's E[min] rounds the corner at a cap by 0.4 deviations. A parabola this wide does the same.
_CORNER_DEVIATIONS = 1.6


@dataclass(frozen=True)
class Terms:
    """What a plan sets for all members of one sex. The defaults are a fair price and no charges."""

    max_stock_weight: float = 1.0
    max_premium_share: float = math.inf
    max_cover: float = math.inf
    min_cover: Steps = ()
    cover_unit: float = 0.0
    price_loading: float = 1.0  # the price of 1 of cover is this times the force of mortality,
    cover_rates: Steps = ()  # plus this, by age last birthday. A plan sets one of the two
    disability_rates: Steps = ()
    min_disability_cover: float = 0.0
    max_disability_cover: Steps = ()  # 0 at the ages at which there is none
    disability_within_death: bool = False
    premiums_deductible: bool = False
    contribution_cap: Steps = ()  # this and the next go by the age reached in the calendar year
    deferral_cap: Steps = ()
    cap_includes_after_tax: bool = False
    contribution_tax: float = 0.0
    untaxed_contribution: float = 0.0  # the most, a year, whose tax is refunded to a member on low pay
    earnings_tax: float = 0.0
    inflation: float = 0.0
    asset_fee: float = 0.0
    flat_fee: float = 0.0
    fee_cap: float = math.inf  # on both fees together, as a share of a balance
    fee_cap_below: float = 0.0  # under this

    @property
    def drag(self) -> float:
        """The share of the balance that is lost each year, whatever the market does."""
        return self.asset_fee + self.earnings_tax * self.inflation

    @property
    def premium_cost(self) -> float:
        """What 1 of premium takes from the account."""
        return 1 - self.contribution_tax if self.premiums_deductible else 1.0

    @cached_property
    def by_age(self) -> Records:
        """(OLDEST_AGE,): every field and property, as the number that holds in each year of age."""
        names = [each.name for each in fields(self)] + ["drag", "premium_cost"]
        years = np.zeros(OLDEST_AGE, [(name, float) for name in names])
        years["contribution_cap"] = years["deferral_cap"] = math.inf
        if self.cover_rates:  # a table solved for every age also prices the ages that no member has
            years["cover_rates"] = self.cover_rates[0][1]
        for name in names:
            setting = getattr(self, name)
            for age, value in setting if isinstance(setting, tuple) else [(0, setting)]:
                years[name][age:] = value
        return years


@dataclass
class MemberTerms:
    """The terms that differ from one member of a plan to another. `eligibility` works them out."""

    needed_cover: float = 0.0  # a floor, like the plan's minimum
    occupation_factor: float = 1.0  # multiplies the price
    contribution_cap: float = math.inf  # holds beside the plan's
    cover_from_age: float = 0.0  # infinite for a member who is never covered
    cover_until_age: float = math.inf
    cover_from_balance: float = 0.0
    min_cover: float = 0.0  # the part of the plan's minimum that depends on the member, such as a year's pay
    after_tax_share: float = 0.0  # this and the next are parts of the contribution
    deferral_share: float = 0.0
    most_share: float = math.inf  # the limit that pay sets, over the contribution
    birthday: float = 0.0  # how far through the calendar year it falls, from 0 to 1
    low_pay_contribution: float = 0.0  # the contribution at the highest pay that counts as low
    pay_per_contribution: float = 0.0  # 1 over today's contribution, or 0 if there is none
    salary_budget: float = math.inf  # the most premium a year that today's salary allows
    carries_disability: float = (
        0.0  # 1 if death cover follows a need, and so may rise to carry disability cover
    )
    age: float = 0.0  # today. This and the rest are what `disability_items` needs
    retirement_age: float = 0.0
    pension_age: float = 0.0
    discount_rate: float = 0.0
    disability_income: float = 0.0  # this and the next are a year's, at today's pay
    lost_contributions: float = 0.0
    lost_contribution_share: float = 0.0  # of what reaches the account. It is 0 where an amount is stated
    debts: float = 0.0
    debt_years: float = 0.0
    care_costs: float = 0.0
    other_disability_cover: float = 0.0


class YearTerms(NamedTuple):
    """Everything that holds for one member at one age."""

    max_stock_weight: float
    max_premium_share: float  # of what is paid in; infinite if premiums have no cap
    min_cover: float  # in whole units, and at most `max_cover`
    max_cover: float  # in whole units; 0 while the member is not eligible
    cover_unit: float  # cover is sold in multiples of this; 0 if in any amount
    price: float  # the yearly premium for 1 of cover
    premium_cost: float  # what 1 of premium takes from the account
    contribution_cap: float  # the most that can be paid in before tax, a year
    deferral_cap: float  # the most of that which may be the member's own deferrals
    cap_includes_after_tax: float  # 1 or 0
    admitted_share: float  # of the contribution: what the limit set by pay lets in
    after_tax_share: float  # this and the next are parts of that
    deferral_share: float
    kept_contribution: float  # 1 − contribution tax
    untaxed_contribution: float  # the most whose tax is refunded,
    low_pay_contribution: float  # while the contribution is at most this
    kept_earnings: float  # 1 − earnings tax
    drag: float
    flat_fee: float
    most_flat_share: float  # the most that the flat fee may be, as a share of a balance
    fee_cap_below: float  # under this
    cover_from_balance: float  # no cover until the balance has once reached this
    force: float  # of mortality
    pay_per_contribution: float  # this and the next are as in `MemberTerms`
    salary_budget: float
    min_disability_cover: float  # this and the next two are as those for death
    max_disability_cover: float
    disability_price: float
    disability_within_death: float  # 1 or 0
    carries_disability: float  # 1 if death cover rises to carry disability cover, and 0 if not
    disability_by_pay: float  # the need for disability cover is this times `relative_pay`,
    disability_by_contribution: float  # plus this times `kept_in`,
    disability_fixed: float  # plus this, which may be negative


@dataclass(frozen=True, eq=False)
class Account:
    """One member's terms."""

    terms: Terms
    lifetime: Lifetime
    own: MemberTerms = field(default_factory=MemberTerms)

    @cached_property
    def own_records(self) -> Records:
        """`own`, as kernels take it."""
        return as_records(self.own)

    def at(self, ages: Floats) -> list[YearTerms]:
        """The terms at each exact age. At a birthday, they are the coming year's."""
        own, forces = self.own_records, self.lifetime.force(np.asarray(ages, dtype=float))
        return [
            _terms_at(self.terms.by_age, own, float(age), force)
            for age, force in zip(ages, forces, strict=True)
        ]


@kernel
def _terms_at(by_age: Records, own: Records, age: float, force: float) -> YearTerms:
    return year_terms(by_age, own[0], age, 0.0, force, is_eligible(own[0], age))


@inline
def is_eligible(own: MemberTerms, age: float) -> bool:
    """Whether age, inactivity and the member's election allow cover. A low balance may still withhold it."""
    return own.cover_from_age <= age < own.cover_until_age


@inline
def year_terms(
    by_age: Records, own: MemberTerms, age: float, years: float, force: float, eligible: bool
) -> YearTerms:
    """Join the plan's terms, as `Terms.by_age` gives them, with the member's own.

    They are for so many `years` from this age, which must not pass a birthday.
    """
    cap, deferral_cap = plan_caps(by_age, own, age, years)
    plan: Any = by_age[min(int(age), OLDEST_AGE - 1)]
    least, unit = max(plan.min_cover, own.needed_cover, own.min_cover), plan.cover_unit
    most = whole_units(plan.max_cover, unit) if eligible else 0.0
    least_disability = most_disability = by_pay = by_contribution = fixed = 0.0
    if eligible and plan.max_disability_cover > 0:
        most_disability = whole_units(plan.max_disability_cover, unit)
        least_disability = min(_units_over(plan.min_disability_cover, unit), most_disability)
        least = max(least, plan.disability_within_death * least_disability)
        middle = age + years / 2
        items = disability_items(own, middle, 1.0, 0.0)
        by_pay, fixed = items.income + items.contributions, items.debts + items.care_costs - items.other_cover
        working = max(own.retirement_age - middle, 0.0)
        by_contribution = present_value(own.lost_contribution_share, working, own.discount_rate)
    return YearTerms(
        max_stock_weight=plan.max_stock_weight,
        max_premium_share=plan.max_premium_share,
        min_cover=min(_units_over(least, unit), most),
        max_cover=most,
        cover_unit=unit,
        price=own.occupation_factor * (plan.cover_rates + plan.price_loading * force),
        premium_cost=plan.premium_cost,
        contribution_cap=min(cap, own.contribution_cap),
        deferral_cap=deferral_cap,
        cap_includes_after_tax=plan.cap_includes_after_tax,
        admitted_share=min(own.most_share, 1.0),
        after_tax_share=own.after_tax_share,
        deferral_share=own.deferral_share,
        kept_contribution=1 - plan.contribution_tax,
        untaxed_contribution=plan.untaxed_contribution,
        low_pay_contribution=own.low_pay_contribution,
        kept_earnings=1 - plan.earnings_tax,
        drag=plan.drag,
        flat_fee=plan.flat_fee,
        most_flat_share=plan.fee_cap - plan.asset_fee,
        fee_cap_below=plan.fee_cap_below,
        cover_from_balance=own.cover_from_balance,
        force=force,
        pay_per_contribution=own.pay_per_contribution,
        salary_budget=own.salary_budget,
        min_disability_cover=least_disability,
        max_disability_cover=most_disability,
        disability_price=own.occupation_factor * plan.disability_rates,
        disability_within_death=plan.disability_within_death,
        carries_disability=plan.disability_within_death * own.carries_disability,
        disability_by_pay=by_pay,
        disability_by_contribution=by_contribution,
        disability_fixed=fixed,
    )


@inline
def plan_caps(by_age: Records, own: MemberTerms, age: float, years: float) -> tuple[float, float]:
    """The plan's caps on contributions and on deferrals. One that changes at the new year is averaged over `years`."""
    reached = age + own.birthday  # Its whole part is the age reached in this calendar year.
    this_year: Any = by_age[min(int(reached), OLDEST_AGE - 1)]
    next_year: Any = by_age[min(int(reached) + 1, OLDEST_AGE - 1)]
    cap, deferral_cap = this_year.contribution_cap, this_year.deferral_cap
    if next_year.contribution_cap != cap or next_year.deferral_cap != deferral_cap:
        later = max(reached + years - int(reached) - 1, 0.0) / (years + TINY)
        cap, deferral_cap = (
            _between(cap, next_year.contribution_cap, later),
            _between(deferral_cap, next_year.deferral_cap, later),
        )
    return cap, deferral_cap


@inline
def _between(first: float, second: float, along: float) -> float:
    return first if first == second or along == 0 else (1 - along) * first + along * second


@inline
def whole_units(cover: float, unit: float) -> float:
    """Round down to cover that can be bought."""
    return min(unit * float(np.floor(cover / unit * (1 + _UNIT_SLACK))), cover) if unit > 0 else cover


@inline
def _units_over(cover: float, unit: float) -> float:
    """Round up to cover that can be bought."""
    return unit * float(np.ceil(cover / unit * (1 - _UNIT_SLACK))) if unit > 0 else cover


@inline
def paid_in(terms: YearTerms, contribution: float) -> float:
    """The yearly contribution that the caps let in, before any tax is taken."""
    before_tax, after_tax = admitted(terms, contribution, terms.contribution_cap, terms.deferral_cap, 0.0)
    return before_tax + after_tax


@inline
def kept_in(terms: YearTerms, contribution: float) -> float:
    """The yearly contribution that reaches the account, after its caps and its tax."""
    return mean_kept_in(terms, contribution, 0.0)


@inline
def mean_kept_in(terms: YearTerms, contribution: float, spread: float) -> float:
    """The mean of `kept_in`, for a lognormal contribution with this mean and log deviation."""
    before_tax, after_tax = admitted(terms, contribution, terms.contribution_cap, terms.deferral_cap, spread)
    return terms.kept_contribution * before_tax + after_tax


@inline
def admitted(
    terms: YearTerms, contribution: float, cap: float, deferral_cap: float, spread: float
) -> tuple[float, float]:
    """What these caps let in: the part that the account is taxed on, and the part that it is not.

    With a `spread`, they are the means for a lognormal contribution of that log deviation.
    """
    offered = terms.admitted_share * contribution
    after_tax, deferred = terms.after_tax_share * offered, terms.deferral_share * offered
    over = deferred - _capped(deferred, deferral_cap, spread) if deferred > 0 else 0.0
    before_tax = _capped(offered - after_tax - over, cap, spread)
    after_tax = min(after_tax, cap - before_tax) if terms.cap_includes_after_tax else after_tax
    if terms.untaxed_contribution == 0:
        return before_tax, after_tax
    low_pay = _chance_at_most(terms.low_pay_contribution, contribution, spread)
    refunded = low_pay * min(before_tax, terms.untaxed_contribution)
    return before_tax - refunded, after_tax + refunded


@inline
def _chance_at_most(limit: float, mean: float, spread: float) -> float:
    """The chance that a lognormal amount, with this mean and log deviation, is at most the limit."""
    if spread == 0 or mean == 0:
        return 1.0 if mean <= limit else 0.0
    return math.erfc((math.log(mean / limit) / spread - spread / 2) / math.sqrt(2)) / 2


@inline
def _capped(amount: float, cap: float, spread: float) -> float:
    least = min(amount, cap)
    if spread == 0:
        return least
    width = _CORNER_DEVIATIONS * min(spread, 1.0) * least
    near = max(width - abs(amount - cap), 0.0)
    return least - near * near / (4 * width + TINY)


@inline
def flat_fee(terms: YearTerms, balance: float) -> float:
    """Give the yearly flat fee on this balance, after any cap on fees.

    It is negative where the asset fee alone passes the cap on fees.
    """
    return (
        min(terms.flat_fee, terms.most_flat_share * balance)
        if balance < terms.fee_cap_below
        else terms.flat_fee
    )


@inline
def cash_flow(terms: YearTerms, balance: float, contribution: float, cover: float) -> float:
    """The yearly flow into the account, if it pays for this much death cover and for no other."""
    return kept_in(terms, contribution) - flat_fee(terms, balance) - terms.premium_cost * terms.price * cover


@inline
def relative_pay(terms: YearTerms, contribution: float) -> float:
    """Pay over today's, for a member whose contribution has become this. It stays 1 if they pay nothing in."""
    return contribution * terms.pay_per_contribution if terms.pay_per_contribution > 0 else 1.0


@inline
def allowed_weights(terms: YearTerms, bond: float, stock: float) -> tuple[float, float]:
    """The weights cut back to the limits. Stock above its limit goes to cash, and bonds give way to stock."""
    stock = min(max(stock, 0.0), terms.max_stock_weight)
    return min(max(bond, 0.0), 1.0 - stock), stock
