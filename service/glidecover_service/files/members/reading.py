"""Reads a member file, from its bytes to checked columns with one row for each member."""

import io
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import BinaryIO

import numpy as np
import polars as pl

from glidecover.arrays import Floats
from glidecover.errors import InputError
from glidecover.kinds import LARGEST_AMOUNT, MONEY, SHARE, Fraction, Number, percent_hint
from glidecover.notices import NoticeKind
from glidecover.plan.ages import birth_columns, birth_years
from glidecover.plan.membership import AIMS, Membership
from glidecover_service.files.members import codes, member_status
from glidecover_service.files.members.amounts import Numbers, added_up, read_numbers
from glidecover_service.files.members.current_mix import read_mix
from glidecover_service.files.members.dates import EPOCH, FIRST_REAL_DAY, Dates, read_dates, refuse_non_dates
from glidecover_service.files.members.draft import Draft, PlanNeeds
from glidecover_service.files.members.goals import merged_goals
from glidecover_service.files.members.header import Header, check_header, read_header
from glidecover_service.files.members.header_rows import has_header
from glidecover_service.files.members.households import read_children
from glidecover_service.files.members.identifiers import mark_duplicates, read_ids
from glidecover_service.files.members.mapping import CONTRIBUTIONS, CURRENT_WEIGHTS, PAID_IN
from glidecover_service.files.members.member_rows import read_member_rows
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.files.members.pay_periods import annualise, read_pays
from glidecover_service.files.members.schemas import ColumnReading, FileReading, FileTotals, SkippedLine
from glidecover_service.files.members.split_amounts import read_balance, read_contributions
from glidecover_service.files.members.unmapped_columns import check_unmapped, missing_fields
from glidecover_service.files.members.unused_columns import drop_unused_columns, rival_questions
from glidecover_service.files.tabular import Table, open_table
from glidecover_service.files.tabular.headings import SEARCHED_ROWS
from glidecover_service.files.tabular.questions import every_question
from glidecover_service.files.tabular.table import rows_of
from glidecover_service.platform.problems import OpenQuestions
from glidecover_service.platform.schema import Notice
from glidecover_service.platform.settings import get_settings

_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "spaces": " "}
_LISTED_LINES = 100
# Which answers are supposed in looking for further questions. Each costs a few readings, so a large file gets fewer.
_PICKS, _PICKS_IF_LARGE, _LARGE_BYTES = (0, 1, 2, 3, -1), (0, -1), 1 << 21
_FIRST_BIRTH_DAY = (date(1880, 1, 1) - EPOCH).days
_YOUNGEST_MEMBER = 14
_DAYS = ("birth_date", "exit_date", "last_contribution_date")
_NOT_READ = "No column was read as {}. If one holds it, name it with `columns`."
_ABSENCES = {
    ("id",): NoticeKind("no_id_column", _NOT_READ.format("the id, so the advice gives line numbers")),
    (*CONTRIBUTIONS, "member_deferral"): NoticeKind(
        "no_contribution_column",
        _NOT_READ.format("contributions, so every member has the plan's default rate"),
    ),
}
_ENCODING_GUESSED = NoticeKind(
    "encoding_guessed",
    "Some ids were read as {encoding}, which is a guess. If they look wrong, set `encoding`.",
)

# Every fact that the model declares is read by its kind. A file may also give the cover and mix that members have now.
_KINDS = {name: column.kind for name, column in Membership.columns.items() if column.group != "derived"}
_NUMBERS = {name: kind for name, kind in _KINDS.items() if isinstance(kind, Number)} | {
    "added_contribution": MONEY,
    "current_cover": MONEY,
    **dict.fromkeys(CURRENT_WEIGHTS, SHARE),
}


@dataclass(frozen=True)
class MemberFile:
    members: pl.DataFrame
    """`line`, `id`, `duplicated`, `age`, `birth_year` and the other fields that the file gives, null where blank.
    A refused row has a `field` and a `cause`, and no values. `status` is left, retired or died, and null for others.
    Under a plan that advises retirees, `retired` marks them."""
    reading: FileReading
    header: Header


def read_members(
    file: BinaryIO, options: ReadingOptions, as_of: date, plan: PlanNeeds | None = None
) -> MemberFile:
    """Read a member file. Raises OpenQuestions with everything that it leaves open, or else InputError."""
    return MemberReader(file, options, as_of, plan or PlanNeeds()).read()


