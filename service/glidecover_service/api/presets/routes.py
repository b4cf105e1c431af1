"""The route that shows the presets."""

from typing import Annotated, Any

from fastapi import APIRouter
from pydantic import Field

from glidecover.plan.law import dated_sets, layers_to_pin
from glidecover.plan.presets import presets
from glidecover_service.platform.schema import Output, described_as

router = APIRouter(tags=["rules"])


class PresetSource(Output):
    """Where some of a preset's values come from."""

    fields: list[str]
    source: str


class Preset(Output):
    """Assumptions for one kind of plan. The trustee must confirm them: they change with the law."""

    name: str
    description: str
    figures_for: str
    """The year whose legal figures it holds."""
    assumptions: Annotated[dict[str, Any], described_as("Assumptions")]
    sources: list[PresetSource]


class LegalFigures(Output):
    """One dated set of figures for a state pension, or for ASIC's estimate. The trustee must confirm them."""

    name: str = Field(examples=["au-age-pension 2026-09-20"])
    source: str
    assumptions: Annotated[dict[str, Any], described_as("Assumptions")]


class PresetList(Output):
    """Every preset, and every set of legal figures."""

    items: list[Preset]
    legal_figures: list[LegalFigures]


@router.get("/v1/presets", summary="List the presets")
async def list_presets() -> PresetList:
    """What each value of `rules.preset` supplies, and where its figures come from."""
    sources = [each["source"] for sets in dated_sets().values() for each in sets]
    return PresetList(
        items=[Preset(name=name, **preset) for name, preset in presets().items()],
        legal_figures=[
            LegalFigures(name=name, source=source, assumptions=layer)
            for (name, layer), source in zip(layers_to_pin().items(), sources, strict=True)
        ],
    )
