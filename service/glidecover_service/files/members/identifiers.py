"""Reads member ids as text, and withholds any that look like a name or a tax number."""

import numpy as np
import polars as pl

from glidecover.arrays import Flags, Floats
from glidecover_service.files.members.draft import Draft
from glidecover_service.files.members.header import entries
from glidecover_service.files.members.mapping import IGNORE
from glidecover_service.files.members.member_rows import SUMMARY_LABEL
from glidecover_service.files.tabular.questions import OpenQuestion
from glidecover_service.platform.problems import Answer

LONGEST_ID = 200
_TAX_NUMBER = (
    r"(?:^|[^0-9A-Za-z-])(?:[0-9]{3}[- ][0-9]{2}[- ][0-9]{4}|[0-9]{3}[- ][0-9]{3}[- ][0-9]{2,3})(?:$|[^0-9-])"
    r"|(?i:\b(?:ssn|tfn))"
)
_FULL_NAME = r"^[^<>=]*\pL{2}[\pL'’.-]*(?:,\s*|\s+)\pL[\pL'’.-]+|^\pL\.? \pL{3}\D*$|^[\w.+-]+@[\w-]+\.\w"
_NAME_WITHIN = r"[0-9]\s[-–/,\s]*\p{Lu}[\p{Ll}'’]\pL|^\pL{3,}\.\pL$|^\pL\.\pL{3,}$"
_SINGLE_NAME = r"^\p{Lu}[\pL'’-]+$|^\p{Lo}+$"
_TFN_WEIGHTS = np.array([1, 4, 3, 7, 5, 8, 6, 9, 10])
# One number in eleven passes the check by chance.
_FEWEST_CHECKED = 3


def read_ids(draft: Draft) -> pl.Series:
    """Each row's id, and null where it is withheld."""
    ids = draft.cells("id")
    if ids.str.starts_with('="').any():
        # Programs write ="00412" to keep a spreadsheet from dropping the zeros.
        ids = ids.str.replace('^="([^"]*)"$', "$1")
    draft.readings["id"] = "text"
    personal = draft.rows["personal"].to_numpy()
    if not draft.options.trust_ids:
        personal = personal | _look_personal(ids)
    filled = (ids != "").to_numpy()
    if personal.sum() > max(1, filled.sum() / 2) or (
        not draft.options.trust_ids and _are_tax_file_numbers(ids)
    ):
        left_out = entries(IGNORE, draft.header.columns("id"))
        answers = [Answer(label="go by line numbers", options={"columns": left_out})]
        answers += [Answer(label="they are neither", options={"trust_ids": "true"})] * (
            not draft.options.trust_ids
        )
        raise OpenQuestion(
            "columns",
            f"the ids in column {draft.header.label('id')} look like names, or tax file or social security "
            "numbers, which are never kept. With `columns`, give another id column, or id= to go by line "
            "numbers. If they are neither, set `trust_ids`",
            answers,
        )
    draft.refuse(
        personal,
        "id",
        "looks like a name or a tax number, so it is not kept. If it is neither, set `trust_ids`",
    )
    draft.refuse(~filled, "id", "is blank")
    unprintable = (ids.str.contains(r"[\pC\p{Zl}\p{Zp}]") | (ids.str.len_chars() > LONGEST_ID)).to_numpy()
    draft.refuse(unprintable, "id", f"must be printable text of at most {LONGEST_ID} characters")
    damaged = ids.str.contains(
        r"^[0-9][.,][0-9]+[eE]\+[0-9]+$|^#ERROR$|^#[A-Z/0]+[!?]$|^#N/A$|\x{fffd}"
    ).to_numpy()
    draft.refuse(
        damaged, "id", "was damaged by a spreadsheet or a wrong encoding. Export the ids again as text"
    )
    if "age" in draft:
        summary = ids.str.contains(SUMMARY_LABEL).to_numpy()
        draft.refuse(summary, "id", "is the label of a total or an average, so the row may not be a member")
    withheld = pl.Series(personal | ~filled | unprintable | damaged).arg_true()
    # A null only masks its text, which would still be written to storage. So the text is erased first.
    return ids.clone().scatter(withheld, "").scatter(withheld, None) if len(withheld) else ids


def _look_personal(ids: pl.Series) -> Flags:
    personal = ids.str.contains(_TAX_NUMBER) | (
        ids.str.contains(f"{_FULL_NAME}|{_NAME_WITHIN}") & ~ids.str.contains(SUMMARY_LABEL)
    )
    # Among ids of another shape, a lone word or nine digits has strayed from the next column.
    if ids.str.contains(r"^\D{0,6}[0-9][0-9 ./-]*$").sum() >= len(ids) / 2:
        personal |= ids.str.contains(_SINGLE_NAME) & ~ids.str.contains(SUMMARY_LABEL)
    nine_digits = ids.str.contains("^[0-9]{9}$")
    if 0 < nine_digits.sum() < len(ids) / 2 and not ids.str.contains("^[0-9]{8}$|^[0-9]{10}$").any():
        personal |= nine_digits
    return personal.to_numpy()


def _are_tax_file_numbers(ids: pl.Series) -> bool:
    """Whether nearly all the ids pass the check that is built into a tax file number."""
    numbers = ids.filter(ids.str.contains("^[0-9]{9}$"))
    if len(numbers) < max(_FEWEST_CHECKED, len(ids) / 2):
        return False
    digits = numbers.head(10_000).cast(pl.Int64).to_numpy()[:, None] // 10 ** np.arange(8, -1, -1) % 10
    return bool((digits @ _TFN_WEIGHTS % 11 == 0).mean() > 0.9)


def misplaced_tax_numbers(cells: pl.Series, values: Floats) -> Flags:
    """Cells of nine digits, in a column of amounts that are nowhere near that size."""
    nine_digits = cells.str.contains("^[0-9]{3} ?[0-9]{3} ?[0-9]{3}$").to_numpy()
    if nine_digits.any() and (values[~nine_digits] >= 1e7).sum() > len(values) / 20:
        return np.zeros_like(nine_digits)
    return nine_digits


def mark_duplicates(members: pl.DataFrame) -> pl.DataFrame:
    """Refuse each row that repeats an id, and set `duplicated` on the first."""
    identifier = pl.col("id")
    if members["id"].drop_nulls().n_unique() == members["id"].count():
        return members.with_columns(duplicated=False)
    first = pl.col("line").min().over("id")
    repeats = identifier.is_not_null() & (pl.col("line") > first) & pl.col("cause").is_null()
    return members.with_columns(
        duplicated=identifier.is_not_null() & identifier.is_duplicated(),
        field=pl.when(repeats).then(pl.lit("id")).otherwise("field"),
        cause=pl.when(repeats)
        .then(pl.format("is a duplicate of the id on line {}", first))
        .otherwise("cause"),
    )
