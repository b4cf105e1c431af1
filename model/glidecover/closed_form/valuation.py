"""The functions A, B and H of section 3.2, and their derivatives in the short rate.

    A = ∫ p(u) μ(u) e^(f1 + f2 r) du + p(T) e^(f1 + f2 r)     the price of 1 at death or retirement
    B = ∫ p(u) μ(u) e^(f3 + f4 r) du + p(T) e^(f3 + f4 r)     the price of φ at death or retirement
    H = ∫ p(u) e^(f5 + f6 r) du                               the price of a contribution of 1 a year

The integrals are Gauss-Legendre sums, cut at birthdays, where a table's force jumps. Whole years of age
share their nodes: β and its integrals over a part-year a plus a whole-year offset b follow from their
values at a and at b, so the inner loop needs only the three exponentials.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.assumptions.contributions import Contributions
from glidecover.assumptions.market import Market, rate_integrals
from glidecover.assumptions.mortality.lifetime import TERMS, Lifetime, hazard_at
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.closed_form.moments import MomentTerms, log_moments, moment_terms
from glidecover.compiled import exp, inline, kernel
from glidecover.plan.members import Members

# Sums run over a multiple of this many nodes, so that a vector loop has no slow remainder.
_LANES = 8
_Sums = tuple[float, float, float, float, float, float]


class Valuation(NamedTuple):
    """The present values that a member's strategy is built from. Arrays of shape (n,)."""

    a: Floats  # the price of 1 at death or retirement
    b: Floats  # the price of the pricing kernel φ, paid then
    h: Floats  # the price of a contribution of 1 a year until then
    a_slope: Floats  # ∂A/∂r
    b_slope: Floats  # ∂B/∂r
    h_slope: Floats  # ∂H/∂r
    force: Floats  # μ at the member's age


def value(
    market: Market,
    contributions: Contributions,
    members: Members,
    short_rate: Floats | None = None,
    rate_variance: Floats | None = None,
) -> Valuation:
    """Work out A, B, H and their slopes for each member, at their age.

    Args:
        short_rate: (n,), each row's own rate in place of the market's.
        rate_variance: (n,). If given, each figure is its mean over a normal short rate of this variance.

    A member whose lifetime does not cover the years to retirement, or who is past it, gets NaN. Parameters
    that overflow give values above 1e100, or infinity.
    """
    count = len(members)
    nodes, weights, offsets = _quadrature_for(market)
    packed = [_packed_lifetime(lifetime, len(nodes)) for lifetime in members.lifetimes]
    rates = np.zeros((2, count))
    rates[0] = market.short_rate if short_rate is None else short_rate
    if rate_variance is not None:
        rates[1] = rate_variance
    out = np.empty((len(Valuation._fields), count))
    if count:
        _fill_valuation(
            moment_terms(market, contributions),
            float(market.mean_reversion),
            nodes,
            weights,
            offsets,
            packed[0] if len(packed) == 1 else np.concatenate(packed),
            members.cohort,
            members.age,
            members.retirement_age,
            rates,
            out,
        )
    return Valuation(*out)


def _quadrature_for(market: Market) -> tuple[Floats, Floats, Floats]:
    """The quadrature rule for this market, with enough nodes a year for the integrand that changes fastest."""
    reversion = market.mean_reversion
    rate_risk = 2 * market.rate_volatility / max(reversion, 0.01)
    fastest_rate = 2 * reversion + market.stock_risk_price**2 + (abs(market.rate_risk_price) + rate_risk) ** 2
    return _quadrature(float(reversion), 5 + int(min(fastest_rate / 2, 27)))


@lru_cache(maxsize=32)
def _legendre(count: int) -> tuple[Floats, Floats]:
    """The Gauss-Legendre nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


@lru_cache(maxsize=64)
def _quadrature(mean_reversion: float, count: int) -> tuple[Floats, Floats, Floats]:
    """A quadrature rule of `count` nodes a year: its nodes and weights on [0, 1], and a table for all whole years.

    The table has a column for each node of each year. Its rows are the offset b, β(b), I1(b), I2(b) and the weight.
    """
    nodes, weights = _legendre(count)
    terms = (np.arange(OLDEST_AGE + _LANES)[:, None] + nodes).ravel()
    integrals = np.array([rate_integrals(mean_reversion, term) for term in terms.tolist()])
    return (
        nodes,
        weights,
        np.ascontiguousarray(np.vstack([terms, integrals.T, np.resize(weights, len(terms))])),
    )


# A packed lifetime is one row. It holds `Lifetime.integral`, then the count of unusable years before each age, then
# μ at every year's nodes, and then ∫μ at them. These are where the second and third parts start.
_UNUSABLE = OLDEST_AGE * (TERMS + 1)
_AT_NODES = _UNUSABLE + OLDEST_AGE + 1


@lru_cache(maxsize=1024)
def _packed_lifetime(lifetime: Lifetime, count: int) -> Floats:
    """Pack a cohort's mortality into one row of an array, for a rule of `count` nodes a year."""
    nodes, _ = _legendre(count)
    powers = np.polynomial.polynomial.polyvander(nodes - 0.5, TERMS).T
    forces, hazards = lifetime.coefficients @ powers[:TERMS], lifetime.integral @ powers
    parts = lifetime.integral, lifetime.unusable_before, forces, hazards, np.zeros(_LANES)
    return np.concatenate([part.ravel() for part in parts])[None]


