"""Postgres embedded in a data folder: no installation, no TCP port, and no process left behind."""

import fcntl
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import quote

from glidecover_service.runtime import StartupError, postgres_keeper
from glidecover_service.runtime.postgres_keeper import running_sockets, take_lock


@contextmanager
def embedded_postgres(data_dir: Path, *, visiting: bool = False) -> Iterator[str]:
    """Run Postgres in this folder, and give its URL.

    A folder has one server. A command that is only `visiting` joins that server's Postgres if there is one.
    If not it starts its own, and whoever comes meanwhile waits at the gate until it has finished.
    """
    data_dir = data_dir.expanduser().absolute()
    with ExitStack() as stack:
        try:
            data_dir.mkdir(0o700, parents=True, exist_ok=True)
            gate = stack.enter_context((data_dir / "gate.lock").open("ab"))
            owner = stack.enter_context((data_dir / "server.lock").open("ab"))
        except OSError as error:
            raise StartupError(
                f"Cannot use the data folder {data_dir}: {error.strerror}. Choose another with --data-dir."
            ) from None
        fcntl.flock(gate, fcntl.LOCK_EX)
        if take_lock(owner.fileno(), patience=0 if visiting else 1):
            stack.enter_context(_keeper(data_dir))
            if not visiting:
                gate.close()
        elif visiting:
            gate.close()
        else:
            raise StartupError(
                f"The data folder {data_dir} is in use by another `glidecover serve`. "
                "Stop that one, or choose another folder with --data-dir."
            )
        yield _url(data_dir)


@contextmanager
def _keeper(data_dir: Path) -> Iterator[None]:
    # In its own session, so that Ctrl-C reaches only the parent, which stops things in order.
    with subprocess.Popen(
        [sys.executable, "-P", "-m", postgres_keeper.__name__, data_dir],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as keeper:
        assert keeper.stdout is not None
        answer = keeper.stdout.readline().strip()
        if answer != postgres_keeper.READY:
            raise StartupError(answer or "Embedded Postgres could not start.")
        yield


def _url(data_dir: Path) -> str:
    for _ in range(300):
        if sockets := running_sockets(data_dir / "postgres"):
            return f"postgresql://{postgres_keeper.USER}@:5432/postgres?host={quote(sockets, safe='')}"
        time.sleep(0.1)
    raise StartupError(f"Embedded Postgres is not answering. See {data_dir / 'postgres.log'}.")
