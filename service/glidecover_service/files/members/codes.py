"""Reads columns of words and codes, by the meanings that `codes` states and then by the usual ones."""

import re
import unicodedata
from collections.abc import Mapping

import numpy as np
import polars as pl

from glidecover.arrays import Flags, Floats
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.errors import InputError
from glidecover.kinds import Choice, Switch
from glidecover_service.files.members.column_sample import BLANKS, counted, quotable
from glidecover_service.files.members.draft import Draft, by_distinct, is_blank, look_up
from glidecover_service.files.members.mapping import MEANINGS, UNKNOWN, YES_OR_NO
from glidecover_service.files.tabular.headings import folded
from glidecover_service.files.tabular.questions import OpenQuestion, ask
from glidecover_service.platform.problems import Answer, OpenQuestions

_MALE, _FEMALE, _UNSPECIFIED = (SEXES.index(sex) for sex in ("male", "female", "unspecified"))
_SEX_WORDS = {
    "m|male|man": _MALE,
    "f|female|woman": _FEMALE,
    "n|u|x|o|i|unspecified|unknown|other|nonbinary|intersex|indeterminate|unisex|undisclosed"
    "|not(stated|specified|known|disclosed)|prefernottosay": _UNSPECIFIED,
}
_SEX_DIGITS = {
    "superstream": {"1": _MALE, "2": _FEMALE, "0|3|9": _UNSPECIFIED},
    "zero_male": {"0": _MALE, "1": _FEMALE},
    "zero_female": {"0": _FEMALE, "1": _MALE},
}
_SEX_CODINGS = {"superstream": "1 male, 2 female, 0 not stated", "zero_male": "", "zero_female": ""}
FREQUENCY_WORDS = {
    "w|wk|wkly|week|weekly": 52,
    "b|bw|biweekly|f|fn|fortnight|fortnightly": 26,
    "s|sm|semimonthly|twicemonthly|twiceamonth": 24,
    "fourweekly|4[- ]?weekly": 13,
    "m|mth|mthly|month|monthly": 12,
    "q|qtr|qtrly|quarter|quarterly": 4,
    "semiannual|semiannually|halfyearly": 2,
    "a|y|pa|yr|year|yearly|annum|annual|annually": 1,
    "hour(ly)?|hr|day|daily": 0,
}
YES, NO = "y|yes|t|true|1", "n|no|f|false|0"


def decode(cells: pl.Series, meanings: Mapping[str, float]) -> Floats:
    """Each cell's meaning, by the pattern that it matches. NaN where it is blank or matches none."""
    patterns = [(re.compile(pattern), meaning) for pattern, meaning in meanings.items()]

    def meaning_of(cell: str) -> float | None:
        text = re.sub(r"(?<=\d)[.,]0+$", "", unicodedata.normalize("NFKC", cell[:40]).casefold())
        word = re.sub(r"(?<=\D)[-_ .]", "", text)
        return next((meaning for pattern, meaning in patterns if pattern.fullmatch(word)), None)

    return by_distinct(cells, meaning_of)


def with_codes(draft: Draft, position: int, usual: Floats, matters: Flags | bool = True) -> Floats:
    """A column's values: those that `codes` states, and else the `usual` ones.

    An unknown code in a row that `matters` is asked about. Where it may not be quoted, its row is refused.
    """
    header, cells = draft.header, draft.column(position)
    field, stated = str(header.field_at(position)), header.codes.get(position, {})
    meanings = {**MEANINGS.get(field, YES_OR_NO), UNKNOWN: np.nan}
    choices = ", ".join(meanings)
    if not set(stated.values()) <= meanings.keys():
        raise InputError(
            "codes", f"column {header.name(position)} is read as {field}, so give one of: {choices}"
        )
    texts = cells.unique().to_list() if stated else []
    known = {
        text: meanings[stated[code]]
        for text in texts
        if (code := folded(text) * (text not in BLANKS)) in stated
    }
    is_stated, blank = cells.is_in(list(known)).to_numpy(), is_blank(cells)
    values = np.where(is_stated, look_up(cells, known), usual)
    unknown = np.isnan(values) & (is_stated | ~blank) & matters & draft.sound

    codes = quotable(header.headings[position], counted(cells.filter(pl.Series(~blank))), len(cells))
    names = {value: name for name, value in reversed(meanings.items())}
    header.codes_read[position] = {
        code: stated.get(folded(code)) or names.get(values[cells.index_of(code) or 0], "") for code in codes
    }
    unexplained = set(cells.filter(pl.Series(unknown & ~is_stated)).unique())
    if asked := {folded(code): code for code in codes if code in unexplained}:
        raise OpenQuestions.joined(
            [_ask_meaning(draft, position, code, list(meanings)) for code in asked.values()]
        )
    remedy = f"Say what it means with `codes`, as #{position + 1}:CODE=MEANING, with one of: {choices}"
    draft.refuse(unknown, field, f"is not a known code. {remedy}")
    return values


