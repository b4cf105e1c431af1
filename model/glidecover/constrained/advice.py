"""Constrained advice for any number of members: the search for each one's aspiration, and what it leads to.

The safest strategy aspires to what a survivor can expect with no risk taken, as the closed form does at
g = 0. A goal that it meets gets that strategy. A higher goal gets the aspiration whose mean payout is the
goal, sought up to a multiple of the goal. Past that, the goal is out of reach.
"""

import math
from enum import IntFlag
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Flags, Floats, Ints
from glidecover.compiled import inline, kernel
from glidecover.constrained import terms as t
from glidecover.constrained.matching import PIECES_SHAPE, Outlook, Own, cut_years, match
from glidecover.constrained.reading import reading
from glidecover.constrained.table import WORKSPACE, Arrays, Table, place_in
from glidecover.constrained.terms import Terms
from glidecover.contributions import Contributions
from glidecover.members import Members

USUAL_REACH = 4.0
# Today's premium must be payable for this many years.
_PREMIUM_PERIOD = 1 / 12
# Cover counts as given up below this share of what the safest strategy adds to the floor.
_KEPT_SHARE = 0.1
# Below this funding the strategy no longer depends on the aspiration, and a table's figures are too small to read.
_LEAST_FUNDING = 0.02
_LEAST_MONEY = 1e-100
_TOLERANCE = 1e-7


class Finding(IntFlag):
    """What is true of an answer."""

    goal_met = 1
    out_of_reach = 2
    cover_given_up = 4
    floor_not_met = 8  # today
    floor_at_risk = 16  # before retirement it would outgrow the premium cap, or use up the account
    approximate = 32
    no_bond = 64  # the rest are the limits that bind
    no_stock = 128
    no_cash = 256
    max_stock = 512
    no_cover = 1024
    min_cover = 2048
    max_cover = 4096
    premium_share = 8192
    empty_account = 16384
    withheld = 32768
    contribution_cap = 65536
    needed_cover = 131072


# Kernels read these as constants.
(
    _GOAL_MET,
    _OUT_OF_REACH,
    _COVER_GIVEN_UP,
    _FLOOR_NOT_MET,
    _FLOOR_AT_RISK,
    _APPROXIMATE,
    _NO_BOND,
    _NO_STOCK,
    _NO_CASH,
    _MAX_STOCK,
    _NO_COVER,
    _MIN_COVER,
    _MAX_COVER,
    _PREMIUM_SHARE,
    _EMPTY_ACCOUNT,
    _WITHHELD,
    _CONTRIBUTION_CAP,
    _NEEDED_COVER,
) = (finding.value for finding in Finding)


class Advised(NamedTuple):
    """Arrays of shape (n,), in money but for the weights. A figure that does not apply is NaN."""

    bond_weight: Floats
    stock_weight: Floats
    cover: Floats
    premium: Floats
    expected_payout: Floats
    payout_sd: Floats
    aspiration: Floats
    safest_aspiration: Floats
    cover_floor: Floats
    goal_keeping_cover: Floats  # where cover is given up: the highest expected payout at which it is not
    extra_contribution: Floats  # where the goal is out of reach: the least that reaches it, if any does
    findings: Ints


def advise(
    table: Table,
    contributions: Contributions,
    terms: Terms,
    members: Members,
    standing: Floats,
    short_rate: float,
    goal: Floats,
    goal_is_aspiration: Flags,
    reach: float = USUAL_REACH,
) -> Advised:
    """Advise members whose lifetimes cover their years to retirement, which the table's horizon spans.

    Args:
        standing: (n, len(Standing)).
        goal: (n,), the expected payout, or the aspiration in rows where `goal_is_aspiration`.
        reach: the highest aspiration to try, over the goal.
    """
    integrals = [lifetime.integral for lifetime in members.lifetimes]
    out, findings = np.empty((len(Advised._fields) - 1, len(members))), np.empty(len(members), dtype=np.int64)
    _advise(
        table.arrays,
        Outlook.of(contributions, table),
        terms.flat,
        integrals[0][None] if len(integrals) == 1 else np.stack(integrals),
        members.cohort,
        np.array([members.age, members.retirement_age, members.balance, members.contribution, goal]),
        goal_is_aspiration,
        standing,
        float(short_rate - table.problem.market.long_run_rate),
        float(reach),
        _Scratch(
            np.empty(PIECES_SHAPE), np.empty(t.COLUMNS), np.empty(standing.shape[1]), np.empty(WORKSPACE)
        ),
        out,
        findings,
    )
    if not table.spans_rates_from(short_rate):
        findings |= _APPROXIMATE
    return Advised._make((*out, findings))


