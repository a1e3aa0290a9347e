"""Calls SciPy's kind of callback, once for each generation's worth of evaluations."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._objective import Objective
from ._results import Result
from ._variables import Floats


class Callback:
    """Follows the best point itself. The engine's progress comes by the clock, so a stop that rested on it would not repeat."""

    def __init__(self, function: Callable[..., Any], objective: Objective, generation: int) -> None:
        self._call = _caller_of(function)
        self._objective = objective
        self._generation = generation
        self._evaluations = 0
        self._calls = 0
        self._budget: int | None = None
        self._rank = (math.inf, math.inf)
        self._best: Floats | None = None
        self.has_stopped = False

    def see(self, points: Floats, outputs: Floats) -> None:
        """Takes points that were evaluated for this call."""
        self._consider(points, self._objective.values_of(outputs)[:, 0], outputs[:, self._objective.length:])
        self._evaluations += len(points)
        while self._is_due():
            self._calls += 1
            self._tell()

    def hear(self, progress: Mapping[str, Any], is_only_source: bool) -> None:
        """Takes the engine's progress, which also knows of a cluster's evaluations and of those before a resume."""
        self._budget = progress.get("budget")
        if progress["evaluations"] <= self._evaluations or "x" not in progress:
            return
        outputs = np.array([[float(output) for output in progress["outputs"]]])
        self._consider(np.array([progress["x"]], dtype=float), outputs[:, 0], outputs[:, 1:])
        if is_only_source or progress["evaluations"] > self._evaluations + self._generation:
            self._evaluations = progress["evaluations"]
            if self._is_due():
                self._calls = self._evaluations // self._generation
                self._tell()

    def _is_due(self) -> bool:
        return self._best is not None and not self.has_stopped and self._evaluations // self._generation > self._calls

    def _consider(self, points: Floats, values: Floats, conditions: Floats) -> None:
        values = self._objective.sign * values
        misses = self._objective.constraints.misses(conditions, self._objective.tolerance).sum(axis=1)
        misses[~(values > -math.inf)] = math.nan
        leader = np.lexsort((values, misses))[0]
        if (misses[leader], values[leader]) < self._rank:
            self._rank = (float(misses[leader]), float(values[leader]))
            self._best = points[leader].copy()

    def _tell(self) -> None:
        assert self._best is not None
        now = Result(
            x=self._best.copy(), fun=self._objective.sign * self._rank[1], nfev=self._evaluations, nit=self._calls,
            feasible=self._rank[0] == 0, variables=self._objective.space.keywords(self._best), success=True,
            message="in progress", convergence=self._evaluations / self._budget if self._budget else 0.0)
        try:
            self.has_stopped = bool(self._call(now))
        except StopIteration:
            self.has_stopped = True


def _caller_of(function: Callable[..., Any]) -> Callable[[Result], Any]:
    if not callable(function):
        raise ValueError(f"callback must be a function, not {function!r}.")
    try:
        signature = inspect.signature(function)
    except ValueError:
        return lambda now: function(now.x)
    if set(signature.parameters) == {"intermediate_result"}:
        return lambda now: function(intermediate_result=now)
    if _binds(signature, 0, convergence=0):
        return lambda now: function(now.x, convergence=now["convergence"])
    if _binds(signature, 0):
        return lambda now: function(now.x)
    if _binds(signature, 0, 0):
        return lambda now: function(now.x, now["convergence"])
    raise ValueError("callback must take (intermediate_result), (x, convergence) or (x).")


def _binds(signature: inspect.Signature, *positional: Any, **keywords: Any) -> bool:
    try:
        signature.bind(*positional, **keywords)
        return True
    except TypeError:
        return False
