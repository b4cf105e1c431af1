"""Advises a chunk of a member file, by the same functions as a single request."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import polars as pl

from glidecover.advice.cohorts import Part, parts_of
from glidecover.advice.figures import DISABILITY_FIGURES, PROTECTED_FIGURES
from glidecover.advice.fund_retirees import advise_retired
from glidecover.advice.needs import NEEDS_FIGURES
from glidecover.advice.result import (
    Advice,
    cycle_columns,
    member_figures,
    next_goals,
    shared_notices,
    workings_of,
)
from glidecover.arrays import Flags, Floats
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.constrained.findings import LIMITS
from glidecover.cycle.columns import RETIRED, Columns, Labels
from glidecover.cycle.previous import Previous
from glidecover.errors import InputError
from glidecover.notices import Notice, NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.membership import (
    AIMS,
    HOUSEHOLD,
    PROTECTING,
    RATIOS,
    STRATEGIES,
    Membership,
    is_lifetime,
    is_protected,
)
from glidecover.plan.rules import Rules
from glidecover_service.api.censuses.frames import frame_of, numbers, table_of
from glidecover_service.files.members.draft import PlanNeeds
from glidecover_service.files.members.mapping import CONTRIBUTIONS
from glidecover_service.files.members.schemas import FileReading
from glidecover_service.platform.db import TenantDb
from glidecover_service.requests.case import advise_all

CHUNK_ROWS = 50_000
# Each retiree, and each saver under the lifetime goal, is solved alone, and a chunk should still take only seconds.
_LIFETIME_ROWS = 250
# A program may count on where the columns of release 0.1.0 stand, so these come after them all.
_LAST_COLUMNS = {
    "after_tax_contribution",
    "member_deferral",
    *(f"constrained_{name}" for name in ("next_goal", *PROTECTED_FIGURES)),
}
_DUPLICATE = NoticeKind(
    "duplicate_id",
    "A later row has the same id and was refused. If it is a second account, add the two together.",
)
_UNPROTECTED = NoticeKind(
    "goal_not_protected",
    "The plan's goal is protected, but this member's own replaces it and has no floor and no target for cover. To "
    "continue an earlier protected strategy, bring back the column constrained_next_goal, not its aspiration alone.",
)


@dataclass(frozen=True)
class Advised:
    """Each of a chunk's rows is in `advice` or in `refused`."""

    advice: pl.DataFrame
    refused: pl.DataFrame
    stranded: int
    """How many members of the previous census are refused now, for some cause other than having left."""
    warnings: list[tuple[Notice, int]]
    """Each warning drawn, and by how many members."""
    cohorts: list[Part]


def check_columns(basis: Basis, reading: FileReading) -> None:
    """Refuse a file that lacks something for every member, sooner than refuse each of its rows."""
    fields = {column.field for column in reading.columns}
    if basis.lifetime is not None and not fields & {"salary", *CONTRIBUTIONS}:
        return  # The file is of retirees, who need neither.
    if basis.goal is None and not fields & {*AIMS, "next_goal"}:
        raise InputError("goal", "is required: give the plan a goal, or the file a column of goals")
    if basis.contribution_rate is None and not fields & {*CONTRIBUTIONS, "member_deferral"}:
        raise InputError(
            "columns",
            "no column was found for contribution_rate or annual_contribution. Name it with `columns`, as "
            "contribution_rate=Heading, or give the plan member_defaults.contribution_rate",
        )


def chunk_rows(basis: Basis) -> int:
    """Large chunks are faster. A protected goal or total income needs several times the memory for each member."""
    if is_lifetime(basis.goal):
        return min(CHUNK_ROWS, _LIFETIME_ROWS)
    is_wide = is_protected(basis.goal) or basis.state_pension is not None
    return math.ceil(CHUNK_ROWS / 4) if is_wide else CHUNK_ROWS


