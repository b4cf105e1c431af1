"""The console's page and its files. They hold no data, so they need no key."""

from importlib.resources import files

from fastapi import APIRouter
from starlette.responses import HTMLResponse, Response

from glidecover_service.platform.problems import NotFound
from glidecover_service.web.console import controls, history_forms, retirees, sensitivity
from glidecover_service.web.reports.fields import FIELDS
from glidecover_service.web.reports.pages import REPORT_STYLE_SOURCE, SHARED_STYLE, render

router = APIRouter(include_in_schema=False)

# A report that the page opens inherits this policy, so the report's style is allowed too.
_POLICY = (
    f"default-src 'none'; script-src 'self'; style-src 'self' {REPORT_STYLE_SOURCE}; img-src 'self' data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_FRESH = {"Cache-Control": "no-cache"}
_MEDIA_TYPES = {"css": "text/css", "js": "text/javascript", "svg": "image/svg+xml", "csv": "text/csv"}
_FILES = {"shared.css": SHARED_STYLE.encode()} | {
    file.name: file.read_bytes()
    for file in (files(__package__) / "static").iterdir()
    if file.name.rpartition(".")[2] in _MEDIA_TYPES
}


@router.get("/")
async def page() -> HTMLResponse:
    varied = controls.Control(
        "vary", options={path: FIELDS[path].label for path in sensitivity.STEPS}, label="Vary"
    )
    html = await render(
        "console/page.html",
        {"controls": controls, "varied": varied, "history": history_forms, "retiree": retirees},
    )
    return HTMLResponse(
        html, headers=_FRESH | {"Content-Security-Policy": _POLICY, "Referrer-Policy": "no-referrer"}
    )


@router.get("/console/static/{name}")
async def static_file(name: str) -> Response:
    if name not in _FILES:
        raise NotFound("The console has no such file.")
    return Response(_FILES[name], media_type=_MEDIA_TYPES[name.rpartition(".")[2]], headers=_FRESH)
