"""The policy for a plain goal."""

from functools import partial

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.compiled import kernel, loop
from glidecover.constrained.solver.interpolation import FIELDS
from glidecover.constrained.solver.table import TableArrays
from glidecover.constrained.strategy.lattice import Axis, interpolated
from glidecover.constrained.strategy.plain.lookup import Lookup, first_lookup, loading_of, wanted_benefit
from glidecover.constrained.strategy.plain.matching import blank_table_years, fill_table_years, match
from glidecover.constrained.strategy.policy import Policy, Restated
from glidecover.records import Records

# Premiums bend with the balance, and a cap with the contribution. See `Axis.of`.
_BALANCE_BITS = _CONTRIBUTION_BITS = 2


class PlainPolicy(Policy):
    """The table sets the cover as well as the weights."""

    def restate(self, projection: Records, balance: Floats, contribution: Floats, rate: Axis) -> Restated:
        aspiration, mean_rate = float(self.aspiration), float(rate.values.mean())
        limits = np.full((2, 2), np.nan)

        def matched(balance: Floats, contribution: Floats) -> Floats:
            found, scratch = np.empty((3, len(balance))), (blank_table_years(), np.empty(FIELDS))
            member = projection, aspiration, mean_rate
            _match_each(self.table.arrays, *member, balance, contribution, *scratch, limits, found)
            return found

        paid = Axis.of(contribution, 0.0, _CONTRIBUTION_BITS)
        found = interpolated(matched, Axis.of_balances(balance, paid, _BALANCE_BITS), paid)
        inflow, charges, insured = found
        kinds = [kind for kind in (0, 1) if limits[kind, 0] >= 0]
        paths: dict[int, slice | Ints] = dict.fromkeys(kinds, slice(None))
        if len(kinds) > 1:  # A low balance keeps some paths from cover. Match those near the edge singly.
            edge = np.flatnonzero(insured % 1)
            found[:, edge] = matched(balance[edge], contribution[edge])
            paths = {kind: np.flatnonzero(insured == kind) for kind in kinds}
        groups = [(paths[kind], limits.item(kind, 0), limits.item(kind, 1)) for kind in kinds]
        return Restated(inflow, charges, groups, partial(_wanted_cover, projection, aspiration, balance))


@loop
def _match_each(
    table: TableArrays,
    projections: Records,
    aspiration: float,
    rate: float,
    balance: Floats,
    contribution: Floats,
    blank_years: Records,
    fields: Floats,
    limits: Floats,
    found: Floats,
) -> None:
    """Fill `found` with each inflow, the premiums that the table does not charge, and 1 for a member who is insured.

    Those premiums are a small correction, so they are read at one short rate. `limits` is left with the floor and the
    ceiling, over the aspiration, of any who are not insured and of any who are.
    """
    projection, years = projections[0], blank_years[0]
    fill_table_years(table, projection, years)
    for i in range(len(balance)):
        matched = match(projection, years, balance[i], contribution[i])
        insured = int(matched.ceiling > 0)
        limits[insured, 0], limits[insured, 1] = matched.floor / aspiration, matched.ceiling / aspiration
        lookup = Lookup(table, rate, projections, blank_years, matched, fields)
        _, _, charges = first_lookup(lookup, aspiration, 0.0)
        found[0, i], found[1, i], found[2, i] = matched.inflow, charges, insured


@kernel
def _wanted_cover(projections: Records, aspiration: float, balance: Floats, worth: Floats) -> Floats:
    """Each path's wanted cover, from the marginal worth that `read_paths` gives."""
    cover, loading = np.empty(len(balance)), loading_of(projections[0].today)
    for i in range(len(balance)):
        cover[i] = wanted_benefit(loading, aspiration, aspiration * worth[i]) - balance[i]
    return cover
