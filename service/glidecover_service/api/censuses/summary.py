"""A census's summary: each chunk leaves a small tally, and the tallies are put together."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel

from glidecover.advice import cohorts
from glidecover.advice.figures import ASSETS, LEAST_BALANCE
from glidecover.cycle import fund
from glidecover.cycle.changes import JOINER
from glidecover.cycle.continuing import CONTINUED, FEW_MATCHED, REASONS, RESTARTED, are_few_matched
from glidecover.plan.basis import Basis
from glidecover.plan.membership import HOUSEHOLD
from glidecover.plan.retirement import TARGETS
from glidecover_service.api.advice.responses import Holdings
from glidecover_service.api.censuses.advising import Advised
from glidecover_service.api.censuses.frames import table_of
from glidecover_service.api.censuses.previous import Continuation
from glidecover_service.api.censuses.schemas import (
    AgeBand,
    AnswerTotals,
    CensusSummary,
    ChangeCounts,
    InsuranceGap,
    RefusedRow,
    RetirementTotals,
    SinceLastTime,
    WarningCount,
)
from glidecover_service.api.censuses.totals import TOTALS_MOVED
from glidecover_service.files.members.schemas import FileReading
from glidecover_service.platform.version import VERSION
from glidecover_service.requests.schemas import Assumptions

_LISTED_ROWS = 100


class Tally(BaseModel):
    rows_advised: int
    rows_refused: int
    refused: list[RefusedRow]
    warnings: list[WarningCount]
    sums: dict[str, fund.Bands]
    """By answer, then by the first age of each band."""
    counts: dict[str, int] = {}
    """Of changes, and of how members stand to the previous census."""
    retirees: dict[str, float] = {}
    """Their count, and the sums of `RetirementTotals`."""
    groups: list[cohorts.Part] = []


def tally(chunk: Advised) -> Tally:
    advice = table_of(chunk.advice)
    return Tally(
        rows_advised=len(chunk.advice),
        rows_refused=len(chunk.refused),
        refused=[RefusedRow(**row) for row in chunk.refused.head(_LISTED_ROWS).iter_rows(named=True)],
        warnings=[WarningCount(**vars(each), members=n) for each, n in chunk.warnings],
        sums={
            answer: fund.totals_by_age(advice.savers, answer) for answer in sorted({"optimal", advice.answer})
        },
        counts=fund.count_changes(advice) | {"refused": chunk.stranded},
        retirees=fund.retirees_totals(advice),
        groups=chunk.cohorts,
    )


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


def summarise(
    basis: Basis, reading: FileReading, previous: Continuation | None, tallies: Iterable[Tally]
) -> CensusSummary:
    advised = refused = 0
    listed: list[RefusedRow] = []
    warnings: Counter[tuple[str, str]] = Counter()
    quoted: dict[tuple[str, str], dict[str, Any] | None] = {}
    sums: dict[str, list[tuple[int, fund.Sums]]] = {"optimal": [], "constrained": []}
    counts: Counter[str] = Counter()
    retirees: defaultdict[str, float] = defaultdict(float)
    groups: list[cohorts.Part] = []
    for part in tallies:
        for name, total in part.retirees.items():
            retirees[name] += total
        groups = cohorts.joined(groups + part.groups)
        counts.update(part.counts)
        advised, refused = advised + part.rows_advised, refused + part.rows_refused
        listed += part.refused[: _LISTED_ROWS - len(listed)]
        for each in part.warnings:
            warnings[each.code, each.message] += each.members
        quoted |= {(each.code, each.message): each.values for each in part.warnings}
        for answer, bands in part.sums.items():
            sums[answer] += bands.items()

    def warned(code: str) -> int:
        return sum(members for (each, _), members in warnings.items() if each == code)

    since = previous and _since(previous, counts)
    if since and are_few_matched(since.continued + since.restarted, since.joiners, since.leavers):
        warnings[(notice := FEW_MATCHED()).code, notice.message] = since.joiners
        quoted[notice.code, notice.message] = {}
    if previous and previous.large_moves:
        warnings[(notice := TOTALS_MOVED(moves=previous.large_moves)).code, notice.message] = advised
        quoted[notice.code, notice.message] = {"moves": previous.large_moves}
    compared = any(column.field == "current_cover" for column in reading.columns)
    ruled, savers = basis.rules is not None, advised - round(retirees["retirees"])
    used = {"needs": basis.needs} if any(each.field in HOUSEHOLD.fields for each in reading.columns) else {}
    used["cycle"] = basis.cycle
    unread = [f"#{each.position} {each.heading or ''}".strip() for each in reading.columns if not each.field]
    return CensusSummary(
        totals=reading.totals,
        columns_not_read=unread,
        plan=basis.echo.get("plan"),
        plan_version=basis.echo.get("plan_version"),
        as_of=basis.as_of,
        rows_in=advised + refused,
        rows_advised=advised,
        rows_refused=refused,
        members_on_track=savers - warned("goal_out_of_reach") if ruled else warned("goal_already_met"),
        members_with_goal_met=warned("goal_already_met"),
        members_short_of_target=warned("short_of_target") if basis.income.keys() & TARGETS else None,
        optimal=_totals(sums["optimal"], compared),
        constrained=_totals(sums["constrained"], compared) if ruled else None,
        retirement=None if basis.lifetime is None else _retirement(basis, retirees, groups),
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


def _retirement(basis: Basis, retirees: fund.Sums, groups: list[cohorts.Part]) -> RetirementTotals:
    shown = list(cohorts.with_rules(basis, groups))
    hidden = sum(group.members for group in groups) - sum(cohort["members"] for cohort in shown)
    return RetirementTotals.model_validate(retirees | {"cohorts": shown, "members_not_shown": hidden})


def _totals(parts: list[tuple[int, fund.Sums]], compared: bool) -> AnswerTotals:
    bands = fund.merged(parts)
    total = defaultdict(float, fund.total(bands))
    gap = InsuranceGap.model_validate({name: total[name] for name in InsuranceGap.model_fields})
    return AnswerTotals(
        total_cover=total["cover"],
        total_premium=total["premium"],
        total_disability_cover=total["disability_cover"] or None,
        total_disability_premium=total["disability_premium"] or None,
        age_bands=[_band(age, sums) for age, sums in bands.items()],
        insurance=gap if compared else None,
    )


def _band(age: int, sums: fund.Sums) -> AgeBand:
    balance = sums["balance"]
    return AgeBand(
        from_age=age,
        to_age=age + fund.BAND_YEARS - 1,
        members=round(sums["members"]),
        balance=balance,
        allocation=Holdings(**{asset: sums[asset] for asset in ASSETS}),
        weights=Holdings(**{asset: sums[asset] / balance for asset in ASSETS})
        if balance > LEAST_BALANCE
        else None,
        cover=sums["cover"],
        premium=sums["premium"],
    )
