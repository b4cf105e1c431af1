"""Checks the columns that a caller of the library gives: a data frame, or a dict of arrays, lists or single values."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import Flags, Floats
from glidecover.errors import InputError
from glidecover.fields import checked
from glidecover.kinds import DAY, Number
from glidecover.plan.ages import birth_columns
from glidecover.plan.membership import (
    AIMS,
    GOAL,
    HOUSEHOLD,
    MEMBER,
    MOST_HELD,
    RATIOS,
    Column,
    Membership,
    household_facts,
)

# How None, and the blanks of NumPy and pandas, are spelt.
BLANKS = frozenset({"None", "nan", "NaT", "<NA>", ""})
# `household` is one dict for everyone. Its facts can also be columns of their own.
_COLUMNS = (*MEMBER.fields, *Membership.declared("household"), *GOAL.fields)


class Frame(Protocol):
    """A data frame, of pandas or Polars."""

    @property
    def columns(self) -> Iterable[Any]: ...

    def __getitem__(self, name: Any, /) -> Any: ...


def column_names(given: Mapping[str, Any] | Frame) -> list[Any]:
    """List the names of the columns of a dict or a data frame."""
    return list(given if isinstance(given, Mapping) else getattr(given, "columns", ()))


def read_ids(given: Mapping[str, Any] | Frame, count: int) -> NDArray[Any] | None:
    """A copy of the ids, if there are any, from columns that `read_columns` has accepted."""
    return np.full(count, _array(given["id"], "id")) if "id" in column_names(given) else None


def read_columns(given: Mapping[str, Any] | Frame, as_of: date) -> Membership:
    """Check the columns, and turn them into a `Membership`.

    Raises InputError, naming the field and the first row at fault. Rows count from 0.
    """
    names = column_names(given)
    if not names:
        raise InputError("member", "must be a data frame, or a dict of columns such as age and balance")
    for name in names:
        if name not in _COLUMNS:
            known = ", ".join(_COLUMNS)
            raise InputError(
                f"member.{name}", f"is not a known column. Rename it or leave it out. They are: {known}"
            )
    arrays = {name: _array(given[name], name) for name in names if name != "household"}
    if "household" in names:
        shared = household_facts(checked(HOUSEHOLD, given["household"], "member.household"))
        for name in shared.keys() & arrays.keys():
            raise InputError(_path(name), "is given both as a column and in household")
        arrays |= {name: np.asarray(value) for name, value in shared.items()}
    lengths = {name: len(array) for name, array in arrays.items() if array.ndim}
    count = max(lengths.values(), default=1)
    for name, length in lengths.items():
        if length != count:
            raise InputError(_path(name), f"has {length} rows, where another column has {count}")

    members = Membership.blank(count)
    for name, column in Membership.columns.items():
        if name in arrays:
            members.table[column.index] = _codes(column, arrays[name].reshape(-1), _path(name))
    if "birth_date" in arrays:
        _set_ages(members, np.broadcast_to(arrays["birth_date"], count), as_of)
    _check_rows(members)
    return members


def _path(name: str) -> str:
    block = "goal" if name in GOAL.fields else "member.household" if name in HOUSEHOLD.fields else "member"
    return f"{block}.{name}"


def _array(values: Any, name: str) -> NDArray[Any]:
    array = np.asarray(values)
    if array.dtype.kind == "U" and isinstance(
        values, list | tuple
    ):  # One text would turn every number into text.
        array = np.asarray(values, dtype=object)
    if array.ndim > 1:
        raise InputError(_path(name), "must be one column, or one value for everyone")
    return array


def _codes(column: Column, values: NDArray[Any], path: str) -> Floats:
    if isinstance(column.kind, Number) and values.dtype.kind in "iuf":
        numbers = values.astype(float)
        for row in np.flatnonzero(column.kind.outside(numbers))[:1].tolist():
            raise InputError(path, f"{column.kind.fault(numbers[row])} (row {row})")
        if column.kind.whole:
            _refuse(numbers % 1 > 0, path, "must be a whole number")
        return numbers
    return np.array([column.code(value) for value in _each_checked(column.kind, values, path)], dtype=float)


def _each_checked(kind: Any, values: NDArray[Any], path: str) -> list[Any]:
    """None stands for a blank. Words and dates repeat, so each distinct value is checked once."""
    cells, known = values.tolist(), dict[str, Any]()
    keys = list(map(repr, cells))
    for row, (key, cell) in enumerate(zip(keys, cells, strict=True)):
        if key not in known:
            try:
                known[key] = None if str(cell) in BLANKS else checked(kind, cell, path)
            except InputError as error:
                raise InputError(path, f"{error.message} (row {row})") from None
    return [known[key] for key in keys]


def _set_ages(members: Membership, birth_dates: NDArray[Any], as_of: date) -> None:
    if birth_dates.dtype.kind == "M":
        birth_dates = birth_dates.astype("datetime64[D]")
    days = np.array(_each_checked(DAY, birth_dates, "member.birth_date"), dtype="datetime64[D]")
    stated = ~np.isnat(days)
    _refuse(stated & ~np.isnan(members.age), "member.birth_date", "give age or birth_date, not both")
    _refuse(days > np.datetime64(as_of), "member.birth_date", f"is after as_of, {as_of}")
    for name, column in birth_columns(days[stated], as_of).items():
        getattr(members, name)[stated] = column


def _check_rows(members: Membership) -> None:
    _refuse(np.isnan(members.age), "member.age", "give age or birth_date")
    _refuse(np.isnan(members.balance), "member.balance", "is required")
    _refuse(
        ~np.isnan(members.annual_contribution + members.contribution_rate),
        "member.contribution_rate",
        "give annual_contribution or contribution_rate, not both",
    )
    stock, bond = members.current_stock_weight, members.current_bond_weight
    _refuse(
        np.isnan(stock) & (bond >= 0), "member.current_bond_weight", "is given without current_stock_weight"
    )
    _refuse(
        stock + bond > MOST_HELD,
        "member.current_bond_weight",
        "and current_stock_weight add up to more than 1",
    )
    for ratio in RATIOS:
        _refuse(getattr(members, ratio) == 0, f"goal.{ratio}", "must be greater than 0")
    aims = np.sum([~np.isnan(getattr(members, aim)) for aim in AIMS], axis=0)
    _refuse(aims > 1, "goal", f"give a member only one of {', '.join(AIMS)}")


def _refuse(rows: Flags, field: str, cause: str) -> None:
    if rows.any():
        raise InputError(field, f"{cause} (row {rows.argmax()})")
