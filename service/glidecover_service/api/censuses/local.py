"""A census from file to file, with no server."""

import os
import secrets
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import BinaryIO

import polars as pl

from glidecover.cycle.fund import Overview
from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover_service.api.censuses.advising import (
    Advised,
    advise_chunk,
    check_columns,
    chunk_rows,
    in_chunks,
    needs_of,
)
from glidecover_service.api.censuses.frames import changes_in, table_of, write_csv
from glidecover_service.api.censuses.previous import check_file, matched, remembered
from glidecover_service.api.censuses.previous_file import advice_in
from glidecover_service.api.censuses.schemas import CensusSummary
from glidecover_service.api.censuses.short_view import check_not_short, short_view
from glidecover_service.api.censuses.summary import summarise, tally
from glidecover_service.api.censuses.totals import check_control_totals, large_moves
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.files.members.reading import read_members
from glidecover_service.platform.cores import usable_cores
from glidecover_service.requests.tables.sharing import tables_on_disk

# Each thread holds a chunk, and past a few of them reading and writing set the pace.
_THREADS = min(usable_cores(), 4)


@tables_on_disk()
def run_census(
    file: BinaryIO,
    basis: Basis,
    options: ReadingOptions,
    advice: BinaryIO,
    refused: BinaryIO,
    report: Callable[[int, int], None] = lambda done, total: None,
    threads: int = _THREADS,
    *,
    previous: BinaryIO | None = None,
    changes: BinaryIO | None = None,
    short: BinaryIO | None = None,
    overview: Overview | None = None,
) -> CensusSummary:
    """Write the CSVs. `report` is told how many of the rows are done, and `overview` is given all the advice."""
    read = read_members(file, options, basis.as_of, needs_of(basis))
    check_control_totals(read.reading, options)
    check_columns(basis, read.reading)
    earlier = None
    if previous is not None:
        check_file(read.reading)
        check_not_short(previous)
        earlier = remembered(advice_in(previous), basis, options.aspiration_index)
        earlier.record.large_moves = large_moves([read.members], earlier.totals, basis, options.accept_totals)
    advise = partial(advise_chunk, basis, None, read.reading, earlier.record.index if earlier else None)
    tallies, done = [], 0
    report(done, len(read.members))
    chunks = in_chunks(read.members, chunk_rows(basis))
    for chunk in _in_order(advise, matched(chunks, earlier), threads):
        write_csv(chunk.advice, advice, first=not done)
        write_csv(chunk.refused, refused, first=not done)
        if changes is not None:
            write_csv(changes_in(chunk.advice), changes, first=not done)
        if short is not None:
            write_csv(short_view(chunk.advice), short, first=not done)
        if overview is not None:
            overview.add(table_of(chunk.advice))
        tallies.append(tally(chunk))
        done += len(chunk.advice) + len(chunk.refused)
        report(done, len(read.members))
    return summarise(basis, read.reading, earlier.record if earlier else None, tallies)


def _in_order(
    advise: Callable[[pl.DataFrame], Advised], chunks: Iterator[pl.DataFrame], threads: int
) -> Iterator[Advised]:
    """The model's loops release the interpreter, so threads use every core. Few chunks are held at once."""
    if threads == 1:
        yield from map(advise, chunks)
        return
    with ThreadPoolExecutor(threads) as pool:
        running = deque(pool.submit(advise, chunk) for chunk in islice(chunks, threads))
        while running:
            advised = running.popleft().result()
            running.extend(pool.submit(advise, chunk) for chunk in islice(chunks, 1))
            yield advised


def check_distinct(inputs: dict[str, Path], outputs: dict[str, Path]) -> None:
    """No output may be an input or another output, by any name or link. The keys name them in messages."""
    seen = dict(inputs)
    for name, path in outputs.items():
        if path.is_dir():
            raise InputError(name, "is a folder: give a file's name")
        for other_name, other in seen.items():
            same = (
                path.samefile(other)
                if path.exists() and other.exists()
                else path.resolve() == other.resolve()
            )
            if same and not path.is_char_device():
                raise InputError(name, f"is the same file as {other_name}, which would be overwritten")
        seen[name] = path


@contextmanager
def written_whole(outputs: dict[str, Path]) -> Iterator[dict[str, BinaryIO]]:
    """Files that take their names only if the block ends well, so that none is ever left half written."""
    drafts: dict[Path, Path] = {}
    try:
        with ExitStack() as stack:
            files: dict[str, BinaryIO] = {}
            for name, path in outputs.items():
                try:
                    if path.exists() and not path.is_file():  # A pipe or a device cannot be replaced.
                        files[name] = stack.enter_context(path.open("wb"))
                        continue
                    target = path.resolve()
                    draft = target.with_name(f".glidecover-{secrets.token_hex(6)}.partial")
                    files[name] = stack.enter_context(draft.open("xb"))
                    drafts[draft] = target
                    if target.exists():
                        draft.chmod(target.stat().st_mode & 0o777)
                except OSError as error:
                    raise InputError(name, f"cannot be written: {error.strerror}") from None
            yield files
        for draft, target in drafts.items():
            os.replace(draft, target)
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)
