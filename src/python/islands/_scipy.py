"""What SciPy's users pass that has no direct counterpart in a job."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

import numpy as np

from ._errors import warn
from ._variables import pairs_of

# SciPy's default. A generation here is only a count of evaluations, for maxiter, nit and callback.
POPSIZE = 15

_Function = TypeVar("_Function", bound=Callable[..., Any])


def warn_of_ignored(names: Iterable[str]) -> None:
    listed = ", ".join(names)
    if listed:
        warn(f"These options tune SciPy's method and have no effect on the search of Islands: {listed}.")


def also_as_method(minimize: _Function) -> _Function:
    """Lets `scipy.optimize.minimize` call it as `method(fun, x0, args=..., hessp=..., **options)`."""

    @functools.wraps(minimize)
    def dispatch(*positional: Any, **keywords: Any) -> Any:
        if "hessp" in keywords and len(positional) == 2:
            return minimize(positional[0], **_method_keywords(positional[1], keywords))
        return minimize(*positional, **keywords)

    return cast(_Function, dispatch)


def _method_keywords(x0: Any, keywords: dict[str, Any]) -> dict[str, Any]:
    x0 = np.atleast_1d(np.asarray(x0, dtype=float))
    bounds = keywords.get("bounds")
    pairs = pairs_of([(None, None)] if bounds is None else bounds, len(x0))
    # SciPy's own methods move a start that is outside the bounds onto them.
    return {**keywords, "x0": np.clip(x0, pairs[:, 0], pairs[:, 1]) if len(pairs) == len(x0) else x0, "bounds": pairs}
