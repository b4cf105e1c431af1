"""Reads a list of children's ages in one cell, and drops a household's columns that hold something else."""

import re

import numpy as np

from glidecover.arrays import Floats
from glidecover.kinds import Choice, Switch
from glidecover.plan.membership import CHILD_AGE, HOUSEHOLD, MOST_CHILDREN, household_facts
from glidecover_service.files.members.codes import NO, YES, decode
from glidecover_service.files.members.draft import Draft, is_blank, look_up

_NONE = re.compile(r"(?i)none|no|nil|no children")
_BETWEEN_AGES = re.compile(r"(?i)\s*(?:[,;/|&]|\band\b)\s*|\s+")


def drop_mislabelled(draft: Draft) -> None:
    """Drop a household's columns that do not hold their fact, as when Partner or Children holds people's names."""
    for name, field in HOUSEHOLD.fields.items():
        for position in [] if isinstance(field.kind, Choice) else draft.header.columns(name):
            cells = draft.column(position)
            if isinstance(field.kind, Switch):
                fits = ~np.isnan(decode(cells, {YES: 1, NO: 0}))
            else:
                fits = cells.str.contains(r"(?i)[0-9]|^none$").to_numpy()
            stated = draft.header.is_given(position) or position in draft.header.codes
            if not stated and fits.sum() < (~is_blank(cells)).sum() / 2:
                draft.header.pass_over([position], f"it does not hold {name}")


def read_children(draft: Draft) -> dict[str, Floats]:
    """The number of children, and the ages of the youngest and the eldest. A blank says nothing of them."""
    cells = draft.cells("children_ages")
    texts = cells.unique().to_list()
    # A lone 0 is a baby only in a column that has another way to say that there are none.
    zero_is_baby = any(map(_NONE.fullmatch, texts))
    facts = {
        text: household_facts({"children_ages": ages})
        for text in texts
        if (ages := listed_ages(text)) is not None and (zero_is_baby or text != "0")
    }
    values = {
        name: look_up(cells, {text: found[name] for text, found in facts.items() if name in found})
        for name in ("children", "youngest_child_age", "eldest_child_age")
    }
    unread = np.isnan(values["children"]) & ~is_blank(cells)
    cause = "is 0, which could be a baby or no children. Write <1 or none"
    draft.refuse(unread & (cells == "0").to_numpy(), "children_ages", cause)
    draft.refuse(unread, "children_ages", "must be ages in whole years, such as 3; 7, or else none")
    draft.readings["children_ages"] = "a list of ages"
    return values


def listed_ages(text: str) -> list[float] | None:
    """Children's ages as people write them, or None if the text is no such list."""
    if _NONE.fullmatch(text):
        return []
    parts = [part for part in _BETWEEN_AGES.split(re.sub(r"< ?1\b", "0", text[:200]).strip("[] ")) if part]
    if not 0 < len(parts) <= MOST_CHILDREN or not all(re.fullmatch("[0-9]{1,2}", part) for part in parts):
        return None
    return [CHILD_AGE.check(float(part)) for part in parts]
