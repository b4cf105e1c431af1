"""Finds the header of one table of mortality figures, and the age, year and sex of each cell.

Three layouts are read: a row for each age (and year, and sex) with the figures in named columns; ages down
and years across; years down and ages across. Messages give places, and never quote a cell.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from glidecover.assumptions.mortality.grids import FIRST_YEAR, LAST_YEAR
from glidecover.assumptions.mortality.sources import FEMALE, MALE, UNSPECIFIED, sex_named_in
from glidecover.errors import InputError
from glidecover_service.files.tabular import Row
from glidecover_service.files.tabular.headings import SEARCHED_ROWS, find_header, words
from glidecover_service.files.tabular.numbers import looks_like_number

# Words that may stand beside "age". Any other, as in "age at entry", makes it some other age.
_OF_AGE = (
    "(attained|exact|current|completed?|single|whole|members?|s|x|years?|yrs|in|of|at|on|the|start|beginning"
    "|interval|group|last|next|near|nearest|birthday|bday|alb|anb)"
)
_AGE = re.compile(rf"({_OF_AGE} )*(ages?|âge|alter|edad)( {_OF_AGE})*|x|alb|anb")
# ANB is the nearest birthday in America, and the next in Australia and Britain.
_AGE_BASES = {"last": r"\b(last|alb)\b", "next": r"\bnext\b", "nearest": r"\b(near(est)?|anb)\b"}
_BIRTH_YEAR = re.compile(r"birth ?year|year of birth|(birth )?cohort|generation|yob")
_YEAR = re.compile(rf"(calendar |projection )?(years?|yr)|period|{_BIRTH_YEAR.pattern}")
_SEX = re.compile(r"sex|gender")
_SEX_CODES = {"m": MALE, "f": FEMALE} | dict.fromkeys(("u", "total", "both", "all", UNSPECIFIED), UNSPECIFIED)
_WHOLE = re.compile(
    r"(?:≤|<=|≥|>=)? *([0-9]{1,4})(?:[.,]0{1,2})?(?: years?)? *(\+|(?:and|&|or) (?:over|older|later))?"
)
# A year of age written from one birthday to the next.
_SPAN = re.compile(r"([0-9]{1,3}) *(?:[-‐–—−]|to) *([0-9]{1,3})")
_SEVERAL_YEARS = re.compile(r"[0-9]{4} *(?:[-‐–—−/]|to) *[0-9]{2,4}")
_MISSING = {"", ".", "-", "na", "n/a"}
_KEYS = {"age": _AGE, "year": _YEAR, "sex": _SEX}
# Notes quote a few figures, and a table of rates has more rows of them than this.
_FEWEST_RATES = 10


class Place(NamedTuple):
    """A column of the sheet, with the age or year that its header gives it."""

    position: int
    age: int | None = None
    year: int | None = None


class Column(NamedTuple):
    """One series of figures: a named column, or the whole body of a table with ages or years across."""

    header: str
    places: tuple[Place, ...]


class Figure(NamedTuple):
    line: int
    position: int
    sex: str | None
    age: int
    year: int | None
    open_ended: bool
    text: str


@dataclass(frozen=True)
class Layout:
    notes: str
    """The text above and below the table."""
    columns: list[Column]
    keys: dict[str, int]
    """The positions of the `age`, `year` and `sex` columns that it has."""
    by_birth_year: bool
    rows: list[Row]
    titles: list[str]
    """The lines above the table, less those that are part of its header."""
    footnotes: list[str]
    unheaded: list[Column]
    """The columns that have no header, and so are never read."""
    age_basis: str | None
    """The birthday by which the header counts ages, where it says: last, next or nearest."""
    caption: str = ""
    """What tells it from the sheet's other tables, if there are any."""

    def figures(self, column: Column) -> Iterator[Figure]:
        """The column's cells that are not blank. An age next birthday becomes the age last birthday."""
        for row in self.rows:
            age, open_ended = self._whole(row, "age")
            year, sex = self._whole(row, "year")[0], self.sex_of(row)
            for position, own_age, own_year in column.places:
                if (text := row.cell(position)).casefold() not in _MISSING:
                    at = (age or 0) if own_age is None else own_age
                    at -= self.age_basis == "next"
                    yield Figure(row.line, position, sex, at, own_year or year, open_ended, text)

    def _whole(self, row: Row, key: str) -> tuple[int | None, bool]:
        if key not in self.keys:
            return None, False
        text = row.cell(self.keys[key])
        if key == "age" and (age := _spanned_age(text)) is not None:
            return age, False
        match = whole(text)
        if not match:
            raise InputError(
                "file", f"line {row.line} has no single whole {key} in column {self.keys[key] + 1}"
            )
        return int(match[1]), match[2] is not None

    def sex_of(self, row: Row) -> str | None:
        if "sex" not in self.keys:
            return None
        text = words(row.cell(self.keys["sex"]))
        if sex := _SEX_CODES.get(text) or sex_named_in(text):
            return sex
        raise InputError("file", f"the sex on line {row.line} is none of male, female, M, F and unisex")


