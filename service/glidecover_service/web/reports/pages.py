"""Renders the templates of the report and the console. Every value that goes into one is escaped."""

import base64
import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import jinja2
from starlette.concurrency import run_in_threadpool

from glidecover_service.web.charts import drawer, units
from glidecover_service.web.charts.chart import Chart
from glidecover_service.web.reports import audience, fields, wording

_HERE = files(__package__) / "templates"
SHARED_STYLE = (_HERE / "shared.css").read_text(encoding="utf-8")
REPORT_STYLE = SHARED_STYLE + (_HERE / "report.css").read_text(encoding="utf-8")
REPORT_STYLE_SOURCE = f"'sha256-{base64.b64encode(hashlib.sha256(REPORT_STYLE.encode()).digest()).decode()}'"
"""Lets a Content-Security-Policy allow the report's one style sheet, and no other."""
# A report repeats this, so that it still holds once the page is saved or mailed.
REPORT_POLICY = (
    f"default-src 'none'; img-src data:; style-src {REPORT_STYLE_SOURCE}; base-uri 'none'; form-action 'none'"
)

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PrefixLoader(
        {name: jinja2.PackageLoader(f"glidecover_service.web.{name}") for name in ("reports", "console")}
    ),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(
    wording=wording,
    warning=audience.warning,
    STRATEGIES=audience.STRATEGIES,
    written_out=fields.written_out,
    pension=fields.pension,
)
_TEMPLATES.filters.update(
    {
        write.__name__: write
        for write in (
            units.money,
            units.about,
            units.number,
            units.percent,
            units.whole_percent,
            units.chance,
        )
    },
    grouped="{:,}".format,
)


@dataclass(frozen=True)
class Figure:
    """A drawn chart. As an image it can run no script, and shares no ids with the page."""

    chart: Chart
    source: str


async def drawn(charts: Sequence[Chart]) -> list[Figure]:
    return [
        Figure(chart, f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}")
        for chart, svg in zip(charts, await drawer.draw(charts), strict=True)
    ]


async def render(template: str, values: Mapping[str, Any]) -> str:
    return await run_in_threadpool(lambda: _TEMPLATES.get_template(template).render(values))