def in_chunks(members: pl.DataFrame, rows: int) -> Iterator[pl.DataFrame]:
    """Cut a file into chunks of at most this many rows, and with few retirees in each."""
    retired = members.get_column("retired", default=pl.Series([False])).fill_null(False).arg_true()
    cuts = {*range(0, len(members), rows), *retired[_LIFETIME_ROWS::_LIFETIME_ROWS], len(members)}
    return (members[start:end] for start, end in pairwise(sorted(cuts)))


def needs_of(basis: Basis) -> PlanNeeds:
    menu, goal = basis.menu, basis.goal or {}
    mixes = None if menu is None else dict(zip(menu.names, menu.mixes[:, :2].tolist(), strict=True))
    rules = basis.rules.given if basis.rules else Rules()
    by_rule = rules.min_cover_salary_multiple or rules.max_premium_salary_share or rules.disability_rates
    needs = PlanNeeds(mixes, retirement_age=None if basis.lifetime is None else basis.retirement_age)
    if by_rule or "cover_salary_multiples" in basis.echo.get("glide_path", {}):
        return needs._replace(pay_for="cover")
    return needs._replace(pay_for="goal" if goal.keys() & RATIOS else None)


class _Group(NamedTuple):
    """The advice for a chunk's savers, or for its retirees."""

    advice: pl.DataFrame
    lines: pl.Series  # of those advised
    errors: dict[int, InputError]  # by line
    warnings: list[tuple[Notice, Flags]]
    cohorts: list[Part]


def advise_chunk(
    basis: Basis, db: TenantDb | None, reading: FileReading, index: float | None, members: pl.DataFrame
) -> Advised:
    """`index` is the `aspiration_index` of a census that has a previous one, and otherwise None."""
    readable = members.filter(pl.col("cause").is_null())
    if "current_stock_weight" in readable.columns:
        # The reader gives a mix that it cannot make out as infinite. It is unknown, whatever was held last time.
        is_unknown = pl.col("current_stock_weight").is_infinite().fill_null(False)
        mix = pl.col("^(current_(stock|bond)_weight|last_(stock|bond))$")
        readable = readable.with_columns(pl.when(~is_unknown).then(mix))
    has_retirees = "retired" in readable.columns
    savers = readable.filter(~pl.col("retired")) if has_retirees else readable
    groups = [_savers(basis, db, reading, index, savers.drop(Membership.declared("retiree"), strict=False))]
    advice = groups[0].advice
    if has_retirees:
        groups.append(_retirees(basis, index, readable.filter("retired")))
        both = [group.advice.with_columns(pl.lit(group is not groups[0]).alias(RETIRED)) for group in groups]
        in_order = pl.concat(group.lines for group in groups).arg_sort()
        advice = pl.concat(both, how="diagonal_relaxed")[in_order]
    if all(column.field != "id" for column in reading.columns):
        advice.insert_column(1, pl.concat(group.lines for group in groups).sort())
    refused = _refused(
        reading, members, {line: error for group in groups for line, error in group.errors.items()}
    )
    return Advised(
        advice,
        refused,
        0 if index is None else _count_stranded(members, refused),
        [(notice, int(flags.sum())) for group in groups for notice, flags in group.warnings],
        [part for group in groups for part in group.cohorts],
    )


