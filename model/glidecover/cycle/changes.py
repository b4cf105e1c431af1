"""For whom something should be done: a switch of investments, or a change of cover.

A change that is listed is taken to be made, unless the member later says what they hold.
"""

import numpy as np

from glidecover.arrays import ROUNDING, Flags, Floats, Ints
from glidecover.cycle.columns import Columns, Labels, Table
from glidecover.plan.basis import Basis
from glidecover.plan.cycle import ASSETS
from glidecover.plan.membership import Membership
from glidecover.plan.menu import distance

JOINER = "joiner"
SWITCHES = {
    "mix_not_known": "The current mix is not known.",
    "mix_outside_tolerance": "The current mix is further from the advice than the plan's tolerance.",
    "stock_over_limit": "The current mix has more stock than the rules allow.",
}
COVER_CHANGES = {
    "cover_not_known": "The current cover is not known.",
    "cover_too_low": "Cover is below the advice by more than the plan's tolerance.",
    "cover_too_high": "Cover is above the advice by more than the plan's tolerance.",
    "cover_breaks_rules": "Cover is below the least that the rules allow, or the member is not eligible for it.",
}
UNDERWRITING = "needs_underwriting"
_SENTENCES = {
    JOINER: "The member is new since the previous census.",
    **SWITCHES,
    **COVER_CHANGES,
    UNDERWRITING: "The rise takes cover above the insurer's limit for automatic acceptance.",
}
# Weights and cover that are carried over are held in single precision.
_CARRIED_WITHIN = 1e-6


def decide_changes(advice: Table, members: Membership, cover_is_withheld: Flags, basis: Basis) -> Columns:
    """Say what each member holds now, and give the codes of what should change.

    `members` hold what was stated or carried over, and the `current_cover` in `advice` is only what was stated.
    """
    stock, bond, cover = members.current_stock_weight, members.current_bond_weight, members.current_cover
    to_stock, to_bond = (advice[f"{_mix_source(advice)}_{asset}_weight"] for asset in ("stock", "bond"))
    # Where a member gives stock alone, only stock is compared.
    in_bonds = np.where(np.isnan(bond), to_bond + to_stock - stock, bond)
    apart = distance(
        *(np.stack([s, b, 1 - s - b], axis=1) for s, b in ((stock, in_bonds), (to_stock, to_bond)))
    )
    cycle, most_stock = basis.cycle, basis.rules.given.max_stock_weight if basis.rules else np.inf
    switches = (
        np.isnan(stock),
        apart > cycle["mix_tolerance"] + _CARRIED_WITHIN,
        stock > most_stock + _CARRIED_WITHIN,
    )

    advised = np.maximum(advice[f"{advice.answer}_cover"], 0.0)
    allowed = (
        np.maximum(cycle["cover_tolerance"] * advised, cycle["least_cover_change"])
        + _CARRIED_WITHIN * advised
    )
    least = np.minimum(advice["constrained_cover_floor"], advised) * (1 - _CARRIED_WITHIN)
    # Cover that is carried over is an estimate, which cannot show a small breach.
    too_little = cover < least - cycle["least_cover_change"] * np.isnan(advice["current_cover"])
    changes = (
        np.isnan(cover) & (advised > 0),
        advised - cover > allowed,
        cover - advised > allowed,
        too_little | ((cover > 0) & cover_is_withheld),
    )
    limit = cycle.get("automatic_acceptance_limit", np.inf) * (1 + ROUNDING)
    underwriting = np.any(changes, axis=0) & (advised > limit) & ~(cover >= advised)
    flags = advice["cycle_strategy"].has(JOINER), *switches, *changes, underwriting
    return {
        "stock_before": stock,
        "bond_before": bond,
        "cover_before": cover,
        "changes": Labels.listing(zip(_SENTENCES, flags, strict=True), advice.count),
    }


def _mix_source(advice: Table) -> str:
    """The block whose weights a member should hold: the plan's options, where it has any."""
    return "options" if "options_stock_weight" in advice.names else advice.answer


def held_afterwards(advice: Table) -> tuple[Floats, Floats, Floats]:
    """Each member's stock weight, bond weight and cover once the changes that the advice lists are made."""
    changes, cover = advice["cycle_changes"], advice["cycle_cover_before"]
    keeps_mix = ~np.isnan(advice["cycle_stock_before"]) & ~changes.has(*SWITCHES)
    stock, bond = (
        np.where(
            keeps_mix,
            advice[f"cycle_{asset}_before"],
            advice.first_of(f"options_{asset}_weight", f"{advice.answer}_{asset}_weight"),
        )
        for asset in ("stock", "bond")
    )
    keeps_cover = ~np.isnan(cover) & ~changes.has(*COVER_CHANGES)
    return stock, bond, np.where(keeps_cover, cover, np.maximum(advice[f"{advice.answer}_cover"], 0.0))


def list_changes(advice: Table) -> tuple[Ints, Columns]:
    """The rows of the advice that call for a change, and what to do. A mix or cover that is not to change is blank."""
    reasons = advice["cycle_changes"]
    rows = np.flatnonzero(reasons.has(*_SENTENCES))
    switch, change_cover = reasons.has(*SWITCHES), reasons.has(*COVER_CHANGES)
    mix = {f"{asset}_weight": f"{_mix_source(advice)}_{asset}_weight" for asset in ASSETS}
    mix |= {
        name.removeprefix("options_"): name for name in advice.names if name.startswith("options_percent_in_")
    }
    sentences = [" ".join(_SENTENCES[code] for code in codes.split()) for codes in reasons.texts]
    columns = {
        "reasons": reasons,
        "switch": switch,
        "stock_weight_before": advice["cycle_stock_before"],
        "bond_weight_before": advice["cycle_bond_before"],
        **{name: np.where(switch, advice[source], np.nan) for name, source in mix.items()},
        "change_cover": change_cover,
        "cover_before": advice["cycle_cover_before"],
        **{
            name: np.where(change_cover, np.maximum(advice[f"{advice.answer}_{name}"], 0.0), np.nan)
            for name in ("cover", "premium")
        },
        "needs_underwriting": reasons.has(UNDERWRITING),
        "strategy": advice["cycle_strategy"],
        "restarted_because": advice["cycle_restarted_because"],
        "explanation": Labels(sentences, reasons.codes),
    }
    return rows, {name: column[rows] for name, column in columns.items()}
