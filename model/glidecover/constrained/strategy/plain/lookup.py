"""What a table of the squared shortfall says to one matched member with one aspiration."""

from typing import NamedTuple

from glidecover.arrays import Floats
from glidecover.compiled import helper, spliced
from glidecover.constrained.solver import table as field
from glidecover.constrained.solver.objectives.shortfall import marginal_worth, payout_worth
from glidecover.constrained.solver.problem import LEAST_FORCE, LEAST_LOADING
from glidecover.constrained.solver.table import Location, TableArrays, locate
from glidecover.constrained.strategy.plain.matching import MatchedMember, typical_path
from glidecover.constrained.strategy.reader import look_up, weights_from
from glidecover.plan.terms import YearTerms
from glidecover.records import Records

# A correction to the member's resources below this share of them is not worth another lookup.
_NEGLIGIBLE = 1e-5


class Lookup(NamedTuple):
    """A table, and one member who has been matched to it."""

    table: TableArrays
    rate: float  # the short rate, less the long-run rate
    projection: Records  # one `Projection`
    years: Records  # one `TableYears`
    member: MatchedMember
    fields: Floats  # where each lookup leaves the table's fields


class Promise(NamedTuple):
    """The payout that follows from an aspiration, in money."""

    mean: float
    variance: float
    survivor_mean: float
    wanted_cover: float  # today. It is near what `action` gives


@spliced
def loading_of(today: YearTerms) -> float:
    """The price of cover over its worth, as cover is chosen."""
    return max(today.premium_cost * today.price / max(today.force, LEAST_FORCE), LEAST_LOADING)


@spliced
def wanted_benefit(loading: float, aspiration: float, worth: float) -> float:
    """The death benefit to hold, where money has this marginal worth to a survivor."""
    return float(aspiration * payout_worth(loading * max(worth, 0.0)))


@spliced
def first_lookup(lookup: Lookup, aspiration: float, brought_forward: float) -> tuple[Location, float, float]:
    """Fill the fields as if the table charged every premium.

    Gives where it was read, the member's resources, and the present value of the premiums that it does not charge:
    those for the member's own price, and for a floor above the table's highest.
    """
    table, member, fields = lookup.table, lookup.member, lookup.fields
    at = locate(
        table, lookup.projection[0].term, member.floor / aspiration, member.ceiling / aspiration, lookup.rate
    )
    balance, to_come = member.balance + brought_forward, member.inflow * at.annuity - brought_forward
    resources = look_up(table, table.values, at, aspiration, balance, to_come, fields)
    free_premiums = max(fields[field.FREE_PREMIUMS], 0.0) * at.secure * aspiration
    beyond_floor = max(member.floor_cost - _layer_floor(lookup, aspiration) * member.table_cost, 0.0)
    return at, resources, (member.price_ratio - 1) * free_premiums + beyond_floor


@spliced
def _layer_floor(lookup: Lookup, aspiration: float) -> float:
    """The member's floor on cover, or the table's highest if that is lower."""
    return float(min(lookup.member.floor, lookup.table.grid.floors[-1] * aspiration))


@helper
def action(lookup: Lookup, aspiration: float) -> tuple[float, float, float]:
    """Today's bond weight, stock weight and wanted cover."""
    table, member, fields = lookup.table, lookup.member, lookup.fields
    at, resources, charges = first_lookup(lookup, aspiration, 0.0)
    if abs(charges) >= _NEGLIGIBLE * resources:
        look_up(
            table, table.values, at, aspiration, member.balance, member.inflow * at.annuity - charges, fields
        )
    bond, stock = weights_from(table, at, aspiration, member.balance, member.inflow, fields)
    loading = loading_of(lookup.projection[0].today)
    benefit = wanted_benefit(loading, aspiration, fields[field.MARGINAL] / at.secure)
    return bond, stock, benefit - member.balance


@helper
def promise(lookup: Lookup, aspiration: float) -> Promise:
    """The moments of the payout, corrected for the member's own cover and mortality."""
    table, projection, member, fields = lookup.table, lookup.projection[0], lookup.member, lookup.fields
    loading, moved = loading_of(projection.today), member.brought_forward
    at, resources, charges = first_lookup(lookup, aspiration, moved)
    final = max(fields[field.SURVIVOR_MEAN], 0.0)
    own = typical_path(
        projection,
        lookup.years[0],
        member,
        layer_floor=_layer_floor(lookup, aspiration),
        payable=resources / max(member.floor_cost, resources),
        benefit=wanted_benefit(loading, aspiration, fields[field.MARGINAL] / at.secure),
        final_benefit=wanted_benefit(loading, aspiration, marginal_worth(final)),
        final_balance=final * aspiration,
    )
    charges += projection.today.premium_cost * own.premiums
    if abs(charges) >= _NEGLIGIBLE * resources:
        to_come = member.inflow * at.annuity - moved - charges
        look_up(table, table.values, at, aspiration, member.balance + moved, to_come, fields)

    survivor = max(fields[field.SURVIVOR_MEAN], 0.0) * aspiration
    death = max(fields[field.DEATH_MEAN] * aspiration + own.death_mean, 0.0)
    survivor_variance = max(fields[field.SURVIVOR_VARIANCE], 0.0) * aspiration**2
    death_variance = max(fields[field.DEATH_VARIANCE] * aspiration**2 + own.death_variance, 0.0)
    living, dying = projection.survival, 1 - projection.survival
    variance = living * survivor_variance + dying * (death_variance + living * (death - survivor) ** 2)
    cover = wanted_benefit(loading, aspiration, fields[field.MARGINAL] / at.secure) - member.balance
    return Promise(living * survivor + dying * death, variance, survivor, cover)
