"""Frames as bytes (Arrow to be stored, and CSV for people), and their columns as arrays."""

import io
from collections.abc import Iterable
from typing import BinaryIO

import numpy as np
import polars as pl

from glidecover.arrays import Flags, Floats

# What starts a formula in a spreadsheet, in its full-width forms too.
_FORMULA = r"^[=+\-@\t\r＝＋－＠]"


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


def listed(flags: Iterable[tuple[str, Flags]], count: int) -> pl.Series:
    """For each member, the codes that hold, with spaces between them. Null if none does."""
    codes, patterns = [], np.zeros(count, np.int64)
    for bit, (code, rows) in enumerate(flags):
        codes.append(code)
        patterns |= rows.astype(np.int64) << bit
    distinct = np.unique(patterns)
    texts = [
        " ".join(dict.fromkeys(code for bit, code in enumerate(codes) if pattern >> bit & 1)) or None
        for pattern in distinct.tolist()
    ]
    return pl.Series(texts, dtype=pl.String).gather(np.searchsorted(distinct, patterns))


def numbers(frame: pl.DataFrame, name: str) -> Floats:
    """Blanks, and every row of a column that the frame lacks, are NaN."""
    return frame[name].cast(pl.Float64).to_numpy() if name in frame.columns else np.full(len(frame), np.nan)


def write_csv(frame: pl.DataFrame, out: BinaryIO, first: bool) -> None:
    """Numbers are written in full, so that they read back exactly. Text can never run as a formula."""
    texts = [name for name in ("member_id", "column") if name in frame.columns]
    # Every row has the same date, and writing a date is slow.
    dates = {"as_of": pl.lit(str(frame["as_of"][0]))} if "as_of" in frame.columns and len(frame) else {}
    frame.with_columns(as_text(pl.col(texts)), **dates).write_csv(out, include_header=first)
