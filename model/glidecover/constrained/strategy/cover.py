"""Today's cover: what a strategy wants, cut back to the terms, with the limit that did the cutting."""

import math
from typing import NamedTuple

from glidecover.arrays import ROUNDING
from glidecover.compiled import helper
from glidecover.constrained import findings
from glidecover.constrained.strategy.batch import Member
from glidecover.plan.terms import allowed_cover, is_eligible

# Today's premium must be payable for this many years, since premiums are usually taken monthly.
_PREMIUM_PERIOD = 1 / 12


class Granted(NamedTuple):
    """The cover that a member gets today, and the limits on it."""

    cover: float
    floor: float  # this and the next are 0 while cover is withheld
    most: float
    most_if_eligible: float
    has_own_need: bool  # whether the member's needed cover is above the plan's minimum
    findings: int


@helper
def cover_granted(member: Member, wanted: float) -> float:
    """The cover nearest to `wanted` that the member may have today."""
    saver, today = member.saver, member.projection.today
    allowed = allowed_cover(today, wanted, saver.balance, saver.balance, saver.contribution, _PREMIUM_PERIOD)
    return allowed if is_eligible(member.own, saver.age) else 0.0


@helper
def grant(member: Member, wanted: float, floor_outgrows_account: bool) -> Granted:
    """Today's cover and its findings. The last argument says if the floor's premiums will later be unpayable."""
    saver, own, today = member.saver, member.own, member.projection.today
    balance, contribution = saver.balance, saver.contribution
    minimum, needed = max(member.by_age[int(saver.age)].min_cover, own.min_cover), own.needed_cover
    most_if_eligible = allowed_cover(today, math.inf, balance, math.inf, contribution, _PREMIUM_PERIOD)
    floor = most = 0.0
    found = findings.WITHHELD
    if is_eligible(own, saver.age) and balance >= today.cover_from_balance:
        floor, most = today.min_cover, most_if_eligible
        found = findings.binding_on_cover(today, wanted, most, contribution, needed * (needed > minimum))
        found |= findings.COVER_FLOOR_NOT_MET * (most < minimum * (1 - ROUNDING))
    if most < max(floor, needed) * (1 - ROUNDING):
        found |= findings.COVER_FLOOR_NOT_MET
    elif floor_outgrows_account or (floor > 0 and own.cover_until_age < saver.retirement_age):
        found |= findings.COVER_FLOOR_AT_RISK
    return Granted(cover_granted(member, wanted), floor, most, most_if_eligible, needed > minimum, found)
