"""Finds which sex a header, a title or a name speaks of. None means that it does not say."""

import re
from collections.abc import Sequence

from glidecover.assumptions.mortality.sources import FEMALE, MALE, UNSPECIFIED, sex_named_in
from glidecover_service.files.mortality.layout import Column, Layout
from glidecover_service.files.tabular.headings import words, words_as_written

_LETTERS = {MALE: r"(^m(?! x\b)|\bm$)\b", FEMALE: r"(^f|\bf$)\b"}
# Where a table has both, actuaries write x for a man's age and y for a woman's.
_SYMBOLS = {MALE: r"(\b|[0-9])q ?x\b", FEMALE: r"(\b|[0-9])q ?y\b"}
_POOLED = r"\b(total|both|all|combined)\b"
# "Deaths per 1,000 persons" does not say that a table is for both sexes.
_COUNTED_PERSONS = r"([0-9]|thousand|\bof) persons\b"


def sex_in_name(text: str) -> str | None:
    """The sex in a column's header or a sheet's name, where a single letter is enough."""
    name = re.sub(_COUNTED_PERSONS, "", words(text))
    return sex_named_in(name) or next((sex for sex, code in _LETTERS.items() if re.search(code, name)), None)


def sex_in_titles(lines: Sequence[str]) -> str | None:
    """The sex that titles give. Those that speak of both sexes, and not of a blend, give none."""
    for line in reversed(lines):
        if not without_sex(line) and (sex := sex_named_in(words(line))) in (MALE, FEMALE):
            return sex
    text = re.sub(_COUNTED_PERSONS, "", " | ".join(map(words, lines)))
    if sex_named_in(without_sex(text, (MALE, FEMALE))) or "both sexes" in text:
        return UNSPECIFIED
    sex = sex_named_in(text)
    return None if sex == UNSPECIFIED else sex


def without_sex(text: str, sexes: tuple[str, ...] = (MALE, FEMALE, UNSPECIFIED)) -> str:
    """A text's other words, once each: what the men's and the women's halves of a table have in common."""
    return " ".join(dict.fromkeys(word for word in words_as_written(text) if sex_in_name(word) not in sexes))


def sex_of_table(layout: Layout, sheet_name: str) -> str | None:
    """A table's sex, from the text that is nearest to the figures and says."""
    if "sex" in layout.keys and len(in_rows := set(map(layout.sex_of, layout.rows))) == 1:
        return in_rows.pop()
    titled = sex_in_titles([layout.caption]) or sex_in_titles(layout.titles)
    for sex in titled, sex_in_name(sheet_name):
        if sex in (MALE, FEMALE):
            return sex
    return titled or sex_in_titles([sheet_name]) or sex_in_titles(layout.footnotes)


def sexes_of_columns(columns: Sequence[Column]) -> list[str | None]:
    """Each header's sex. A total is of both, and qx is for men, only beside another sex's column."""
    names = [words(column.header) for column in columns]
    sexes = [sex_in_name(column.header) for column in columns]
    implied = {UNSPECIFIED: _POOLED} if {MALE, FEMALE} & set(sexes) else {}
    if any(re.search(_SYMBOLS[FEMALE], name) for name in names):
        implied |= _SYMBOLS
    return [
        sex or next((each for each, pattern in implied.items() if re.search(pattern, name)), None)
        for sex, name in zip(sexes, names, strict=True)
    ]
