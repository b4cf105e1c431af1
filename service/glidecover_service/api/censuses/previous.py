"""What a census takes from the one before it: a narrow row for each member, matched by id.

It is copied into the new census's own chunks when that is accepted, so erasing the earlier one takes nothing from it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

import polars as pl
from pydantic import BaseModel

from glidecover.cycle.previous import checked_date, checked_index, remember
from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover_service.api.censuses.frames import as_text, frame_of, table_of
from glidecover_service.api.censuses.totals import Totals, advised_totals
from glidecover_service.files.members.schemas import FileReading

_OWN_STRATEGIES = {"next_goal", "aspiration", "strategy"}


class Continuation(BaseModel):
    """What a census records of its previous one."""

    members: int
    as_of: date
    index: float
    large_moves: str = ""
    """Any in the totals, in words."""


@dataclass(frozen=True)
class Remembered:
    members: pl.DataFrame
    """Each earlier member's `key`, and the columns of the model's `remember`."""
    record: Continuation
    totals: Totals


def remembered(advice: Iterable[pl.DataFrame], basis: Basis, index: float | None) -> Remembered:
    """From the chunks of an earlier census's advice. `index` multiplies every amount."""
    parts, days, index = [], set(), checked_index(index)
    totals: defaultdict[str, float] = defaultdict(float)
    for chunk in filter(len, advice):
        if chunk["member_id"].has_nulls():
            raise InputError("previous", "has members with no id, so they cannot be matched")
        days |= set(chunk["as_of"].unique().cast(pl.String).fill_null(""))
        # Adding to a string makes a new one, which lets go of the chunk's buffer.
        keys = chunk.select(key=as_text(pl.col("member_id")) + "")
        parts.append(frame_of(remember(table_of(chunk), basis, index)).hstack(keys))
        for name, total in advised_totals([chunk], index).items():
            totals[name] += total
    as_of, members = checked_date(days, basis), pl.concat(parts, rechunk=False)
    if members["key"].n_unique() < len(members):
        raise InputError("previous", "has an id twice, so it is not the advice of one census")
    record = Continuation(members=len(members), as_of=as_of, index=index)
    return Remembered(members, record, dict(totals))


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


def matched(chunks: Iterable[pl.DataFrame], previous: Remembered | None) -> Iterator[pl.DataFrame]:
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