class MemberReader:
    """An open member file, which can be read under its own options and under others."""

    def __init__(self, file: BinaryIO, options: ReadingOptions, as_of: date, plan: PlanNeeds) -> None:
        self.options, self._as_of, self._plan = options, as_of, plan
        self._picks = _PICKS_IF_LARGE if file.seek(0, io.SEEK_END) > _LARGE_BYTES else _PICKS
        self._table = open_table(
            file,
            max_bytes=get_settings().max_census_bytes,
            max_unpacked_bytes=get_settings().max_unpacked_bytes,
            sheet=options.sheet,
            encoding=options.encoding,
            separator=_SEPARATORS.get(options.separator or ""),
            wanted=lambda rows: has_header(rows, options),
        )
        first = next(filter(len, self._table.blocks()), None)
        if first is None:
            raise InputError("file", "is empty")
        self._first_rows = list(islice(rows_of(first), max(SEARCHED_ROWS, options.header_line or 0) + 1))
        self.header = read_header(self._first_rows, options)
        """What the file's own options settle about each column, even where reading fails."""

    def read(self) -> MemberFile:
        try:
            return self._read(self.header, self.options, self._plan)
        except OpenQuestions as asked:
            first = asked.with_traceback(None)
        if self._plan.retirement_age is not None and "salary" in missing_fields(self.header, self._plan):
            # Retirees need no pay, and only reading the file shows whether it holds anyone else.
            with suppress(OpenQuestions, InputError):
                header = read_header(self._first_rows, self.options)
                read = self._read(header, self.options, self._plan._replace(has_savers=False))
                if read.members["retired"].any() and read.members["retired"].all():
                    self.header = header
                    return read
        raise every_question(first, self.read_with, self.options, self._picks)

    def read_with(self, options: ReadingOptions) -> MemberFile:
        """Read the file under other options, and stop at the first questions."""
        return self._read(read_header(self._first_rows, options, self.header), options, self._plan)

    def _read(self, header: Header, options: ReadingOptions, plan: PlanNeeds) -> MemberFile:
        check_header(header, options)
        is_stated = options.other_columns == "ignore" and not missing_fields(header, plan)
        body = read_member_rows(
            filter(len, self._table.blocks()), header, [] if is_stated else header.unexplained
        )
        draft = Draft(body.rows, header, options, self._as_of, plan)
        lone_dates = drop_unused_columns(draft)
        findings = check_unmapped(draft, body.unread)
        if findings.statuses:
            header.positions["status"] = sorted([*header.columns("status"), *findings.statuses])
        if asked := rival_questions(header) + findings.questions:
            raise OpenQuestions.joined(asked)
        if findings.statuses:
            # Only the columns that are read are held in memory, so these take a second pass.
            body = read_member_rows(filter(len, self._table.blocks()), header, [])
            draft = Draft(body.rows, header, options, self._as_of, plan)
        clues = findings.period_clues | dict.fromkeys(lone_dates, False)
        members, totals = _read_fields(draft, self._table, clues)
        return MemberFile(members, _describe(draft, self._table, body.skipped, members, totals), header)


def _read_fields(
    draft: Draft, table: Table, period_clues: dict[int, bool]
) -> tuple[pl.DataFrame, FileTotals]:
    ids = read_ids(draft) if "id" in draft else pl.repeat(None, len(draft.rows), dtype=pl.String, eager=True)
    if table.encoding_guessed and ids.str.contains(r"[^\x00-\x7f]").any():
        draft.notices.append(_ENCODING_GUESSED(encoding=table.encoding))
    draft.notices += [
        absent() for fields, absent in _ABSENCES.items() if not any(field in draft for field in fields)
    ]
    dates = read_dates(draft, [*_DAYS, "rehire_date", "period_start", "period_end"], table.dates_from_1904)
    status = member_status.read_statuses(draft, dates)
    values = _read_days(draft, dates)
    for field, kind in _KINDS.items():
        if field in draft and not isinstance(kind, Number):
            is_election = field == "cover_election"
            values[field] = (
                member_status.read_elections(draft) if is_election else codes.read_words(draft, field, kind)
            )
    written = read_numbers(draft, [field for field in _NUMBERS if field in draft], table.separator == ",")
    annualise(draft, written, read_pays(draft, dates), period_clues)
    numbers = _by_field(draft, written)
    if "aspiration" in numbers:
        numbers["aspiration"] *= draft.options.aspiration_index or 1
    _check_numbers(draft, numbers)
    totals = _totals(len(draft.rows), numbers)
    values |= numbers
    values |= merged_goals(draft, values)
    values |= read_mix(draft, values)
    if "children_ages" in draft:
        for name, listed in read_children(draft).items():
            values[name] = np.where(np.isnan(listed), values.get(name, np.nan), listed)
    if "age" in draft:
        values["birth_year"] = birth_years(np.where(draft.sound, values["age"], 0), draft.as_of)

    members = pl.DataFrame({"line": draft.rows["line"], "id": ids}).hstack(draft.faults())
    statuses = pl.Series([None, *member_status.STATUSES[1:]]).gather(status.astype(np.int64))
    members = mark_duplicates(members).with_columns(status=statuses)
    refused = members["cause"].is_not_null().to_numpy()
    for name in list(values):
        members = members.with_columns(
            pl.Series(name, np.where(refused, np.nan, values.pop(name)), nan_to_null=True)
        )
    if draft.plan.retirement_age is not None:
        own_age = pl.col("retirement_age") if "retirement_age" in draft else pl.lit(None)
        is_of_age = pl.col("age") >= own_age.fill_null(draft.plan.retirement_age)
        is_retired = is_of_age | pl.col("status").eq_missing("retired")
        members = members.with_columns(retired=pl.when(pl.col("cause").is_null()).then(is_retired))
    return members, totals


