"""How kernels are compiled: serial, free of the GIL, and cached on disk."""

import hashlib
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# Fused multiply-add only: the other fast-math flags would remove checks for NaN.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}, "no_cfunc_wrapper": True}


def _cache_folder() -> str:
    # numba notices a change to a kernel's own file but not to one that it calls, so name them all.
    here = Path(__file__).parent
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(here.glob("*.py"))))
    return str(Path(numba.config.CACHE_DIR or here / "__pycache__") / digest.hexdigest()[:10])


_CACHE = _cache_folder()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls."""
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _CACHE
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = users_folder


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def inlined(function: Function) -> Function:
    """Compile a helper into its callers, so that their loops can be vectorised."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


class _Announcer(event.Listener):
    said = False

    def on_start(self, compilation: Any) -> None:
        if not self.said and compilation.data["dispatcher"].py_func.__module__.startswith(__package__):
            self.said = True
            print("Compiling Seismo's solvers. This happens once; later starts are quick.", file=sys.stderr)

    def on_end(self, compilation: Any) -> None:
        """Required of a listener; there is nothing to add."""


event.register("numba:compile", _Announcer())
