"""The requests that start a simulation or a comparison."""

from typing import Annotated, Any

from pydantic import ConfigDict, Field

from glidecover import fields, kinds
from glidecover.advice.comparison import Target
from glidecover.advice.experiment import StrategyName
from glidecover.simulation.backtest import BLOCK_YEARS
from glidecover.simulation.setting import Scheme
from glidecover.simulation.stress import STRESS
from glidecover_service.platform.schema import Count, Input, declared, described_as
from glidecover_service.requests.examples import MEMBER_IN_DOLLARS, PAPER_BASELINE
from glidecover_service.requests.schemas import AdviceRequest, GlidePath

# JavaScript's numbers hold every whole number up to this one.
Seed = Annotated[Count, Field(ge=0, le=2**53 - 1, json_schema_extra={"format": "int64"})]


_YEAR = kinds.Number(1000, 2999, whole=True)
HISTORY = fields.Block(
    {
        "id": fields.Field(kinds.TEXT, "History", "From `POST /v1/histories`.", required=True),
        "block_years": BLOCK_YEARS,
        "first_year": fields.Field(_YEAR, "First year of history", "Earlier periods are left out."),
        "last_year": fields.Field(_YEAR, "Last year of history", "Later periods are left out."),
    }
)


@declared(HISTORY)
class HistoryOptions(Input):
    """Real markets in place of the model's. The strategies still believe `market`."""


@declared(STRESS)
class StressOptions(Input):
    """One bad event on every path, which no strategy expects."""


class SamplingOptions(Input):
    """How many paths, how fine, and from which random numbers."""

    paths: Annotated[Count, Field(ge=1, le=2_000_000_000)] = 10_000
    """Rounded up to a multiple of 8, and to at least 16. The server also limits paths times steps."""
    steps: Annotated[Count, Field(ge=1, le=20_000)] = 400
    """Time steps from today to retirement. Rounded up so that every birthday is on the grid. A `history` has one
    step for each of its periods instead."""
    seed: Seed | None = None
    """The same seed and request give the same result. Left out, one is drawn and reported."""
    scheme: Scheme = "exact"
    """`exact` transitions for the market, or the paper's `euler` (Euler-Maruyama) scheme."""
    glide_path: GlidePath | None = None
    """Replaces the request's or the plan's `glide_path`. Under a protected goal, the goal sets its cover."""
    history: HistoryOptions | None = None
    stress: StressOptions | None = None


class SimulationOptions(SamplingOptions):
    """What to simulate, and how finely."""

    strategy: StrategyName = "optimal"
    """`optimal` is the closed form. `constrained` and `glide_path` bear the limits, prices and fees in `rules`."""


class ComparisonOptions(SamplingOptions):
    """Where to compare, and how finely."""

    target: Target = "goal"
    """Aim `constrained` and `optimal` at the member's `goal`, or at the glide path's own mean, which replaces it."""


class SimulationRequest(AdviceRequest):
    """An advice request, and how to simulate it."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {**MEMBER_IN_DOLLARS, "simulation": {"seed": 1}},
                {**PAPER_BASELINE, "simulation": {"paths": 10000, "steps": 400, "seed": 1}},
            ]
        }
    )

    simulation: SimulationOptions = Field(default_factory=SimulationOptions)


class ComparisonRequest(AdviceRequest):
    """An advice request, and how to compare the three strategies for it."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{**MEMBER_IN_DOLLARS, "simulation": {"seed": 1, "target": "glide_path_mean"}}]
        }
    )

    simulation: ComparisonOptions = Field(default_factory=ComparisonOptions)


EchoedSimulation = Annotated[dict[str, Any], described_as("SimulationRequest")]
EchoedComparison = Annotated[dict[str, Any], described_as("ComparisonRequest")]
