"""The resource folders, and the modules that the service picks up from each.

- `routes.py`: `router`, with full paths.
- `storage.py`: tables on `db.metadata`.
- `tasks.py`: job kinds and background tasks.
- `warmup.py`: `warm()`, which compiles and loads before the process takes work.
"""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

RESOURCES = (
    "advice",
    "batches",
    "studies",
    "simulations",
    "jobs",
    "mortality",
    "rules",
    "plans",
    "censuses",
    "reports",
    "console",
    "auth",
)


def import_each(module: str) -> dict[str, ModuleType]:
    """Import this module from every resource that has it."""
    folders = {resource: f"{__package__}.{resource}" for resource in RESOURCES}
    return {
        resource: import_module(f"{folder}.{module}")
        for resource, folder in folders.items()
        if find_spec(folder) and find_spec(f"{folder}.{module}")
    }
