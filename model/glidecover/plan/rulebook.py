"""The layers of `rules` merged, checked against each other, and restated as an account's terms."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import lru_cache

import numpy as np

from glidecover.assumptions.mortality.sources import SEXES, UNSPECIFIED
from glidecover.errors import InputError
from glidecover.fields import Given
from glidecover.plan.rules import RULES, Rules
from glidecover.plan.terms import Steps, Terms, whole_units
from glidecover.wording import message

# A layer that gives any field of a group replaces the whole group in the layers under it.
_GROUPS = (
    ("min_cover", "min_cover_by_age", "min_cover_salary_multiple"),
    ("premium_loading", "premium_rates"),
)


@dataclass(frozen=True, eq=False)
class Rulebook:
    """Shared between requests, so nothing in it may be changed."""

    given: Rules
    echo: Given  # the same as JSON, with every default filled in
    terms: Mapping[str, Terms]  # by sex
    priced_ages: tuple[float, float]  # the exact ages between which cover has a price


def rulebook(layers: Sequence[Given], inflation: float = 0.0) -> Rulebook:
    """Earlier layers win, and `inflation` is the market's. Raises InputError where the rules contradict each other."""
    return _rulebook(json.dumps(layers), inflation)


@lru_cache(maxsize=256)
def _rulebook(layers_text: str, inflation: float) -> Rulebook:
    merged: Given = {}
    for layer in (*json.loads(layers_text), RULES.defaults):
        settled = [name for group in _GROUPS if merged.keys() & group for name in group]
        merged = {name: value for name, value in layer.items() if name not in settled} | merged
    rules = Rules(**merged)
    terms = {sex: _terms(rules, sex, inflation) for sex in SEXES}
    _check(rules, terms[UNSPECIFIED])
    rates = terms[UNSPECIFIED].cover_rates
    priced_ages = (rates[0][0], rates[-1][0] + 1) if rates else (0, math.inf)
    return Rulebook(
        rules, {name: merged[name] for name in RULES.fields if name in merged}, terms, priced_ages
    )


def _terms(rules: Rules, sex: str, inflation: float) -> Terms:
    """A rule that `Terms` has under the same name passes straight through. The others are worked out here."""
    same = {f.name: value for f in fields(Terms) if (value := getattr(rules, f.name, None)) is not None}
    rates, catch_up = rules.premium_rates, _steps(rules.catch_up_by_age)
    worked_out: Given = {
        "min_cover": tuple(
            (age, max(rules.min_cover, amount)) for age, amount in _steps(rules.min_cover_by_age)
        ),
        "price_loading": 0.0 if rates else 1 + rules.premium_loading,
        "cover_rates": _cover_rates(rates, sex) if rates else (),
        "contribution_cap": tuple((age, unlimited(rules.contribution_cap) + more) for age, more in catch_up),
        "deferral_cap": tuple((age, unlimited(rules.deferral_cap) + more) for age, more in catch_up),
        "untaxed_contribution": rules.low_income_offset / rules.contribution_tax
        if rules.contribution_tax
        else 0.0,
        "inflation": inflation or rules.assumed_inflation,
        "fee_cap_below": 0.0 if rules.fee_cap is None else unlimited(rules.fee_cap_below),
    }
    return Terms(**same | worked_out)


def unlimited(limit: float | None) -> float:
    """A limit that was left out is infinite."""
    return math.inf if limit is None else limit


def _steps(schedule: list[Given] | None) -> Steps:
    return tuple(({0: 0.0} | {entry["from_age"]: entry["amount"] for entry in schedule or []}).items())


def _cover_rates(table: Given, sex: str) -> Steps:
    ages = np.array(table["ages"]) - (table["age_basis"] == "next_birthday")
    every_age = np.arange(ages[0], ages[-1] + 1)
    own = table.get(sex) or table.get("unisex")
    columns = [own] if own else [table["male"], table["female"]]
    rates = np.mean([np.exp(np.interp(every_age, ages, np.log(column))) for column in columns], axis=0)
    return tuple(zip(every_age.tolist(), (rates / 1000).tolist(), strict=True))


def _check(rules: Rules, terms: Terms) -> None:
    least = max(amount for _, amount in terms.min_cover)

    def against_minimum(field: str, fault: str) -> InputError:
        remedy = "If a preset or a plan sets the minimum, give {@min_cover} to replace it"
        return InputError(field, message(f"{fault}. {remedy}", least=least))

    if least > terms.max_cover:
        raise against_minimum("rules.max_cover", "is below the minimum cover of {least:,.10g}")
    if terms.max_cover == 0 and rules.min_cover_salary_multiple:
        raise against_minimum("rules.max_cover", "allows no cover, yet there is a minimum cover")
    if terms.max_premium_share == 0 and (least or rules.min_cover_salary_multiple):
        raise against_minimum("rules.max_premium_share", "allows no premium, yet there is a minimum cover")
    most = whole_units(terms.max_cover, terms.cover_unit)
    if terms.max_cover > 0 and (most == 0 or most < least * (1 - 1e-9)):
        raise InputError(
            "rules.cover_unit", message("has no whole multiple between the minimum cover and {@max_cover}")
        )
    if rules.catch_up_by_age and rules.contribution_cap is None and rules.deferral_cap is None:
        raise InputError(
            "rules.catch_up_by_age", message("is added to {@contribution_cap}, which is not given")
        )
    if rules.low_income_offset and rules.low_income_limit is None:
        raise InputError("rules.low_income_limit", message("is required with {@low_income_offset}"))
    if rules.fee_cap_below is not None and rules.fee_cap is None:
        raise InputError("rules.fee_cap_below", message("says where {@fee_cap} applies, which is not given"))
