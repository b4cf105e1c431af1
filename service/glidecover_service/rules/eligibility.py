"""Who has cover, and what else is a member's own: their floor, their price and their cap."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.constrained import terms
from glidecover_service.advice.case import Roster
from glidecover_service.rules.rulebook import unlimited
from glidecover_service.rules.schemas import CoverFacts, Rules

# The columns of `Roster.cover_facts`. NaN stands for a fact that was left out.
COVER_FACTS = tuple(CoverFacts.model_fields)
ELECTIONS = {"default": 0.0, "opted_in": 1.0, "opted_out": -1.0}
_UNSTATED = np.array([[1.0 if name == "occupation_factor" else 0.0 for name in COVER_FACTS]])


def cover_facts(member: Mapping[str, Any]) -> Floats | None:
    """One member's row of `Roster.cover_facts`, from the fields that they give."""
    if member.keys().isdisjoint(COVER_FACTS):
        return None
    facts = (member.get(name, np.nan) for name in COVER_FACTS)
    return np.array([[ELECTIONS.get(fact, fact) for fact in facts]], dtype=float)


@np.errstate(all="ignore")  # a salary may be 0 or unknown
def standings(rules: Rules, roster: Roster, opting_in: bool = False) -> tuple[Floats, dict[str, Flags]]:
    """Each member's `terms.Standing` as a row, and for each reason, those whose cover it withholds today."""
    facts = _UNSTATED if roster.cover_facts is None else roster.cover_facts
    needed, occupation, election, waived, highest, idle = np.where(np.isnan(facts), _UNSTATED, facts).T
    if opting_in:
        election = np.ones_like(election)
    by_default = election == 0
    tested = by_default & (waived == 0)
    from_age = tested * (rules.cover_from_age or 0.0)
    from_balance = rules.cover_from_balance or 0.0
    low_balance = tested & (np.maximum(highest, roster.balance) < from_balance)
    months_left = np.where(by_default, unlimited(rules.inactive_months) - idle, np.inf)
    everyone = np.ones(len(roster), dtype=bool)
    withheld = {
        "opted_out": everyone & (election < 0),
        "under_age": roster.age < from_age,
        "low_balance": low_balance,
        "inactive": everyone & (months_left <= 0),
    }

    standing = np.empty((len(roster), len(terms.Standing._fields)))
    standing[:, terms.NEEDED_COVER] = needed
    standing[:, terms.OCCUPATION] = occupation
    standing[:, terms.OWN_CAP] = np.inf
    if rules.max_salary is not None:
        cap = roster.contribution / roster.salary * rules.max_salary
        np.copyto(standing[:, terms.OWN_CAP], cap, where=(roster.salary > 0) & (roster.contribution > 0))
    standing[:, terms.FROM_AGE] = np.where(withheld["opted_out"] | withheld["inactive"], np.inf, from_age)
    standing[:, terms.UNTIL_AGE] = np.where(roster.contribution > 0, np.inf, roster.age + months_left / 12)
    standing[:, terms.FROM_BALANCE] = low_balance * from_balance
    standing[:, terms.OWN_MINIMUM] = np.fmax(roster.salary * (rules.min_cover_salary_multiple or 0.0), 0.0)
    return standing, withheld
