"""What the lifetime goal adds to a saver's answer."""

from typing import Any

import numpy as np

from glidecover.advice.for_life import about_lives, actions, lifetime_answer
from glidecover.advice.lifetime_goal import Prospect, saving_of
from glidecover.advice.result import Addition, Remark, Workings

_FIGURES = Prospect._fields[:4]


def about_lifetime_goal(work: Workings) -> Addition:
    """Give the `lifetime_*` figures and the warnings of savers who have the lifetime goal.

    It is empty without rules and a `lifetime` block, and NaN for members who have another goal.
    """
    if work.basis.lifetime is None or work.constrained is None:
        return Addition("lifetime", {}, [])
    advised, kept = work.constrained.advised, np.full((len(_FIGURES), len(work.members)), np.nan)
    for row, prospect in work.prospects.items():
        kept[:, row] = prospect[: len(_FIGURES)]
    bond, stock = advised["bond_weight"], advised["stock_weight"]
    today = {
        "draw": np.zeros(len(bond)),
        "bond_weight": bond,
        "stock_weight": stock,
        "cash_weight": np.maximum(1 - stock - bond, 0.0),
    }
    figures = {name: np.where(work.members.has_lifetime_goal, each, np.nan) for name, each in today.items()}
    remarks = [Remark(kind, flags) for kind, flags in about_lives(work.basis, work.members, kept[0], kept[1])]
    return Addition("lifetime", figures | dict(zip(_FIGURES, kept, strict=True)), remarks)


def lifetime_block(work: Workings, row: int) -> dict[str, Any] | None:
    """One answer's `lifetime` block, which follows the member to the end of life. It is None under other goals."""
    if work.constrained is None or row not in work.prospects:
        return None
    saving = saving_of(work.basis, work.members, work.constrained.own_terms, row)
    answer = lifetime_answer(work.basis, saving.life)
    for block, (bond, stock) in (
        (answer, saving.weights_today()),
        (answer["default"], saving.weights_today(by_default=True)),
    ):
        block |= actions(0.0, stock, bond)
    return answer
