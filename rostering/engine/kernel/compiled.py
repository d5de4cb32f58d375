"""How kernel functions are compiled, and where the result is kept."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> str:
    # Numba misses a change to a function in another file, so each state of the sources has a folder.
    sources = sorted(Path(__file__).parent.glob("*.py"))
    name = "kernel-" + hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for root in (os.environ.get("PLANE_CACHE_DIR"), f"{home}/plane", os.environ.get("PLANE_DATA_DIR")):
        if not root:
            continue
        try:
            Path(root, name).mkdir(parents=True, exist_ok=True)
        except OSError:
            continue
        if os.access(Path(root, name), os.W_OK):
            return str(Path(root, name))
    return tempfile.mkdtemp(prefix="plane-")


_FOLDER = _cache_folder()


def _compiler(**options: Any) -> Callable[[Function], Function]:
    def compile_lazily(function: Function) -> Function:
        config: Any = numba.config
        before, config.CACHE_DIR = config.CACHE_DIR, _FOLDER
        try:
            return cast(Function, numba.njit(nogil=True, error_model="numpy", **options)(function))
        finally:
            config.CACHE_DIR = before

    return compile_lazily


# Counting references to the tables' arrays would cost more than the scoring. Only `allocating`
# functions do it, and only they may make arrays.
compiled = _compiler(cache=True, _nrt=False, no_cfunc_wrapper=True)
allocating = _compiler(cache=True, no_cfunc_wrapper=True)
inlined = _compiler(_nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)
inner = _compiler(_nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True)
