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


class _Account(NamedTuple):
    """How an account grows in a year, and the least that must be drawn from it at each age."""

    growth: float  # g
    cost: float  # s: what paying 1 through the year takes from the closing balance
    least_drawdown: Floats


class Payments(NamedTuple):
    """What the account and the state pension pay, with one entry a year. `balance` is the opening one."""

    age: Floats
    balance: Floats
    account: Floats
    state_pension: Floats


def _account(retirees: Retirees) -> _Account:
    rate = retirees.rate
    return _Account(math.exp(rate), math.expm1(rate) / rate if rate else 1.0, retirees.least_drawdown)


def total_incomes(retirees: Retirees, balances: Floats) -> Floats:
    """The level total income that each balance keeps up. `balances` has shape (k, members), and NaN gives NaN."""
    incomes = np.empty(balances.shape)
    pooled = np.ascontiguousarray(np.maximum(balances, 0.0) + retirees.records["partner_balance"])
    _fill_incomes(retirees.records, _account(retirees), pooled, incomes)
    incomes *= retirees.records["reported_share"]
    return incomes


def balances_needed(retirees: Retirees, incomes: Floats) -> Floats:
    """The least balance that keeps up each member's income. It is 0 where the pension and a partner's account do."""
    records, pooled = retirees.records, np.empty(len(incomes))
    _fill_balances(records, _account(retirees), incomes / records["reported_share"], pooled)
    return np.asarray(np.maximum(pooled - records["partner_balance"], 0.0))


def payments(one: Retirees, balance: float) -> tuple[float, Payments]:
    """One retiree's level total income, and what is paid in each of its years."""
    level, years = total_incomes(one, np.array([[balance]])).item(), one.records["years"].item()
    share, pooled = one.records["reported_share"].item(), balance + one.records["partner_balance"].item()
    ages, amounts = one.records["age"].item() + np.arange(years), np.empty((3, years))
    _fill_payments(one.records, _account(one), level / share, pooled, Payments(ages, *amounts))
    return level, Payments(ages, *share * amounts)


def pension_alone(one: Retirees, years: int) -> Floats:
    """One retiree's pension in each of so many years, with nothing in the accounts."""
    pensions = np.empty(years)
    _fill_pensions(one.records, pensions)
    pensions *= one.records["reported_share"]
    return pensions


@helper
def _least_share(retiree: Retiree, account: _Account, year: int) -> float:
    """The share of the balance that the law requires to be drawn in this year."""
    age = retiree.drawdown_age + year
    return float(account.least_drawdown[age]) * (age >= retiree.least_from_age)


@helper
def _balance_for(retiree: Retiree, account: _Account, level: float) -> tuple[float, float]:
    """The opening balance that keeps up this level income, and its derivative in the level."""
    worth, per_cost = account.growth / account.cost, 1 / account.cost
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
        kept = 1 / (account.growth - account.cost * _least_share(retiree, account, year))
        if best >= balance * kept:
            balance, slope = best, best_gain * owed_slope
        else:
            balance, slope = balance * kept, slope * kept
    return balance, slope


@helper
def _level_for(retiree: Retiree, account: _Account, balance: float, guess: float) -> tuple[float, float]:
    """The level income that this balance keeps up, by a bracketed Newton's method, and `_balance_for`'s slope there."""
    low, first = math.inf, sources_in(retiree, 0)
    for at_zero, _ in pension_lines(retiree, first):
        low = min(low, first.due * max(at_zero, 0.0) + first.annuities)
    high = retiree.own_share * first.most + first.annuities + balance * account.growth / account.cost
    level, slope = guess if low < guess < high else min(low + balance / retiree.years, high), 1.0
    for _ in range(_MOST_TRIES * (balance > 0)):
        needed, slope = _balance_for(retiree, account, level)
        low, high = (level, high) if needed < balance else (low, level)
        step = (balance - needed) / slope if slope > 0 else math.inf
        if abs(step) <= _TOLERANCE * level or high - low <= _TOLERANCE * level:
            break
        level = level + step if low < level + step < high else (low + high) / 2
    return level if balance > 0 else low, max(slope, 1e-3)


@loop
def _fill_incomes(retirees: Records, account: _Account, balances: Floats, incomes: Floats) -> None:
    for i in range(len(retirees)):
        level, slope, last = math.nan, 1.0, 0.0
        for k in range(len(balances)):
            balance = balances[k, i]
            if math.isnan(balance):
                incomes[k, i] = math.nan
            else:
                level, slope = _level_for(retirees[i], account, balance, level + (balance - last) / slope)
                incomes[k, i], last = level, balance


@loop
def _fill_balances(retirees: Records, account: _Account, incomes: Floats, balances: Floats) -> None:
    for i in range(len(retirees)):
        balances[i] = (
            math.nan if math.isnan(incomes[i]) else _balance_for(retirees[i], account, incomes[i])[0]
        )


@loop
def _fill_payments(
    retirees: Records, account: _Account, level: float, balance: float, paid: Payments
) -> None:
    retiree: Retiree = retirees[0]
    for year in range(retiree.years):
        sources = sources_in(retiree, year)
        pension = state_pension(retiree, sources, balance)
        drawn = max(level - pension - sources.annuities, _least_share(retiree, account, year) * balance)
        drawn = min(drawn, balance * account.growth / account.cost)
        paid.balance[year], paid.account[year], paid.state_pension[year] = balance, drawn, pension
        balance = max(balance * account.growth - drawn * account.cost, 0.0)


@loop
def _fill_pensions(retirees: Records, pensions: Floats) -> None:
    for year in range(len(pensions)):
        pensions[year] = state_pension(retirees[0], sources_in(retirees[0], year), 0.0)
