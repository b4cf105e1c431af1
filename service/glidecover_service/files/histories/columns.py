"""Chooses the columns to read: those that the uploader named, and for any other series those that are recognised."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from glidecover.assumptions.history import SERIES
from glidecover.errors import InputError
from glidecover.notices import Notice, NoticeKind, about
from glidecover_service.files.histories.headings import MEANINGS, Meaning, parse_meaning
from glidecover_service.files.histories.layout import COUNTRY_HEADINGS
from glidecover_service.files.histories.options import HistoryOptions
from glidecover_service.files.histories.sheets import DatedSheet
from glidecover_service.files.tabular.headings import folded, words
from glidecover_service.files.tabular.questions import OpenQuestion, ask, ask_which, listed
from glidecover_service.platform.problems import Answer

_HOW_TO_NAME = (
    f"Say what a column holds with `column`, as in stock_return=HEADING. The meanings are {MEANINGS}. Put real_ "
    "before one, or _percent or _fraction after it, where that applies"
)
_SAYS_REAL = re.compile(r"\b(real(?! estate)|inflation adjusted|(after|for|net of) inflation|deflated)\b")
_SAYS_PRICE = re.compile(
    r"^price$|\b(price (only|returns?)|(ex|excl\w*|without) dividends?)\b"
    r"|(?<!consumer )(?<!retail )(?<!producer )(?<!wage )\bprice ind(ex|ices)"
)
_SAYS_TOTAL = re.compile(r"^(gross|net)$|\b(total return|accumulation|(incl\w*|with) dividends)")
# Of two columns of one sheet that give a series, the one that needs less working is read.
_DIRECTNESS = ("return", "yield", "excess_return", "level")

_NOT_READ = NoticeKind(
    "history_columns_not_read",
    "These columns were not read: {headings}. If one holds a series that the history lacks, name it with `column`.",
    "These columns were not read: {headings}. If one holds a series that the history lacks, name it under “Columns”.",
)


@dataclass(frozen=True)
class Column:
    sheet: DatedSheet
    position: int
    heading: str
    meaning: Meaning

    @property
    def cells(self) -> list[str]:
        return [row.cell(self.position) for row in self.sheet.dated.rows]

    @property
    def label(self) -> str:
        return f"{self.sheet.label}, column {self.heading[:80]!r}"

    @property
    def is_headed_total(self) -> bool:
        """Whether the file itself says that an index includes dividends or interest."""
        heading, names = words(self.heading), map(words, self.sheet.header.names(self.position))
        return ("return" in heading and not _SAYS_PRICE.search(heading)) or any(
            map(_SAYS_TOTAL.search, names)
        )


def choose_columns(sheets: Sequence[DatedSheet], options: HistoryOptions) -> list[Column]:
    named = [column for text in dict.fromkeys(options.column) for column in _named(sheets, text)]
    taken = {(column.sheet, column.position) for column in named}
    recognised = [
        column
        for sheet in sheets
        for position, (heading, meaning) in sheet.recognised.items()
        if (sheet, position) not in taken and any((column := Column(sheet, position, heading, meaning)).cells)
    ]
    chosen = []
    for series in SERIES:
        rivals = [column for column in named if column.meaning.series == series] or _most_direct(
            [column for column in recognised if column.meaning.series == series]
        )
        if any(_overlap(one.sheet, other.sheet) for one, other in combinations(rivals, 2)):
            names = [f"{each.sheet.file}:{each.heading}" if sheets[1:] else each.heading for each in rivals]
            raise ask_which("column", f"several columns give {series}", names)
        chosen += rivals
    for sheet in sheets:
        if not any(column.sheet is sheet for column in [*chosen, *recognised]):
            headings = listed(_unread(sheet, []))
            raise InputError(
                "column",
                f"{sheet.label}: no column of figures is recognised among {headings}. {_HOW_TO_NAME}",
            )
    for column in chosen:
        _check_not_prices(column)
    return [_with_terms(column, options) for column in chosen]


def columns_left(sheets: Sequence[DatedSheet], chosen: Sequence[Column]) -> list[Notice]:
    unread = {sheet: _unread(sheet, chosen) for sheet in sheets}
    return [about(sheet.label, _NOT_READ(headings=listed(names))) for sheet, names in unread.items() if names]


def _unread(sheet: DatedSheet, chosen: Sequence[Column]) -> list[str]:
    read = {*sheet.header.dates.positions, *(column.position for column in chosen if column.sheet is sheet)}
    headings = (sheet.header.heading(each) for each in range(sheet.header.width) if each not in read)
    return [heading for heading in headings if heading and words(heading) not in COUNTRY_HEADINGS]


def _named(sheets: Sequence[DatedSheet], text: str) -> list[Column]:
    """The columns that one `column` option names. Its heading may follow a file's name and a colon."""
    said, equals, rest = text.partition("=")
    meaning = parse_meaning(said) if equals else None
    wanted = rest if meaning else text
    columns = []
    for sheet in sheets:
        heading = wanted.strip().removeprefix(f"{sheet.file}:")
        for position in range(sheet.header.width):
            names = sheet.header.names(position)
            if words(heading) not in map(words, names) and folded(heading) not in map(folded, names):
                continue
            known = sheet.recognised[position][1] if position in sheet.recognised else None
            if meaning and known and known.form == meaning.form:
                # What the uploader leaves unsaid is still known from the heading.
                both = replace(known, series=meaning.series, unit=meaning.unit or known.unit)
                both = replace(both, terms=meaning.terms or known.terms, total=meaning.total or known.total)
                columns.append(Column(sheet, position, heading, both))
            elif found := meaning or known:
                columns.append(Column(sheet, position, heading, found))
            else:
                raise InputError("column", f"it is not known what {heading!r} holds. {_HOW_TO_NAME}")
    if not columns and equals and not meaning:
        raise InputError("column", f"{said!r} is not a meaning. {_HOW_TO_NAME}")
    if not columns:
        headings = listed(name for sheet in sheets for name in _unread(sheet, []))
        raise InputError("column", f"no column is headed {wanted!r}; the headings are {headings}")
    return columns


