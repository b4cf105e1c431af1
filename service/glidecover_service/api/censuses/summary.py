"""Adds a census up: each chunk into a small tally, and the tallies into the summary."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import polars as pl
from pydantic import BaseModel

from glidecover.advice.figures import ASSETS, LEAST_BALANCE
from glidecover.notices import NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.membership import HOUSEHOLD
from glidecover.plan.retirement import TARGETS
from glidecover_service.api.advice.responses import Holdings
from glidecover_service.api.censuses.advising import Advised
from glidecover_service.api.censuses.changes import COVER_CHANGES, SWITCHES, UNDERWRITING, has_any
from glidecover_service.api.censuses.continuing import CONTINUED, JOINER, REASONS, RESTARTED
from glidecover_service.api.censuses.previous import Continuation
from glidecover_service.api.censuses.schemas import (
    AgeBand,
    AnswerTotals,
    CensusSummary,
    ChangeCounts,
    InsuranceGap,
    RefusedRow,
    SinceLastTime,
    WarningCount,
)
from glidecover_service.files.members.schemas import FileReading
from glidecover_service.platform.version import VERSION
from glidecover_service.requests.schemas import Assumptions

_BAND_YEARS = 5
_COVER_TOLERANCE = 0.1
_LISTED_ROWS = 100
_FEW_MATCHED = NoticeKind(
    "few_members_matched",
    "Most members are in only one of the two censuses, so these start afresh. Check that `previous` is the right "
    "census, and that both files write ids the same way.",
)


class Tally(BaseModel):
    rows_advised: int
    rows_refused: int
    refused: list[RefusedRow]
    warnings: list[WarningCount]
    sums: dict[str, dict[int, dict[str, float]]]
    """By answer, then by the first age of each band."""
    counts: dict[str, int] = {}
    """Of changes, and of how members stand to the previous census."""


def tally(chunk: Advised) -> Tally:
    answers = [answer for answer in ("optimal", "constrained") if f"{answer}_cover" in chunk.advice.columns]
    return Tally(
        rows_advised=len(chunk.advice),
        rows_refused=len(chunk.refused),
        refused=[RefusedRow(**row) for row in chunk.refused.head(_LISTED_ROWS).iter_rows(named=True)],
        warnings=[WarningCount(**vars(each), members=n) for each, n in chunk.warnings],
        sums={answer: _band_sums(chunk.advice, answer) for answer in answers},
        counts=_counts(chunk.advice) | {"refused": chunk.stranded},
    )


def _counts(advice: pl.DataFrame) -> dict[str, int]:
    flags = {
        "members": pl.col("cycle_changes").is_not_null(),
        "switches": has_any(SWITCHES),
        "cover_changes": has_any(COVER_CHANGES),
        "needing_underwriting": has_any(UNDERWRITING),
    }
    if "cycle_strategy" in advice.columns:
        flags |= {name: pl.col("cycle_strategy") == name for name in (CONTINUED, RESTARTED, JOINER)}
        flags |= {
            code: pl.col("cycle_restarted_because").str.contains(code, literal=True) for code in REASONS
        }
    return advice.select(**flags).sum().row(0, named=True)


def _since(previous: Continuation, counts: Counter[str]) -> SinceLastTime:
    return SinceLastTime(
        continued=counts[CONTINUED],
        restarted=counts[RESTARTED],
        joiners=counts[JOINER],
        leavers=max(previous.members - counts[CONTINUED] - counts[RESTARTED] - counts["refused"], 0),
        refused=counts["refused"],
        restarted_because={code: counts[code] for code in REASONS if counts[code]},
        previous_as_of=previous.as_of,
        aspiration_index=previous.index,
    )


def _band_sums(advice: pl.DataFrame, answer: str) -> dict[int, dict[str, float]]:
    wanted, held = pl.col(f"{answer}_cover").clip(0), pl.col("current_cover")
    under, over = held < wanted * (1 - _COVER_TOLERANCE), held > wanted * (1 + _COVER_TOLERANCE)
    figures = advice.select(
        "balance",
        *(pl.col(f"{answer}_{name}").alias(name) for name in (*ASSETS, "cover", "premium")),
        band=(pl.col("age") // _BAND_YEARS * _BAND_YEARS).cast(pl.Int32),
        members=1,
        members_compared=held.is_not_null(),
        under_insured=under,
        shortfall=(wanted - held) * under,
        over_insured=over,
        excess=(held - wanted) * over,
    )
    return {row.pop("band"): row for row in figures.group_by("band").sum().iter_rows(named=True)}


def summarise(
    basis: Basis, reading: FileReading, previous: Continuation | None, tallies: Iterable[Tally]
) -> CensusSummary:
    advised = refused = 0
    listed: list[RefusedRow] = []
    warnings: Counter[tuple[str, str]] = Counter()
    quoted: dict[tuple[str, str], dict[str, Any] | None] = {}
    sums: dict[str, dict[int, dict[str, float]]] = {}
    counts: Counter[str] = Counter()
    for part in tallies:
        counts.update(part.counts)
        advised, refused = advised + part.rows_advised, refused + part.rows_refused
        listed += part.refused[: _LISTED_ROWS - len(listed)]
        warnings.update({(each.code, each.message): each.members for each in part.warnings})
        quoted |= {(each.code, each.message): each.values for each in part.warnings}
        for answer, bands in part.sums.items():
            so_far = sums.setdefault(answer, {})
            for age, band in bands.items():
                so_far[age] = {name: so_far.get(age, {}).get(name, 0) + band[name] for name in band}

    def warned(code: str) -> int:
        return sum(members for (each, _), members in warnings.items() if each == code)

    since = previous and _since(previous, counts)
    if since and min(since.joiners, since.leavers) > since.continued + since.restarted:
        warnings[(notice := _FEW_MATCHED()).code, notice.message] = since.joiners
        quoted[notice.code, notice.message] = {}
    compared = any(column.field == "current_cover" for column in reading.columns)
    ruled = basis.rules is not None
    used = {"needs": basis.needs} if any(each.field in HOUSEHOLD.fields for each in reading.columns) else {}
    used["cycle"] = basis.cycle
    return CensusSummary(
        plan=basis.echo.get("plan"),
        plan_version=basis.echo.get("plan_version"),
        as_of=basis.as_of,
        rows_in=advised + refused,
        rows_advised=advised,
        rows_refused=refused,
        members_on_track=advised - warned("goal_out_of_reach") if ruled else warned("goal_already_met"),
        members_with_goal_met=warned("goal_already_met"),
        members_short_of_target=warned("short_of_target") if basis.income.keys() & TARGETS else None,
        optimal=_totals(sums["optimal"], compared),
        constrained=_totals(sums["constrained"], compared) if ruled else None,
        since_last_time=since,
        changes=ChangeCounts(**{name: counts[name] for name in ChangeCounts.model_fields}),
        warnings=[
            WarningCount(code=code, message=text, values=quoted[code, text], members=n)
            for (code, text), n in warnings.most_common()
        ],
        refused=listed,
        file=reading,
        assumptions={
            name: value for name, value in (basis.echo | used).items() if name in Assumptions.model_fields
        },
        model_version=VERSION,
    )


def _totals(bands: dict[int, dict[str, float]], compared: bool) -> AnswerTotals:
    def total(name: str) -> float:
        return sum(bands[age][name] for age in sorted(bands))

    return AnswerTotals(
        total_cover=total("cover"),
        total_premium=total("premium"),
        age_bands=[_band(age, bands[age]) for age in sorted(bands)],
        insurance=InsuranceGap.model_validate({name: total(name) for name in InsuranceGap.model_fields})
        if compared
        else None,
    )


def _band(age: int, sums: dict[str, float]) -> AgeBand:
    balance = sums["balance"]
    return AgeBand(
        from_age=age,
        to_age=age + _BAND_YEARS - 1,
        members=round(sums["members"]),
        balance=balance,
        allocation=Holdings(**{asset: sums[asset] for asset in ASSETS}),
        weights=Holdings(**{asset: sums[asset] / balance for asset in ASSETS})
        if balance > LEAST_BALANCE
        else None,
        cover=sums["cover"],
        premium=sums["premium"],
    )
