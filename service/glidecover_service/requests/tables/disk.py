"""Solved tables in files, so that a command with no database need not solve them again on its next run.

It is only a cache: a file that is missing, damaged or cannot be written costs a solve, and never an error. A file
holds a checksum and plain numbers, so reading one runs no code.
"""

import hashlib
import os
import secrets
from contextlib import suppress
from pathlib import Path

from glidecover.constrained.solver.problem import Problem
from glidecover.constrained.solver.table import Table
from glidecover_service.platform.settings import get_settings

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def _checksum(problem: Problem, content: bytes | bytearray) -> bytes:
    """It covers the key too, so that one table's file cannot pass for another's."""
    checksum = hashlib.sha256(problem.digest.encode())
    checksum.update(content)
    return checksum.digest()


def holds(folder: Path, problem: Problem) -> bool:
    return os.path.exists(folder / problem.digest)


def fetch(folder: Path, problem: Problem) -> Table | None:
    """A whole stored table, which then counts as newly used."""
    path = folder / problem.digest
    try:
        with path.open("rb") as file:
            checksum = file.read(_CHECKSUM_BYTES)
            content = bytearray(os.fstat(file.fileno()).st_size - len(checksum))
            file.readinto(content)
    except OSError:
        return None
    if checksum != _checksum(problem, content):
        return None
    with suppress(OSError):
        os.utime(path)
    return Table.from_bytes(problem, content)


def store(folder: Path, table: Table) -> None:
    """Keep a table, and drop the longest unused files that no longer fit."""
    content = table.to_bytes()
    # Written aside, so that a command that runs meanwhile finds all of it or none.
    draft = folder / f"{secrets.token_hex(6)}.partial"
    with suppress(OSError):
        folder.mkdir(0o700, exist_ok=True)
        try:
            draft.write_bytes(_checksum(table.problem, content) + content)
            draft.replace(folder / table.problem.digest)
        finally:
            draft.unlink(missing_ok=True)
        room = int(get_settings().table_storage_bytes)
        for path in sorted(folder.iterdir(), key=lambda path: path.stat().st_mtime_ns, reverse=True):
            room -= path.stat().st_size
            if room < 0:
                path.unlink()
