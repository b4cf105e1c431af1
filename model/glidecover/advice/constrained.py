"""The constrained answer for members whom the closed form could value, band by band."""

from typing import NamedTuple

import numpy as np

from glidecover.advice.lifetime_advice import advise_for_life
from glidecover.advice.lifetime_goal import Prospect
from glidecover.advice.optimal import Valued
from glidecover.advice.refusals import LARGEST_FIGURE, rates_too_volatile, unpriced
from glidecover.arrays import Flags, Floats, Ints
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.compiled import kernel
from glidecover.constrained import findings
from glidecover.constrained.sharing.bands import Band, bands
from glidecover.constrained.sharing.tables import Tables, is_remembered
from glidecover.constrained.solver.table import Table
from glidecover.constrained.strategy.advice import DEFAULT_REACH, advise_on_table
from glidecover.constrained.strategy.batch import Advised, Batch
from glidecover.constrained.strategy.plain.reader import PlainReaders
from glidecover.constrained.strategy.protected.expected import conditions_of
from glidecover.constrained.strategy.protected.glide_payouts import glide_payouts
from glidecover.constrained.strategy.protected.outcomes import blank_protections
from glidecover.constrained.strategy.protected.reader import ProtectedReaders
from glidecover.constrained.strategy.reader import Readers
from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover.plan.eligibility import member_terms
from glidecover.plan.membership import ELECTIONS, Membership
from glidecover.plan.rulebook import Rulebook
from glidecover.records import Records


class Solving(NamedTuple):
    """How a service has constrained answers worked out. It is no part of the public interface."""

    tables: Tables = Tables()
    reach: float = DEFAULT_REACH  # the highest aspiration to try, over the goal
    frontier_points: int = 0


class Constrained(NamedTuple):
    """The constrained answers. Each array has one entry for each member."""

    advised: Records  # of `Advised`
    opted_in: Records  # the same had the member opted in, for those whose cover is withheld; else NaN
    protections: Records  # of `Protection`; empty unless some goal is protected
    frontiers: Records  # of `FrontierPoint`, with a row of them for each member
    own_terms: Records  # of `MemberTerms`
    withheld: dict[str, Flags]  # by reason
    bands: list[Band]
    prospects: dict[int, Prospect]  # by row, for those who have the lifetime goal


def constrain(
    basis: Basis, rules: Rulebook, members: Membership, valued: Valued, solving: Solving
) -> tuple[Constrained, dict[int, InputError]]:
    """Advise the members within the rules. Gives the answers, and why any member has none."""
    own_terms, withheld = member_terms(basis, members)
    batch = Batch.of(
        valued.members, valued.goal, valued.goal_is_aspiration, own_terms, solving.frontier_points
    )
    protections = blank_protections(len(members) if np.count_nonzero(valued.protected) else 0)
    refused = rates_too_volatile(basis, rules, members) | unpriced(rules, members)
    lifelong = np.flatnonzero(members.has_lifetime_goal & (not refused))
    grouped = [] if refused else _bands_but(lifelong, basis, rules, members, own_terms, valued.protected)
    solving.tables.prepare([band.problem for band in grouped])
    # Tables in memory go first, so that loading the others cannot push out one that is still needed.
    grouped.sort(key=lambda band: (not is_remembered(band.problem), band.problem.digest))
    advised, opted_in = batch.advised, batch.again(np.empty_like(own_terms))

    def opt_in(rows: Ints) -> Ints:
        """Those of these members whose cover is withheld. `opted_in` gains their terms had they opted in."""
        if len(uncovered := _rows_with(findings.WITHHELD, advised, rows)):
            opting_in = members.take(uncovered).replaced(cover_election=ELECTIONS["opted_in"])
            opted_in.own_terms[uncovered], _ = member_terms(basis, opting_in)
        return uncovered

    for band in grouped:
        try:
            table = solving.tables.get(band.problem)
        except InputError as error:
            refused |= dict.fromkeys(band.rows.tolist(), error)
            continue
        _advise(basis, members, table, band, batch, protections, solving.reach)
        if len(uncovered := opt_in(band.rows)):
            band = band._replace(rows=uncovered)
            _advise(basis, members, table, band, opted_in, np.empty_like(protections), solving.reach)
    prospects: dict[int, Prospect] = {}
    if len(lifelong):
        prospects, unsolved = advise_for_life(basis, members, batch, lifelong, protections)
        advise_for_life(basis, members, opted_in, opt_in(lifelong), np.empty_like(protections))
        refused |= unsolved
    for row in _overflowed(advised).tolist():
        refused[row] = InputError("rules", "the constrained figures overflow for these assumptions")
    answers = advised, opted_in.advised, protections, batch.frontiers
    return Constrained(*answers, own_terms, withheld, grouped, prospects), refused


def _bands_but(
    left_out: Ints, basis: Basis, rules: Rulebook, members: Membership, own_terms: Records, protected: Flags
) -> list[Band]:
    """The bands of all but the members in these rows, who need no table."""
    if not len(left_out):
        return bands(basis, rules, members, own_terms, protected)
    rows = np.delete(np.arange(len(members)), left_out)
    found = bands(basis, rules, members.take(rows), own_terms[rows], protected[rows]) if len(rows) else []
    return [band._replace(rows=rows[band.rows]) for band in found]


def payouts_with_no_table(
    basis: Basis, rules: Rulebook, members: Membership, valued: Valued
) -> tuple[Floats, dict[int, InputError]]:
    """The expected payout that a benchmark or the lifetime goal stands for, and why any member has none.

    It is 0 for an unprotected goal.
    """
    own_terms, _ = member_terms(basis, members)
    batch = Batch.of(valued.members, valued.goal, valued.goal_is_aspiration, own_terms)
    lifelong = members.has_lifetime_goal
    _, refused = advise_for_life(
        basis, members, batch, np.flatnonzero(lifelong), blank_protections(len(members))
    )
    payouts = batch.advised["expected_payout"].copy()
    for code, sex in enumerate(SEXES):
        rows = np.flatnonzero(valued.protected & ~lifelong & (basis.sexes_of(members) == code))
        payouts[rows] = glide_payouts(
            conditions_of(basis), rules.terms[sex], batch, members.records, rows, basis.market.short_rate
        )
    return payouts, refused


def _advise(
    basis: Basis,
    members: Membership,
    table: Table,
    band: Band,
    batch: Batch,
    protections: Records,
    reach: float,
) -> None:
    """Fill in the band's rows of the batch, and of `protections` if its goals are protected."""
    rate, rows = basis.market.short_rate, band.rows
    if len(rows) > 1:  # Members of an age read the same part of the table, which then stays in the cache.
        rows = rows[np.argsort(members.age[rows])]
    readers: Readers
    if band.is_protected:
        readers = ProtectedReaders.of(table, rate, conditions_of(basis), members.records, protections)
    else:
        readers = PlainReaders.of(table, rate)
    advise_on_table(readers, table.trusted_years(rate), basis.contributions, band.terms, batch, rows, reach)


@kernel
def _rows_with(finding: int, advised: Records, rows: Ints) -> Ints:
    found, count = np.empty_like(rows), 0
    for row in rows:
        found[count] = row
        count += advised[row].findings & finding != 0
    return found[:count]


@kernel
def _overflowed(advised: Records) -> Ints:
    found, count = np.empty(len(advised), dtype=np.int64), 0
    for row in range(len(advised)):
        answer: Advised = advised[row]
        found[count] = row
        count += (
            not answer.expected_payout + answer.payout_sd + answer.cover + answer.stock_weight
            < LARGEST_FIGURE
        )
    return found[:count]
