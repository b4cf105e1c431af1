"""The constrained strategy as a feedback rule, for a simulation to follow.

It takes the steps of `reading.action`, each for all paths at once.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.assumptions.contributions import Contributions, Pay
from glidecover.compiled import loop
from glidecover.constrained.lattice import Axis, across
from glidecover.constrained.matching import match
from glidecover.constrained.objectives.shortfall import payout_worth
from glidecover.constrained.patch import FIELDS
from glidecover.constrained.reading import loading_of, split, uncharged_premiums
from glidecover.constrained.sheet import Sheet, decide
from glidecover.constrained.table import FREE_PREMIUMS, Table, TableArrays, place_in, read
from glidecover.constrained.years import blank_years, list_years
from glidecover.plan.terms import Account
from glidecover.records import Records, as_records

# Premiums bend with the balance, and a cap with the contribution. See `Axis.of`.
_BALANCE_BITS = _CONTRIBUTION_BITS = 2


@dataclass(frozen=True, eq=False)
class Policy:
    """What one member would be advised at any later age and state, if they kept their aspiration."""

    table: Table
    contributions: Contributions
    account: Account
    retirement_age: float
    aspiration: float

    def decide(
        self, age: float, balance: Floats, contribution: Floats, short_rate: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The bond weight, the stock weight and the wanted cover of each path, at one age before retirement.

        `contribution` is before tax and cap. The cover still has to pass through `terms.allowed_cover`.
        """
        if not age < self.retirement_age:
            raise ValueError("there is nothing to decide at or after retirement")
        rate, aspiration = short_rate - self.table.problem.market.long_run_rate, float(self.aspiration)
        member = float(age), float(self.retirement_age), aspiration, float(rate.mean())
        limits, loading = np.full((2, 2), np.nan), 0.0

        def matched(balance: Floats, contribution: Floats) -> Floats:
            nonlocal loading
            found = np.empty((3, len(balance)))
            loading = _match_each(
                *self._constants,
                member,
                balance,
                contribution,
                blank_years(),
                np.empty(FIELDS),
                limits,
                found,
            )
            return found

        def decided(insured: int, paths: slice | Ints) -> Floats:
            floor, ceiling = limits[insured].tolist()
            term, rates = self.retirement_age - float(age), Axis.of_rates(rate[paths])
            sheet = Sheet.of(self.table, term, floor, ceiling, aspiration, rates)
            return decide(sheet, balance[paths], found[0][paths], found[1][paths])

        paid = Axis.of(contribution, 0.0, _CONTRIBUTION_BITS)
        found = across(matched, Axis.of_balances(balance, paid, _BALANCE_BITS), paid)
        kinds = [insured for insured in (0, 1) if limits[insured, 0] >= 0]
        if len(kinds) == 1:
            decisions = decided(kinds[0], slice(None))
        else:  # A low balance keeps some paths from cover. Those near the edge are matched singly.
            edge, decisions = np.flatnonzero(found[-1] % 1), np.full((3, len(balance)), np.nan)
            found[:, edge] = matched(balance[edge], contribution[edge])
            for insured in kinds:
                if len(paths := np.flatnonzero(found[-1] == insured)):
                    decisions[:, paths] = decided(insured, paths)
        _want_cover(aspiration, loading, balance, decisions[2])
        return decisions[0], decisions[1], decisions[2]

    @cached_property
    def _constants(self) -> tuple[TableArrays, Pay, Records, Records, Floats]:
        terms, own, lifetime = self.account.terms, self.account.own, self.account.lifetime
        return (
            self.table.arrays,
            self.contributions.pay,
            terms.by_age,
            as_records(own),
            lifetime.integral.ravel(),
        )


@loop
def _match_each(
    table: TableArrays,
    pay: Pay,
    by_age: Records,
    own_terms: Records,
    integral: Floats,
    member: tuple[float, float, float, float],
    balance: Floats,
    contribution: Floats,
    blank: Records,
    sums: Floats,
    limits: Floats,
    found: Floats,
) -> float:
    """Fill `found` with each inflow, the premiums that the table does not charge, and 1 for a member who is insured.

    Those premiums are a small correction, so they are read at one short rate. `limits` is left with the floor and the
    ceiling, over the aspiration, of any who are not insured and of any who are. It gives today's loading.
    """
    age, retirement_age, aspiration, rate = member
    own, years = own_terms[0], blank[0]
    today = list_years(table, pay, by_age, own, integral, age, retirement_age, years)
    for i in range(len(balance)):
        matched = match(years, today, own, age, balance[i], contribution[i], rate)
        floor, ceiling = matched.floor / aspiration, matched.ceiling / aspiration
        limits[int(ceiling > 0), 0], limits[int(ceiling > 0), 1] = floor, ceiling
        place = place_in(table, matched.term, floor, ceiling, rate)
        total, unpaid = split(balance[i], matched.inflow * place.annuity, matched.term)
        read(table, table.values, place, total / (place.secure * aspiration), unpaid, sums)
        free, layer_floor = sums[FREE_PREMIUMS] * place.secure, min(floor, table.grid.floors[-1])
        found[0, i], found[2, i] = matched.inflow, ceiling > 0
        found[1, i] = uncharged_premiums(matched, free * aspiration, layer_floor * aspiration)
    return loading_of(today)


@loop
def _want_cover(aspiration: float, loading: float, balance: Floats, worth_then_cover: Floats) -> None:
    for i in range(len(balance)):
        benefit = aspiration * payout_worth(loading * aspiration * max(worth_then_cover[i], 0.0))
        worth_then_cover[i] = benefit - balance[i]
