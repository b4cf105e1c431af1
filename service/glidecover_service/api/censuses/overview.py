"""Adds a census's advice up for the trustees' report. Only sums and extremes are kept, so no member can be named."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl

from glidecover.constrained.protected.advice import NOTICEABLE
from glidecover.plan.glide_path import GlidePath
from glidecover_service.api.censuses.frames import numbers
from glidecover_service.files.members.goals import names_glide_path

FIGURES = ("p1", "p5", "p10", "p25", "p50", "p75", "p95", "mean")
AGES = (30, 40, 50, 60)
BALANCES = (25_000, 100_000, 250_000, 500_000)
# Australian funds test their default premiums against this share of pay.
DEAR_PREMIUM = 0.01
# Cover within this share of the need counts as meeting it.
_COVER_TOLERANCE = 0.1

Sums = dict[str, float]


class Overview:
    """Give it each chunk of the advice in turn. A sum whose figures the census lacks is 0."""

    def __init__(self, assumptions: Mapping[str, Any]) -> None:
        self._glide_path = GlidePath.stock_in(assumptions.get("glide_path", {}))
        self._most_stock = assumptions.get("rules", {}).get("max_stock_weight", 1.0)
        self._parts: list[pl.DataFrame] = []

    def add(self, advice: pl.DataFrame) -> None:
        figures = pl.DataFrame(self._figures(advice), nan_to_null=True)
        self._parts.append(_added_up(figures, "age_band", "balance_band"))

    def whole(self) -> Sums:
        return next(iter(self.by("everyone").values()), {})

    def by(self, band: str) -> dict[int, Sums]:
        """By the number of each `age_band` or `balance_band` that has members. Band 0 is below the first bound."""
        sums = _added_up(pl.concat(self._parts).with_columns(everyone=0), band).sort(band).fill_null(0)
        return {row[band]: row for row in sums.iter_rows(named=True)}

    def _figures(self, advice: pl.DataFrame) -> dict[str, Any]:
        answer = "constrained" if "constrained_cover" in advice.columns else "optimal"

        def of(name: str) -> Any:
            return numbers(advice, name)

        age, balance, salary, premium = of("age"), of("balance"), of("salary"), of(f"{answer}_premium")
        held = np.where(np.isnan(of("cycle_cover_before")), of("current_cover"), of("cycle_cover_before"))
        need, cover, is_paid = of("needs_cover"), of(f"{answer}_cover"), salary > 0
        is_earlier, median = of("cycle_previous_balance") >= 0, of("constrained_at_retirement_p50")
        has_medians = median + of("cycle_previous_median") >= 0
        figures = {
            "age_band": np.searchsorted(AGES, age, "right"),
            "balance_band": np.searchsorted(BALANCES, balance, "right"),
            "members": np.ones(len(advice)),
            "age": age,
            "balance": balance,
            "stock": of(f"{answer}_stock"),
            "default_stock": balance * np.minimum(np.interp(age, *self._glide_path), self._most_stock),
            "compared": of("constrained_benchmark_p1") > 0,
            "on_default": _on_default(advice),
            "with_income": of("income_total_p50") >= 0,
            "income": of("income_total_p50"),
            "with_target": of("income_on_track") >= 0,
            "on_track": of("income_on_track"),
            "helped_by_paying": of("income_extra_contribution") >= 0,
            "helped_by_working": of("income_later_retirement_age") >= 0,
            "cover": cover,
            "with_held": held >= 0,
            "held": held,
            "held_assumed": (held >= 0) & np.isnan(of("current_cover")),
            "with_need": need >= 0,
            "need": need,
            "cover_for_need": cover + 0 * need,
            "unmet": of("needs_unmet"),
            "with_unmet": of("needs_unmet") > 0,
            "with_need_and_held": need + held >= 0,
            "held_for_need": held + 0 * need,
            "short_now": held < (1 - _COVER_TOLERANCE) * need,
            "premium": premium,
            "paid_members": is_paid,
            "pay": np.where(is_paid, salary, 0),
            "premium_of_paid": np.where(is_paid, premium, 0),
            "dear": is_paid & (premium > DEAR_PREMIUM * salary),
            "highest_premium_share": premium / np.where(is_paid, salary, np.nan),
            "earlier": is_earlier,
            "balance_then": of("cycle_previous_balance"),
            "balance_now": balance * is_earlier,
            "median_then": np.where(has_medians, of("cycle_previous_median"), 0),
            "median_now": np.where(has_medians, median, 0),
            "came_on_track": of("income_on_track") > of("cycle_previous_on_track"),
            "fell_off_track": of("income_on_track") < of("cycle_previous_on_track"),
        }
        for name in FIGURES:
            glide = np.where(figures["compared"], of(f"constrained_benchmark_{name}"), np.nan)
            change = of(f"constrained_at_retirement_{name}") / glide - 1
            figures |= {f"change_{name}": change, f"lowest_{name}": change, f"highest_{name}": change}
            figures |= {f"gain_{name}": change > NOTICEABLE, f"lose_{name}": change < -NOTICEABLE}
        return figures


def _on_default(advice: pl.DataFrame) -> pl.Series:
    goals = pl.col("constrained_next_goal") if "constrained_next_goal" in advice.columns else pl.lit("")
    return advice.with_columns(on_default=names_glide_path(goals.cast(pl.String)))["on_default"]


def _added_up(figures: pl.DataFrame, *bands: str) -> pl.DataFrame:
    def total(name: str) -> pl.Expr:
        column = pl.col(name).cast(pl.Float64)
        return (
            column.min()
            if name.startswith("lowest_")
            else column.max()
            if name.startswith("highest_")
            else column.sum()
        )

    names = [name for name in figures.columns if name not in ("age_band", "balance_band", "everyone")]
    return figures.group_by(bands).agg(map(total, names))
