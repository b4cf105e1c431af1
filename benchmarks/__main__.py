"""`make bench`, or `make bench ARGS="census advice"` for some of it. Run it on an idle machine."""

import argparse
import os
import platform
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from glidecover_service.launch.process import use_one_core

MODULE_OF = {
    "simulation": "simulations",
    "under_rules": "simulations",
    "jobs": "simulations",
    "closed_form": "members",
    "census": "members",
    "first_census": "members",
    "retirement": "yearly",
    "previous": "yearly",
    "advice": "serving",
    "lifetime_solve": "lifetime",
    "lifetime_answer": "lifetime",
    "lifetime_census": "lifetime",
    "first_solve": "simulations",
    "start": "serving",
    "scale": "scale",
    "fund": "scale",
    "continued": "scale",
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(MODULE_OF)}; all by default")
    names = parser.parse_args().names or list(MODULE_OF)
    if unknown := set(names) - set(MODULE_OF):
        parser.error(f"no benchmark is named {', '.join(unknown)}")
    use_one_core()
    python = f"Python {platform.python_version()} from {sys.base_prefix}"
    print(f"{platform.machine()}, {os.cpu_count()} cores, {python}. Times are medians.")
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            print()
            for line in getattr(import_module(f"benchmarks.{MODULE_OF[name]}"), name)(Path(folder)):
                print(line, flush=True)


main()
