"""What a goal needs of a member's terms when its weights come from elsewhere, and its cover is a protected goal's."""

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import loop
from glidecover.constrained.strategy.batch import Batch, member_in
from glidecover.constrained.strategy.projection import blank_projection
from glidecover.constrained.strategy.protected.account import follow_expected, wanted_in
from glidecover.constrained.strategy.protected.answer import fill_protected
from glidecover.constrained.strategy.protected.expected import (
    ON_GLIDE_PATH,
    Conditions,
    blank_expected,
    fill_expected,
    wanted_cover,
)
from glidecover.constrained.strategy.protected.outcomes import Outcomes, reading_of
from glidecover.constrained.strategy.protected.paths import blank_paths, follow_paths
from glidecover.constrained.strategy.reader import LEAST_MONEY, Strategy
from glidecover.plan.cover import granted_cover, premium_of
from glidecover.plan.terms import flat_fee, mean_kept_in
from glidecover.records import Records


def net_flows(conditions: Conditions, projection: Records, member: Records, balances: Floats) -> Floats:
    """(years, balances): what each year adds to each balance after tax, fees and premiums, if pay grows as expected.

    `member` is the `Membership.records` of one member, and `projection` holds their `Projection`.
    """
    flows = np.empty((projection["count"].item(), len(balances)))
    _fill_flows(conditions, projection, member, blank_expected(), balances, flows)
    return flows


@loop
def _fill_flows(
    conditions: Conditions,
    projections: Records,
    member: Records,
    scratch: Records,
    balances: Floats,
    flows: Floats,
) -> None:
    projection, facts, expected = projections[0], member[0], scratch[0]
    fill_expected(conditions, projection, facts, ON_GLIDE_PATH, expected)
    for k in range(projection.count):
        terms, length = projection.terms[k], projection.length[k]
        earning = facts.annual_contribution * projection.pay[k]
        kept = mean_kept_in(terms, earning, expected.unhedged[k])
        for i, balance in enumerate(balances):
            held = balance + kept * length / 2
            wanted, highest = wanted_in(expected, k, kept, held), max(held, facts.balance)
            cover = granted_cover(terms, wanted, held, highest, earning, length)
            premium = terms.premium_cost * projection.eligible[k] * premium_of(terms, cover)
            flows[k, i] = (kept - flat_fee(terms, held) - premium) * length


def fill_given(
    conditions: Conditions,
    by_age: Records,
    batch: Batch,
    row: int,
    member: Records,
    short_rate: float,
    weights: tuple[float, float],
    outcomes: tuple[Outcomes, Outcomes],
    protection: Records,
) -> None:
    """Fill in this row of the batch, and one `Protection`, for a strategy that has been found already.

    `weights` are today's for bonds and stock, and `outcomes` are the strategy's and the glide path's.
    """
    scratch = blank_projection(), blank_expected(), blank_paths()
    rate = float(short_rate - conditions.long_run_rate)
    _fill_given(conditions, by_age, batch, row, member, rate, weights, outcomes, scratch, protection)


@loop
def _fill_given(
    conditions: Conditions,
    by_age: Records,
    batch: Batch,
    row: int,
    members: Records,
    rate: float,
    weights: tuple[float, float],
    outcomes: tuple[Outcomes, Outcomes],
    scratch: tuple[Records, Records, Records],
    protections: Records,
) -> None:
    member, expected, paths = (
        member_in(batch, row, conditions.pay, by_age, scratch[0]),
        scratch[1][0],
        scratch[2][0],
    )
    projection, balance, contribution = member.projection, member.saver.balance, member.saver.contribution
    fill_expected(conditions, projection, members[0], ON_GLIDE_PATH, expected)
    follow_paths(conditions, projection, expected, paths, balance, contribution, rate)
    reading = reading_of(
        paths, weights, wanted_cover(projection, expected, balance, contribution, rate), outcomes[0]
    )
    ending = follow_expected(projection, expected, balance, contribution)
    strategy = Strategy(max(outcomes[0].mean, LEAST_MONEY), 0.0)
    fill_protected(
        batch.advised[row], protections[0], member, members[0], strategy, reading, outcomes, paths, ending
    )
