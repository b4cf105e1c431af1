"""Loads the named tables and compiles the fit, so that no request waits for either."""

from glidecover.mortality.scoring import compile_kernels
from glidecover_service.mortality import library


def warm() -> None:
    for name in library.NAMES:
        library.find(name)
    compile_kernels()