@inline
def _add_node(
    sums: _Sums,
    terms: MomentTerms,
    state: tuple[float, float, float, float],
    term: float,
    integrals: tuple[float, float, float],
    hazard: float,
    on_exit: float,
    on_income: float,
) -> _Sums:
    """Add one quadrature node to the running sums. Its weight is `on_exit` in A and B, and `on_income` in H."""
    age, rate, variance, hazard_now = state
    beta, first, second = integrals
    price, square, income = log_moments(terms, age, rate, term, beta, first, second)
    survival, convexity = hazard_now - hazard, 0.5 * variance * beta * beta
    price = on_exit * exp(price + survival + convexity)
    square = on_exit * exp(square + survival + 4.0 * convexity)
    income = on_income * exp(income + survival + convexity)
    a, b, h, a_slope, b_slope, h_slope = sums
    return (
        a + price,
        b + square,
        h + income,
        a_slope - beta * price,
        b_slope - 2.0 * beta * square,
        h_slope - beta * income,
    )


@kernel
def _fill_valuation(
    terms: MomentTerms,
    reversion: float,
    nodes: Floats,
    weights: Floats,
    offsets: Floats,
    lifetimes: Floats,
    cohort: Ints,
    ages: Floats,
    retirement_ages: Floats,
    rates: Floats,
    out: Floats,
) -> None:
    """Fill `out` with a row for each field of `Valuation`, and a column for each member."""
    count = len(nodes)
    ends = (2 * count + _LANES) // _LANES * _LANES
    term, hazard, on_exit, on_income = np.zeros(ends), np.zeros(ends), np.zeros(ends), np.zeros(ends)
    for member in range(len(ages)):
        age, retirement, life = ages[member], retirement_ages[member], lifetimes[cohort[member]]
        if not 0 <= age <= retirement < OLDEST_AGE or (
            life[_UNUSABLE + int(age)] != life[_UNUSABLE + int(np.ceil(retirement))]
        ):
            out[:, member] = np.nan
            continue
        hazard_now, force_now = hazard_at(life, int(age), age)
        birthday = min(np.ceil(age), retirement)
        last_birthday = max(np.floor(retirement), birthday)
        state = age, rates[0, member], rates[1, member], hazard_now
        sums = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0

        # Retirement itself, and the part-years at each end. Spare places have no weight.
        term[0], hazard[0] = retirement - age, hazard_at(life, int(retirement), retirement)[0]
        on_exit[0], used = 1.0, 1
        for begin, end in ((age, birthday), (last_birthday, retirement)):
            if end > begin:
                for j in range(count):
                    term[used] = (begin - age) + (end - begin) * nodes[j]
                    hazard[used], force = hazard_at(life, int(begin), age + term[used])
                    on_income[used] = (end - begin) * weights[j]
                    on_exit[used] = on_income[used] * force
                    used += 1
        for j in range((used + _LANES - 1) // _LANES * _LANES):
            weight = 1.0 * (j < used)
            at, exits, income = weight * term[j], weight * on_exit[j], weight * on_income[j]
            sums = _add_node(sums, terms, state, at, rate_integrals(reversion, at), hazard[j], exits, income)

        # Whole years of age. Spare places read on past retirement, with no weight.
        used = int(last_birthday - birthday) * count
        to_birthday = birthday - age
        beta, first, second = rate_integrals(reversion, to_birthday)
        decay = 1.0 - reversion * beta
        start = _AT_NODES + int(birthday) * count
        forces, hazards = life[start:], life[start + OLDEST_AGE * count :]
        for j in range((used + _LANES - 1) // _LANES * _LANES):
            offset, weight = offsets[0, j], offsets[4, j] * (j < used)
            integrals = (
                beta + decay * offsets[1, j],
                first + beta * offset + decay * offsets[2, j],
                second + beta * (beta * offset + 2.0 * decay * offsets[2, j]) + decay * decay * offsets[3, j],
            )
            sums = _add_node(
                sums, terms, state, to_birthday + offset, integrals, hazards[j], weight * forces[j], weight
            )

        for row, figure in enumerate((*sums, force_now)):
            out[row, member] = figure