def text_of(row: Row) -> str:
    return " ".join(filter(None, row.cells))[:500]


def key_named(header: str) -> str | None:
    """Which of `age`, `year` and `sex` a header names."""
    name = words(header)
    return next((key for key, pattern in _KEYS.items() if pattern.fullmatch(name)), None)


def holds_rates(rows: Sequence[Row]) -> bool:
    """Whether rows that have no known header could still be a table of rates."""
    return sum(holds_figures(row) and any(map(is_fractional, row.cells)) for row in rows) >= _FEWEST_RATES


def is_fractional(text: str) -> bool:
    if not looks_like_number(text) or re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+", text):
        return False
    return bool(re.search(r"[.,][0-9]*[1-9]|[eE]-|%", text))


def is_label(text: str) -> bool:
    return text.casefold() not in _MISSING and not looks_like_number(text)


def has_header(rows: Sequence[Row]) -> bool:
    return any(read_header(row.cells) for row in rows[:SEARCHED_ROWS])


def find_ages_header(rows: list[Row]) -> tuple[int, int]:
    """The indexes of the header, and of the first row of figures under it."""

    def is_header(index: int) -> bool:
        return read_header(rows[index].cells) is not None

    if found := find_header(
        len(rows), is_header, lambda _, index: holds_figures(rows[index]) and not is_header(index)
    ):
        return found
    if has_header(rows):
        raise InputError("file", "it has a header, but no rows of figures under it")
    needed = "a column named age beside the figures, or years across the top"
    raise InputError("file", f"no header was found: it needs {needed}")


def find_layout(rows: list[Row]) -> Layout:
    top, start = find_ages_header(rows)
    header = read_header(rows[top].cells)
    assert header is not None
    keys, columns = header
    above, below = rows[:top], rows[top + 1 : start]
    body, footer = _split_body(rows[start:], rows[top:start], keys)
    by_birth_year = "year" in keys and bool(_BIRTH_YEAR.fullmatch(words(rows[top].cells[keys["year"]])))
    spans = "year" in keys and all(_SEVERAL_YEARS.fullmatch(row.cell(keys["year"])) for row in body)
    if spans and "age" in keys and not by_birth_year:
        del keys["year"]  # A period such as 2022-24 names a table, and dates no rate.
    age_header = " ".join(row.cell(keys["age"]) for row in rows[top:start]) if "age" in keys else ""
    basis = next(
        (name for name, pattern in _AGE_BASES.items() if re.search(pattern, words(age_header))), None
    )
    unheaded = []
    if len(columns[0].places) == 1:
        columns, above = _with_stacked_headers(columns, above, below)
        unheaded = [Column("", (Place(position),)) for position in _unread(body, keys, columns)]
    else:
        above += below
        _check_all_read(body, keys, columns[0])
    titles, footnotes = list(map(text_of, above)), list(map(text_of, footer[:20]))
    return Layout(
        " | ".join(titles + footnotes), columns, keys, by_birth_year, body, titles, footnotes, unheaded, basis
    )


def read_header(cells: list[str]) -> tuple[dict[str, int], list[Column]] | None:
    keys: dict[str, int] = {}
    for position, cell in enumerate(cells):
        if cell and (key := key_named(cell)):
            keys.setdefault(key, position)
    numbers = {position: int(match[1]) for position, cell in enumerate(cells) if (match := whole(cell))}
    rest = [position for position, cell in enumerate(cells) if cell and position not in keys.values()]
    if len(numbers) >= 2 and ("age" in keys or min(numbers) > 0):
        corner = " ".join(cells[: min(numbers)]).strip()
        if all(FIRST_YEAR <= number <= LAST_YEAR for number in numbers.values()):
            keys = {"age": min(numbers) - 1} | {key: at for key, at in keys.items() if key != "year"}
            return keys, [Column(corner, tuple(Place(at, year=year) for at, year in numbers.items()))]
        if "year" in keys and "age" not in keys:
            return keys, [Column(corner, tuple(Place(at, age=age) for at, age in numbers.items()))]
    if "age" not in keys or not rest:
        return None
    return keys, [Column(cells[position], (Place(position),)) for position in rest]