def _savers(
    basis: Basis, db: TenantDb | None, reading: FileReading, index: float | None, rows: pl.DataFrame
) -> _Group:
    previous = None if index is None else Previous(table_of(rows), index)
    answers = advise_all(_membership(rows), basis, db, previous=previous)
    advised, work = rows[answers.rows], workings_of(answers)
    warnings = [*shared_notices(answers), (_DUPLICATE(), advised["duplicated"].to_numpy())]
    if is_protected(basis.goal):
        warnings.append((_UNPROTECTED(), ~work.valued.protected))
    fields = {column.field for column in reading.columns}
    may_protect = (
        is_protected(basis.goal)
        or (index is not None and basis.rules is not None)
        or bool(fields & {*PROTECTING, "next_goal"})
    )
    warnings = [(notice, flags) for notice, flags in warnings if flags.any()]
    figures = {
        **member_figures(answers),
        "member_deferral": work.members.member_deferral,
        "current_cover": numbers(advised, "current_cover"),
        "riskless_payout": work.valued.strategy.riskless_payout,
        **{f"optimal_{name}": column for name, column in answers.optimal.items()},
        **{f"constrained_{name}": column for name, column in _constrained(answers, may_protect).items()},
    }
    additions = _additions(answers, bool(fields & HOUSEHOLD.fields.keys())) | cycle_columns(answers)
    additions |= _disability(answers, advised)
    advice = _advice(basis, work.members, advised, figures, warnings).hstack(frame_of(additions))
    cohorts = []
    if basis.lifetime is not None:
        medians = table_of(advice).first_of("constrained_at_retirement_p50", "balance")
        cohorts = parts_of(basis, work.members, medians, advised["line"].to_numpy())
    return _Group(advice, advised["line"], _by_line(rows, answers.refused), warnings, cohorts)


def _retirees(basis: Basis, index: float | None, rows: pl.DataFrame) -> _Group:
    answers = advise_retired(basis, _membership(rows), None if index is None else table_of(rows))
    advised, members = rows[answers.rows], answers.members
    warnings = [*answers.warnings, (_DUPLICATE(), advised["duplicated"].to_numpy())]
    warnings = [(notice, flags) for notice, flags in warnings if flags.any()]
    figures = {name: getattr(members, name) for name in ("balance", "salary", "current_cover")}
    advice = _advice(basis, members, advised, figures, warnings).hstack(frame_of(answers.columns))
    cohorts = parts_of(basis, members, members.balance, advised["line"].to_numpy())
    return _Group(advice, advised["line"], _by_line(rows, answers.refused), warnings, cohorts)


def _membership(rows: pl.DataFrame) -> Membership:
    return Membership(np.array([numbers(rows, name) for name in Membership.columns]))


def _by_line(rows: pl.DataFrame, errors: dict[int, InputError]) -> dict[int, InputError]:
    return dict(zip(rows["line"].gather(list(errors)), errors.values(), strict=True))


def _count_stranded(members: pl.DataFrame, refused: pl.DataFrame) -> int:
    """A row that is refused for its id is a second row for someone who is counted already."""
    lines = refused.filter(~pl.col("field").is_in(["id", "status", "exit_date"]).fill_null(False))["line"]
    return len(members.filter(pl.col("last_age").is_not_null() & pl.col("line").is_in(lines.implode())))


def _advice(
    basis: Basis,
    members: Membership,
    rows: pl.DataFrame,
    figures: Columns,
    warnings: list[tuple[Notice, Flags]],
) -> pl.DataFrame:
    """These figures, between the columns that say who each member is and those that every row ends with."""
    columns = {
        "member_id": rows["id"],
        "age": members.age,
        "sex": Labels(SEXES, members.sex.astype(np.int64)),
        **figures,
        "warnings": Labels.listing([(notice.code, flags) for notice, flags in warnings], len(members)),
    }
    advice = frame_of(columns).with_columns(
        as_of=basis.as_of,
        plan=pl.lit(basis.echo.get("plan"), pl.String),
        plan_version=pl.lit(basis.echo.get("plan_version"), pl.Int32),
    )
    return advice.select(sorted(advice.columns, key=_LAST_COLUMNS.__contains__))


def _additions(answers: Advice, has_households: bool) -> Columns:
    """The blocks that only some plans have. A chunk in which nobody has a household still has the columns for one."""
    blank = dict.fromkeys(NEEDS_FIGURES, np.full(len(answers.rows), np.nan)) if has_households else {}
    blocks = {"options": answers.options, "income": answers.income, "needs": answers.needs or blank}
    blocks |= {"disclosures": answers.disclosures, "lifetime": answers.lifetime}
    return {
        f"{block}_{name}": column for block, figures in blocks.items() for name, column in figures.items()
    }


