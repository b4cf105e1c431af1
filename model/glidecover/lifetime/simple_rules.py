"""The simple rule that serves a group of retirees best: one investment option, one draw and one annuity share for all.

The draw is a multiple of the default's, so it rises with age where the law's least does. Rules are compared by the mean
of the members' gains in equivalent income over their defaults.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from glidecover.arrays import ROUNDING, Floats
from glidecover.lifetime.choices import LifetimePlan, Retirement
from glidecover.lifetime.household import terms_of
from glidecover.plan.basis import Basis
from glidecover.plan.lifetime import most_stock_at

_MULTIPLES = (1.0, 0.8, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2.0, 2.5, 3.0, 4.0)
# Annuity shares are tried in this many even steps, up to the most that the plan offers.
_ANNUITY_STEPS = 5


class Option(NamedTuple):
    name: str
    stock: float
    bond: float


class Rule(NamedTuple):
    option: Option
    draw_multiple: float
    annuity_share: float


class Outcome(NamedTuple):
    """A rule, and each member's gain over their default, as a share of it."""

    rule: Rule
    gains: Floats
    full_gains: Floats  # under each member's own advice


def best_rule(basis: Basis, plans: Sequence[LifetimePlan]) -> Outcome:
    """Find the best rule for these retirees, each of whose defaults must be worth more than 0."""
    assert basis.lifetime is not None
    defaults = np.array([plan.retirement.worth(plan.default) for plan in plans])

    @cache
    def gains(rule: Rule) -> Floats:
        ratios: Floats = np.array([equivalent_income(plan.retirement, rule) for plan in plans]) / defaults
        return ratios - 1

    shares = np.linspace(0, basis.lifetime["max_annuity_share"], _ANNUITY_STEPS + 1).tolist()
    options = options_for(basis, min(plan.retirement.household.ages.min() for plan in plans))
    choices = {"draw_multiple": _MULTIPLES, "option": options, "annuity_share": shares}
    # Each part of the rule is made the best for the other two, until none changes.
    best, last = Rule(options[0], 1.0, 0.0), None
    while best != last:
        last = best
        for part, values in choices.items():
            tried = (best._replace(**{part: value}) for value in values)
            best = max(best, *tried, key=lambda rule: gains(rule).mean())
    full = np.array([plan.retirement.worth(plan.advised) for plan in plans])
    return Outcome(best, gains(best), full / defaults - 1)


def equivalent_income(retirement: Retirement, rule: Rule) -> float:
    """What the rule is worth to one household. It never draws less than the law requires."""
    least = retirement.household.least_draw
    draws = np.clip(rule.draw_multiple * np.maximum(least, retirement.lifetime["default_draw"]), least, 1.0)
    mixes = retirement.mixes.held(rule.option.stock, rule.option.bond)
    household = retirement.household._replace(least_draw=draws)
    return retirement.worth(retirement.solved(household, mixes, rule.annuity_share, fixed_draw=0.0))


def options_for(basis: Basis, age: float) -> list[Option]:
    """The plan's options that can be held from this age for life, with the most stock first.

    Where the plan has none, they are mixes of stock and bonds in steps of 10%.
    """
    assert basis.lifetime is not None
    ages = [age, *(max(limit["from_age"], age) for limit in basis.lifetime.get("max_stock_by_age", ()))]
    most = min(terms_of(basis).max_stock_weight, most_stock_at(basis.lifetime, np.array(ages)).min())

    def allowed(options: list[Option]) -> list[Option]:
        return sorted(
            (each for each in options if each.stock <= most + ROUNDING), key=lambda each: -each.stock
        )

    mixes = zip(basis.menu.names, basis.menu.mixes.tolist(), strict=True) if basis.menu else ()
    return allowed([Option(name, stock, bond) for name, (stock, bond, _) in mixes]) or allowed(
        [Option(f"{10 * step}% in stock", step / 10, 1 - step / 10) for step in range(11)]
    )
