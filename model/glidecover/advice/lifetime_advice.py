"""The constrained answer for members who have the lifetime goal. Each is solved alone, and needs no table."""

from glidecover.advice.lifetime_goal import Prospect, saving_of
from glidecover.arrays import ROUNDING, Ints
from glidecover.constrained import findings
from glidecover.constrained.strategy.batch import Batch
from glidecover.constrained.strategy.protected.table_free import fill_given
from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.records import Records
from glidecover.wording import message

_NEEDS_BLOCK = InputError(
    "goal.strategy",
    message(
        "is `lifetime`, which needs a {@lifetime} block. `{{}}` is enough",
        "needs a plan with advice for life",
    ),
)
_NO_FLOOR = InputError(
    "goal.floor",
    message("does not apply to the lifetime goal. For more safety, raise {@member.risk_aversion}"),
)


def advise_for_life(
    basis: Basis, members: Membership, batch: Batch, rows: Ints, protections: Records
) -> tuple[dict[int, Prospect], dict[int, InputError]]:
    """Fill in these rows of the batch and of `protections`. Gives each member's prospect, or why they have none."""
    if basis.lifetime is None:
        return {}, dict.fromkeys(rows.tolist(), _NEEDS_BLOCK)
    prospects, refused = {}, dict.fromkeys(rows[members.floor[rows] > 0].tolist(), _NO_FLOOR)
    for row in rows.tolist():
        if row not in refused:
            try:
                prospects[row] = _advise(basis, members, batch, row, protections[row : row + 1])
            except InputError as error:
                refused[row] = error
    return prospects, refused


def _advise(basis: Basis, members: Membership, batch: Batch, row: int, protection: Records) -> Prospect:
    saving = saving_of(basis, members, batch.own_terms, row)
    benchmark, member, weights = saving.policy.benchmark, saving.life.member, saving.weights_today()
    terms = benchmark.conditions, benchmark.account.terms.by_age
    fill_given(
        *terms, batch, row, member.records, basis.market.short_rate, weights, saving.outcomes, protection
    )
    answer = batch.advised[row]
    if weights[1] >= (most := basis.most_stock_for(member).item()) - ROUNDING and most < 1:
        answer["findings"] |= findings.MAX_STOCK
    # The paths are spread evenly over the market's shocks, but not over those of pay that cannot be hedged.
    answer["findings"] |= findings.APPROXIMATE * bool(basis.contributions.unhedged_volatility)
    # This goal has one strategy, which is then the whole of its frontier.
    for name in batch.frontiers.dtype.names or ():
        batch.frontiers[name][row] = answer[name]
    return saving.prospect