def _disability(answers: Advice, rows: pl.DataFrame) -> Columns:
    """The columns of disability cover, under a plan that has it. They come last, so that no other column moves."""
    if not (answers.constrained and answers.disability_needs):
        return {}
    return {
        "current_disability_cover": numbers(rows, "current_disability_cover"),
        **{f"constrained_{name}": answers.constrained[name] for name in DISABILITY_FIGURES},
        **{f"disability_needs_{name}": column for name, column in answers.disability_needs.items()},
    }


def _constrained(answers: Advice, may_protect: bool) -> Columns:
    """Every chunk of a census has the same columns, so `may_protect` depends on its plan and its headings alone."""
    figures, constrained = answers.constrained, workings_of(answers).constrained
    if figures is None or constrained is None:
        return {}
    found, count = constrained.advised["findings"], len(answers.rows)
    left_out = DISABILITY_FIGURES if may_protect else (*DISABILITY_FIGURES, *PROTECTED_FIGURES)
    names = [name for name in figures if name not in left_out]
    lists_at = names.index("if_opted_in_cover")  # A program may count on the order of the columns.
    return {
        **{name: figures[name] for name in names[:lists_at]},
        "binding": Labels.listing(
            [(name, found & limit.finding != 0) for name, limit in LIMITS.items()], count
        ),
        "cover_withheld_because": Labels.listing(list(constrained.withheld.items()), count),
        **{name: figures[name] for name in names[lists_at:]},
        "next_goal": _as_json(next_goals(answers)),
    }


def _as_json(goals: dict[str, Floats]) -> pl.Series:
    def entry(name: str) -> pl.Expr:
        value = (
            pl.col(name).replace_strict(
                {float(code): f'"{word}"' for word, code in STRATEGIES.items()}, return_dtype=pl.String
            )
            if name == "strategy"
            else pl.col(name)
        )
        return pl.concat_str(pl.lit(f'"{name}":'), value)

    entries = pl.concat_str(map(entry, goals), separator=",", ignore_nulls=True)
    return (
        pl.DataFrame(goals, nan_to_null=True)
        .select(pl.concat_str(pl.lit("{"), entries, pl.lit("}")))
        .to_series()
    )


def _refused(reading: FileReading, members: pl.DataFrame, errors: dict[int, InputError]) -> pl.DataFrame:
    """The rows that could not be read, and those that have these errors, which are by line."""
    errors = dict(sorted(errors.items()))
    unread = members.filter(pl.col("cause").is_not_null()).select("line", "id", "field", "cause")
    unadvised = (
        members.select("line", "id")
        .filter(pl.col("line").is_in(list(errors)))
        .with_columns(
            field=pl.Series(
                [error.field.removeprefix("member.").removeprefix("household.") for error in errors.values()],
                dtype=pl.String,
            ),
            cause=pl.Series([error.message for error in errors.values()], dtype=pl.String),
        )
    )
    labels: dict[str, list[str]] = {}
    for column in reading.columns:
        labels.setdefault(column.field or "", []).append(column.heading or f"#{column.position}")
    labels[""] = []
    # The model speaks of a member's age and contribution, whichever columns gave them.
    amounts = labels.get("annual_contribution", [])
    labels = {"youngest_child_age": labels.get("children_ages", [])} | labels
    labels = {"age": labels.get("birth_date", []), "salary": amounts, "contribution_rate": amounts} | labels
    columns = {name: " + ".join(headings) or None for name, headings in labels.items()}
    field = pl.col("field")
    return (
        pl.concat([unread, unadvised])
        .sort("line")
        .select(
            "line",
            member_id="id",
            column=field.replace_strict(columns, default=None, return_dtype=pl.String),
            field=pl.when(field != "").then(field),
            cause="cause",
        )
    )
