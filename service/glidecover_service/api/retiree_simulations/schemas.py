"""The request that starts a retiree's simulation, and its result."""

from typing import Annotated, Any

from pydantic import ConfigDict, Field

from glidecover.advice.retiree_simulation import MOST_PATHS
from glidecover_service.api.incomes.lifetime import Prospects
from glidecover_service.api.incomes.schemas import EXAMPLE, IncomeRequest, Incomes
from glidecover_service.api.simulations.schemas import HistoryOptions, Seed, StressOptions
from glidecover_service.platform.schema import Count, Input, Notice, Output, described_as


class RetireeSimulationOptions(Input):
    """Which markets, and how many paths of them."""

    paths: Annotated[Count, Field(ge=1, le=MOST_PATHS)] = 10_000
    """Rounded up to a multiple of 8, and to at least 16."""
    seed: Seed | None = None
    """The same seed and request give the same result. Left out, one is drawn and reported."""
    history: HistoryOptions | None = None
    stress: StressOptions | None = None
    """It strikes now."""


class RetireeSimulationRequest(IncomeRequest):
    """A request for income with a `lifetime` block, and how to simulate it."""

    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE | {"simulation": {"seed": 1}}]})

    simulation: RetireeSimulationOptions = Field(default_factory=RetireeSimulationOptions)


class SimulatedProspects(Prospects):
    """What came of one way through retirement."""

    equivalent_income: float
    equivalent_income_se: float
    """Its standard error."""


class RetireeSimulationResult(Output):
    """The advice and the default, followed on the same markets. Money is in today's money."""

    advised: SimulatedProspects
    default: SimulatedProspects
    gain: float | None
    """The share by which the advice's equivalent income is above the default's. Null where that is 0."""
    advice: Incomes
    """What `/v1/incomes` answers. It bears no history and no stress."""
    warnings: list[Notice]
    paths: int
    seed: int
    assumptions: Annotated[dict[str, Any], described_as("RetireeSimulationRequest")]
    """The request with every default and the seed filled in. Posting it gives this result."""
    model_version: str
