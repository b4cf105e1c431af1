"""The route that fits the market to a history."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

from fastapi import APIRouter

from glidecover_service.api.calibrations.present import calibrated
from glidecover_service.api.calibrations.schemas import Calibration, CalibrationRequest
from glidecover_service.files.histories.reading import within_years
from glidecover_service.platform.auth import Tenant
from glidecover_service.requests.histories.lookup import find_described

router = APIRouter(tags=["histories"])

# Fits queue for a thread of their own, so that no number of them can take more than a core.
_FITS = ThreadPoolExecutor(1, "calibration")


@router.post("/v1/calibrations", summary="Fit the market to a history")
async def calibrate_market(request: CalibrationRequest, db: Tenant) -> Calibration:
    """Gives every field of `market`, with standard errors. Nothing is stored."""

    def fit() -> Calibration:
        summary, history = find_described(db, request.history, "history")
        return calibrated(
            within_years(history, request.first_year, request.last_year), request, summary.warnings
        )

    return await asyncio.wrap_future(_FITS.submit(fit))
