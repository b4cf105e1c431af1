"""Reads an uploaded member file into a job's chunks.

A large file, or any workbook, is read by a process of its own at low priority, so that it cannot hold the API's
interpreter lock, swell its memory or crash it. The two talk through temporary files that have no names.
"""

import io
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from datetime import date
from typing import Any, BinaryIO

from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover_service.api.censuses.advising import chunk_rows, in_chunks, needs_of
from glidecover_service.api.censuses.frames import to_arrow
from glidecover_service.api.censuses.proposal import Proposal, propose
from glidecover_service.files.members.draft import PlanNeeds
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.files.members.reading import read_members
from glidecover_service.files.members.schemas import FileReading
from glidecover_service.files.tabular.workbook import XLS_MAGIC, ZIP_MAGIC
from glidecover_service.platform.problems import FieldError, OpenQuestions, Question, TooLarge
from glidecover_service.platform.settings import get_settings, variable

SMALL_BYTES = 1 << 18
_LONGEST_SECONDS = 900


def is_small(file: BinaryIO) -> bool:
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    return size <= SMALL_BYTES and file.read(4) not in (ZIP_MAGIC, XLS_MAGIC)


def take_in(
    file: BinaryIO, options: ReadingOptions, basis: Basis, scratch: BinaryIO
) -> tuple[FileReading, Iterator[bytes]]:
    """How the file was read, and each chunk's input. `scratch` must stay open until those have been taken."""
    read = _read if is_small(file) else _read_apart
    found = read(file, options, basis.as_of, needs_of(basis), scratch, chunk_rows(basis))
    scratch.seek(0)
    return FileReading.model_validate(found["reading"]), map(scratch.read, found["sizes"])


def propose_reading(file: BinaryIO, options: ReadingOptions, as_of: date, plan: PlanNeeds) -> Proposal:
    if is_small(file):
        return propose(file, options, as_of, plan)
    with tempfile.TemporaryFile() as scratch:
        return Proposal.model_validate(_read_apart(file, options, as_of, plan, scratch, None))


def _read(
    file: BinaryIO, options: ReadingOptions, as_of: date, plan: PlanNeeds, scratch: BinaryIO, rows: int
) -> dict[str, Any]:
    read = read_members(file, options, as_of, plan)
    sizes = [scratch.write(to_arrow(chunk)) for chunk in in_chunks(read.members, rows)]
    return {"reading": read.reading.model_dump(mode="json"), "sizes": sizes}


def _read_apart(
    file: BinaryIO,
    options: ReadingOptions,
    as_of: date,
    plan: PlanNeeds,
    scratch: BinaryIO,
    rows: int | None,
) -> dict[str, Any]:
    """`rows` is the size of a chunk. With None, a reading is only proposed."""
    descriptors = [file.fileno(), scratch.fileno()]
    file.flush()
    order = {
        "descriptors": descriptors,
        "options": options.model_dump(include=set(ReadingOptions.model_fields)),
        "as_of": as_of.isoformat(),
        "plan": plan,
        "rows": rows,
    }
    limits = {
        variable(name): str(int(getattr(get_settings(), name)))
        for name in ("max_census_bytes", "max_unpacked_bytes")
    }
    with subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # A library's last words may quote a cell.
        pass_fds=descriptors,
        env=os.environ | limits,
        process_group=0,  # Ctrl-C is for the server, which lets requests finish.
    ) as reader:
        assert reader.stdin is not None
        assert reader.stdout is not None
        reader.stdin.write(json.dumps(order).encode() + b"\n")
        reader.stdin.flush()
        answer = reader.stdout.read()
        status = reader.wait()
    if status < 0:
        raise TooLarge("Reading the file took too much memory or time. Send it as CSV, or split it.")
    if status:
        raise subprocess.CalledProcessError(status, __name__)
    found: dict[str, Any] = json.loads(answer)
    if "asked" in found:
        errors, questions = found["asked"]
        raise OpenQuestions([FieldError(**each) for each in errors], [Question(**each) for each in questions])
    if "invalid" in found:
        raise InputError(*found["invalid"])
    if "too_large" in found:
        raise TooLarge(found["too_large"])
    if "errno" in found:
        raise OSError(found["errno"], "The reader of a member file failed")
    return found


def _end_with_server() -> None:
    """The server holds standard input open, so its end means that the server has gone, however it died."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def _main() -> None:
    os.nice(10)
    signal.alarm(_LONGEST_SECONDS)
    order = json.loads(sys.stdin.readline())
    threading.Thread(target=_end_with_server, daemon=True).start()
    source, target = order["descriptors"]
    try:
        with open(source, "rb") as file, open(target, "wb") as scratch:
            given = (
                file,
                ReadingOptions(**order["options"]),
                date.fromisoformat(order["as_of"]),
                PlanNeeds(*order["plan"]),
            )
            rows = order["rows"]
            found = propose(*given).model_dump() if rows is None else _read(*given, scratch, rows)
    except OpenQuestions as asked:
        found = {"asked": [[each.model_dump() for each in part] for part in (asked.errors, asked.questions)]}
    except InputError as error:
        found = {"invalid": [error.field, error.message]}
    except TooLarge as error:
        found = {"too_large": error.detail}
    except OSError as error:  # The server tells a full disk from a fault.
        found = {"errno": error.errno}
    json.dump(found, sys.stdout)


if __name__ == "__main__":
    _main()
