"""The report for trustees: one page on a whole census, which names no member."""

from collections.abc import Callable, Sequence
from itertools import pairwise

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
        "style": REPORT_STYLE,
        "policy": REPORT_POLICY,
    }
    return await render("reports/trustees.html", values)


def _labelled(bands: dict[int, Sums], bounds: Sequence[int], write: Callable[[int], str]) -> dict[str, Sums]:
    between = [f"{write(low)} to under {write(high)}" for low, high in pairwise(bounds)]
    labels = [f"Under {write(bounds[0])}", *between, f"{write(bounds[-1])} and over"]
    return {labels[number]: sums for number, sums in bands.items()}
