"""A small kind of job, to test the machinery apart from the model: each chunk squares one number.

Run as a module with a database's URL, it is a worker process that knows this kind.
"""

import asyncio
import os
import signal
import sys
import time
from pathlib import Path

from fastapi import APIRouter

from glidecover.errors import InputError
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.jobs import JobKind, Submission, Work, succeeded
from glidecover_service.platform.jobs.worker import Worker
from glidecover_service.platform.logs import configure_logs
from glidecover_service.platform.schema import Input, Output

REFUSED, BROKEN, DEADLY, ENDLESS, HELD = -1, -2, -3, -4, -5


class Numbers(Input):
    numbers: list[int]
    note: str = ""


class Squares(Output):
    squares: list[int]


def _square(spec, chunk):
    number = int(chunk.input)
    if number == REFUSED:
        raise InputError("numbers", f"must not be negative{spec['note']}")
    if number == BROKEN:
        raise ZeroDivisionError(spec["note"])
    if number == DEADLY:
        os.kill(os.getpid(), signal.SIGKILL)
    if number == ENDLESS:
        time.sleep(100)
    if number == HELD:  # The note names a file. The chunk makes it, and goes on once it holds anything.
        held = Path(spec["note"])
        held.touch()
        while not held.read_text():
            time.sleep(0.02)
    return {"square": b"%d" % number**2, "line": b"%d\n" % number}


SQUARES = JobKind(
    "squares",
    "/v1/squares/{id}",
    load=lambda db, spec: spec,
    run_chunk=_square,
    combine=lambda spec, outputs: Squares(squares=[int(each) for each in outputs("square")]),
    keeps=("line",),
)

router = APIRouter()


@router.post("/v1/squares", status_code=202)
def create_squares(request: Numbers, submission: Submission):
    inputs = (b"%d" % number for number in request.numbers)
    return submission.submit(SQUARES, request, lambda: Work({"note": request.note}, inputs))


@router.get("/v1/squares/{id}")
def get_squares(id: str, db: Tenant):
    return succeeded(db, id, SQUARES).result


if __name__ == "__main__":
    configure_logs("info")
    asyncio.run(Worker(sys.argv[1]).work_until_signalled())
