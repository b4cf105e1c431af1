"""Whether the disks that the service writes to have room.

Each is tried with a real write. That finds a quota too, and needs no right to ask a remote Postgres about its disk.
"""

import os
import tempfile

import sqlalchemy as sa

from glidecover_service.platform.outages import is_full_database, is_full_disk

# A disk that has refused a write may still have a few blocks free, so a smaller trial could pass on a full one.
_TRIAL_KIB = 1024

# A function's rows go to a file beside the tables once they pass work_mem. That leaves no row and no WAL behind.
_SPILL_SOON = sa.text("SELECT set_config('work_mem', '64kB', true), set_config('temp_tablespaces', '', true)")
_SPILL = sa.text(f"SELECT count(*) FROM unnest(array_fill(repeat('x', 1024), ARRAY[{_TRIAL_KIB}]))")
_PAST_TEMP_FILE_LIMIT = "53400"


def database_has_room(connection: sa.Connection) -> bool:
    with connection.begin_nested() as trial:
        try:
            connection.execute(_SPILL_SOON)
            connection.execute(_SPILL)
        except sa.exc.OperationalError as error:
            if is_full_database(error):
                return False
            if getattr(error.orig, "sqlstate", None) != _PAST_TEMP_FILE_LIMIT:
                raise
        finally:
            trial.rollback()
    return True


def temporary_folder_has_room() -> bool:
    """Uploads and member files pass through this folder. One that is read-only by design does not count as full."""
    try:
        folder = tempfile.gettempdir()
    except FileNotFoundError:  # Python could write to no folder, and does not say why.
        folder = os.environ.get("TMPDIR", "/tmp")
    try:
        with tempfile.TemporaryFile(dir=folder) as trial:
            trial.write(bytes(_TRIAL_KIB * 1024))
    except OSError as error:
        return not is_full_disk(error)
    return True