def _ask_meaning(draft: Draft, position: int, code: str, meanings: list[str]) -> OpenQuestion:
    entry, doubt = (
        f"#{position + 1}:{code}",
        f"column {draft.header.name(position)} has the code {code}, which is not known",
    )
    answers = [Answer(label=meaning, options={"codes": [f"{entry}={meaning}"]}) for meaning in meanings]
    listed = f"{entry}={', '.join(meanings[:-1])}, or {UNKNOWN} to refuse its rows"
    return OpenQuestion("codes", f"{doubt}. With `codes`, give {listed}", answers, doubt)


def _whole_numbers(draft: Draft, field: str) -> set[int]:
    texts = draft.cells(field).unique().str.extract(r"^([0-9]{1,3})(?:[.,]0+)?$").drop_nulls()
    return {int(text) for text in texts}


def _has_own_digits(draft: Draft, field: str) -> bool:
    """Whether `codes` gives a digit a meaning, after which no other digit can be taken to have its usual one."""
    return any(map(str.isdigit, draft.header.codes.get(draft.header.positions[field][0], {})))


def read_words(draft: Draft, field: str, kind: Choice | Switch) -> Floats:
    """Read a fact that is not a number. Files spell some in many ways, and the rest as the API does."""
    if field == "sex":
        return _read_sexes(draft)
    cells = draft.cells(field)
    if isinstance(kind, Switch):
        draft.readings[field] = "yes or no"
        return with_codes(draft, draft.header.positions[field][0], decode(cells, {YES: 1, NO: 0}))
    if field == "partner_sex":
        draft.readings[field] = "letters or words"
        return with_codes(draft, draft.header.positions[field][0], decode(cells, _SEX_WORDS))
    draft.readings[field] = " or ".join(kind.codes)
    values = decode(cells, {word.replace("_", ""): code for word, code in kind.codes.items()})
    draft.refuse(np.isnan(values) & ~is_blank(cells), field, f"must be {draft.readings[field]}")
    return values


def _read_sexes(draft: Draft) -> Floats:
    digits, codes = _whole_numbers(draft, "sex"), draft.options.sex_codes
    if _has_own_digits(draft, "sex"):
        digits = set()
    all_unstated = digits == {0} and draft.header.heading("sex").core == "sexcode"
    if codes is None and 0 in digits and 2 not in digits and not all_unstated:
        doubt = (
            f"column {draft.header.label('sex')} has the code 0 and no 2, so 0 could be either sex or none"
        )
        raise ask("sex_codes", doubt, _SEX_CODINGS)
    codes = codes or "superstream"
    draft.readings["sex"] = f"{codes} codes" if digits else "letters or words"
    usual = decode(draft.cells("sex"), _SEX_WORDS | _SEX_DIGITS[codes] if digits else _SEX_WORDS)
    return np.nan_to_num(with_codes(draft, draft.header.positions["sex"][0], usual), nan=_UNSPECIFIED)


def read_pays_a_year(draft: Draft, matters: Flags | bool) -> Floats:
    """How many times a year each member is paid, and NaN where that is unknown or they are paid by the hour or day."""
    # Among other small numbers, 1 and 4 are a payroll system's own codes and not counts.
    digits, counts = _whole_numbers(draft, "pay_frequency"), {52, 26, 24, 12, 4, 1}
    are_counts = digits <= counts and max(digits, default=0) >= 12
    meanings = FREQUENCY_WORDS | {str(count): count for count in counts if are_counts or count > 12}
    draft.readings["pay_frequency"] = "pay periods"
    usual = decode(draft.cells("pay_frequency").str.replace(r"(?i)^per ", ""), meanings)
    pays = with_codes(draft, draft.header.positions["pay_frequency"][0], usual, matters)
    return np.where(pays > 0, pays, np.nan)
