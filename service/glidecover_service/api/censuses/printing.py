"""A census's summary as text for a terminal."""

from glidecover_service.api.censuses.schemas import AnswerTotals, CensusSummary
from glidecover_service.api.censuses.short_view import warnings_left_out
from glidecover_service.files.members.schemas import FileReading

_LISTED = 10


def as_text(summary: CensusSummary, for_short_view: bool = False) -> str:
    short = summary.members_short_of_target
    standing = (
        f"{summary.members_on_track:,} on track" if short is None else f"{short:,} short of the target income"
    )
    lines = [
        *_as_read(summary),
        *_reading(summary.file),
        "",
        f"As of {summary.as_of}: {summary.rows_in:,} rows in, {summary.rows_advised:,} advised, "
        f"{summary.rows_refused:,} refused. {standing}.",
    ]
    for row in summary.refused[:_LISTED]:
        where = ", ".join(filter(None, [f"line {row.line}", row.column or row.field]))
        lines.append(f"  Refused, {where}: {row.cause}")
    if summary.rows_refused > _LISTED:
        lines.append(f"  ... and {summary.rows_refused - _LISTED:,} more in the file of refused rows")
    if since := summary.since_last_time:
        why = ", ".join(f"{code} {count:,}" for code, count in since.restarted_because.items())
        lines.append(
            f"Since {since.previous_as_of}: {since.continued:,} continued, {since.restarted:,} restarted"
            f"{f' (for one or more of: {why})' * bool(why)}, {since.joiners:,} joined, {since.leavers:,} left."
        )
        if since.refused:
            lines.append(
                f"  {since.refused:,} earlier members are refused. Mend their rows, or they lose their strategies."
            )
    if changes := summary.changes:
        lines.append(
            f"To change: {changes.switches:,} mixes and {changes.cover_changes:,} amounts of cover, of which "
            f"{changes.needing_underwriting:,} need underwriting and "
            f"{changes.needing_consent or 0:,} the member's consent."
        )
    retirement = summary.retirement
    if retirement and retirement.retirees:
        lines.append(
            f"Retirees: {retirement.retirees:,}, with balances of {retirement.balance:,.0f}. They are advised to draw "
            f"{retirement.draw:,.0f} in the coming year, and the default draws {retirement.default_draw:,.0f}. "
            "The other figures here on income, cover and ages are for savers."
        )
    if summary.rows_advised > (retirement.retirees if retirement else 0):
        if summary.constrained is not None:
            lines += _totals("Constrained, within the plan's rules", summary.constrained)
        else:
            lines += _totals("Optimal, the closed form with no limits", summary.optimal)
    left_out = warnings_left_out(summary.constrained is not None) if for_short_view else ()
    if warnings := [each for each in summary.warnings if each.code not in left_out]:
        lines += ["", "Warnings"]
        lines += [f"  {each.code} ({each.members:,}): {each.message}" for each in warnings]
    return "\n".join(lines)


def _as_read(summary: CensusSummary) -> list[str]:
    if (totals := summary.totals) is None:
        return []
    return [
        f"Members: {totals.members:,}. Balances: {totals.balance:,.2f}. Pay: {totals.salary:,.0f} a year. "
        f"Contributions: {totals.contributions:,.0f} a year.",
        f"Columns not read: {', '.join(summary.columns_not_read or ['none'])}",
        "",
    ]


def _reading(file: FileReading) -> list[str]:
    kind = f"sheet {file.sheet}" if file.sheet else f"{file.encoding} text, {file.separator}-separated"
    header = f"the header on line {file.header_line}" if file.header_line else "no header"
    lines = [f"Read as {kind}, with {header} (layout {file.layout})"]
    width = max(len(column.heading or "") for column in file.columns)
    for column in file.columns:
        if column.reading == "not kept":
            continue
        reading = f"{column.field}: {column.reading}" if column.field else column.reading
        lines.append(f"  #{column.position:<3} {column.heading or '':{width}}  {reading}")
    if file.skipped:
        listed = ", ".join(f"{each.line} ({each.reason})" for each in file.skipped[:_LISTED])
        more = f" and {file.lines_skipped - _LISTED:,} more" if file.lines_skipped > _LISTED else ""
        lines.append(f"  Skipped lines: {listed}{more}")
    if file.duplicate_ids:
        lines.append(f"  Duplicate ids: {file.duplicate_ids:,}")
    return lines + [f"  Check: {notice.message}" for notice in file.notices]


def _totals(title: str, totals: AnswerTotals) -> list[str]:
    lines = [
        "",
        f"{title}: cover {totals.total_cover:,.0f}, premiums {totals.total_premium:,.0f} a year",
    ]
    if totals.total_disability_premium:
        lines.append(
            f"  That is for death. Disability cover is {totals.total_disability_cover:,.0f}, and its premiums are a "
            f"further {totals.total_disability_premium:,.0f} a year."
        )
    lines.append(f"  {'Ages':7}{'Members':>10}{'Balance':>18}{'Bond':>9}{'Stock':>9}{'Cash':>9}")
    for band in totals.age_bands:
        held = band.weights
        shares = "".join(f" {weight:8.0%}" for weight in (held.bond, held.stock, held.cash)) if held else ""
        lines.append(f"  {f'{band.from_age}-{band.to_age}':7}{band.members:10,}{band.balance:18,.0f}{shares}")
    if gap := totals.insurance:
        lines.append(
            f"  Of {gap.members_compared:,} with known cover, {gap.under_insured:,} lack {gap.shortfall:,.0f} and "
            f"{gap.over_insured:,} have {gap.excess:,.0f} too much"
        )
    return lines
