"""Presets: the layer of assumptions between a plan and the defaults. Their figures and sources are in presets.json."""

import json
from collections.abc import Collection
from datetime import date
from functools import cache
from importlib.resources import files
from typing import Any

from glidecover.fields import Given
from glidecover.notices import Notice, NoticeKind
from glidecover.wording import Values


def _fields(values: Values) -> str:
    return ", ".join(f"{{@{field}}}" for field in values["fields"])


_CORRECTED = NoticeKind(
    "preset_corrected",
    lambda values: (
        f"The preset {{preset}} has been corrected since this version of the plan was stored, in {_fields(values)}. "
        "The version keeps the earlier figures. Store the plan again to take up the corrections."
    ),
)
_OUT_OF_DATE = NoticeKind(
    "preset_out_of_date",
    lambda values: (
        "The preset {preset} has the limits of {figures_for}, and the answer is for {as_of}. Upgrade Glidecover and "
        f"store the plan again, or give that year's figures for {_fields(values)}."
    ),
)


@cache
def presets() -> dict[str, dict[str, Any]]:
    """Each preset by its name.

    It has a `description`, its `assumptions` and their `sources`, and the state pension `scheme` of its country. Its
    `yearly_rules` are the limits that the law sets afresh each year: they are `figures_for` one, and `valid_until`
    its last day.
    """
    listed: dict[str, dict[str, Any]] = json.loads(files(__package__).joinpath("presets.json").read_bytes())
    return listed


def out_of_date(name: str, stated_rules: Collection[str], as_of: date) -> tuple[Notice, ...]:
    """Warn of the yearly limits that still come from a preset whose year has passed."""
    preset = presets()[name]
    stale = [f"rules.{rule}" for rule in preset["yearly_rules"] if rule not in stated_rules]
    if not stale or as_of <= date.fromisoformat(preset["valid_until"]):
        return ()
    return (
        _OUT_OF_DATE(preset=name, figures_for=preset["figures_for"], as_of=as_of.isoformat(), fields=stale),
    )


def corrections(name: str, pinned: Given, today: Given) -> tuple[Notice, ...]:
    """Warn where a stored plan's copy of a preset is no longer today's. Both have been checked."""
    then, now = _by_dotted_name(pinned), _by_dotted_name(today)
    changed = [field for field in now | then if then.get(field) != now.get(field)]
    return (_CORRECTED(preset=name, fields=changed),) if changed else ()


def _by_dotted_name(layer: Given) -> Given:
    blocks = {name: block for name, block in layer.items() if isinstance(block, dict)}
    within = {f"{name}.{field}": value for name, block in blocks.items() for field, value in block.items()}
    return within | {name: value for name, value in layer.items() if name not in blocks}
