"""The searches that every kind of goal shares: for the aspiration, the extra contribution and the frontier.

A goal that the safest strategy meets gets that strategy. A higher goal gets the aspiration whose expected payout is the
goal, sought up to a multiple of the goal, the *reach*. Past that, the goal is out of reach.

A table's figures are nearly linear in the reciprocal of the aspiration, so the searches are in that.
"""

import math
from typing import NamedTuple

from glidecover.compiled import helper, spliced
from glidecover.constrained import findings
from glidecover.constrained.strategy.batch import FrontierPoint, Member
from glidecover.constrained.strategy.cover import cover_granted
from glidecover.constrained.strategy.projection import Projection, set_terms
from glidecover.constrained.strategy.reader import Reader, Readers, Strategy
from glidecover.constrained.strategy.roots import Amounts, find_root, least_amount
from glidecover.plan.eligibility import paying_more
from glidecover.plan.terms import MemberTerms, paid_in
from glidecover.records import Records

# The expected payout is found to this share of the goal, which is near the precision of a table's 32-bit figures.
_PAYOUT_TOLERANCE = 1e-7
# The extra contribution is found to this share of itself. It aims this share above the goal, so as not to fall short.
_EXTRA_TOLERANCE, _EXTRA_MARGIN = 1e-3, 2e-4
# Once the caps let in only this share of contributions, paying more is of no use.
_LEAST_ADMITTED = 0.1


class Chosen(NamedTuple):
    """A strategy, and what its search found, such as that the goal is out of reach."""

    strategy: Strategy
    findings: int


@spliced
def strategy_for(reader: Reader, payout: float, safest: Strategy, reach: float) -> Chosen:
    """The strategy, with the safest one's floor, that expects this payout or else comes nearest to it."""
    least = reader.expected_payout(safest)
    if payout <= least:
        return Chosen(safest, findings.GOAL_MET)
    boldest = reader.boldest(safest.floor, payout, reach)
    if boldest.aspiration < safest.aspiration:
        boldest = safest
    most = reader.expected_payout(boldest)
    if most < payout:
        return Chosen(boldest, findings.OUT_OF_REACH)
    bold = 1 / min(boldest.aspiration, reader.highest_aspiration), most
    safe = 1 / safest.aspiration, least
    found = find_root(_payout_at, (reader, safest.floor), payout, _PAYOUT_TOLERANCE * payout, bold, safe)
    return Chosen(Strategy(1 / found, safest.floor), 0)


@spliced
def _payout_at(reciprocal: float, context: tuple[Reader, float]) -> float:
    reader, floor = context
    return reader.expected_payout(Strategy(1 / reciprocal, floor))


@spliced
def trace_frontier(
    reader: Reader, member: Member, advised: Strategy, payout: float, reach: float, points: Records
) -> None:
    """Fill `points` with strategies from the safest to the boldest, at the floor of the one advised.

    `payout` is what the advised strategy expects.
    """
    safest = reader.safest(advised.floor)
    furthest = reader.boldest(safest.floor, max(payout, safest.aspiration), reach)
    boldest = max(furthest.aspiration, advised.aspiration)
    for k in range(len(points)):
        point: FrontierPoint = points[k]
        along = k / (len(points) - 1)
        point.aspiration = 1 / ((1 - along) / safest.aspiration + along / boldest)
        reading = reader.reading(Strategy(point.aspiration, safest.floor))
        point.expected_payout, point.payout_sd = reading.mean, reading.sd
        point.cover, point.stock_weight = cover_granted(member, reading.wanted_cover).death, reading.stock


@spliced
def extra_contribution(
    readers: Readers, member: Member, richer: MemberTerms, payout: float, reach: float
) -> float:
    """How much more a year just brings the member's goal within reach, or NaN if a cap lets no amount do so.

    `payout` is the most that they can expect now. It changes their projection, and `richer`, a copy of their terms.
    """
    aim = member.saver.goal * (1 + _EXTRA_MARGIN)
    estimate, allowed = (aim - payout) / member.projection.term, Amounts(math.inf, 0.0, _EXTRA_TOLERANCE)
    return least_amount(_gap_with, (readers, member, richer, aim, reach), payout - aim, estimate, allowed)


@spliced
def _gap_with(extra: float, context: tuple[Readers, Member, MemberTerms, float, float]) -> float:
    """What the boldest strategy expects with this extra contribution, less the aim. NaN if more would be of no use."""
    readers, member, richer, aim, reach = context
    paid = member.saver.contribution
    paying_more(member.own, paid, paid + extra, richer)
    set_terms(member.projection, member.by_age, richer)
    reader = readers.reader_for(member, paid + extra)
    boldest = reader.boldest(reader.stated_floor, member.saver.goal, reach)
    gap = reader.expected_payout(boldest) - aim
    return gap if gap >= 0 or _admitted_share(member.projection, paid + extra) > _LEAST_ADMITTED else math.nan


@helper
def _admitted_share(projection: Projection, contribution: float) -> float:
    """The share of all contributions until retirement that the caps let in."""
    offered = admitted = 0.0
    for k in range(projection.count):
        pay = contribution * projection.pay[k]
        offered += projection.length[k] * pay
        admitted += projection.length[k] * paid_in(projection.terms[k], pay)
    return admitted / offered
