"""Two cheaper ways to compile the functions that only kernels call. They keep a first start short."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from glidecover.compiled import _OPTIONS

_F = TypeVar("_F", bound=Callable[..., Any])


def helper(function: _F) -> _F:
    """Compile a function with no entry from Python: calling it from there crashes. Its callers cache it."""
    return cast(_F, numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)(function))


def spliced(function: _F) -> _F:
    """Paste a function's body into its caller, so that what it calls is not optimised one more time."""
    return cast(_F, numba.njit(inline="always", **_OPTIONS)(function))
