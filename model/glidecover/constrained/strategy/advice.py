"""Constrained advice for any number of members who share a table, whatever their kind of goal."""

import math
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Ints
from glidecover.assumptions.contributions import Contributions, Pay
from glidecover.compiled import loop, spliced
from glidecover.constrained import findings
from glidecover.constrained.strategy.batch import Advised, Batch, Member, member_in
from glidecover.constrained.strategy.cover import Granted, grant
from glidecover.constrained.strategy.projection import blank_projection
from glidecover.constrained.strategy.reader import Readers, Reading, Strategy
from glidecover.constrained.strategy.search import extra_contribution, trace_frontier
from glidecover.plan.terms import Terms
from glidecover.records import Records

# At four times the goal a member already holds all the stock allowed, so a higher aspiration gains next to nothing.
DEFAULT_REACH = 4.0


class _Shared(NamedTuple):
    """What is the same for every member of one call, and the arrays in which each is worked out in turn."""

    pay: Pay
    by_age: Records  # `Terms.by_age`
    reach: float
    trusted_years: float
    projection: Records  # one `Projection`
    trial_terms: Records  # one `MemberTerms` that may be changed


def advise_on_table(
    readers: Readers,
    trusted_years: float,
    contributions: Contributions,
    terms: Terms,
    batch: Batch,
    rows: Ints,
    reach: float = DEFAULT_REACH,
) -> None:
    """Fill in the answers in these rows of the batch.

    Those members' lifetimes must cover their years to retirement, and the horizon of the readers' table must span them.
    `trusted_years` is `Table.trusted_years`, and `reach` is the highest aspiration to try, over the goal.
    """
    trial_terms = np.empty(1, batch.own_terms.dtype)
    shared = _Shared(
        contributions.pay, terms.by_age, float(reach), trusted_years, blank_projection(), trial_terms
    )
    _advise_each(readers, shared, batch, rows)


@loop
def _advise_each(readers: Readers, shared: _Shared, batch: Batch, rows: Ints) -> None:
    for row in rows:
        answer: Advised = batch.advised[row]
        member = member_in(batch, row, shared.pay, shared.by_age, shared.projection)
        readers.prepare(member)
        reader = readers.reader_for(member, member.saver.contribution)
        strategy = reader.advise(member, answer, shared.reach)
        beyond_table = (
            strategy.aspiration > reader.highest_aspiration or member.projection.term > shared.trusted_years
        )
        if beyond_table and not answer.findings & findings.FOLLOWS_GLIDE_PATH:
            answer.findings |= findings.APPROXIMATE
        points = batch.frontiers[row]
        if len(points):
            trace_frontier(reader, member, strategy, answer.expected_payout, shared.reach, points)
        if answer.findings & findings.OUT_OF_REACH:  # This comes last, since it makes other readers.
            shared.trial_terms[0] = batch.own_terms[row]
            answer.extra_contribution = extra_contribution(
                readers, member, shared.trial_terms[0], answer.expected_payout, shared.reach
            )


@spliced
def fill_answer(
    answer: Advised, member: Member, strategy: Strategy, reading: Reading, floor_outgrows_account: bool
) -> Granted:
    """Apply today's limits to a strategy's reading, and fill in the figures and findings that every answer has."""
    today, granted = member.projection.today, grant(member, reading.wanted_cover, floor_outgrows_account)
    answer.bond_weight, answer.stock_weight = reading.bond, reading.stock
    answer.cover, answer.disability_cover = granted.cover
    answer.cover_floor, answer.disability_cover_floor = granted.floor
    answer.price, answer.disability_price = today.price, today.disability_price
    answer.premium = answer.cover * today.price
    answer.disability_premium = answer.disability_cover * today.disability_price
    answer.wanted_cover, answer.premium_budget = reading.wanted_cover, granted.budget
    answer.aspiration, answer.expected_payout, answer.payout_sd = (
        strategy.aspiration,
        reading.mean,
        reading.sd,
    )
    answer.highest_goal_keeping_cover = answer.extra_contribution = math.nan
    binding = findings.binding_on_money(today, reading.bond, reading.stock, member.saver.contribution)
    answer.findings = granted.findings | binding
    return granted
