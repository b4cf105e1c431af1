"""Today's cover: what a strategy wants, cut back to the terms, with the limit that did the cutting."""

import math
from typing import NamedTuple

from glidecover.arrays import ROUNDING
from glidecover.compiled import helper
from glidecover.constrained import findings
from glidecover.constrained.strategy.batch import Member
from glidecover.plan.cover import Cover, affordable, granted_cover, premium_budget, within_limits
from glidecover.plan.terms import is_eligible

# Today's premium must be payable for this many years, since premiums are usually taken monthly.
_PREMIUM_PERIOD = 1 / 12


class Granted(NamedTuple):
    """The cover that a member gets today, and the limits on it."""

    cover: Cover
    floor: Cover  # it is 0 while cover is withheld
    budget: float  # the most that both premiums may be, a year
    most: float  # for death alone, and 0 while cover is withheld
    most_if_eligible: float
    has_own_need: bool  # whether the member's needed cover is above the plan's minimum
    findings: int


@helper
def cover_granted(member: Member, wanted: float) -> Cover:
    """The cover that the member may have today, where their strategy has `wanted` so much for death."""
    saver, today = member.saver, member.projection.today
    cover = granted_cover(today, wanted, saver.balance, saver.balance, saver.contribution, _PREMIUM_PERIOD)
    return cover if is_eligible(member.own, saver.age) else Cover(0.0, 0.0)


@helper
def grant(member: Member, wanted: float, floor_outgrows_account: bool) -> Granted:
    """Today's cover and its findings. The last argument says if the floor's premiums will later be unpayable."""
    saver, own, today = member.saver, member.own, member.projection.today
    balance, contribution, unit = saver.balance, saver.contribution, today.cover_unit
    minimum, needed = max(member.by_age[int(saver.age)].min_cover, own.min_cover), own.needed_cover
    cover, budget = (
        cover_granted(member, wanted),
        premium_budget(today, balance, contribution, _PREMIUM_PERIOD),
    )
    most_if_eligible = min(today.max_cover, affordable(today, budget, unit))
    floor, most, found = Cover(0.0, 0.0), 0.0, findings.WITHHELD
    if is_eligible(own, saver.age) and balance >= today.cover_from_balance:
        floor, most = Cover(today.min_cover, today.min_disability_cover), most_if_eligible
        limited = within_limits(today, wanted, contribution, unit)
        carried = limited.disability if today.carries_disability and limited.disability > 0 else -math.inf
        own_need = needed * (needed > minimum)
        found = findings.binding_on_cover(today, max(wanted, carried), most, contribution, own_need)
        found |= findings.COVER_FLOOR_NOT_MET * (most < minimum * (1 - ROUNDING))
        if today.max_disability_cover > 0:
            found |= findings.binding_on_disability(today, wanted, limited, cover, contribution)
            is_short = cover.death < floor.death * (1 - ROUNDING) or cover.disability < floor.disability * (
                1 - ROUNDING
            )
            found |= findings.COVER_FLOOR_NOT_MET * is_short
    # Rates hold from their first age on, so there is a price with no cover only once the cover has ended.
    found |= findings.DISABILITY_ENDED * (today.disability_price > 0 and today.max_disability_cover == 0)
    if most < max(floor.death, needed) * (1 - ROUNDING):
        found |= findings.COVER_FLOOR_NOT_MET
    elif floor_outgrows_account or (max(floor) > 0 and own.cover_until_age < saver.retirement_age):
        found |= findings.COVER_FLOOR_AT_RISK
    return Granted(cover, floor, budget, most, most_if_eligible, needed > minimum, found)
