"""`advise_retiree`: income for someone who has retired or is retiring now, and what they should draw and hold."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from glidecover.advice.for_life import Life, about_lives, about_spending, lifetime_answer
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.errors import InputError
from glidecover.fields import Block, Field, Given, checked
from glidecover.notices import Notice, NoticeKind
from glidecover.plan.ages import birth_facts, birth_years
from glidecover.plan.basis import Assumptions, Basis, basis_of
from glidecover.plan.membership import MEMBER, Membership, says_age_once
from glidecover.plan.state_pension import AGE_PENSION, SOCIAL_SECURITY
from glidecover.retirement.annuities import illustrated_incomes
from glidecover.retirement.needs import with_needs
from glidecover.retirement.retirees import TOO_EARLY, Retirees, retirees
from glidecover.retirement.schedule import NO_RETIREE_MORTALITY, schedule
from glidecover.wording import message

_FACTS = ("age", "birth_date", "sex", "household", *Membership.declared("pension"))
_ANNUITY_FACTS = ("annuity_price", "annuity_age")
_OLDEST_START = 119
_PARTNERS_BENEFIT_FACTS = ("partner_benefit", "partner_claiming_age")
# The Age Pension has counted life annuities in today's way since 1 July 2019.
_ANNUITY_RULES_FROM = date(2019, 7, 1)
_DAYS_A_YEAR = 365.25

_NO_EARNINGS = message(
    "is needed to estimate Social Security. Give it, or {@pia}, or {@benefit_paid} for someone who has claimed"
)
_NO_PARTNER_BALANCE = NoticeKind(
    "partner_balance_not_given",
    "The advice is for the couple, and takes the partner to have no retirement account. Give "
    "{@household.partner_balance}, which may be 0.",
)
_OLD_ANNUITY = NoticeKind(
    "annuity_under_older_rules",
    "The annuity seems to have been bought before July 2019. The Age Pension counts such annuities by older rules, but "
    "today's are used here, so the pension may be too high or too low.",
)

RETIREE = Block(
    {
        **{name: MEMBER.fields[name] for name in _FACTS},
        "balance": Field(
            MEMBER.fields["balance"].kind,
            "Balance",
            "What is drawn down. A partner's account is added to it, from `household.partner_balance`.",
            required=True,
        ),
        "salary": Field(
            MEMBER.fields["salary"].kind,
            "Salary",
            "A year's pay, from which Social Security is estimated where neither `pia` nor `aime` is known.",
            per="a year",
        ),
        **Membership.declared("retiree", "preference"),
    },
    says_age_once,
)


@dataclass(frozen=True, eq=False)
class RetireeAdvice:
    """The answer for one retiree. The names within each part are those of `POST /v1/incomes`.

    Attributes:
        lifetime: what to draw and hold, and what that is worth beside the default. None without a `lifetime` block.
        income: the `level` income that the balance keeps up until `to_age`, and the `life_annuity` that it would buy.
        lifetime_illustration: the figures of a 401(k) statement, where the assumptions ask for them.
        notices: what to know before acting on the answer.
    """

    lifetime: dict[str, Any] | None
    income: dict[str, Any]
    lifetime_illustration: dict[str, float] | None
    notices: list[Notice]


def advise_retiree(
    retiree: Mapping[str, Any], assumptions: Assumptions | Basis | None = None
) -> RetireeAdvice:
    """Turn one retiree's balance into income. With a `lifetime` block, say what to draw and hold to the end of life.

    >>> plan = {"state_pension": {"scheme": "au-age-pension"}, "lifetime": {"risk_aversion": 5}}
    >>> draw = advise_retiree({"age": 67, "balance": 500_000}, plan).lifetime["draw"]

    Args:
        retiree: the retiree's own fields of `POST /v1/incomes`, such as `age`, `balance` and `household`.
        assumptions: as for `advise`. A goal plays no part.

    Raises:
        InputError: for bad input, naming the field and the cause.
    """
    return advice_and_life(basis_of(assumptions), checked(RETIREE, retiree))[0]


def advice_and_life(basis: Basis, facts: Given) -> tuple[RetireeAdvice, Life | None]:
    """The answer for one checked `RETIREE`, and the solved life behind it, if the basis asks for one."""
    member = _retiring_today(basis, facts)
    found = checked_retiree(basis, member)
    life = None if basis.lifetime is None else Life.from_today(basis, member)
    income, illustration, lifetime = schedule(basis, member, found, member.balance.item()), None, None
    if basis.illustration_table is not None:
        single, joint = illustrated_incomes(basis, member.age, member.balance)
        illustration = {"single_life_monthly": single.item(), "joint_life_monthly": joint.item()}
    notices = about_retiree(basis, member, found, life)
    notices += [NO_RETIREE_MORTALITY()] * (income["life_annuity"] is None)
    if life is not None:
        lifetime = lifetime_answer(basis, life)
    return RetireeAdvice(lifetime, income, illustration, notices + about_basis(basis, member)), life


def about_retiree(basis: Basis, member: Membership, found: Retirees, life: Life | None) -> list[Notice]:
    """The warnings about one retiree, in a single answer and in a census alike."""
    notices = [kind() for kind, flags in found.warnings if flags.item()]
    notices += [TOO_EARLY()] * (member.age.item() < basis.preservation_age)
    notices += [_OLD_ANNUITY()] * _has_old_annuity(basis, member)
    if life is not None:
        plan = life.plan
        incomes = (np.array([plan.retirement.worth(choice)]) for choice in (plan.advised, plan.default))
        notices += [kind() for kind, flags in about_lives(basis, member, *incomes) if flags.item()]
        notices += about_spending(life)
        if member.partner.item() == 1 and np.isnan(member.partner_balance.item()):
            notices.append(_NO_PARTNER_BALANCE())
    return notices


def about_basis(basis: Basis, member: Membership) -> list[Notice]:
    """The warnings about the assumptions on which one retiree is advised."""
    mortality = basis.retiree_mortality or basis.mortality
    return [*basis.notices, *mortality.notices(SEXES[int(member.sex.item())])]


def _has_old_annuity(basis: Basis, member: Membership) -> bool:
    """Whether the Age Pension would count the member's annuity by the rules from before July 2019."""
    years_held = (member.age - member.annuity_age).item()
    is_older = years_held > (basis.as_of - _ANNUITY_RULES_FROM).days / _DAYS_A_YEAR
    return bool(is_older and (basis.state_pension or {}).get("scheme") == AGE_PENSION)


