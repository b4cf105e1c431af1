"""Adds a fund's advice up by band, a chunk at a time. Only sums and extremes are kept, so no member can be named."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from glidecover.arrays import ROUNDING, Ints
from glidecover.constrained.strategy.protected.outcomes import NOTICEABLE
from glidecover.cycle.changes import COVER_CHANGES, DRAW, JOINER, SWITCHES
from glidecover.cycle.columns import Columns, Table
from glidecover.cycle.continuing import CONTINUED, REASONS, RESTARTED
from glidecover.cycle.cover_changes import CONSENT, UNDERWRITING
from glidecover.plan.glide_path import GlidePath

BAND_YEARS = 5
# The bounds of the wider bands of an `Overview`, and the figures at retirement that it compares.
AGES = (30, 40, 50, 60)
BALANCES = (25_000, 100_000, 250_000, 500_000)
FIGURES = ("p1", "p5", "p10", "p25", "p50", "p75", "p95", "mean")
# Australian funds test their default premiums against this share of pay.
DEAR_PREMIUM = 0.01
# Cover within this share of the advice, or of the need, counts as meeting it.
_COVER_TOLERANCE = 0.1

Sums = dict[str, float]
Bands = dict[int, Sums]


def _add_up(name: str, values: Any, starts: Any) -> list[float]:
    """Add up the run of values from each start, or find its extreme where the name asks for one. Blanks are skipped."""
    extreme = {"lowest": np.fmin, "highest": np.fmax}.get(name.partition("_")[0])
    found = (
        extreme.reduceat(values, starts)
        if extreme
        else np.add.reduceat(np.nan_to_num(values), starts, dtype=float)
    )
    return list(found.tolist())


def by_band(band: Ints, figures: Columns) -> Bands:
    """Add each figure up over the members of each band that has any."""
    order = np.argsort(band.astype(np.int16), kind="stable")
    bands, starts = np.unique(band[order], return_index=True)
    sums = {name: _add_up(name, column[order], starts) for name, column in figures.items()}
    return {band: {name: sums[name][place] for name in sums} for place, band in enumerate(bands.tolist())}


def merged(parts: Sequence[tuple[int, Sums]]) -> Bands:
    """Add together the sums that belong to the same band."""
    bands, rows = [band for band, _ in parts], [sums for _, sums in parts]
    # A job that spans an upgrade has parts that lack the newer figures.
    names = dict.fromkeys(name for row in rows for name in row)
    figures = {name: np.array([row.get(name, np.nan) for row in rows]) for name in names}
    return by_band(np.array(bands, np.int64), figures)


def total(bands: Bands) -> Sums:
    """Add all the bands together. With none, there are no sums."""
    return merged([(0, sums) for sums in bands.values()]).get(0, {})


def _holdings(advice: Table, answer: str) -> Columns:
    names = "bond", "stock", "cash", "cover", "premium", "disability_cover", "disability_premium"
    advised = {name: advice[f"{answer}_{name}"] for name in names}
    return {"members": np.ones(advice.count), "balance": advice["balance"], **advised}


def totals_by_age(advice: Table, answer: str) -> Bands:
    """Add up one answer's holdings, and how far stated cover is from it, by the first age of each five years."""
    wanted, held = np.maximum(advice[f"{answer}_cover"], 0.0), advice["current_cover"]
    under, over = held < wanted * (1 - _COVER_TOLERANCE), held > wanted * (1 + _COVER_TOLERANCE)
    gaps = {
        "members_compared": held >= 0,
        "under_insured": under,
        "shortfall": np.where(under, wanted - held, 0.0),
        "over_insured": over,
        "excess": np.where(over, held - wanted, 0.0),
    }
    return by_band(
        advice["age"].astype(np.int64) // BAND_YEARS * BAND_YEARS, _holdings(advice, answer) | gaps
    )


def retirees_totals(advice: Table) -> Sums:
    """Count the retirees, and add up their balances and their draws."""
    retired = advice.take(np.flatnonzero(advice.is_retired))
    names = "balance", "lifetime_draw", "lifetime_default_draw"
    return {"retirees": retired.count} | {
        name.removeprefix("lifetime_"): float(retired[name].sum()) for name in names
    }


