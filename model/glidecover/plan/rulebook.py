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
# The rules that mean nothing without `disability_rates`.
_OF_DISABILITY = (
    "min_disability_cover",
    "max_disability_cover",
    "disability_until_age",
    "disability_within_death",
)


@dataclass(frozen=True, eq=False)
class Rulebook:
    """A plan's rules, and the terms that they set. It is shared between requests, so never change it."""

    given: Rules
    echo: Given  # the same as JSON, with every default filled in
    terms: Mapping[str, Terms]  # by sex
    priced_ages: tuple[float, float]  # the exact ages between which death cover has a price

    @property
    def has_disability(self) -> bool:
        return self.given.disability_rates is not None


def rulebook(layers: Sequence[Given], inflation: float = 0.0) -> Rulebook:
    """Merge layers of rules into a `Rulebook`.

    Earlier layers win, and `inflation` is the market's. Raises InputError where the rules contradict each other.
    """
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
    _check_disability(rules, terms[UNSPECIFIED])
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
    if rules.disability_rates:
        priced = _cover_rates(rules.disability_rates, sex)
        last_age = priced[-1][0] + 1 if rules.disability_until_age is None else rules.disability_until_age
        most = (priced[0][0], unlimited(rules.max_disability_cover)), (last_age, 0.0)
        worked_out |= {"disability_rates": priced, "max_disability_cover": most}
    return Terms(**same | worked_out)


def unlimited(limit: float | None) -> float:
    """Give the limit, or infinity where it was left out."""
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


def _has_whole_unit(least: float, most: float, unit: float) -> bool:
    """Whether some cover can be bought between the two limits, or else none is sold or asked for."""
    sold = whole_units(most, unit)
    return sold >= least * (1 - 1e-9) and (sold > 0 or most == 0)


def _check_disability(rules: Rules, terms: Terms) -> None:
    if rules.disability_rates is None:
        for name in _OF_DISABILITY:
            if getattr(rules, name):
                raise InputError(f"rules.{name}", message("needs {@disability_rates}, which are not given"))
        return
    least, most = terms.min_disability_cover, unlimited(rules.max_disability_cover)
    if least > most:
        raise InputError("rules.max_disability_cover", message("is below {@min_disability_cover}"))
    if not _has_whole_unit(least, most, terms.cover_unit):
        raise InputError(
            "rules.cover_unit",
            message("has no whole multiple between the minimum disability cover and {@max_disability_cover}"),
        )
    if rules.disability_within_death and not _has_whole_unit(least, terms.max_cover, terms.cover_unit):
        raise InputError(
            "rules.disability_within_death",
            message("cannot hold, since {@max_cover} is below {@min_disability_cover}"),
        )
    first, last = terms.disability_rates[0][0], terms.disability_rates[-1][0] + 1
    if rules.disability_until_age is not None and not first < rules.disability_until_age <= last:
        fault = "is outside {@disability_rates}, which price cover from exact age {first} until {last} only"
        raise InputError("rules.disability_until_age", message(fault, first=first, last=last))


def _check(rules: Rules, terms: Terms) -> None:
    least = max(amount for _, amount in terms.min_cover)

    def against_minimum(field: str, fault: str) -> InputError:
        remedy = "If a preset or a plan sets the minimum, give {@min_cover} to replace it"
        return InputError(field, message(f"{fault}. {remedy}", least=least))

    if least > terms.max_cover:
        raise against_minimum("rules.max_cover", "is below the minimum cover of {least:,.10g}")
    if terms.max_cover == 0 and rules.min_cover_salary_multiple:
        raise against_minimum("rules.max_cover", "allows no cover, yet there is a minimum cover")
    for cap in "max_premium_share", "max_premium_salary_share":
        if getattr(rules, cap) == 0 and (least or rules.min_cover_salary_multiple):
            raise against_minimum(f"rules.{cap}", "allows no premium, yet there is a minimum cover")
        if getattr(rules, cap) == 0 and rules.min_disability_cover:
            raise InputError(
                f"rules.{cap}", message("allows no premium, yet {@min_disability_cover} is above 0")
            )
    if not _has_whole_unit(least, terms.max_cover, terms.cover_unit):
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
