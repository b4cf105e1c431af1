"""Reads columns of words and codes: sex, pay frequency, yes or no."""

import re
import unicodedata
from collections.abc import Mapping

import numpy as np
import polars as pl

from glidecover.arrays import Floats
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.kinds import Choice, Switch
from glidecover_service.files.members.draft import Draft, by_distinct, is_blank
from glidecover_service.files.tabular.questions import ask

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


def _decode(draft: Draft, field: str, meanings: Mapping[str, float], cause: str) -> Floats:
    """Decode a field's column, and refuse each row whose cell means nothing."""
    cells = draft.cells(field)
    values = decode(cells, meanings)
    draft.refuse(np.isnan(values) & ~is_blank(cells), field, cause)
    return values


def _whole_numbers(draft: Draft, field: str) -> set[int]:
    texts = draft.cells(field).unique().str.extract(r"^([0-9]{1,3})(?:[.,]0+)?$").drop_nulls()
    return {int(text) for text in texts}


def read_words(draft: Draft, field: str, kind: Choice | Switch) -> Floats:
    """Read a fact that is not a number. Files spell some in many ways, and the rest as the API does."""
    if field == "sex":
        return _read_sexes(draft)
    if isinstance(kind, Switch):
        draft.readings[field] = "yes or no"
        return _decode(draft, field, {YES: 1, NO: 0}, "must be yes or no")
    draft.readings[field] = " or ".join(kind.codes)
    meanings = {word.replace("_", ""): code for word, code in kind.codes.items()}
    return _decode(draft, field, meanings, f"must be {draft.readings[field]}")


def _read_sexes(draft: Draft) -> Floats:
    digits, codes = _whole_numbers(draft, "sex"), draft.options.sex_codes
    all_unstated = digits == {0} and draft.header.heading("sex").core == "sexcode"
    if codes is None and 0 in digits and 2 not in digits and not all_unstated:
        doubt = (
            f"column {draft.header.label('sex')} has the code 0 and no 2, so 0 could be either sex or none"
        )
        raise ask("sex_codes", doubt, _SEX_CODINGS)
    codes = codes or "superstream"
    draft.readings["sex"] = f"{codes} codes" if digits else "letters or words"
    cause = "is not a known sex: write male, female or unspecified (M, F or U)"
    return np.nan_to_num(_decode(draft, "sex", _SEX_WORDS | _SEX_DIGITS[codes], cause), nan=_UNSPECIFIED)


def read_pays_a_year(draft: Draft) -> Floats:
    """How many times a year each member is paid, and NaN where the cell is blank or unknown."""
    # Among other small numbers, 1 and 4 are a payroll system's own codes and not counts.
    digits, counts = _whole_numbers(draft, "pay_frequency"), {52, 26, 24, 12, 4, 1}
    counted = digits <= counts and max(digits, default=0) >= 12
    meanings = FREQUENCY_WORDS | {str(count): count for count in counts if counted or count > 12}
    draft.readings["pay_frequency"] = "pay periods"
    return decode(draft.cells("pay_frequency").str.replace(r"(?i)^per ", ""), meanings)
