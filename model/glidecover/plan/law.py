"""Legal figures that change from time to time. `law.json` holds each dated set, with its source.

A set is a layer of assumptions, under the request's and the plan's. A stored plan pins the sets of its day beside its
presets.
"""

import json
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cache
from importlib.resources import files
from typing import Any

from glidecover.fields import Given, checked
from glidecover.notices import Notice, NoticeKind
from glidecover.plan import state_pension
from glidecover.plan.presets import presets
from glidecover.plan.retirement import ASIC_ESTIMATE

_ASIC = "asic-estimate"
_BLOCKS = {"state_pension": state_pension.STATE_PENSION, "asic_estimate": ASIC_ESTIMATE}
_OUT_OF_DATE = NoticeKind(
    "legal_figures_out_of_date",
    lambda values: (
        f"The legal figures in {{@{values['block']}}} hold from {{valid_from}} to {{valid_until}}, and the answer is "
        "for {as_of}. Upgrade Glidecover and store the plan again, or give that day's figures and their dates."
    ),
)


@cache
def dated_sets() -> dict[str, list[dict[str, Any]]]:
    """For each scheme, and for ASIC's estimate: every set's `source` and `figures`, oldest first."""
    listed: dict[str, list[dict[str, Any]]] = json.loads(files(__package__).joinpath("law.json").read_bytes())
    return listed


def layers_to_pin() -> dict[str, Given]:
    """Every set as a layer of JSON, under a name such as "au-age-pension 2026-09-20"."""
    return {
        f"{name} {each['figures']['valid_from']}": {
            "asic_estimate" if name == _ASIC else "state_pension": each["figures"]
        }
        for name, sets in dated_sets().items()
        for each in sets
    }


@cache
def _checked_layers() -> dict[str, Given]:
    return {
        name: {block: checked(_BLOCKS[block], figures) for block, figures in layer.items()}
        for name, layer in layers_to_pin().items()
    }


def legal_blocks(
    layers: Sequence[Given], pinned: Mapping[str, Given], as_of: date
) -> tuple[Given, tuple[Notice, ...]]:
    """Each block that the layers ask for, over the figures in force on that day, and a warning for any that are not."""
    blocks, notices = {}, []
    for block in _BLOCKS:
        if not (given := [layer[block] for layer in layers if block in layer]):
            continue
        name = given[0].get("scheme", _ASIC)
        merged: Given = {}
        for layer in reversed([*given, *_in_force(name, block, pinned, as_of)]):
            if layer.get("scheme", _ASIC) == name:
                merged |= {
                    field: merged.get(field, {}) | value if isinstance(value, dict) else value
                    for field, value in layer.items()
                }
        first, last = merged.get("valid_from", date.min), merged.get("valid_until", date.max)
        if not first <= as_of <= last:
            days = {"valid_from": first, "valid_until": last, "as_of": as_of}
            notices.append(_OUT_OF_DATE(block=block, **{key: day.isoformat() for key, day in days.items()}))
        merged = {
            key: value.isoformat() if isinstance(value, date) else value for key, value in merged.items()
        }
        blocks[block] = merged if name == _ASIC else state_pension.completed(merged)
    return blocks, tuple(notices)


def preservation_age(blocks: Given, preset: str | None, as_of: date) -> float:
    """The age before which an account cannot be drawn, under the `legal_blocks` or else the preset's own scheme."""
    scheme = presets()[preset]["scheme"] if preset else ""
    known = [blocks.get("state_pension", {}), *_in_force(scheme, "state_pension", {}, as_of)]
    return float(next((each["preservation_age"] for each in known if "preservation_age" in each), 0.0))


def _in_force(name: str, block: str, pinned: Mapping[str, Given], as_of: date) -> list[Given]:
    """The latest set that has begun, or else the earliest. A flat pension has none.

    A pinned set comes with today's copy under it, which supplies any figure that its release did not have.
    """
    today = _checked_layers()
    for known in pinned, today:
        if keys := [key for key in sorted(known) if key.startswith(f"{name} ")]:
            key = max((key for key in keys if known[key][block]["valid_from"] <= as_of), default=keys[0])
            return [sets[key][block] for sets in (pinned, today) if key in sets]
    return []
