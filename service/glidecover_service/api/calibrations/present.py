"""Fits the market to a history, and writes the answer. The route and the command both do this."""

from collections.abc import Iterable

from glidecover.assumptions.calibration.calibrating import calibrate
from glidecover.assumptions.calibration.options import CALIBRATION
from glidecover.assumptions.history import History
from glidecover_service.api.calibrations.schemas import (
    CalibratedMarket,
    Calibration,
    CalibrationOptions,
    FigureOrigins,
    StandardErrors,
)
from glidecover_service.files.histories.reading import DOUBTS
from glidecover_service.platform.schema import Notice
from glidecover_service.requests.histories.summary import HistorySpan


def calibrated(history: History, options: CalibrationOptions, from_reading: Iterable[Notice]) -> Calibration:
    """Doubts about how the history was read are doubts about the market too, so they are repeated."""
    fit = calibrate(history, **options.given(include=set(CALIBRATION.fields)))
    return Calibration(
        market=CalibratedMarket(**vars(fit.market), inflation=0),
        standard_errors=StandardErrors.model_validate(fit.standard_errors),
        origins=FigureOrigins.model_validate(fit.origins),
        equity_premium=fit.equity_premium,
        equity_premium_standard_error=fit.standard_errors["equity_premium"],
        uncorrected_mean_reversion=fit.uncorrected_mean_reversion,
        real_rate_definition=fit.real_rate_definition,
        fitted_to=HistorySpan.of(history),
        warnings=[*(each for each in from_reading if each.code in DOUBTS), *map(Notice.of, fit.warnings)],
    )
