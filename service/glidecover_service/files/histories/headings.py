"""Recognises what a history's column holds, from its heading.

There is one vocabulary, that of plain headings such as `real_stock_index` or `short_yield_percent`. A publisher's
heading and the `column` option are both translated into it. A heading with any other word in it is not understood.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

from glidecover_service.files.choices import RateUnit, Terms
from glidecover_service.files.tabular.headings import words

Form = Literal["return", "excess_return", "level", "yield"]

_PLAIN: dict[str, tuple[str, Form]] = {
    "bill_return": ("bill_return", "return"),
    "bond_return": ("bond_return", "return"),
    "stock_return": ("stock_return", "return"),
    "bond_excess_return": ("bond_return", "excess_return"),
    "stock_excess_return": ("stock_return", "excess_return"),
    "bill_index": ("bill_return", "level"),
    "bond_index": ("bond_return", "level"),
    "stock_index": ("stock_return", "level"),
    "inflation": ("inflation", "return"),
    "cpi": ("inflation", "level"),
    "short_yield": ("short_yield", "yield"),
    "long_yield": ("long_yield", "yield"),
    "indexed_yield": ("indexed_yield", "yield"),
}
MEANINGS = ", ".join(_PLAIN)
_BY_WORDS = {frozenset(name.split("_")): meaning for name, meaning in _PLAIN.items()}
_SYNONYMS = {
    r"per cent|percentage|pct": "percent",
    r"decimal": "fraction",
    r"consumer price index|cpi index|price level": "cpi",
    r"inflation rate|cpi inflation": "inflation",
    r"stocks|equity|equities|shares?": "stock",
    r"(?:government |treasury )?bonds?": "bond",
    r"(?:t |t|treasury )?bills?|cash": "bill",
    r"(?:total )?returns?": "return",
    r"return index": "index",
    r"bill yield|short rate": "short yield",
    r"bond yield|long rate": "long yield",
    r"in": "",
}
# Above or below a heading, such a word changes what it means.
_QUALIFIER = re.compile(r"\b(excess|premium|cumulative|annuali[sz]ed|log|forecast|expected|year ended|yoy)\b")


@dataclass(frozen=True)
class Meaning:
    """What a column holds.

    Attributes:
        series: the series of a `History` that it gives.
        unit, terms: None where the heading does not say.
        maturity: the term in years of the bond whose yield it is, where that is known.
        total: whether it is said to include dividends or interest.
    """

    series: str
    form: Form
    unit: RateUnit | None = None
    terms: Terms | None = None
    maturity: float | None = None
    total: bool = False


def parse_meaning(heading: str) -> Meaning | None:
    text = words(heading).replace("%", "percent")
    for pattern, word in _SYNONYMS.items():
        text = re.sub(rf"\b(?:{pattern})\b", word, text)
    said = set(text.split())
    units: list[RateUnit] = [unit for unit in get_args(RateUnit) if unit in said]
    terms: list[Terms] = [each for each in get_args(Terms) if each in said]
    found = _BY_WORDS.get(frozenset(said - {*units[:1], *terms[:1]}))
    if found is None:
        return None
    series, form = found
    if (terms == ["real"] and (form not in ("return", "level") or series == "inflation")) or (
        units and form == "level"
    ):
        return None
    return Meaning(
        series, form, next(iter(units), None), next(iter(terms), None), total="total" in words(heading)
    )


def _published(meanings: dict[str, str], maturity: float | None = None) -> dict[str, Meaning]:
    understood = {words(heading): parse_meaning(meaning) for heading, meaning in meanings.items()}
    return {
        heading: replace(found, maturity=maturity, total=True)
        for heading, found in understood.items()
        if found
    }


# Publishers' headings. Each set applies only to a table that has the heading in its key, if the key has one.
_PUBLISHED: dict[str, dict[str, Meaning]] = {
    # The codes of the Federal Reserve Bank of St. Louis (FRED).
    "": _published(
        dict.fromkeys(("TB3MS", "DTB3", "DGS3MO", "FEDFUNDS", "DFF"), "short_yield_percent")
        | dict.fromkeys(("DGS10", "GS10"), "long_yield_percent")
        | dict.fromkeys(("DFII10", "FII10"), "indexed_yield_percent")
        | dict.fromkeys(("CPIAUCSL", "CPIAUCNS"), "cpi"),
        maturity=10,
    ),
    # The Reserve Bank of Australia's table F1.1.
    "series id": _published(
        dict.fromkeys(
            ("Cash Rate Target", "Interbank Overnight Cash Rate", "1-month BABs/NCDs", "3-month BABs/NCDs"),
            "short_yield_percent",
        )
    ),
    # Jordà, Schularick and Taylor.
    "eq tr": _published(
        {
            "eq_tr": "nominal_stock_return_fraction",
            "bond_tr": "nominal_bond_return_fraction",
            "bill_rate": "nominal_bill_return_fraction",
            "stir": "short_yield_percent",
            "ltrate": "long_yield_percent",
        }
    ),
    # Aswath Damodaran.
    "s p 500 includes dividends": _published(
        {
            "S&P 500 (includes dividends)": "nominal_stock_return",
            "3-month T.Bill": "nominal_bill_return",
            "US T. Bond (10-year)": "nominal_bond_return",
        }
    ),
    # Kenneth French.
    "mkt rf": _published({"Mkt-RF": "stock_excess_return", "RF": "nominal_bill_return"}),
    # Robert Shiller.
    "rate gs10": _published(
        {
            "Real Total Return Price": "real_stock_index",
            "Real Total Bond Returns": "real_bond_index",
            "Long Interest Rate GS10": "long_yield_percent",
        },
        maturity=10,
    ),
}


def published_in(names: Collection[str]) -> dict[str, Meaning]:
    """The publishers' headings that apply to a table whose columns have these names."""
    present = {"", *map(words, names)}
    return {name: found for key in _PUBLISHED if key in present for name, found in _PUBLISHED[key].items()}


def recognise(names: Sequence[str], published: dict[str, Meaning]) -> tuple[str, Meaning] | None:
    """The first of a column's names that is understood, and its meaning. A publisher's own use comes first."""
    known = ((name, published.get(words(name))) for name in names)
    qualified = any(_QUALIFIER.search(words(name)) for name in names)
    understood = ((name, parse_meaning(name)) for name in names[: 1 if qualified else None])
    return next(((name, found) for each in (known, understood) for name, found in each if found), None)
