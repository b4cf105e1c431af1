"""The folder that holds the model's compiled code, which is named after the package's content.

numba notices a change to a kernel's own file, but not to the files whose functions and constants it inlines. After an
upgrade, its usual cache would mix the last release's formulas with the new ones. Here each release has a folder of its
own. None is ever removed, because another installation may be using it.
"""

import hashlib
import os
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import numba
import numpy as np
import platformdirs

_PACKAGE = Path(__file__).resolve().parent


def fingerprint() -> str:
    """A digest of the package's source and data as they now are on disk, and of the libraries that compile it."""
    digest = hashlib.sha256(f"numba {numba.__version__} numpy {np.__version__}".encode())
    for path in sorted([*_PACKAGE.rglob("*.py"), *_PACKAGE.rglob("*.json")]):
        with suppress(FileNotFoundError):  # An editor's lock is a link to nothing.
            content = path.read_bytes()
            digest.update(f"\0{path.relative_to(_PACKAGE).as_posix()}\0{len(content)}\0".encode() + content)
    return digest.hexdigest()[:16]


IMPORTED_FINGERPRINT = fingerprint()


@cache
def cache_folder() -> Path | None:
    """This release's folder in the first place that can be written to, or None if there is no such place."""
    for find_root in (_chosen_root, _root_in_home, _temporary_root):
        with suppress(OSError, RuntimeError):  # RuntimeError means that the user has no home.
            if root := find_root():
                folder = root / f"model-{IMPORTED_FINGERPRINT}"
                folder.mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
    return None


def _chosen_root() -> Path | None:
    """The folder that NUMBA_CACHE_DIR names. Who else may write to it is the choice of whoever named it."""
    if not numba.config.CACHE_DIR:
        return None
    return _created(Path(numba.config.CACHE_DIR).expanduser().absolute())


def _root_in_home() -> Path | None:
    root = _created(Path(platformdirs.user_cache_dir("glidecover")).absolute())
    return root if os.name != "posix" or root.stat().st_uid == os.geteuid() else None


def _temporary_root() -> Path | None:
    """numba runs what it finds in its cache, so a folder in a shared place must be this user's alone."""
    if os.name != "posix":
        return None
    root = _created(Path(tempfile.gettempdir(), f"glidecover-cache-{os.geteuid()}"))
    status = root.lstat()
    return root if status.st_uid == os.geteuid() and not status.st_mode & 0o077 else None


def _created(root: Path) -> Path:
    root.mkdir(0o700, parents=True, exist_ok=True)
    return root