def _unread(body: list[Row], keys: dict[str, int], columns: list[Column]) -> list[int]:
    read = {*keys.values(), *(place.position for column in columns for place in column.places)}
    return [position for position in range(max(len(row.cells) for row in body)) if position not in read]


def _check_all_read(body: list[Row], keys: dict[str, int], column: Column) -> None:
    """Refuse figures under a header that is no year or age, such as "Ultimate" or a mistyped year."""
    for position in _unread(body, keys, [column]):
        if any(looks_like_number(row.cell(position)) for row in body):
            raise InputError(
                "file", f"column {position + 1} holds figures, but its header is not a year or an age"
            )


def _with_stacked_headers(
    columns: list[Column], above: list[Row], below: list[Row]
) -> tuple[list[Column], list[Row]]:
    """Join each header to what stands under it, and to what spans it. Also gives the rows that are left above.

    A row above is part of the header if it names both sexes, or if the headers are not distinct without it.
    """
    named = {column.places[0].position: column.header for column in columns}
    if below and (_names_sexes(below[0]) or _names_sexes(Row(0, list(named.values())))):
        # A header such as "q(x)" spans the sexes under it, and a sex spans its measures.
        for position, cell in enumerate(below[0].cells):
            if cell and position not in named and position - 1 in named:
                named[position] = named[position - 1]
    parts = {at: [header, *(row.cell(at) for row in below)] for at, header in sorted(named.items())}
    while above and (
        _names_sexes(above[-1])
        or (len(set(map(tuple, parts.values()))) < len(parts) and any(above[-1].cells[min(parts) + 1 :]))
    ):
        *above, spanning = above
        for position, own in parts.items():
            own[:0] = [cell for cell in spanning.cells[: position + 1] if cell][-1:]
    return [Column(" ".join(filter(None, own)), (Place(at),)) for at, own in parts.items()], above


def _names_sexes(row: Row) -> bool:
    return {MALE, FEMALE} <= {sex_named_in(cell) for cell in row.cells}


def _split_body(rows: list[Row], headers: list[Row], keys: dict[str, int]) -> tuple[list[Row], list[Row]]:
    """The rows of figures, and the notes under them. Repeats of the header and a total are left out."""
    rows = [row for row in rows if row.cells != headers[0].cells]
    key = keys["age"] if "age" in keys else keys["year"]
    end = len(rows)
    while end > 1 and not whole(rows[end - 1].cell(key)):
        last = rows[end - 1]
        if holds_figures(last) and not any(words(cell).startswith(("total", "sum")) for cell in last.cells):
            break
        end -= 1
    width = max(map(_width, headers))
    for row in rows[:end]:
        # An unquoted decimal comma splits a figure in two, and its first half would pass for the figure.
        if any(looks_like_number(cell) for cell in row.cells[width:]):
            raise InputError("file", f"line {row.line} has more figures than the header has columns")
    return rows[:end], rows[end:]


def holds_figures(row: Row) -> bool:
    has_number = any(looks_like_number(cell) or _spanned_age(cell) is not None for cell in row.cells)
    return has_number and sum(map(bool, row.cells)) >= 2 and not _only_numbers_columns(row)


def _only_numbers_columns(row: Row) -> bool:
    """Whether a row only numbers the columns, as printed tables do under the header: (1), (2), (3)."""
    return all(re.fullmatch(r"\([0-9]+\)", cell) for cell in row.cells if cell)


def _width(row: Row) -> int:
    return max(position for position, cell in enumerate(row.cells) if cell) + 1


def whole(text: str) -> re.Match[str] | None:
    return _WHOLE.fullmatch(text if text.isascii() else unicodedata.normalize("NFKC", text))


def _spanned_age(text: str) -> int | None:
    span = _SPAN.fullmatch(unicodedata.normalize("NFKC", text))
    return int(span[1]) if span and int(span[2]) == int(span[1]) + 1 else None
