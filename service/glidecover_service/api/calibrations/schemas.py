"""A calibration's request and answer."""

from typing import Annotated

from pydantic import ConfigDict, Field
from typing_extensions import TypeAliasType

from glidecover.assumptions.calibration.calibrating import Origin
from glidecover.assumptions.calibration.options import CALIBRATION, FIXED, INDEXED_BOND
from glidecover_service.platform.schema import Count, Input, Notice, Output, Text, declared
from glidecover_service.requests.histories.summary import HistorySpan

# The alias gives the schema a name, which would otherwise be that of its first field.
FigureOrigin = TypeAliasType("FigureOrigin", Origin)
_Year = Annotated[Count, Field(ge=1000, le=2999)]


@declared(FIXED)
class FixedFigures(Input):
    """Figures to take as they are given, such as a house view of the equity premium. Rates are real."""


@declared(INDEXED_BOND)
class IndexedBond(Input):
    """An inflation-indexed bond, whose yield sets today's short rate. It is treated as paying no coupons."""


@declared(CALIBRATION)
class CalibrationOptions(Input):
    """How to fit the market."""


class CalibrationRequest(CalibrationOptions):
    """A history, and how to fit the market to it."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "history": "0b0e7c52-6f0a-4b5e-9d53-3f2f6c1f7a10",
                    "first_year": 1950,
                    "fixed": {"equity_premium": 0.04},
                    "indexed_bond": {"maturity": 10, "real_yield": 0.018},
                }
            ]
        }
    )

    history: Text
    """The id of an uploaded history."""
    first_year: _Year | None = None
    """Earlier periods are left out."""
    last_year: _Year | None = None
    """Later periods are left out."""


class CalibratedMarket(Output):
    """Every field of a request's `market`, into which it can be pasted. Rates are real."""

    short_rate: float
    mean_reversion: float
    long_run_rate: float
    rate_volatility: float
    bond_maturity: float
    stock_volatility: float
    stock_bond_correlation: float
    rate_risk_price: float
    stock_risk_price: float
    inflation: float
    """Always 0."""


class StandardErrors(Output):
    """Null for a figure that was not estimated, or for which the history cannot give one."""

    short_rate: float | None
    mean_reversion: float | None
    long_run_rate: float | None
    rate_volatility: float | None
    bond_maturity: float | None
    stock_volatility: float | None
    stock_bond_correlation: float | None
    rate_risk_price: float | None
    stock_risk_price: float | None


class FigureOrigins(Output):
    """Where each figure came from. A `default` is the paper's, used where the history says nothing usable."""

    short_rate: FigureOrigin
    mean_reversion: FigureOrigin
    long_run_rate: FigureOrigin
    rate_volatility: FigureOrigin
    bond_maturity: FigureOrigin
    stock_volatility: FigureOrigin
    stock_bond_correlation: FigureOrigin
    rate_risk_price: FigureOrigin
    stock_risk_price: FigureOrigin


class Calibration(Output):
    """The market, fitted to a history."""

    market: CalibratedMarket
    standard_errors: StandardErrors
    origins: FigureOrigins
    equity_premium: float
    """The stock's expected return over bills in this market, a year."""
    equity_premium_standard_error: float | None
    uncorrected_mean_reversion: float | None
    """What plain maximum likelihood gives, before the correction for its bias. Null where no rate was fitted."""
    real_rate_definition: str = Field(examples=["The real rate is the return on bills, less inflation."])
    fitted_to: HistorySpan
    warnings: list[Notice]
    """Among them, one for each figure that the history cannot settle."""
