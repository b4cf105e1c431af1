"""Who has cover, and which terms are a member's own: their least cover, price, caps and need if disabled."""

from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import Flags
from glidecover.compiled import inline, kernel
from glidecover.plan.basis import Basis
from glidecover.plan.membership import ELECTIONS, Membership, has_protected_goal
from glidecover.plan.retirement import DISABILITY_DEFAULTS
from glidecover.plan.rulebook import unlimited
from glidecover.plan.rules import Rules
from glidecover.plan.terms import MemberTerms
from glidecover.records import Records, record_type

_DEFAULT, _OPTED_OUT = ELECTIONS["default"], ELECTIONS["opted_out"]
_REASONS = ("opted_out", "under_age", "low_balance", "inactive")
# The reciprocal of a smaller contribution than this could overflow.
_LEAST_PAID = 1e-100


class _Thresholds(NamedTuple):
    cover_from_age: float
    cover_from_balance: float
    inactive_months: float
    max_salary: float
    max_salary_share: float
    cap_includes_after_tax: bool
    min_cover_salary_multiple: float
    low_income_limit: float
    max_premium_salary_share: float


class _Needs(NamedTuple):
    """The long-run rate, and the fields of `needs` that bear on disability."""

    rate: float
    disability_income_share: float
    disability_income_to_age: float
    lost_contribution_share: float
    disability_debts: float
    care_costs: float
    other_disability_cover: float


def member_terms(basis: Basis, members: Membership) -> tuple[Records, dict[str, Flags]]:
    """Each member's `MemberTerms`, and for each reason, the members whose cover it withholds today.

    The members' defaults must have been filled in. No rules are read as `{}`.
    """
    rules = basis.rules.given if basis.rules else Rules()
    thresholds = _Thresholds(
        cover_from_age=float(rules.cover_from_age),
        cover_from_balance=float(rules.cover_from_balance),
        inactive_months=float(unlimited(rules.inactive_months)),
        max_salary=float(unlimited(rules.max_salary)),
        cap_includes_after_tax=rules.cap_includes_after_tax,
        max_salary_share=float(unlimited(rules.max_salary_share)),
        min_cover_salary_multiple=float(rules.min_cover_salary_multiple or 0),
        low_income_limit=float(rules.low_income_limit or 0),
        max_premium_salary_share=float(unlimited(rules.max_premium_salary_share)),
    )
    stated = {name: float(basis.needs.get(name, 0)) for name in DISABILITY_DEFAULTS}
    needs = _Needs(float(basis.market.long_run_rate), **stated)
    terms = np.empty(len(members), record_type(MemberTerms))
    withheld = np.empty((len(_REASONS), len(members)), dtype=bool)
    _work_out(thresholds, needs, members.records, terms, withheld)
    return terms, dict(zip(_REASONS, withheld, strict=True))


@kernel
def _work_out(rules: _Thresholds, needs: _Needs, members: Records, terms: Records, withheld: Flags) -> None:
    for i in range(len(members)):
        member: Any = members[i]
        own: MemberTerms = terms[i]
        by_default, opted_out = member.cover_election == _DEFAULT, member.cover_election == _OPTED_OUT
        tested = by_default and not member.opt_in_waived  # by age and by balance
        under_age = tested and member.age < rules.cover_from_age
        low_balance = tested and max(member.highest_balance, member.balance) < rules.cover_from_balance
        months_left = rules.inactive_months - member.months_since_contribution if by_default else np.inf
        for reason, holds in enumerate((opted_out, under_age, low_balance, months_left <= 0)):
            withheld[reason, i] = holds

        paid = member.annual_contribution
        paying, salaried = paid > 0, member.salary > 0
        own.needed_cover = member.needed_cover
        own.occupation_factor = member.occupation_factor
        own.contribution_cap = np.inf
        if member.rated_contribution > 0 and rules.max_salary < np.inf:
            counted = rules.max_salary / member.salary
            own.contribution_cap = member.rated_contribution * counted + member.added_contribution * max(
                counted, 1.0
            )
            own.contribution_cap += (
                rules.cap_includes_after_tax * member.after_tax_contribution * max(counted, 1.0)
            )
        own.after_tax_share = member.after_tax_contribution / paid if paying else 0.0
        own.deferral_share = member.member_deferral / paid if member.member_deferral > 0 else 0.0
        own.most_share = rules.max_salary_share * member.salary / paid if paying and salaried else np.inf
        own.low_pay_contribution = paid * (rules.low_income_limit / member.salary) if salaried else 0.0
        own.birthday = member.birthday
        own.cover_from_age = np.inf if opted_out or months_left <= 0 else tested * rules.cover_from_age
        own.cover_until_age = np.inf if paying else member.age + months_left / 12
        own.cover_from_balance = low_balance * rules.cover_from_balance
        own.min_cover = member.salary * rules.min_cover_salary_multiple if salaried else 0.0
        own.pay_per_contribution = 1 / paid if paid > _LEAST_PAID else 0.0
        is_capped = member.salary >= 0 and rules.max_premium_salary_share < np.inf
        own.salary_budget = rules.max_premium_salary_share * member.salary if is_capped else np.inf
        _fill_disability(own, member, needs)


@inline
def _fill_disability(own: MemberTerms, member: Any, needs: _Needs) -> None:
    """Fill in what the need for disability cover rests on. What the member states wins over the plan's `needs`."""
    own.carries_disability = has_protected_goal(member) and np.isnan(member.death_benefit)
    own.age, own.retirement_age = member.age, member.retirement_age
    own.pension_age, own.discount_rate = needs.disability_income_to_age, needs.rate
    own.disability_income = _or(
        member.disability_income, needs.disability_income_share * _or(member.salary, 0.0)
    )
    own.lost_contributions = _or(member.lost_contributions, 0.0)
    own.lost_contribution_share = needs.lost_contribution_share * np.isnan(member.lost_contributions)
    own.debts = _or(member.debts, needs.disability_debts)
    own.debt_years = _or(member.debt_years, max(member.retirement_age - member.age, 0.0))
    own.care_costs = _or(member.care_costs, needs.care_costs)
    own.other_disability_cover = _or(member.other_disability_cover, needs.other_disability_cover)


@inline
def _or(stated: float, default: float) -> float:
    return default if np.isnan(stated) else stated


@inline
def paying_more(own: MemberTerms, paid: float, raised: float, richer: MemberTerms) -> None:
    """Change `richer`, a copy of `own`, to the terms of a member who raises their before-tax contribution."""
    richer.cover_until_age = np.inf  # Cover lapses only for a member who pays nothing in.
    richer.pay_per_contribution = 1 / raised
    if paid > 0:
        richer.contribution_cap = (
            own.contribution_cap * raised / paid
        )  # It is a rate times the most pay that counts.
        richer.after_tax_share = own.after_tax_share * paid / raised
        richer.deferral_share = (
            own.deferral_share * paid + (raised - paid) * (own.deferral_share > 0)
        ) / raised
        richer.most_share = own.most_share * paid / raised
        richer.low_pay_contribution = own.low_pay_contribution * raised / paid
