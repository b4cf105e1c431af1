"""What a census takes from the one before it: a narrow row for each member, matched by id.

It is copied into the new census's own chunks when that is accepted, so erasing the earlier one takes nothing from it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

import polars as pl
from pydantic import BaseModel

from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover_service.api.censuses import changes
from glidecover_service.api.censuses.frames import as_text
from glidecover_service.files.members.goals import AMOUNTS, amount_in, names_glide_path
from glidecover_service.files.members.schemas import FileReading

_TEXTS = ("member_id", "as_of", "constrained_next_goal", "cycle_changes", "cycle_goal", "cycle_household")
_NUMBERS = (
    *(
        "age",
        "retirement_age",
        "balance",
        "salary",
        "annual_contribution",
        "after_tax_contribution",
        "current_cover",
    ),
    *(f"{answer}_{name}" for answer in ("optimal", "constrained") for name in ("aspiration", "cover")),
    *(
        f"{answer}_{asset}_weight"
        for answer in ("optimal", "constrained", "options")
        for asset in ("stock", "bond")
    ),
    *("constrained_at_retirement_p50", "needs_death_benefit", "cycle_goal_amount", "cycle_goal_floor"),
    *(f"cycle_{name}_before" for name in ("stock", "bond", "cover")),
    *("cycle_planned_salary", "cycle_planned_contribution"),
)
READ = (
    dict.fromkeys(_TEXTS, pl.String())
    | dict.fromkeys(_NUMBERS, pl.Float64())
    | {"income_on_track": pl.Boolean()}
)
"""The columns of the earlier advice that are used. Any but `REQUIRED` may be absent, as from an earlier release."""
REQUIRED = (
    "member_id",
    "as_of",
    "age",
    "retirement_age",
    "balance",
    "annual_contribution",
    "optimal_aspiration",
)
_OWN_STRATEGIES = {"next_goal", "aspiration", "strategy"}


class Continuation(BaseModel):
    """What a census records of its previous one."""

    members: int
    as_of: date
    index: float


@dataclass(frozen=True)
class Previous:
    members: pl.DataFrame
    """`key`, the goal that continues each strategy as `next_*`, and the member as they were as `last_*`."""
    record: Continuation


def remembered(advice: Iterable[pl.DataFrame], basis: Basis, index: float | None) -> Previous:
    """From the chunks of an earlier census's advice. `index` multiplies every amount."""
    if index is None:
        raise InputError(
            "aspiration_index",
            "is required with `previous`. Give prices now over prices then, such as 1.03, or 1",
        )
    parts, days = [], set()
    for chunk in filter(len, advice):
        if ("constrained_aspiration" in chunk.columns) != (basis.rules is not None):
            had = "no rules, and this one has" if basis.rules else "rules, and this one has none"
            raise InputError("previous", f"had a plan with {had}, so its strategies cannot be continued")
        if chunk["member_id"].has_nulls():
            raise InputError("previous", "has members with no id, so they cannot be matched")
        days |= set(chunk["as_of"].unique().cast(pl.String))
        parts.append(_narrow(chunk, "constrained" if basis.rules else "optimal", index))
    if not parts:
        raise InputError("previous", "advised nobody, so there is nothing to continue")
    members = pl.concat(parts, rechunk=False)
    if members["key"].n_unique() < len(members) or len(days) > 1:
        raise InputError(
            "previous", "has an id twice or several dates, so it is not the advice of one census"
        )
    try:
        as_of = date.fromisoformat(days.pop() or "")
    except ValueError:
        raise InputError(
            "previous", "has no date written YYYY-MM-DD under as_of. Use the file as it was written"
        ) from None
    if as_of > basis.as_of:
        raise InputError("previous", f"is as of {as_of}, which is after this census's as_of, {basis.as_of}")
    return Previous(members, Continuation(members=len(members), as_of=as_of, index=index))


def _narrow(advice: pl.DataFrame, answer: str, index: float) -> pl.DataFrame:
    absent = [pl.lit(None, kind).alias(name) for name, kind in READ.items() if name not in advice.columns]
    column, goal = pl.col, pl.col("constrained_next_goal")
    carried = {name: amount_in(goal, name) for name in AMOUNTS}
    carried["aspiration"] = (
        pl.when(goal.is_null()).then(f"{answer}_aspiration").otherwise(carried["aspiration"])
    )
    stock, bond, cover = changes.held_afterwards(answer)
    paid = column("annual_contribution") + column("after_tax_contribution").fill_null(0)
    amounts = {
        "salary": pl.coalesce("cycle_planned_salary", "salary"),
        "contribution": pl.coalesce("cycle_planned_contribution", paid),
        "cover": cover,
        "balance": column("balance"),
        "need": column("needs_death_benefit"),
        "median": column("constrained_at_retirement_p50"),
    }
    others = {name: column(name) for name in ("age", "retirement_age")} | {"stock": stock, "bond": bond}
    others |= {"goal_amount": column("cycle_goal_amount"), "goal_floor": column("cycle_goal_floor")}
    narrow = advice.with_columns(absent).select(
        # Single precision halves the memory, and only the goal needs more.
        *((index * amount).cast(pl.Float32).alias(f"last_{name}") for name, amount in amounts.items()),
        *(other.cast(pl.Float32).alias(f"last_{name}") for name, other in others.items()),
        *((index * amount).alias(f"next_{name}") for name, amount in carried.items()),
        next_is_glide_path=names_glide_path(goal).fill_null(False),
        last_on_track="income_on_track",
        last_goal=column("cycle_goal") + "",  # A new string, which lets go of the chunk's buffer.
        last_household=column("cycle_household") + "",
        key=as_text(column("member_id")) + "",
    )
    if not narrow.select(
        (column("next_is_glide_path") | (column("next_aspiration") > 0)).all(ignore_nulls=False)
    ).item():
        raise InputError(
            "previous", "has a member with no strategy to continue. Use the file as it was written"
        )
    return narrow


def check_file(reading: FileReading) -> None:
    """Refuse a member file that cannot be matched, or that continues strategies by itself."""
    fields = {column.field for column in reading.columns}
    if "id" not in fields:
        raise InputError(
            "previous", "needs a column of ids in the member file. Name it with `columns`, as id=Heading"
        )
    for field in sorted(_OWN_STRATEGIES & fields):
        raise InputError(
            "previous",
            f"would override the file's column of {field}. Leave that out with `columns`, as {field}=",
        )


def matched(chunks: Iterable[pl.DataFrame], previous: Previous | None) -> Iterator[pl.DataFrame]:
    """Each chunk of members with their earlier rows beside them. Raises InputError if nobody matched."""
    if previous is None:
        yield from chunks
        return
    # A join indexes every earlier id, so one serves all the chunks.
    chunks, keys = list(chunks), previous.members.select("key").with_row_index("place")
    places = (
        pl.concat(chunk.select(key=as_text(pl.col("id"))) for chunk in chunks)
        .join(keys, on="key", how="left", maintain_order="left")
        .get_column("place")
    )
    if not places.count():
        raise InputError(
            "previous",
            "has none of this file's ids, so every member would start afresh. Check that both files write ids the same "
            "way, with their leading zeros",
        )
    for chunk in chunks:
        here, places = places[: len(chunk)], places[len(chunk) :]
        yield chunk.hstack(previous.members.drop("key").select(pl.all().gather(here)))
