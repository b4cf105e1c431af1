"""Groups a fund's retirees, and those near retirement, by household and balance, and finds each group's simple rule.

Those who retire before their state pension starts are grouped apart. They must live on the account until then, so their
gains are many times those of the others, and would decide the rule for everyone.

A rule is chosen on a sample of its cohort, which is the same however the fund is cut into chunks.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from glidecover.advice.for_life import Life
from glidecover.advice.fund_retirees import retiring_now
from glidecover.advice.retiree import checked_retiree
from glidecover.arrays import Floats, Ints
from glidecover.errors import InputError
from glidecover.lifetime.choices import LifetimePlan
from glidecover.lifetime.simple_rules import best_rule
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.retirement.retirees import retirees

NEAR_YEARS = 5
FEWEST_MEMBERS, MOST_SAMPLED = 5, 20
_FROM_BALANCES = (0.0, 100_000.0, 250_000.0, 500_000.0, 1_000_000.0)
# How many values each trait has: retiring before the pension, having a partner, and the band of balance.
_TRAITS = (2, 2, len(_FROM_BALANCES))
# The fractional parts of the multiples of this number are spread evenly, so ordering by them samples all of a file.
_GOLDEN = (math.sqrt(5) - 1) / 2
# A share of a gain smaller than this would mean nothing.
_LEAST_GAIN = 0.001


class Part(NamedTuple):
    """The members of one cohort in one chunk of a fund."""

    cohort: int
    members: int
    sample: list[tuple[float, dict[str, float]]]  # each one's place in the draw, and their facts


def parts_of(basis: Basis, members: Membership, balances: Floats, lines: Ints) -> list[Part]:
    """Group those of these advised members who have retired or nearly have.

    Args:
        members: with their retirement ages in place.
        balances: what each is likely to retire with.
        lines: a different number for each member of the fund.
    """
    near = np.flatnonzero(members.retirement_age - members.age <= NEAR_YEARS)
    members, places = members.take(near), lines[near] * _GOLDEN % 1
    years = members.retirement_age - members.age
    members = retiring_now(
        members.replaced(
            age=members.retirement_age, partner_age=members.partner_age + years, balance=balances[near]
        )
    )
    waits = retirees(basis, members).records["pension_from_age"] > members.age
    traits = waits, members.partner == 1, np.digitize(members.balance, _FROM_BALANCES[1:])
    cohorts = np.ravel_multi_index(traits, _TRAITS)
    parts = []
    for cohort in np.unique(cohorts).tolist():
        rows = np.flatnonzero(cohorts == cohort)
        sampled = rows[np.argsort(places[rows])[:MOST_SAMPLED]].tolist()
        parts.append(Part(cohort, len(rows), [(places.item(row), members.stated(row)) for row in sampled]))
    return parts


def joined(parts: Iterable[Part]) -> list[Part]:
    """One part for each cohort, in order."""
    whole: dict[int, Part] = {}
    for cohort, members, sample in parts:
        _, so_far, others = whole.get(cohort, Part(cohort, 0, []))
        both = sorted(others + sample, key=lambda drawn: drawn[0])
        whole[cohort] = Part(cohort, so_far + members, both[:MOST_SAMPLED])
    return [whole[cohort] for cohort in sorted(whole)]


def with_rules(basis: Basis, cohorts: Iterable[Part]) -> Iterator[dict[str, Any]]:
    """Describe each cohort that is large enough to hide its members, with its best simple rule."""
    for cohort, members, sample in cohorts:
        plans = list(_plans(basis, sample)) if members >= FEWEST_MEMBERS else []
        if len(plans) < FEWEST_MEMBERS:
            continue
        rule, gains, full_gains = best_rule(basis, plans)
        waits, partner, band = np.unravel_index(cohort, _TRAITS)
        yield {
            "before_pension": bool(waits),
            "partner": bool(partner),
            "from_balance": _FROM_BALANCES[band],
            "to_balance": (*_FROM_BALANCES, None)[band + 1],
            "members": members,
            "sampled": len(plans),
            "option": rule.option.name,
            "draw_multiple": rule.draw_multiple,
            "annuity_share": round(rule.annuity_share, 12),
            "gain": gains.mean(),
            "least_gain": gains.min(),
            "full_gain": full_gains.mean(),
            "share_kept": gains.mean() / full_gains.mean() if full_gains.mean() > _LEAST_GAIN else None,
        }


def _plans(basis: Basis, sample: list[tuple[float, dict[str, float]]]) -> Iterator[LifetimePlan]:
    """The solved retirement of each member whose gain can be measured."""
    for _, facts in sample:
        member = Membership.blank(1).replaced(**facts)
        # A saver can be advised with too little known for their retirement to be worked out.
        with suppress(InputError):
            checked_retiree(basis, member)
            plan = Life.from_today(basis, member).plan
            if plan.retirement.worth(plan.default) > 0:
                yield plan
