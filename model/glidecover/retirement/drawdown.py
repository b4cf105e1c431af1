"""Total income: the level amount a year that an account and a state pension can keep up together.

Each year the pension is assessed on the opening balance B, and with any annuity it comes to P(B). The account pays the
rest of the level L, or its least drawdown m·B if that is more, evenly through the year:

    B' = g·B − s·max(L − P(B), m·B)        g = e^r,  s = (g − 1)/r

B' rises with B and is linear in pieces, so each year can be undone exactly. Undoing them all, from an empty account at
the end, gives the balance that a level needs. That rises with the level, so a percentile of the balance gives the same
percentile of income. The assets test counts in steps, which would break this by a few dollars. So the level is found
without the steps, which is slightly cautious, and payments year by year have them.

A couple's two accounts are spent as one. The functions here take the member's own balance and add the partner's, and
each income is the `reported_share` of the household's.
"""

import math
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import helper, loop
from glidecover.records import Records
from glidecover.retirement.pensions import Retiree, pension_lines, sources_in, state_pension
from glidecover.retirement.retirees import Retirees

# The level is exact once its piece is found, which takes a few tries. Halving alone would end within this bound.
_MOST_TRIES = 80
_TOLERANCE = 1e-10


class _Earning(NamedTuple):
    growth: float  # g
    cost: float  # s: what paying 1 through the year takes from the closing balance
    least_drawdown: Floats


class Payments(NamedTuple):
    """One entry a year. `balance` is the opening one."""

    age: Floats
    balance: Floats
    account: Floats
    state_pension: Floats


def _earning(retirees: Retirees) -> _Earning:
    rate = retirees.rate
    return _Earning(math.exp(rate), math.expm1(rate) / rate if rate else 1.0, retirees.least_drawdown)


def total_incomes(retirees: Retirees, balances: Floats) -> Floats:
    """For balances of shape (k, members). NaN gives NaN."""
    incomes = np.empty(balances.shape)
    pooled = np.ascontiguousarray(np.maximum(balances, 0.0) + retirees.records["partner_balance"])
    _fill_incomes(retirees.records, _earning(retirees), pooled, incomes)
    incomes *= retirees.records["reported_share"]
    return incomes


def balances_needed(retirees: Retirees, incomes: Floats) -> Floats:
    """The least balance that keeps up each member's income. It is 0 where the pension and a partner's account do."""
    records, pooled = retirees.records, np.empty(len(incomes))
    _fill_balances(records, _earning(retirees), incomes / records["reported_share"], pooled)
    return np.asarray(np.maximum(pooled - records["partner_balance"], 0.0))


def payments(one: Retirees, balance: float) -> tuple[float, Payments]:
    """One retiree's level, and what is paid in each of its years."""
    level, years = total_incomes(one, np.array([[balance]])).item(), one.records["years"].item()
    share, pooled = one.records["reported_share"].item(), balance + one.records["partner_balance"].item()
    ages, amounts = one.records["age"].item() + np.arange(years), np.empty((3, years))
    _fill_payments(one.records, _earning(one), level / share, pooled, Payments(ages, *amounts))
    return level, Payments(ages, *share * amounts)


def pension_alone(one: Retirees, years: int) -> Floats:
    """One retiree's pension in each of so many years, with nothing in the accounts."""
    pensions = np.empty(years)
    _fill_pensions(one.records, pensions)
    pensions *= one.records["reported_share"]
    return pensions


@helper
def _least(retiree: Retiree, earning: _Earning, year: int) -> float:
    age = retiree.drawdown_age + year
    return float(earning.least_drawdown[age]) * (age >= retiree.least_from_age)


@helper
def _needed(retiree: Retiree, earning: _Earning, level: float) -> tuple[float, float]:
    """The opening balance that keeps up this level, and its slope in the level."""
    worth, per_cost = earning.growth / earning.cost, 1 / earning.cost
    balance = slope = 0.0
    for year in range(retiree.years - 1, -1, -1):
        sources = sources_in(retiree, year)
        # The opening balance B must have worth·B + P(B) ≥ owed.
        owed, owed_slope, counted = (
            balance * per_cost + level - sources.annuities,
            slope * per_cost + 1,
            sources.due,
        )
        best, best_gain = -math.inf, 0.0
        for at_zero, fall in pension_lines(retiree, sources):
            gain = 1 / (worth - counted * fall)
            on_line = (owed - counted * at_zero) * gain
            if on_line > best:
                best, best_gain = on_line, gain
        if best * worth > owed:  # The pension has run out.
            best, best_gain = owed / worth, 1 / worth
        kept = 1 / (earning.growth - earning.cost * _least(retiree, earning, year))
        if best >= balance * kept:
            balance, slope = best, best_gain * owed_slope
        else:
            balance, slope = balance * kept, slope * kept
    return balance, slope


@helper
def _level(retiree: Retiree, earning: _Earning, balance: float, guess: float) -> tuple[float, float]:
    """The level that this balance keeps up, and the slope of `_needed` there, by Newton's method within a bracket."""
    low, first = math.inf, sources_in(retiree, 0)
    for at_zero, _ in pension_lines(retiree, first):
        low = min(low, first.due * max(at_zero, 0.0) + first.annuities)
    high = retiree.own_share * first.most + first.annuities + balance * earning.growth / earning.cost
    level, slope = guess if low < guess < high else min(low + balance / retiree.years, high), 1.0
    for _ in range(_MOST_TRIES * (balance > 0)):
        needed, slope = _needed(retiree, earning, level)
        low, high = (level, high) if needed < balance else (low, level)
        step = (balance - needed) / slope if slope > 0 else math.inf
        if abs(step) <= _TOLERANCE * level or high - low <= _TOLERANCE * level:
            break
        level = level + step if low < level + step < high else (low + high) / 2
    return level if balance > 0 else low, max(slope, 1e-3)


@loop
def _fill_incomes(retirees: Records, earning: _Earning, balances: Floats, incomes: Floats) -> None:
    for i in range(len(retirees)):
        level, slope, last = math.nan, 1.0, 0.0
        for k in range(len(balances)):
            balance = balances[k, i]
            if math.isnan(balance):
                incomes[k, i] = math.nan
            else:
                level, slope = _level(retirees[i], earning, balance, level + (balance - last) / slope)
                incomes[k, i], last = level, balance


@loop
def _fill_balances(retirees: Records, earning: _Earning, incomes: Floats, balances: Floats) -> None:
    for i in range(len(retirees)):
        balances[i] = math.nan if math.isnan(incomes[i]) else _needed(retirees[i], earning, incomes[i])[0]


@loop
def _fill_payments(
    retirees: Records, earning: _Earning, level: float, balance: float, paid: Payments
) -> None:
    retiree: Retiree = retirees[0]
    for year in range(retiree.years):
        sources = sources_in(retiree, year)
        pension = state_pension(retiree, sources, balance)
        drawn = max(level - pension - sources.annuities, _least(retiree, earning, year) * balance)
        drawn = min(drawn, balance * earning.growth / earning.cost)
        paid.balance[year], paid.account[year], paid.state_pension[year] = balance, drawn, pension
        balance = max(balance * earning.growth - drawn * earning.cost, 0.0)


@loop
def _fill_pensions(retirees: Records, pensions: Floats) -> None:
    for year in range(len(pensions)):
        pensions[year] = state_pension(retirees[0], sources_in(retirees[0], year), 0.0)
