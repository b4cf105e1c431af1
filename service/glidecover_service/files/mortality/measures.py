"""Recognises what a column's figures measure, and in what unit."""

import re
from enum import Enum

import numpy as np

from glidecover.assumptions.mortality.evidence import RateUnit
from glidecover_service.files.mortality.layout import Column, Layout, is_fractional
from glidecover_service.files.tabular.headings import words
from glidecover_service.files.tabular.numbers import scan_numbers, settled_mark
from glidecover_service.files.tabular.questions import ask


class Measure(Enum):
    DEATH_RATE = "death rates q(x)"
    CENTRAL_RATE = "central death rates m(x), taken as a constant force"
    IMPROVEMENT = "rates of improvement"
    DEATHS = "deaths"
    EXPOSURE = "exposures"
    UNNAMED = "figures"
    DERIVED = "figures that a life table works out from its rates"
    OTHER = "something else"


COUNTS = (Measure.DEATHS, Measure.EXPOSURE)
NOT_MORTALITY = (
    r"lapse|withdrawal|turnover|incidence|remarriage|claim|premium|retirement rate|disability rate"
)
# The first that matches a header wins.
_MEASURES = {
    Measure.DERIVED: r"\b([lpeta] ?x\b|[lpedt] ?y$|surviv|expecta|margin of error)",
    Measure.OTHER: rf"\b({NOT_MORTALITY})",
    Measure.IMPROVEMENT: r"\b(improvements?|reduction|mi|scale)\b",
    Measure.EXPOSURE: r"\b(exposures?|exposed|etr|person years)\b",
    Measure.CENTRAL_RATE: r"\b(n?m ?x|mu ?x?|μ ?x?|force|hazard|central)\b",
    Measure.DEATH_RATE: r"(\b|[0-9])n?q( ?[xy])?\b|\b(mortality|death rates?|prob\w*|deaths per)\b",
    Measure.DEATHS: r"\bdeaths?\b",
}
# A life table's deaths and its commutation columns, where no words say more.
_OTHER_SYMBOLS = r"(\b|[0-9])(n?[dlpt]|[acnrs]) ?x\b"
# As the Human Mortality Database titles its files.
_TITLED = {
    Measure.CENTRAL_RATE: r"\bdeath rates \((period|cohort)",
    Measure.DEATHS: r"\bdeaths \((period|cohort)",
    Measure.EXPOSURE: r"\bexposure to risk \((period|cohort)",
}
_UNITS = {
    RateUnit.PER_HUNDRED_THOUSAND: r"\b(per|x) ?(100 ?000|100k|hundred thousand)\b|\b100 ?000 ?(x )?q",
    RateUnit.PER_THOUSAND: r"\b(per|x) ?(1 ?000|thousand|mille)\b(?! ?000)|‰|\b1 ?000 ?(x )?q|\bq ?[xy]? 1 ?000\b",
    RateUnit.PERCENT: r"(?<![0-9])(?<![0-9] )(%|\bper ?cent(ages?)?\b|\bpct\b)",
}
# Death rates in the oldest quarter of a table's ages are over this many times those in the youngest. A column
# that only counts the rows reaches 7.
_STEEP_RISE = 8


def unit_of(column: Column, notes: str) -> RateUnit | None:
    """The unit that the header states, or else the titles. "2.3 percent interest" states none."""
    for texts in ([column.header], notes.split(" | ")):
        stated = {
            unit for unit, pattern in _UNITS.items() for text in texts if re.search(pattern, words(text))
        }
        if len(stated) > 1:
            raise ask("unit", "it speaks of more than one unit", RateUnit)
        if stated:
            return stated.pop()
    return None


def measure_of(header: str, notes: str) -> Measure:
    # In capitals these are deaths and exposure. In a life table, dx and ex are other things.
    if symbol := re.search(r"\b([DE])_?x\b", header):
        return Measure.DEATHS if symbol[1] == "D" else Measure.EXPOSURE
    name = words(header)
    for patterns, text in (_MEASURES, name), ({Measure.DERIVED: _OTHER_SYMBOLS}, name), (_TITLED, notes):
        for measure, pattern in patterns.items():
            if re.search(pattern, text, re.I):
                return measure
    return Measure.UNNAMED


def measure_in(layout: Layout, column: Column) -> Measure:
    """What a column measures. Survivors that rise with age are the death rates of members' widows and widowers."""
    if "survivor" in words(column.header) and _rises_steeply(layout, column):
        return Measure.UNNAMED
    return measure_of(column.header, layout.notes)


def could_be_rates(layout: Layout, column: Column) -> bool:
    """Whether a column's figures could be rates, whatever its header. Rates per 100,000 can be whole."""
    return any(is_fractional(figure.text) for figure in layout.figures(column)) or _rises_steeply(
        layout, column
    )


def _rises_steeply(layout: Layout, column: Column) -> bool:
    texts = [figure.text for figure in sorted(layout.figures(column), key=lambda figure: figure.age)]
    scan = scan_numbers(texts)
    numbers = scan.values(settled_mark([scan]) or "point")
    quarter = len(numbers) // 4
    return bool(quarter and np.nansum(numbers[-quarter:]) > _STEEP_RISE * np.nansum(numbers[:quarter]))


def has_australian_factors(layout: Layout) -> bool:
    """Whether it is headed as the Australian Government Actuary's improvement factors are.

    Those are averages over 25 years and over a century or more. Their workbook does not say that they are in
    percent, and negative where mortality falls.
    """
    headers = " | ".join(words(column.header) for column in layout.columns)
    return all(re.search(rf"\b{years} year\b", headers) for years in ("25", "1[0-9][0-9]"))