def _totals(count: int, numbers: dict[str, Floats]) -> FileTotals:
    def column(field: str) -> Floats:
        values = numbers.get(field, np.zeros(1))
        return np.where(np.abs(values) <= LARGEST_AMOUNT, values, 0)

    amounts = ("annual_contribution", "added_contribution", "after_tax_contribution")
    paid = (column("contribution_rate") * column("salary")).sum() + sum(
        column(field).sum() for field in amounts
    )
    sums = {"balance": column("balance").sum(), "salary": column("salary").sum(), "contributions": paid}
    return FileTotals(members=count, **{name: round(total, 2) for name, total in sums.items()})


def _by_field(draft: Draft, written: Numbers) -> dict[str, Floats]:
    numbers = {}
    for field in [field for field in _NUMBERS if field in draft and field not in PAID_IN]:
        positions = draft.header.columns(field)
        if field == "balance":
            numbers[field] = read_balance(draft, written)
            continue
        numbers[field] = added_up([written.columns[position] for position in positions])
        draft.note_sum(positions)
    return numbers | read_contributions(draft, written, numbers.get("salary"))


def _read_days(draft: Draft, dates: dict[int, Dates]) -> dict[str, Floats]:
    today, header = (draft.as_of - EPOCH).days, draft.header
    for field in _DAYS:
        for position in header.columns(field):
            refuse_non_dates(draft, field, position, dates[position].days)
    values = {}
    for position in header.columns("birth_date"):
        values = _ages(draft, dates[position], draft.as_of)
    for position in header.columns("last_contribution_date"):
        paid = dates[position].days
        months = np.maximum(today - paid, 0) / (365.25 / 12)
        values["months_since_contribution"] = np.where(paid >= FIRST_REAL_DAY, months, np.nan)
    return values


def _ages(draft: Draft, birth: Dates, as_of: date) -> dict[str, Floats]:
    born, today = birth.days, (as_of - EPOCH).days
    draft.refuse(born < _FIRST_BIRTH_DAY, "birth_date", "must lie between the years 1880 and 2200")
    too_recent = born > today - 365.25 * _YOUNGEST_MEMBER
    cause = "has a two-digit year that makes the member a child or over 100. Write the year in full"
    draft.refuse(too_recent & birth.short_year.to_numpy(), "birth_date", cause)
    draft.refuse(born > today, "birth_date", f"is after as_of, {as_of}")
    days = np.where(draft.sound, born, today).astype(np.int64).astype("datetime64[D]")
    return birth_columns(days, as_of)


def _check_numbers(draft: Draft, numbers: dict[str, Floats]) -> None:
    for field, values in numbers.items():
        kind = _NUMBERS[field]
        if field in ("age", "balance"):
            draft.refuse(np.isnan(values), field, "is blank" + ". Write 0 for none" * (field == "balance"))
        if field in AIMS:
            draft.refuse(values <= 0, field, "must be greater than 0")
        if kind.whole:
            draft.refuse(values % 1 > 0, field, "must be a whole number")
        lowest, highest = kind.lowest, kind.highest
        hint = f": {percent_hint(2)}" if isinstance(kind, Fraction) else ""
        draft.refuse(
            values < lowest, field, "must not be negative" if lowest == 0 else f"must be at least {lowest:g}"
        )
        draft.refuse(values > highest, field, f"must be at most {highest:g}{hint}")


def _describe(
    draft: Draft, table: Table, skipped: pl.DataFrame, members: pl.DataFrame, totals: FileTotals
) -> FileReading:
    header = draft.header
    return FileReading(
        encoding=table.encoding,
        separator=next((name for name, mark in _SEPARATORS.items() if mark == table.separator), None),
        sheet=table.sheet,
        header_line=min(header.lines, default=None),
        layout=header.layout,
        totals=totals,
        columns=[_describe_column(draft, header, position) for position in range(len(header.cells))],
        lines_skipped=len(skipped),
        skipped=[SkippedLine(**row) for row in skipped.head(_LISTED_LINES).iter_rows(named=True)],
        duplicate_ids=members["id"].filter(members["duplicated"]).n_unique(),
        notices=[Notice.of(notice) for notice in draft.notices],
    )


def _describe_column(draft: Draft, header: Header, position: int) -> ColumnReading:
    field, reason = header.field_at(position), header.passed_over.get(position)
    if field is None:
        reading = f"not kept: {reason}" if reason else "not kept"
    else:
        reading = draft.readings.get(position) or draft.readings[field]
    return ColumnReading(
        position=position + 1, heading=header.headings[position].shown, field=field, reading=reading
    )
