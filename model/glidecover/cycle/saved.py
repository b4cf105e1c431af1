"""Checks the earlier advice that a caller of the library gives, and matches it to today's members by id."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import Floats, Ints
from glidecover.cycle.columns import TEXTS, Labels, Table
from glidecover.cycle.continuing import are_few_matched
from glidecover.cycle.previous import AS_WRITTEN, OF_SAVERS, REQUIRED, Previous, checked_date, remember
from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover.plan.columns import BLANKS, Frame, column_names

_SWITCHES = {"true": 1.0, "false": 0.0}


def match(
    saved: Mapping[str, Any] | Frame, ids: NDArray[Any] | None, basis: Basis, index: float
) -> tuple[Previous, bool]:
    """Match `Advice.columns()`, or a census's advice, to these ids. Also say whether suspiciously few matched."""
    if ids is None:
        raise InputError("member.id", "is required with `previous`, since members are matched by it")
    cells = _cells(saved)
    checked_date({day[:10] for day in _texts(cells["as_of"])}, basis)
    advice = Table(cells, len(cells["member_id"]), lambda name: _column(cells[name], name))
    for name in REQUIRED[2:]:
        if np.isnan((advice.savers if name in OF_SAVERS else advice)[name]).any():
            raise InputError("previous", f"has a blank under {name}. {AS_WRITTEN}")
    last, places = remember(advice, basis, index), _places(ids, cells["member_id"])
    stayed = int((places >= 0).sum())

    def read(name: str) -> Any:
        # A joiner's place is -1, so a blank is put last.
        if name in TEXTS:
            return Labels([*last[name].texts, ""], np.append(last[name].codes, -1)[places])
        return np.append(last[name], np.nan)[places]

    are_few = are_few_matched(stayed, len(ids) - stayed, advice.count - stayed)
    return Previous(Table(last, len(ids), read), index), are_few


def _cells(saved: Mapping[str, Any] | Frame) -> dict[str, NDArray[Any]]:
    """Each column under its name in a census, with `constrained_next_goal` taken apart."""
    names = [name for name in column_names(saved) if isinstance(name, str)]
    if not names:
        raise InputError("previous", "must be an earlier Advice, or its columns() as a dict or a data frame")
    cells = {name: np.asarray(saved[name]) for name in names}
    cells |= {name.removeprefix("member_"): cells[name] for name in names}
    for name in (*REQUIRED, "cycle_goal", *["constrained_next_goal"] * ("constrained_cover" in cells)):
        if name not in cells:
            raise InputError(
                "previous", f"has no column {name}. Advise members with an id, and keep every column"
            )
    if {column.shape for column in cells.values()} != {(cells["member_id"].size,)}:
        raise InputError("previous", f"must have columns of one length. {AS_WRITTEN}")
    if "constrained_next_goal" in cells:
        try:
            goals = [{**json.loads(cell or "{}")} for cell in _texts(cells["constrained_next_goal"])]
        except (TypeError, ValueError):
            raise InputError(
                "previous", f"has a constrained_next_goal that cannot be read. {AS_WRITTEN}"
            ) from None
        cells["next_is_glide_path"] = np.array([goal.get("strategy") == "glide_path" for goal in goals])
        for name in "aspiration", "floor", "death_benefit":
            cells[f"next_{name}"] = np.fromiter((goal.get(name) for goal in goals), object)
    return cells


def _texts(cells: NDArray[Any]) -> list[str]:
    texts = map(str, (cells.astype("datetime64[D]") if cells.dtype.kind == "M" else cells).tolist())
    return ["" if text in BLANKS else text for text in texts]


def _column(cells: NDArray[Any], name: str) -> Floats | Labels:
    if name in TEXTS:
        known: dict[str, int] = {}
        codes = [known.setdefault(text, len(known)) for text in _texts(cells)]
        return Labels(list(known), np.array(codes))
    try:
        if cells.dtype.kind not in "biuf":
            cells = np.array([_SWITCHES.get(text.lower(), text or "nan") for text in _texts(cells)], object)
        if not np.isinf(numbers := cells.astype(float)).any():
            return numbers
    except ValueError:
        pass
    raise InputError("previous", f"has a cell under {name} that is not a finite number. {AS_WRITTEN}")


def _places(ids: NDArray[Any], earlier_ids: NDArray[Any]) -> Ints:
    """The row of each id among the earlier ones, or -1."""
    now, then = _rows_by_id(ids, "member.id"), _rows_by_id(earlier_ids, "previous")
    joined, left = now.keys() - then.keys(), then.keys() - now.keys()
    if {key.lstrip("0") for key in joined if key.isdigit()} & {key.lstrip("0") for key in left}:
        raise InputError(
            "previous", "has ids that differ from these only in leading zeros. Read both as text"
        )
    if not now.keys() & then.keys():
        raise InputError("previous", "has none of these members' ids, so every member would start afresh")
    return np.array([then.get(key, -1) for key in now])


def _rows_by_id(ids: NDArray[Any], field: str) -> dict[str, int]:
    rows: dict[str, int] = {}
    for row, text in enumerate(_texts(ids)):
        # Whole numbers may have become floats, and a census puts an apostrophe before what looks like a formula.
        key = text.removesuffix(".0") if ids.dtype.kind == "f" else text.strip().removeprefix("'")
        if not key:
            raise InputError(field, f"has a member with no id, who cannot be matched (row {row})")
        if rows.setdefault(key, row) != row:
            raise InputError(field, f"has the same id twice (rows {rows[key]} and {row})")
    return rows