class _Scratch(NamedTuple):
    pieces: Floats
    row: Floats
    standing: Floats
    work: Floats


class _Bracket(NamedTuple):
    """A root lies between two points whose errors differ in sign. `x` is the one tried last."""

    x: float
    error: float
    other: float
    other_error: float


@inline
def _guess(bracket: _Bracket) -> float:
    x, error, other, other_error = bracket
    return x - error * (x - other) / (error - other_error)


@inline
def _narrow(bracket: _Bracket, x: float, error: float) -> _Bracket:
    """One step of the Anderson-Björck method."""
    if (error < 0) != (bracket.error < 0):
        return _Bracket(x, error, bracket.x, bracket.error)
    shrink = 1 - error / bracket.error
    return _Bracket(x, error, bracket.other, bracket.other_error * (shrink if shrink > 0.01 else 0.5))


@kernel
def _plain_aspiration(table: Arrays, own: Own) -> tuple[float, float]:
    """What the member's resources would secure with no limit on cover, and the resources themselves."""
    place = place_in(table, own.term, 0.0, math.inf, own.rate)
    resources = max(own.balance + own.inflow * place.annuity, _LEAST_MONEY)
    return resources / place.secure, resources


@kernel
def _advise(
    table: Arrays,
    outlook: Outlook,
    years: Floats,
    integrals: Floats,
    cohort: Ints,
    members: Floats,
    is_aspiration: Flags,
    standings: Floats,
    rate: float,
    reach: float,
    scratch: _Scratch,
    out: Floats,
    findings: Ints,
) -> None:
    pieces, row, richer, work = scratch
    # Variables, since numba compiles a function again for each literal that it is given.
    promise, action = reach > 0, reach < 0
    for i in range(len(cohort)):
        age, retirement_age, balance = members[0, i], members[1, i], members[2, i]
        contribution, goal, standing, integral = (
            members[3, i],
            members[4, i],
            standings[i],
            integrals[cohort[i]],
        )
        count = cut_years(outlook, years, standing, integral, age, retirement_age, pieces, row)
        own = match(pieces, count, row, standing, age, balance, contribution, rate)
        plain, resources = _plain_aspiration(table, own)
        highest = plain / _LEAST_FUNDING
        cautious = plain * max(1 - own.floor_cost / resources, 0.05)
        safest = max(reading(table, own, pieces, row, cautious, promise, work).survivor_mean, 0.05 * plain)
        safest_promise = promised = reading(table, own, pieces, row, safest, promise, work)

        found, aspiration = 0, safest
        if goal <= (safest if is_aspiration[i] else promised.mean):
            found = _GOAL_MET
        else:
            aspiration = goal if is_aspiration[i] else max(reach * goal, safest)
            promised = reading(table, own, pieces, row, min(aspiration, highest), promise, work)
            if not is_aspiration[i] and promised.mean < goal:
                found = _OUT_OF_REACH
            elif not is_aspiration[i]:
                # The mean is nearly linear in the reciprocal of the aspiration.
                bracket = _Bracket(
                    1 / min(aspiration, highest), promised.mean - goal, 1 / safest, safest_promise.mean - goal
                )
                for _ in range(50):
                    if abs(bracket.error) <= _TOLERANCE * goal:
                        break
                    x = _guess(bracket)
                    aspiration = 1 / x
                    promised = reading(table, own, pieces, row, aspiration, promise, work)
                    bracket = _narrow(bracket, x, promised.mean - goal)

        today = reading(table, own, pieces, row, aspiration, action, work)
        eligible = standing[t.FROM_AGE] <= age < standing[t.UNTIL_AGE] and balance >= row[t.BALANCE_NEEDED]
        most = (
            t.allowed_cover(row, math.inf, balance, balance, contribution, _PREMIUM_PERIOD)
            if eligible
            else 0.0
        )
        floor = row[t.FLOOR] if eligible else 0.0
        cover = min(
            t.allowed_cover(row, today.wanted_cover, balance, balance, contribution, _PREMIUM_PERIOD), most
        )
        found |= _binding(
            row, today.bond, today.stock, today.wanted_cover, cover, most, contribution, eligible
        )
        if found & _MIN_COVER and standing[t.NEEDED_COVER] > max(
            years[int(age), t.FLOOR], standing[t.OWN_MINIMUM]
        ):
            found ^= _MIN_COVER | _NEEDED_COVER
        if most < max(floor, standing[t.NEEDED_COVER]) * (1 - 1e-9):
            found |= _FLOOR_NOT_MET
        elif own.floor_cost > resources or own.floor_cost < 0.99 * own.floor * own.table_cost:
            found |= _FLOOR_AT_RISK
        if _is_rough(own, row, resources, aspiration, highest, promised.mean, promised.variance):
            found |= _APPROXIMATE

        keeping = math.nan
        added = min(safest_promise.wanted_cover, most) - floor
        kept = floor + max(_KEPT_SHARE * added, 0.51 * row[t.UNIT])
        if (
            standing[t.NEEDED_COVER] == 0
            and added > 0.02 * safest
            and today.wanted_cover < kept < floor + added
        ):
            found |= _COVER_GIVEN_UP
            # The search aims a little high, so that the goal which it ends on does keep the cover.
            slack = 1e-3 * (floor + added - kept)
            aim = kept + 2 * slack
            bracket = _Bracket(
                1 / aspiration, today.wanted_cover - aim, 1 / safest, safest_promise.wanted_cover - aim
            )
            for _ in range(50):
                x = _guess(bracket)
                bracket = _narrow(
                    bracket, x, reading(table, own, pieces, row, 1 / x, action, work).wanted_cover - aim
                )
                if abs(bracket.error) <= slack:
                    break
            keeping = reading(table, own, pieces, row, min(1 / bracket.x, highest), promise, work).mean
            keeping = max(keeping, safest_promise.mean)

        figures = (
            today.bond,
            today.stock,
            cover,
            cover * row[t.PRICE],
            promised.mean if resources > _LEAST_MONEY else 0.0,
            math.sqrt(promised.variance) if resources > _LEAST_MONEY else 0.0,
            aspiration,
            safest,
            floor,
            keeping,
        )
        for column, figure in enumerate(figures):
            out[column, i] = figure
        findings[i] = found

        extra = math.nan
        if found & _OUT_OF_REACH:
            for column in range(len(standing)):
                richer[column] = standing[column]
            richer[t.UNTIL_AGE] = math.inf  # only a member who pays nothing in has one
            aim = goal * (1 + 2e-4)
            bracket = _Bracket(contribution, promised.mean - aim, math.nan, math.nan)
            trial = contribution * 1.1 + (goal - promised.mean) / own.term / 2
            for _ in range(60):
                if contribution > 0 and standing[t.OWN_CAP] < math.inf:  # it is a share of capped pay
                    richer[t.OWN_CAP] = standing[t.OWN_CAP] * trial / contribution
                    cut_years(outlook, years, richer, integral, age, retirement_age, pieces, row)
                trying = match(pieces, count, row, richer, age, balance, trial, rate)
                top = min(reach * goal, _plain_aspiration(table, trying)[0] / _LEAST_FUNDING)
                error = reading(table, trying, pieces, row, top, promise, work).mean - aim
                if abs(error) <= 1e-4 * goal:
                    extra = trial - contribution
                    break
                bracket = _narrow(bracket, trial, error)
                if not math.isnan(bracket.other):
                    trial = _guess(bracket)
                elif trying.capped_share > 0.99:
                    break
                else:
                    trial *= 4
        out[len(figures), i] = extra