def _retiring_today(basis: Basis, facts: Given) -> Membership:
    """One checked `RETIREE` as a member who retires today."""
    if (born := facts.get("birth_date")) is not None:
        if born > basis.as_of:
            raise InputError("birth_date", f"is after as_of, {basis.as_of}")
        facts = facts | birth_facts(born, basis.as_of)
    member = Membership.of_one({"sex": "unspecified", "retirement_age": facts["age"], **facts})
    if born is None:
        member.birth_year[:] = birth_years(member.age, basis.as_of)
    return member


def checked_retiree(basis: Basis, member: Membership) -> Retirees:
    """Work out the pension of one member who retires today. Errors name the retiree's fields with no prefix."""
    if member.age.item() >= _OLDEST_START:
        field = "age" if np.isnan(member.birth_month.item()) else "birth_date"
        raise InputError(field, f"must give an age under {_OLDEST_START}")
    _check_what_is_held(member.stated(0), basis)
    found = retirees(basis, member, whole_household=True)
    # No need of cover is worked out here, so a salary is never required for one.
    _, impossible = with_needs(member.replaced(salary=0.0), basis)
    for error in (impossible | found.errors).values():
        cause = _NO_EARNINGS if error.field == "member.salary" else error.message
        raise InputError(error.field.removeprefix("member."), cause)
    return found


def _check_what_is_held(facts: Given, basis: Basis) -> None:
    """Refuse a fact that would be passed over in silence, or that lacks what goes with it."""
    scheme, has_annuity = (basis.state_pension or {}).get("scheme"), facts.get("annuity_income", 0) > 0
    for name in _ANNUITY_FACTS:
        if facts.get(name) and not has_annuity:
            raise InputError("annuity_income", message(f"is required with {{@{name}}}"))
        if has_annuity and scheme == AGE_PENSION and name not in facts:
            raise InputError(
                name, "is required, since the Age Pension's assets test counts the annuity by it"
            )
    if facts.get("annuity_age", 0) > facts["age"]:
        raise InputError("annuity_age", "is later than the member's age today")
    benefit_facts = ["benefit_paid"] * ("benefit_paid" in facts)
    benefit_facts += [f"household.{name}" for name in _PARTNERS_BENEFIT_FACTS if name in facts]
    if benefit_facts and scheme != SOCIAL_SECURITY:
        raise InputError(
            benefit_facts[0], "is only for Social Security. Any other state pension is worked out"
        )
    for name in "risk_aversion", "bequest":
        if name in facts and basis.lifetime is None:
            raise InputError(name, message("needs a {@lifetime} block, of which `{{}}` is enough"))
