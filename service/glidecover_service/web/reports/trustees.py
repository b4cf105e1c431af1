"""The report for trustees: one page on a whole census, which names no member."""

from collections.abc import Callable, Sequence

from glidecover.advice.cohorts import FEWEST_MEMBERS, MOST_SAMPLED, NEAR_YEARS
from glidecover.cycle.continuing import REASONS
from glidecover.cycle.fund import AGES, BALANCES, DEAR_PREMIUM, FIGURES, Overview, Sums, total
from glidecover_service.api.censuses.schemas import CensusSummary
from glidecover_service.web.charts import units
from glidecover_service.web.charts.fund import fund_charts
from glidecover_service.web.reports.pages import REPORT_POLICY, REPORT_STYLE, drawn, render


async def trustees_report(summary: CensusSummary, overview: Overview) -> str:
    by_age = overview.by("age")
    values = {
        "summary": summary,
        "whole": total(by_age),
        "by_age": _labelled(by_age, AGES, str),
        "by_balance": _labelled(overview.by("balance"), BALANCES, units.short_money),
        "figures": {section: await drawn(charts) for section, charts in fund_charts(by_age).items()},
        "compared": FIGURES,
        "reasons": REASONS,
        "dear_premium": DEAR_PREMIUM,
        "band": lambda cohort: _label(cohort.from_balance, cohort.to_balance, units.short_money),
        "near_years": NEAR_YEARS,
        "fewest_members": FEWEST_MEMBERS,
        "most_sampled": MOST_SAMPLED,
        "style": REPORT_STYLE,
        "policy": REPORT_POLICY,
    }
    return await render("reports/trustees.html", values)


def _labelled(
    bands: dict[int, Sums], bounds: Sequence[int], write: Callable[[float], str]
) -> dict[str, Sums]:
    labels = [_label(low, high, write) for low, high in zip([0, *bounds], [*bounds, None], strict=True)]
    return {labels[number]: sums for number, sums in bands.items()}


def _label(low: float, high: float | None, write: Callable[[float], str]) -> str:
    if high is None:
        return f"{write(low)} and over"
    return f"{write(low)} to under {write(high)}" if low else f"Under {write(high)}"
