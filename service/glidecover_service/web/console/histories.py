"""What the console's History view asks for: uploading, showing, calibrating to and deleting a history."""

from typing import Annotated, Any

from fastapi import APIRouter, File, Response
from starlette.concurrency import run_in_threadpool

from glidecover.assumptions.calibration.sample import Sample
from glidecover.assumptions.market import MARKET
from glidecover_service.api.calibrations.routes import calibrate_market
from glidecover_service.api.histories.routes import upload_history
from glidecover_service.api.histories.schemas import HistoryUpload
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.http.limits import accepts_upload
from glidecover_service.requests.histories import storage
from glidecover_service.requests.histories.lookup import find_described
from glidecover_service.web.charts import histories as charts
from glidecover_service.web.console import history_forms
from glidecover_service.web.console.errors import ConsoleRoute
from glidecover_service.web.reports.pages import drawn, render

router = APIRouter(prefix="/console/api/histories", route_class=ConsoleRoute)

_MOST_OFFERED = 200
_ORIGINS = {
    "fitted": "Fitted",
    "fixed": "Your own",
    "last_period": "The last period",
    "indexed_bond": "The indexed bond",
    "default": "Default, not from this history",
}


@router.get("")
def history_choices(db: Tenant) -> dict[str, list[tuple[str, str]]]:
    """Each as its id and its label: all of them, and those that a backtest can use."""
    found = list(map(storage.summary_of, storage.HISTORIES.page(db, _MOST_OFFERED, None)[0]))
    return {
        "all": [(each.id, f"{each.name}, {each.first} to {each.last}") for each in found],
        "complete": [
            (each.id, f"{each.name}, {each.complete.first} to {each.complete.last}")
            for each in found
            if each.complete
        ],
    }


@router.post("")
@accepts_upload("max_mortality_bytes")
async def upload(form: Annotated[HistoryUpload, File()], db: Tenant) -> dict[str, str]:
    return {"id": (await upload_history(form, db, Response())).id}


@router.get("/{id}")
async def show(id: str, db: Tenant) -> dict[str, str]:
    summary, history = await run_in_threadpool(find_described, db, id, "history")
    figures = await drawn(await run_in_threadpool(charts.of_history, history))
    values = {"history": summary, "figures": figures, "names": charts.SERIES}
    return {"html": await render("console/history.html", values)}


@router.post("/{id}/calibration")
async def calibrate(id: str, form: dict[str, str], db: Tenant) -> dict[str, Any]:
    request = history_forms.calibration_request(id, form)
    fit = await calibrate_market(request, db)
    _, whole = await run_in_threadpool(find_described, db, id, "history")
    history = whole.between(request.first_year, request.last_year)
    rates = Sample.of(history, vars(request)["real_rate"] or "past_year").rate
    figures = await drawn(await run_in_threadpool(charts.of_calibration, history, rates, fit.market))
    values = {"fit": fit, "figures": figures, "fields": MARKET.fields, "origins": _ORIGINS}
    return {
        "html": await render("console/calibration.html", values),
        "market": history_forms.as_typed(fit.market),
    }


@router.delete("/{id}")
def delete(id: str, db: Tenant) -> dict[str, str]:
    storage.HISTORIES.delete(db, id)
    return {}
