"""Reconciles a member file's totals with the sender's control totals, and with the previous census."""

from collections.abc import Iterable

import polars as pl

from glidecover.errors import InputError
from glidecover.notices import NoticeKind
from glidecover.plan.basis import Basis
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.files.members.schemas import FileReading
from glidecover_service.files.tabular.questions import OpenQuestion
from glidecover_service.platform.problems import Answer

Totals = dict[str, float]
"""The count of members and their balances, pay and contributions before tax, by the names that messages use."""

# A poor year in the markets moves balances by about this much, and a wrong period or column moves a total by far more.
_LARGE_MOVE = 0.25
TOTALS_MOVED = NoticeKind(
    "totals_moved",
    "Since the previous census, and after inflation, {moves}. Check that the file is whole and rightly read.",
)


def check_control_totals(reading: FileReading, options: ReadingOptions) -> None:
    """Refuse a file that disagrees with `expected_members` or `expected_balance`."""
    totals, members, balance = reading.totals, options.expected_members, options.expected_balance
    assert totals is not None
    if members is not None and members != totals.members:
        skipped = f". Lines that hold no member: {reading.lines_skipped:,}" * bool(reading.lines_skipped)
        raise InputError(
            "expected_members", f"is {members:,}, but the file has {totals.members:,} member rows{skipped}"
        )
    # A control total may be rounded to the cent, or to a whole number.
    if balance is not None and abs(balance - totals.balance) > (0.5 if balance.is_integer() else 0.005):
        raise InputError(
            "expected_balance",
            f"is {balance:,.2f}, but the balances in the file's {totals.members:,} member rows add up to "
            f"{totals.balance:,.2f}. Rows that are refused count too, unless their balances cannot be read",
        )


def advised_totals(advice: Iterable[pl.DataFrame], index: float = 1) -> Totals:
    """The totals of chunks of advice. `index` multiplies the amounts."""
    names = {"balance": "balances", "salary": "pay", "annual_contribution": "contributions"}
    totals = dict.fromkeys(["members", *names.values()], 0.0)
    for chunk in advice:
        totals["members"] += len(chunk)
        for column in names.keys() & chunk.columns:
            totals[names[column]] += index * float(chunk[column].sum())
    return totals


def _as_advised(members: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """The rows that can be advised, with their contributions as the advice will give them."""

    def column(name: str) -> pl.Expr:
        return pl.col(name) if name in members.columns else pl.lit(None, pl.Float64)

    by_rate = column("salary") * column("contribution_rate").fill_null(basis.contribution_rate or 0)
    paid = column("annual_contribution").fill_null(by_rate) + column("added_contribution").fill_null(0)
    saving = pl.col("age") < column("retirement_age").fill_null(basis.retirement_age)
    if "retired" in members.columns:
        saving, paid = pl.lit(True), pl.when(~pl.col("retired")).then(paid)
    return members.filter(pl.col("cause").is_null() & saving).with_columns(annual_contribution=paid)


def large_moves(members: Iterable[pl.DataFrame], before: Totals, basis: Basis, accepted: bool) -> str:
    """The totals' large moves since `before`, in words. Asks about any past the plan's limit, unless `accepted`."""
    now, limit = (
        advised_totals(_as_advised(chunk, basis) for chunk in members),
        basis.cycle.get("max_totals_move"),
    )

    def moves_past(share: float) -> str:
        return "; ".join(
            f"{name} went from {then:,.0f} to {now[name]:,.0f} ({now[name] / then - 1:+.0%})"
            for name, then in before.items()
            if then > 0 and abs(now[name] - then) > share * then
        )

    if limit is not None and not accepted and (moves := moves_past(limit)):
        doubt = f"since the previous census, and after inflation, {moves}. The plan allows {limit:.0%}"
        answer = Answer(label="the file is right", options={"accept_totals": "true"})
        raise OpenQuestion(
            "accept_totals", f"{doubt}. If the file is right, set `accept_totals`", [answer], doubt
        )
    return moves_past(min(_LARGE_MOVE, limit or _LARGE_MOVE))
