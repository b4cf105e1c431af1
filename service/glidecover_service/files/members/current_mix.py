"""Reads the mix that each member holds now: as weights, or as the plan's options by name."""

import re

import numpy as np

from glidecover.arrays import ROUNDING, Floats
from glidecover.notices import NoticeKind
from glidecover_service.files.members.draft import Draft, Mixes, is_blank, look_up
from glidecover_service.files.members.mapping import CURRENT_WEIGHTS
from glidecover_service.files.tabular.headings import folded

_PERCENT = r"([0-9]{1,3}(?:\.[0-9]+)?) ?%"
# Percentages that a file has rounded may miss 100, or the whole balance, by this many points.
_SLACK = 1.0
_UNKNOWN = NoticeKind(
    "current_option_not_known",
    "In {count:,} rows, the first on line {line}, the investment option is not one of the plan's, or its percentages "
    "do not add up to 100. Their mix is taken to be unknown. Write a name, or a list such as Balanced 70%; Cash 30%.",
)


def read_mix(draft: Draft, values: dict[str, Floats]) -> dict[str, Floats]:
    """The current weights, with those of any options named where the file gives none. Unknown ones are infinite."""
    stock, bond = (values.get(name, np.full(len(draft.rows), np.nan)) for name in CURRENT_WEIGHTS)
    draft.refuse(
        stock + bond > 1 + _SLACK / 100, CURRENT_WEIGHTS[1], "and the current stock add up to more than 100%"
    )
    draft.refuse(np.isnan(stock) & (bond >= 0), CURRENT_WEIGHTS[1], "is given without current_stock_weight")
    if "current_option" not in draft:
        return {}
    cells, menu = (
        draft.cells("current_option"),
        {folded(name): mix for name, mix in (draft.plan.menu or {}).items()},
    )
    mixes = {text: mix for text in cells.unique() if (mix := _mix(folded(text), menu)) is not None}
    named = [look_up(cells, {text: mix[asset] for text, mix in mixes.items()}) for asset in (0, 1)]
    unknown = np.isnan(named[0]) & np.isnan(stock) & ~is_blank(cells) & draft.sound
    if unknown.any():
        draft.notices.append(_UNKNOWN(count=int(unknown.sum()), line=draft.first_line(unknown)))
    draft.readings["current_option"] = "the plan's options"
    return {
        name: np.where(unknown, np.inf, np.where(np.isnan(stock), from_options, own))
        for name, own, from_options in zip(CURRENT_WEIGHTS, (stock, bond), named, strict=True)
    }


def _mix(text: str, menu: Mixes) -> Floats | None:
    if text in menu:
        return np.array(menu[text])
    mix, total = np.zeros(2), 0.0
    for part in re.split(r" ?[;|] ?|(?<=%), ?|, ?(?=[0-9.]+ ?%)", text[:1000]):
        if found := re.fullmatch(rf"(.+?):? \(?{_PERCENT}\)?", part):
            name, percent = found.groups()
        elif found := re.fullmatch(rf"{_PERCENT} (.+)", part):
            percent, name = found.groups()
        if not found or name not in menu:
            return None
        mix, total = mix + float(percent) * np.array(menu[name]), total + float(percent)
    return mix / total if abs(total - 100) <= _SLACK + ROUNDING else None
