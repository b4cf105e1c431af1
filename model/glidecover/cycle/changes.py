"""For whom something should be done: a switch of investments, a change of cover, or a retiree's draw.

A change that is listed is taken to be made, unless the member later says what they hold.
"""

import numpy as np

from glidecover.arrays import Flags, Floats, Ints
from glidecover.cycle.columns import RETIRED, Columns, Labels, Table
from glidecover.cycle.cover_changes import (
    CARRIED_WITHIN,
    CONSENT,
    DEATH,
    DISABILITY,
    UNDERWRITING,
    Kind,
    Offer,
    advised_cover,
    decide_cover,
    explain_cancellations,
    kinds_in,
)
from glidecover.plan.basis import Basis
from glidecover.plan.cycle import ASSETS
from glidecover.plan.membership import Membership
from glidecover.plan.menu import distance

JOINER, DRAW = "joiner", "draw"
SWITCHES = {
    "mix_not_known": "The current mix is not known.",
    "mix_outside_tolerance": "The current mix is further from the advice than the plan's tolerance.",
    "stock_over_limit": "The current mix has more stock than the rules allow.",
}
COVER_CHANGES = DEATH.sentences | DISABILITY.sentences
_SENTENCES = {
    JOINER: "The member is new since the previous census.",
    **SWITCHES,
    **COVER_CHANGES,
    UNDERWRITING: "The rise takes cover above the insurer's limit for automatic acceptance.",
    CONSENT: "Cover that is cancelled may never be granted again, so get the member's consent first.",
    DRAW: "The retiree's draw is set for the coming year.",
}


def decide_changes(advice: Table, members: Membership, offer: Offer, basis: Basis) -> Columns:
    """Say what each member holds now, and give the codes of what should change.

    `members` hold what was stated or carried over, and the current cover in `advice` is only what was stated.
    """
    about_cover, figures = decide_cover(advice, members, offer, basis)
    flags = _about_mix(advice, members, basis) | about_cover
    return {
        "stock_before": members.current_stock_weight,
        "bond_before": members.current_bond_weight,
        "cover_before": figures.pop("cover_before"),  # A program may count on where it stands.
        "changes": Labels.listing(flags.items(), advice.count),
        **figures,
    }


def decide_retirees_changes(advice: Table, members: Membership, basis: Basis) -> Columns:
    """The same for retirees, each of whom has a new draw every year, and whose cover is left alone."""
    flags = _about_mix(advice, members, basis) | {DRAW: np.ones(advice.count, bool)}
    return {
        "stock_before": members.current_stock_weight,
        "bond_before": members.current_bond_weight,
        "changes": Labels.listing(flags.items(), advice.count),
    }


def _about_mix(advice: Table, members: Membership, basis: Basis) -> dict[str, Flags]:
    """Who has joined, and whom each reason for a switch concerns."""
    stock, bond = members.current_stock_weight, members.current_bond_weight
    to_stock, to_bond = _advised_weight(advice, "stock"), _advised_weight(advice, "bond")
    # Where a member gives stock alone, only stock is compared.
    in_bonds = np.where(np.isnan(bond), to_bond + to_stock - stock, bond)
    apart = distance(
        *(np.stack([s, b, 1 - s - b], axis=1) for s, b in ((stock, in_bonds), (to_stock, to_bond)))
    )
    switches = (
        np.isnan(stock),
        apart > basis.cycle["mix_tolerance"] + CARRIED_WITHIN,
        stock > basis.most_stock_for(members) + CARRIED_WITHIN,
    )
    return {JOINER: advice["cycle_strategy"].has(JOINER), **dict(zip(SWITCHES, switches, strict=True))}


def _advised_weight(advice: Table, asset: str) -> Floats:
    """What each member should hold in one asset: the weight of the plan's options, where it has any."""
    blocks = "options", advice.answer, "lifetime"
    return np.asarray(advice.first_of(*(f"{block}_{asset}_weight" for block in blocks)))


