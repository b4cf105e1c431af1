"""Income for someone who is retiring now, with a balance that is known."""

from typing import Any

from glidecover.errors import InputError
from glidecover.fields import Block, Field, Given
from glidecover.notices import Notice
from glidecover.plan.ages import birth_facts, birth_years
from glidecover.plan.basis import Basis
from glidecover.plan.membership import MEMBER, Membership, says_age_once
from glidecover.retirement.annuities import illustrated_incomes
from glidecover.retirement.needs import with_needs
from glidecover.retirement.retirees import TOO_EARLY, retirees
from glidecover.retirement.schedule import NO_RETIREE_MORTALITY, schedule

_FACTS = ("age", "birth_date", "sex", "household", *Membership.declared("pension"))
_OLDEST_START = 119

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
    },
    says_age_once,
)


def income_from_now(facts: Given, basis: Basis) -> tuple[dict[str, Any], list[Notice]]:
    """The answer for one checked `RETIREE`, and its warnings. Errors name the retiree's fields with no prefix."""
    if (born := facts.get("birth_date")) is not None:
        if born > basis.as_of:
            raise InputError("birth_date", f"is after as_of, {basis.as_of}")
        facts = facts | birth_facts(born, basis.as_of)
    if facts["age"] >= _OLDEST_START:
        raise InputError("birth_date" if born else "age", f"must give an age under {_OLDEST_START}")
    member = Membership.of_one({"sex": "unspecified", "retirement_age": facts["age"], **facts})
    if born is None:
        member.birth_year[:] = birth_years(member.age, basis.as_of)
    found = retirees(basis, member, whole_household=True)
    # No need of cover is worked out here, so a salary is never required for one.
    _, impossible = with_needs(member.replaced(salary=0.0), basis)
    for error in (impossible | found.errors).values():
        raise InputError(error.field.removeprefix("member."), error.message)
    answer = schedule(basis, member, found, facts["balance"]) | {"lifetime_illustration": None}
    if basis.illustration_table is not None:
        single, joint = illustrated_incomes(basis, member.age, member.balance)
        answer["lifetime_illustration"] = {
            "single_life_monthly": single.item(),
            "joint_life_monthly": joint.item(),
        }
    notices = [kind() for kind, flags in found.warnings if flags.item()]
    notices += [TOO_EARLY()] * (facts["age"] < basis.preservation_age)
    notices += [NO_RETIREE_MORTALITY()] * (answer["life_annuity"] is None)
    mortality = basis.retiree_mortality or basis.mortality
    return answer, [*notices, *basis.notices, *mortality.notices(facts.get("sex", "unspecified"))]
