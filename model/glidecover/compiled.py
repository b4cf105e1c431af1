"""How the model compiles its inner loops, and an exponential and a logarithm that such loops can vectorise."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite.binding import Linkage
from numba.core.caching import CompileResultCacheImpl, FunctionCache, InTreeCacheLocator
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.extending import register_jitable

from glidecover.cache_folder import IMPORTED_FINGERPRINT, cache_folder, fingerprint

_ROOT_HALF = int(np.sqrt(np.float64(0.5)).view(np.int64))
_F = TypeVar("_F", bound=Callable[..., Any])

# Sums may be reordered and fused, which vectorises them. NaN and infinity keep their meaning, so an
# overflow still reaches the caller's check.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "contract", "nsz"}}


class _SelfContainedLibrary(JITCodeLibrary):  # type: ignore[misc]
    """A kernel's machine code, which calls only its own copies of other functions.

    numba gives each kernel a copy, but binds a call to whichever copy the process met first. The copies are optimised
    apart and round differently, so a process that compiled would disagree with one that read the cache.
    """

    def _optimize_final_module(self) -> None:
        super()._optimize_final_module()
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr and not function.is_declaration:
                function.linkage = Linkage.internal


class _SelfContained(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _SelfContainedLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class _Locator(InTreeCacheLocator):  # type: ignore[misc]
    """Puts a kernel in `cache_folder`, under its module's name, so that installations of one release share it."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._cache_path = f"{cache_folder()}/{function.__module__}"


class _Storage(CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)


class _Cache(FunctionCache):  # type: ignore[misc]
    """The cache of one of the model's kernels. No setting of numba's is changed, so other code keeps its own."""

    _impl_class = _Storage

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        # The folder alone is not enough, since NUMBA_CACHE_LOCATOR_CLASSES overrides every locator.
        return super()._index_key(signature, codegen), IMPORTED_FINGERPRINT

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(
            OSError
        ):  # A full disk costs the next process time, and must not cost this one its answer.
            # A process that was running during an upgrade may have imported parts of both releases.
            if fingerprint() == IMPORTED_FINGERPRINT:
                super().save_overload(signature, compiled)


def _cached(function: _F, **options: bool) -> _F:
    dispatcher = numba.njit(pipeline_class=_SelfContained, **_OPTIONS, **options)(function)
    if cache_folder() is not None:
        with suppress(
            RuntimeError
        ):  # numba cannot cache a function with no source file, as in a zip archive.
            dispatcher._cache = _Cache(function)
    return cast(_F, dispatcher)


def kernel(function: _F) -> _F:
    """Compile a function and cache it on disk."""
    return _cached(function)


def loop(function: _F) -> _F:
    """As `kernel`, for one that creates no arrays, and so need not count references to any."""
    return _cached(function, _nrt=False)


def inline(function: _F) -> _F:
    """Compile a small scalar function into each kernel that calls it, so that the loop can vectorise."""
    return _cached(function, forceinline=True)


def shared(function: _F) -> _F:
    """Leave a function as plain Python, which takes arrays too, and let kernels compile it into themselves."""
    return cast(_F, register_jitable(forceinline=True, **_OPTIONS)(function))


# Two cheaper ways to compile what only kernels call. They keep a first start short.


def helper(function: _F) -> _F:
    """Compile a function with no entry from Python: calling it from there crashes. Its callers cache it.

    It cannot create arrays, and in return it spends no time counting references to those that it is given.
    """
    return cast(
        _F, numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False, **_OPTIONS)(function)
    )


def spliced(function: _F) -> _F:
    """Paste a function's body into its caller, so that what it calls is not optimised one more time."""
    return cast(_F, numba.njit(inline="always", **_OPTIONS)(function))


@inline
def exp(x: float) -> float:
    """e to the x within 1e-13 of its value, with no branch or library call. It saturates at e^±708."""
    x = min(max(x, -708.0), 708.0)
    doublings = np.floor(x * 1.4426950408889634 + 0.5)
    y = x - doublings * 0.6931471805599453
    series = 1 / 39916800
    series = series * y + 1 / 3628800
    series = series * y + 1 / 362880
    series = series * y + 1 / 40320
    series = series * y + 1 / 5040
    series = series * y + 1 / 720
    series = series * y + 1 / 120
    series = series * y + 1 / 24
    series = series * y + 1 / 6
    series = series * y + 1 / 2
    series = series * y + 1.0
    series = series * y + 1.0
    result: float = series * np.int64((np.int64(doublings) + 1023) << 52).view(np.float64)
    return result


@inline
def log(x: float) -> float:
    """The natural logarithm within 1e-9, with no branch or library call. It saturates: 0 gives about −709.

    ln x = k ln 2 + 2 artanh((m − 1)/(m + 1)), where x = 2^k m and m is within √2 of 1.
    """
    bits = np.float64(x).view(np.int64)
    doublings = (bits - _ROOT_HALF) >> 52
    mantissa: float = np.int64(bits - (doublings << 52)).view(np.float64)
    ratio = (mantissa - 1.0) / (mantissa + 1.0)
    series = 0.0
    for odd in range(9, 0, -2):
        series = series * (ratio * ratio) + 2.0 / odd
    return float(doublings) * 0.6931471805599453 + series * ratio
