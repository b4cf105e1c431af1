"""Presets: the layer of assumptions between a plan and the defaults."""

from typing import TYPE_CHECKING

from glidecover_service.rules.schemas import Rules

if TYPE_CHECKING:
    from glidecover_service.advice.schemas import Assumptions


def preset_assumptions(rules: Rules) -> "Assumptions | None":
    """What the preset named in these rules supplies: rules, mortality, drawdown years."""
    return None