def held_afterwards(advice: Table) -> Columns:
    """Each member's `stock` and `bond` weights, and each kind of cover, once the listed changes are made."""
    changes = advice["cycle_changes"]
    keeps_mix = ~np.isnan(advice["cycle_stock_before"]) & ~changes.has(*SWITCHES)
    stock, bond = (
        np.where(keeps_mix, advice[f"cycle_{asset}_before"], _advised_weight(advice, asset))
        for asset in ("stock", "bond")
    )
    held = {"stock": stock, "bond": bond, DISABILITY.cover: np.full(advice.count, np.nan)}
    for kind in kinds_in(advice):
        cover = advice[f"cycle_{kind.cover}_before"]
        keeps_cover = ~np.isnan(cover) & ~changes.has(*kind.sentences)
        held[kind.cover] = np.where(keeps_cover, cover, advised_cover(advice, kind))
    return held


def list_changes(advice: Table) -> tuple[Ints, Columns]:
    """The rows of the advice that call for a change, and what to do. A mix or cover that is not to change is blank."""
    reasons = advice["cycle_changes"]
    rows = np.flatnonzero(reasons.has(*_SENTENCES))
    switch = reasons.has(*SWITCHES)
    mix = {f"{asset}_weight": _advised_weight(advice, asset) for asset in ASSETS}
    mix |= {
        name.removeprefix("options_"): advice[name]
        for name in advice.names
        if name.startswith("options_percent_in_")
    }
    sentences = [" ".join(_SENTENCES[code] for code in codes.split()) for codes in reasons.texts]
    columns = {
        "reasons": reasons,
        "switch": switch,
        "stock_weight_before": advice["cycle_stock_before"],
        "bond_weight_before": advice["cycle_bond_before"],
        **{name: np.where(switch, column, np.nan) for name, column in mix.items()},
        **_new_cover(advice, DEATH),
        "needs_underwriting": reasons.has(UNDERWRITING),
        "strategy": advice["cycle_strategy"],
        "restarted_because": advice["cycle_restarted_because"],
        "explanation": Labels(sentences, reasons.codes),
    }
    if DISABILITY in kinds_in(advice):
        columns |= _new_cover(advice, DISABILITY)
    # An earlier release's advice lacks this column, and its list stays as it was.
    if "cycle_premium_saved" in advice.names:
        columns |= _cancellations(advice, columns["explanation"])
        for name in ("draw", "default_draw", "annuity_share", "claiming_age") * (RETIRED in advice.names):
            columns[name] = np.where(advice.is_retired, advice[f"lifetime_{name}"], np.nan)
        for name, column in columns.items():
            if isinstance(column, np.ndarray) and column.dtype.kind == "f":  # Adding 0 turns -0 into 0.
                columns[name] = column.round(6 if "_weight" in name or "_share" in name else 2) + 0.0
    return rows, {name: column[rows] for name, column in columns.items()}


def _new_cover(advice: Table, kind: Kind) -> Columns:
    """Whether one kind of cover changes, from what, and to what."""
    changes = advice["cycle_changes"].has(*kind.sentences)
    return {
        f"change_{kind.cover}": changes,
        f"{kind.cover}_before": advice[f"cycle_{kind.cover}_before"],
        **{
            name: np.where(changes, np.maximum(advice[f"{advice.answer}_{name}"], 0.0), np.nan)
            for name in (kind.cover, kind.premium)
        },
    }


def _cancellations(advice: Table, explanation: Labels) -> Columns:
    """The figures behind each cancellation, as columns and added to its explanation. They are blank in other rows."""
    cancels, codes = advice["cycle_changes"].has(CONSENT), explanation.codes.copy()
    rows = np.flatnonzero(cancels).tolist()
    texts = [
        explanation.texts[codes[row]] + more
        for row, more in zip(rows, explain_cancellations(advice, rows), strict=True)
    ]
    codes[rows] = len(explanation.texts) + np.arange(len(rows))
    names = [name for kind in kinds_in(advice) for name in (f"{kind.premium}_saved", f"{kind.cover}_wanted")]
    return {
        "explanation": Labels([*explanation.texts, *texts], codes),
        CONSENT: cancels,
        "balance": np.where(cancels, advice["balance"], np.nan),
        "death_benefit_needed": np.where(cancels, advice["needs_death_benefit"], np.nan),
        **{name: advice[f"cycle_{name}"] for name in (*names, "premium_budget")},
    }
