"""Frames as bytes (Arrow to be stored, and CSV for people), and as the model's columns."""

import io
from typing import Any, BinaryIO

import numpy as np
import polars as pl

from glidecover.advice.options import PERCENT_IN
from glidecover.arrays import Floats
from glidecover.cycle.changes import list_changes
from glidecover.cycle.columns import TEXTS, Columns, Labels, Table
from glidecover.cycle.cover_changes import CONSENT
from glidecover_service.api.censuses.short_view import warnings_to_act_on
from glidecover_service.files.members.goals import AMOUNTS, amount_in, names_glide_path

# What starts a formula in a spreadsheet, in its full-width forms too.
_FORMULA = r"^[=+\-@\t\r＝＋－＠]"
_SWITCHES = ("income_on_track", "last_on_track", "cycle_previous_on_track")
_GOAL = pl.col("constrained_next_goal").cast(pl.String)
_NEXT_GOAL = {f"next_{name}": amount_in(_GOAL, name) for name in AMOUNTS} | {
    "next_is_glide_path": names_glide_path(_GOAL)
}
# A job that spanned an upgrade has rows with no `next_goal`, whose aspiration is the whole of their goal.
_NEXT_GOAL["next_aspiration"] = (
    pl.when(_GOAL.is_null()).then("constrained_aspiration").otherwise(_NEXT_GOAL["next_aspiration"])
)


def to_arrow(frame: pl.DataFrame) -> bytes:
    out = io.BytesIO()
    # The oldest layout copies each text. A newer one would carry whole buffers, with cells that were dropped.
    frame.write_ipc_stream(out, compression="lz4", compat_level=pl.CompatLevel.oldest())
    return out.getvalue()


def from_arrow(data: bytes) -> pl.DataFrame:
    return pl.read_ipc_stream(data)


def as_text(cells: pl.Expr) -> pl.Expr:
    """With an apostrophe before any that a spreadsheet would run. Doing so twice changes nothing more."""
    return cells.str.replace(_FORMULA, "'$0")


def numbers(frame: pl.DataFrame, name: str) -> Floats:
    """Blanks, and every row of a column that the frame lacks, are NaN."""
    return frame[name].cast(pl.Float64).to_numpy() if name in frame.columns else np.full(len(frame), np.nan)


def table_of(frame: pl.DataFrame) -> Table:
    """The frame as the model reads it. Advice gains the parts of each `next_goal` as columns."""
    derived = _NEXT_GOAL if "constrained_next_goal" in frame.columns else {}

    def read(name: str) -> Floats | Labels:
        if name not in TEXTS:
            return numbers(frame.select(**{name: derived[name]}) if name in derived else frame, name)
        cells = frame[name].fill_null("")
        texts = cells.unique().to_list()
        return Labels(texts, cells.cast(pl.Enum(texts)).to_physical().to_numpy().astype(np.int64))

    return Table([*frame.columns, *derived], len(frame), read)


def frame_of(columns: Columns) -> pl.DataFrame:
    """The model's columns as a frame, with null for each blank."""

    def series(name: str, column: Any) -> pl.Series:
        if isinstance(column, Labels):
            return pl.Series(name, [text or None for text in column.texts], pl.String).gather(column.codes)
        cells = pl.Series(name, column, nan_to_null=True)
        if name.removeprefix("options_").startswith(PERCENT_IN):
            return cells.cast(pl.Int8)
        return cells.cast(pl.Boolean) if name in _SWITCHES else cells

    return pl.DataFrame([series(name, column) for name, column in columns.items()])


def changes_in(advice: pl.DataFrame) -> pl.DataFrame:
    """The rows of changes.csv."""
    rows, changes = list_changes(table_of(advice))
    listed = advice.select(pl.col("^(member_id|line)$").gather(rows)).hstack(frame_of(changes))
    # A list that an earlier release made has no column for consent, and stays as it was.
    return listed.with_columns(warnings_to_act_on(advice).gather(rows)) if CONSENT in changes else listed


def write_csv(frame: pl.DataFrame, out: BinaryIO, first: bool) -> None:
    """Numbers are written in full, so that they read back exactly. Text can never run as a formula."""
    texts = [name for name in ("member_id", "column") if name in frame.columns]
    # Every row has the same date, and writing a date is slow.
    dates = {"as_of": pl.lit(str(frame["as_of"][0]))} if "as_of" in frame.columns and len(frame) else {}
    frame.with_columns(as_text(pl.col(texts)), **dates).write_csv(out, include_header=first)
