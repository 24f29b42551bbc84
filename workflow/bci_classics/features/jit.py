"""numba's compiler, with its cache wherever one can be written."""

from collections.abc import Callable
from typing import Any

from numba import njit


def cached_jit(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Like `njit(cache=True)`. Where no folder can be written, each process compiles for itself."""

    def compile_function(function: Callable[..., Any]) -> Any:
        try:
            return njit(cache=True, **options)(function)
        except RuntimeError:  # numba has found no place for its cache.
            return njit(**options)(function)

    return compile_function
