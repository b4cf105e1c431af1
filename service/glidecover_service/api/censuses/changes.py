"""For whom something should be done: a switch of investments, or a change of cover.

A change that is listed is taken to be made, unless a later member file says what the member holds.
"""

import numpy as np
import polars as pl

from glidecover.advice.options import PERCENT_IN
from glidecover.arrays import ROUNDING
from glidecover.plan.basis import Basis
from glidecover.plan.menu import distance
from glidecover_service.api.censuses.continuing import JOINER
from glidecover_service.api.censuses.frames import listed, numbers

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


def has_any(codes: dict[str, str] | str) -> pl.Expr:
    """Whether a member's changes include any of these."""
    return (
        pl.col("cycle_changes")
        .str.contains_any([codes] if isinstance(codes, str) else list(codes))
        .fill_null(False)
    )


def decided(advice: pl.DataFrame, rows: pl.DataFrame, basis: Basis) -> list[pl.Series]:
    """What each member holds now, and the codes of what should change. `rows` are the members' own."""
    answer, cycle = "constrained" if basis.rules else "optimal", basis.cycle
    from_file = ~np.isnan(numbers(rows, "current_stock_weight"))
    stock, bond = (
        np.where(from_file, numbers(rows, f"current_{asset}_weight"), numbers(rows, f"last_{asset}"))
        for asset in ("stock", "bond")
    )
    stock, bond = np.where(np.isinf(stock), np.nan, [stock, bond])
    cover = np.where(np.isnan(held := numbers(rows, "current_cover")), numbers(rows, "last_cover"), held)

    source = "options" if basis.menu else answer
    to_stock, to_bond = (numbers(advice, f"{source}_{asset}_weight") for asset in ("stock", "bond"))
    # Where a file gives stock alone, only stock is compared.
    in_bonds = np.where(np.isnan(bond), to_bond + to_stock - stock, bond)
    apart = distance(
        *(np.stack([s, b, 1 - s - b], axis=1) for s, b in ((stock, in_bonds), (to_stock, to_bond)))
    )
    most_stock = basis.rules.given.max_stock_weight if basis.rules else np.inf
    switches = (
        np.isnan(stock),
        apart > cycle["mix_tolerance"] + _CARRIED_WITHIN,
        stock > most_stock + _CARRIED_WITHIN,
    )

    advised = np.maximum(numbers(advice, f"{answer}_cover"), 0.0)
    allowed = (
        np.maximum(cycle["cover_tolerance"] * advised, cycle["least_cover_change"])
        + _CARRIED_WITHIN * advised
    )
    least = np.minimum(numbers(advice, "constrained_cover_floor"), advised) * (1 - _CARRIED_WITHIN)
    # Cover that is carried over is an estimate, which cannot show a small breach.
    breaks_rules = cover < least - cycle["least_cover_change"] * np.isnan(held)
    if basis.rules is not None:
        breaks_rules |= (cover > 0) & advice["constrained_cover_withheld_because"].is_not_null().to_numpy()
    changes = (
        np.isnan(cover) & (advised > 0),
        advised - cover > allowed,
        cover - advised > allowed,
        breaks_rules,
    )
    limit = cycle.get("automatic_acceptance_limit", np.inf) * (1 + ROUNDING)
    underwriting = np.any(changes, axis=0) & (advised > limit) & ~(cover >= advised)
    is_joiner = (
        (advice["cycle_strategy"] == JOINER).to_numpy()
        if "cycle_strategy" in advice.columns
        else np.zeros(len(advice), bool)
    )
    flags = zip(_SENTENCES, (is_joiner, *switches, *changes, underwriting), strict=True)
    before = {"stock": stock, "bond": bond, "cover": cover}
    return [
        *(pl.Series(f"cycle_{name}_before", column, nan_to_null=True) for name, column in before.items()),
        listed(flags, len(advice)).alias("cycle_changes"),
    ]


def held_afterwards(answer: str) -> tuple[pl.Expr, pl.Expr, pl.Expr]:
    """Each member's stock, bonds and cover once the changes in an earlier census's advice are made."""
    keeps_mix = pl.col("cycle_stock_before").is_not_null() & ~has_any(SWITCHES)
    stock, bond = (
        pl.when(keeps_mix)
        .then(f"cycle_{asset}_before")
        .otherwise(pl.coalesce(f"options_{asset}_weight", f"{answer}_{asset}_weight"))
        for asset in ("stock", "bond")
    )
    keeps_cover = pl.col("cycle_cover_before").is_not_null() & ~has_any(COVER_CHANGES)
    return (
        stock,
        bond,
        pl.when(keeps_cover).then("cycle_cover_before").otherwise(pl.col(f"{answer}_cover").clip(0)),
    )


def changes_in(advice: pl.DataFrame) -> pl.DataFrame:
    """The rows of changes.csv. What to switch to, and the new cover, are blank where they are not to change."""
    answer = "constrained" if "constrained_cover" in advice.columns else "optimal"
    source = "options" if "options_fee" in advice.columns else answer
    changed, switch, cover = (
        advice.filter(pl.col("cycle_changes").is_not_null()),
        has_any(SWITCHES),
        has_any(COVER_CHANGES),
    )
    sentences = {
        codes: " ".join(_SENTENCES[code] for code in codes.split())
        for codes in changed["cycle_changes"].unique()
    }
    options = [name for name in advice.columns if name.startswith(f"options_{PERCENT_IN}")]
    return changed.select(
        *(name for name in ("member_id", "line") if name in advice.columns),
        pl.col("cycle_changes").alias("reasons"),
        switch.alias("switch"),
        *(pl.col(f"cycle_{asset}_before").alias(f"{asset}_weight_before") for asset in ("stock", "bond")),
        *(
            pl.when(switch).then(f"{source}_{asset}_weight").alias(f"{asset}_weight")
            for asset in ("stock", "bond", "cash")
        ),
        *(pl.when(switch).then(name).alias(name.removeprefix("options_")) for name in options),
        change_cover=cover,
        cover_before="cycle_cover_before",
        cover=pl.when(cover).then(pl.col(f"{answer}_cover").clip(0)),
        premium=pl.when(cover).then(pl.col(f"{answer}_premium").clip(0)),
        needs_underwriting=has_any(UNDERWRITING),
        **{
            name: pl.col(f"cycle_{name}") if f"cycle_{name}" in advice.columns else pl.lit(None, pl.String)
            for name in ("strategy", "restarted_because")
        },
        explanation=pl.col("cycle_changes").replace_strict(sentences, default=None, return_dtype=pl.String),
    )