def _most_direct(columns: list[Column]) -> list[Column]:
    def working(column: Column) -> tuple[bool, int]:
        return column.meaning.terms == "real", _DIRECTNESS.index(column.meaning.form)

    return [
        column
        for column in columns
        if working(column) == min(working(other) for other in columns if other.sheet is column.sheet)
    ]


def _overlap(one: DatedSheet, other: DatedSheet) -> bool:
    return one.dated.days[0] <= other.dated.days[-1] and other.dated.days[0] <= one.dated.days[-1]


def _check_not_prices(column: Column) -> None:
    """Ask where the file's name, a title or a label above the heading says that dividends are left out."""
    meaning, header = column.meaning, column.sheet.header
    own = [words(name) for name in header.names(column.position)]
    if (
        meaning.series not in ("stock_return", "bond_return")
        or meaning.total
        or any(map(_SAYS_TOTAL.search, own))
    ):
        return
    # A title, or a label with its value, is about every column. A fuller row has other columns' headings.
    titles = [text for row in header.rows[:-1] if sum(map(bool, row.cells)) <= 2 for text in row.cells]
    above = [row.cell(column.position) for row in header.rows[:-1]]
    if any(
        _SAYS_PRICE.search(words(text)) for text in (column.sheet.file, column.sheet.name, *titles, *above)
    ):
        form = {"level": "return_index", "excess_return": "return_excess"}.get(meaning.form, "return")
        said = "_".join(
            filter(None, (meaning.terms, meaning.series.replace("return", "total"), form, meaning.unit))
        )
        raise OpenQuestion(
            "column",
            f"{column.label}: the file speaks of prices alone, which leave out dividends or interest and so "
            "understate every return. Download the total return (gross, net or accumulation) series. If this is "
            f"one, say so with `column`, as {said}={column.heading[:80]}",
            [Answer(label="it is a total return", options={"column": f"{said}={column.heading}"})],
        )


def _with_terms(column: Column, options: HistoryOptions) -> Column:
    """Settle whether a column is nominal or real. It is nominal unless the file's name or a title says otherwise."""
    meaning, sheet = column.meaning, column.sheet
    if meaning.terms or meaning.series == "inflation" or meaning.form not in ("return", "level"):
        return column
    titles = [sheet.label, *(text for row in sheet.header.rows[:-1] for text in row.cells)]
    titles += sheet.header.names(column.position)
    if options.terms is None and any(_SAYS_REAL.search(words(title)) for title in titles):
        doubt = "the file speaks of real figures, but does not show whether these are"
        raise ask("terms", f"{column.label}: {doubt}", ("nominal", "real"))
    return replace(column, meaning=replace(meaning, terms=options.terms or "nominal"))
