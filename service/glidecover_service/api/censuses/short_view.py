"""The short view of a census's advice: the columns that an administrator acts on, rounded, and their warnings.

It is made from the full advice as that is read, so it serves a census that any release stored.
"""

from collections.abc import Iterator
from typing import Any, BinaryIO

import polars as pl

from glidecover.cycle.columns import RETIRED
from glidecover.errors import InputError

_WEIGHT_PLACES = 4
_FIRST_ROWS = 5
# Warnings about figures that the short view never has, and about those that it has only without rules.
_NOT_SHOWN = {
    "trade_off",
    "trustee_answers_for_compliance",
    "asic_estimate_excluded",
    "asic_estimate_not_known",
    "no_mortality_in_retirement",
}
_OF_THE_CLOSED_FORM = {"borrows_or_shorts", "sells_cover", "goal_already_met", "closed_form_omits_pay_risk"}


def warnings_left_out(has_rules: bool) -> set[str]:
    """The codes that do not bear on the short view. Any other is kept, so that a new one is never lost."""
    return _NOT_SHOWN | _OF_THE_CLOSED_FORM if has_rules else _NOT_SHOWN


def short_view(advice: pl.DataFrame) -> pl.DataFrame:
    """A row for each member. Which columns there are depends only on those of the advice, never on its cells."""
    names = set(advice.columns)
    has_rules = "constrained_cover" in names
    answer = "constrained" if has_rules else "optimal"

    def present(**sources: str) -> list[pl.Expr]:
        return [pl.col(source).alias(name) for name, source in sources.items() if source in names]

    def money(**sources: str) -> list[pl.Expr]:
        return [column.cast(pl.Decimal(38, 2)) for column in present(**sources)]

    if options := [name for name in advice.columns if name.startswith("options_percent_in_")]:
        mix = [pl.col(name).alias(name.removeprefix("options_")) for name in options]
    else:
        mix = _weights([block for block in (answer, "lifetime") if f"{block}_stock_weight" in names])
    if not has_rules:  # The closed form holds assets even at a balance of 0, where it has no weights.
        mix += money(stock="optimal_stock", bond="optimal_bond", cash="optimal_cash")
    if "income_total_p50" in names:
        outlook = [
            *money(median_total_income="income_total_p50"),
            *present(on_track="income_on_track"),
            *money(extra_contribution_for_target="income_extra_contribution"),
        ]
    else:
        outlook = money(
            expected_payout=f"{answer}_expected_payout",
            payout_sd=f"{answer}_payout_sd",
            retirement_income=f"{answer}_retirement_income",
            extra_contribution_for_goal="constrained_extra_contribution",
        )
    return advice.select(
        *present(member_id="member_id", line="line"),
        pl.col("age").floor().cast(pl.Int16),
        *present(retired=RETIRED),
        *money(balance="balance"),
        *mix,
        *money(
            cover=f"{answer}_cover",
            premium=f"{answer}_premium",
            disability_cover="constrained_disability_cover",
            disability_premium="constrained_disability_premium",
            draw="lifetime_draw",
            default_draw="lifetime_default_draw",
        ),
        *(share.round(_WEIGHT_PLACES) for share in present(annuity_share="lifetime_annuity_share")),
        *(age.round(2) for age in present(claiming_age="lifetime_claiming_age")),
        *outlook,
        *present(changes="cycle_changes"),
        warnings_to_act_on(advice),
        "as_of",
    )


def first_members(advice: Iterator[pl.DataFrame]) -> list[dict[str, Any]]:
    """The short view of the first few savers and the first few retirees. Only the first chunk is read."""
    short = short_view(next(advice))
    if "retired" not in short:
        short = short.with_columns(retired=False)
    few = short.filter(pl.row_index().over("retired") < _FIRST_ROWS)
    return few.with_columns(pl.col(pl.Decimal).cast(pl.Float64)).to_dicts()


def _weights(blocks: list[str]) -> list[pl.Expr]:
    """From the first block that has them: a retiree's are in `lifetime`. Rounding their running sum keeps it at 1."""
    stock, bond = (pl.coalesce(f"{block}_{asset}_weight" for block in blocks) for asset in ("stock", "bond"))
    stock, invested = stock.round(_WEIGHT_PLACES), (stock + bond).round(_WEIGHT_PLACES)
    weights = {"stock_weight": stock, "bond_weight": invested - stock, "cash_weight": 1 - invested}
    return [weight.round(_WEIGHT_PLACES).alias(name) for name, weight in weights.items()]


def warnings_to_act_on(advice: pl.DataFrame) -> pl.Series:
    """Each member's codes, without `warnings_left_out`. Members share a few lists, so each is edited once."""
    warnings, left_out = advice["warnings"], warnings_left_out("constrained_cover" in advice.columns)
    kept = {
        codes: " ".join(code for code in codes.split() if code not in left_out) or None
        for codes in warnings.drop_nulls().unique()
    }
    return warnings.replace(kept) if kept else warnings


def check_not_short(previous: BinaryIO) -> None:
    """Refuse the short view as a previous census, since it holds nobody's strategy."""
    header = previous.readline(1 << 16)
    previous.seek(0)
    if header.rstrip().endswith(b",warnings,as_of"):
        raise InputError(
            "previous",
            "is the short view, which does not hold members' strategies. Give the full advice, which --view short "
            "wrote beside it with a name that ends in -full.csv",
        )