@kernel
def _binding(
    row: Floats,
    bond: float,
    stock: float,
    wanted: float,
    cover: float,
    most: float,
    paid: float,
    eligible: bool,
) -> int:
    """The limits that today's advice rests on."""
    found = (bond <= 0) * _NO_BOND | (stock <= 0) * _NO_STOCK | (bond + stock >= 1 - 1e-12) * _NO_CASH
    found |= (row[t.MAX_STOCK] <= stock < 1) * _MAX_STOCK | (paid > row[t.CAP]) * _CONTRIBUTION_CAP
    if not eligible:
        return int(found | _WITHHELD)
    if max(wanted, row[t.FLOOR]) > most:
        if most >= row[t.CEILING]:
            return int(found | _MAX_COVER)
        capped = t.premium_limit(row, paid) < (most + row[t.UNIT]) * row[t.PRICE] * (1 + 1e-9) + _LEAST_MONEY
        return int(found | (_PREMIUM_SHARE if capped else _EMPTY_ACCOUNT))
    if wanted < row[t.FLOOR]:
        return int(found | (_MIN_COVER if cover > 0 else _NO_COVER))
    return int(found)


@inline
def _is_rough(
    own: Own, row: Floats, resources: float, aspiration: float, highest: float, mean: float, variance: float
) -> bool:
    """Whether the member lies outside the range in which the promise has been measured to hold."""
    return bool(
        own.capped_share > 0.02
        or own.floor_cost > 0.35 * resources
        or own.miscovered > 0.25
        or -own.inflow * own.term > 0.1 * resources
        or abs(own.earlier) > 0.05 * resources
        or row[t.UNIT] > 0.25 * aspiration
        or aspiration > highest
        or variance < (0.02 * mean) ** 2
    )