def count_changes(advice: Table) -> dict[str, int]:
    """Count the members with each kind of change, and how they stand to the previous advice."""
    changes, strategy, reasons = (
        advice[f"cycle_{name}"] for name in ("changes", "strategy", "restarted_because")
    )
    flags = {
        "members": changes.has(JOINER, DRAW, *SWITCHES, *COVER_CHANGES),
        "draws": changes.has(DRAW),
        "switches": changes.has(*SWITCHES),
        "cover_changes": changes.has(*COVER_CHANGES),
        "needing_underwriting": changes.has(UNDERWRITING),
        "needing_consent": changes.has(CONSENT),
        **{name: strategy.has(name) for name in (CONTINUED, RESTARTED, JOINER)},
        **{code: reasons.has(code) for code in REASONS},
    }
    return {name: int(rows.sum()) for name, rows in flags.items()}


class Overview:
    """The sums over savers in the trustees' report. Give it each chunk of advice in turn."""

    def __init__(self, assumptions: Mapping[str, Any]) -> None:
        self._glide_path = GlidePath.stock_in(assumptions.get("glide_path", {}))
        self._most_stock = assumptions.get("rules", {}).get("max_stock_weight", 1.0)
        self._parts: dict[str, list[tuple[int, Sums]]] = {"age": [], "balance": []}

    def add(self, advice: Table) -> None:
        advice = advice.savers
        figures = _holdings(advice, advice.answer)
        figures |= self._outlook(advice, figures)
        for name, bounds in ("age", AGES), ("balance", BALANCES):
            self._parts[name] += by_band(np.digitize(figures[name], bounds), figures).items()

    def by(self, name: str) -> Bands:
        """The sums for each band of `age` or of `balance` that has members. Band 0 is below the first bound."""
        return merged(self._parts[name])

    def _outlook(self, advice: Table, holdings: Columns) -> Columns:
        age, salary, need = advice["age"], advice["salary"], advice["needs_cover"]
        balance, cover = holdings["balance"], holdings["cover"]
        premium = holdings["premium"] + np.nan_to_num(holdings["disability_premium"])
        held, is_paid = advice.first_of("cycle_cover_before", "current_cover"), salary > 0
        is_earlier, median = advice["cycle_previous_balance"] >= 0, advice["constrained_at_retirement_p50"]
        has_medians = median + advice["cycle_previous_median"] >= 0
        figures = {
            "age": age,
            "default_stock": balance * np.minimum(np.interp(age, *self._glide_path), self._most_stock),
            "compared": advice["constrained_benchmark_p1"] > 0,
            "on_default": advice["next_is_glide_path"],
            "with_income": advice["income_total_p50"] >= 0,
            "income": advice["income_total_p50"],
            "with_target": advice["income_on_track"] >= 0,
            "on_track": advice["income_on_track"],
            "helped_by_paying": advice["income_extra_contribution"] >= 0,
            "helped_by_working": advice["income_later_retirement_age"] >= 0,
            "with_held": held >= 0,
            "held": held,
            "held_assumed": (held >= 0) & np.isnan(advice["current_cover"]),
            "with_need": need >= 0,
            "need": need,
            "cover_for_need": cover + 0 * need,
            "unmet": advice["needs_unmet"],
            "with_unmet": advice["needs_unmet"] > 0,
            "with_need_and_held": need + held >= 0,
            "held_for_need": held + 0 * need,
            "short_now": held < (1 - _COVER_TOLERANCE) * need,
            "disability_need": advice["disability_needs_cover"],
            "disability_unmet": advice["disability_needs_unmet"],
            "with_disability_unmet": advice["disability_needs_unmet"] > 0,
            "paid_members": is_paid,
            "pay": np.where(is_paid, salary, 0),
            "premium_of_paid": np.where(is_paid, premium, 0),
            "dear": is_paid & (premium > DEAR_PREMIUM * salary * (1 + ROUNDING)),
            "highest_premium_share": premium / np.where(is_paid, salary, np.nan),
            "earlier": is_earlier,
            "balance_then": advice["cycle_previous_balance"],
            "balance_now": balance * is_earlier,
            "median_then": np.where(has_medians, advice["cycle_previous_median"], 0),
            "median_now": np.where(has_medians, median, 0),
            "came_on_track": advice["income_on_track"] > advice["cycle_previous_on_track"],
            "fell_off_track": advice["income_on_track"] < advice["cycle_previous_on_track"],
        }
        for name in FIGURES:
            glide = np.where(figures["compared"], advice[f"constrained_benchmark_{name}"], np.nan)
            change = advice[f"constrained_at_retirement_{name}"] / glide - 1
            figures |= {f"change_{name}": change, f"lowest_{name}": change, f"highest_{name}": change}
            figures |= {f"gain_{name}": change > NOTICEABLE, f"lose_{name}": change < -NOTICEABLE}
        return figures
