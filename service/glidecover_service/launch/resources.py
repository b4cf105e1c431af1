"""The resource folders, and the modules that the service picks up from each.

- `routes.py`: `router`, with full paths.
- `tasks.py`: job kinds and background tasks.
- `warmup.py`: `warm()`, which compiles and loads before the process takes work.
"""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

RESOURCES = (
    "api.advice",
    "api.batches",
    "api.incomes",
    "api.studies",
    "api.simulations",
    "api.retiree_simulations",
    "api.jobs",
    "api.mortality",
    "api.histories",
    "api.calibrations",
    "api.presets",
    "api.plans",
    "api.censuses",
    "web.reports",
    "web.console",
    "api.operations",
)


def import_each(module: str) -> dict[str, ModuleType]:
    """Import this module from every resource that has it."""
    names = {resource: f"glidecover_service.{resource}.{module}" for resource in RESOURCES}
    return {resource: import_module(name) for resource, name in names.items() if find_spec(name)}
