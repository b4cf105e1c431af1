"""Reads members' own goals, and the `next_goal` of an earlier census, which is a JSON object in one cell."""

import numpy as np
import polars as pl

from glidecover.arrays import Floats
from glidecover.kinds import LARGEST_AMOUNT
from glidecover.plan.membership import AIMS, STRATEGIES
from glidecover_service.files.members.draft import Draft, is_blank

AMOUNTS = ("aspiration", "floor", "death_benefit")
_NUMBER = r"[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"
_AIM = rf'"aspiration":{_NUMBER}|"strategy":"(?:{"|".join(STRATEGIES)})"'
_WHOLE = rf'^\{{(?:{_AIM})(?:,"floor":{_NUMBER})?(?:,"death_benefit":{_NUMBER})?\}}$'


def names_glide_path(goals: pl.Expr) -> pl.Expr:
    """Whether each `next_goal` is the glide path itself."""
    return goals.str.contains("glide_path", literal=True)


def amount_in(goals: pl.Expr, name: str) -> pl.Expr:
    """One of `AMOUNTS` from each `next_goal`, or null where it has none."""
    return goals.str.extract(f'"{name}":({_NUMBER})').cast(pl.Float64)


def _read_next_goals(draft: Draft) -> dict[str, Floats]:
    """The goal's fields, with their amounts indexed."""
    cells = draft.cells("next_goal")
    packed = cells.str.replace_all(r"\s", "")
    cause = "is not a next_goal as a census wrote it. Bring the cell back unchanged, or leave it blank"
    draft.refuse(~is_blank(cells) & ~packed.str.contains(_WHOLE).to_numpy(), "next_goal", cause)
    draft.readings["next_goal"] = "an earlier answer's goal"
    index = draft.options.aspiration_index or 1
    return {
        "strategy": packed.str.extract('"strategy":"(.*?)"')
        .replace_strict(STRATEGIES, default=None, return_dtype=pl.Float64)
        .to_numpy(),
        **{
            name: index * pl.select(amount_in(pl.lit(packed), name)).to_series().to_numpy()
            for name in AMOUNTS
        },
    }


def merged_goals(draft: Draft, values: dict[str, Floats]) -> dict[str, Floats]:
    """The fields that `next_goal` adds to those read. A floor or a death benefit in a column of its own wins."""
    aims = {aim: values[aim] for aim in AIMS if aim in values}
    carried = _read_next_goals(draft) if "next_goal" in draft else {}
    if carried:
        aims["next_goal"] = np.fmax(carried["aspiration"], carried["strategy"])
        draft.refuse(carried["aspiration"] <= 0, "next_goal", "has an aspiration of 0")
        largest = np.fmax.reduce([carried[name] for name in AMOUNTS])
        draft.refuse(largest > LARGEST_AMOUNT, "next_goal", f"has an amount above {LARGEST_AMOUNT:g}")
    if len(aims) > 1:
        cause = f"is a second goal. Fill only one of {' and '.join(aims)}, or leave one out with `columns`"
        draft.refuse(np.sum(~np.isnan([*aims.values()]), axis=0) > 1, [*aims][-1], cause)
    return {
        name: np.where(np.isnan(own := values.get(name, column)), column, own)
        for name, column in carried.items()
    }
