"""Turns SciPy's forms of constraints into the engine's: outputs that are met at or below 0, and outputs that are met at 0."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._variables import Floats, Space

# Where a constraint is called to count its components, until one call succeeds.
_PROBES = (0.5, 0.3, 0.7, 0.1, 0.9)


class Constraint:
    """lower <= function(x) <= upper, for each component."""

    def __init__(self, name: str, function: Callable[..., Any], lower: Any, upper: Any, space: Space) -> None:
        self.name = name
        self._function = function
        self._space = space
        self._takes_keywords = space.is_named and _accepts(function, [variable.name for variable in space.variables])
        self.lower = np.atleast_1d(np.asarray(lower, dtype=float))
        self.upper = np.atleast_1d(np.asarray(upper, dtype=float))

    def count_components(self, is_vectorized: bool) -> None:
        size = max(self.lower.size, self.upper.size)
        size = size if size > 1 else self._probe(is_vectorized).size
        try:
            self.lower, self.upper = np.broadcast_to(self.lower, size), np.broadcast_to(self.upper, size)
        except ValueError:
            raise ValueError(f"The lb and ub of {self.name} have different lengths.") from None
        if not np.all(self.lower <= self.upper):
            raise ValueError(f"{self.name} has an lb that is above its ub, or is NaN.")

    def values(self, x: Floats) -> Floats:
        """A row for each component, and a column for each point. `x` is one point, or has one in each column."""
        values = self._call(x)
        count = 1 if x.ndim == 1 else x.shape[1]
        is_transposed = values.ndim == 2 and x.ndim == 2 and values.shape != (self.lower.size, count) and 1 not in values.shape
        if values.size != self.lower.size * count or is_transposed:
            raise ValueError(f"{self.name} must return the shape {(self.lower.size, *x.shape[1:])}, not {values.shape}.")
        return values.reshape(self.lower.size, count)

    def _call(self, x: Floats) -> Floats:
        x = x.copy()
        values = self._function(**self._space.keywords(x)) if self._takes_keywords else self._function(x)
        if values is None:
            raise ValueError(f"{self.name} returned None.")
        return np.asarray(values, dtype=float)

    def _probe(self, is_vectorized: bool) -> Floats:
        faults = []
        for share in _PROBES:
            x = self._space.point_at(share)
            try:
                return self._call(x[:, np.newaxis] if is_vectorized else x)
            except Exception as fault:
                faults.append(fault)
        raise faults[0]


class Constraints:
    """All of a problem's. Each finite side of a component is one output, and a component with equal sides is an equality."""

    def __init__(self, given: Any, space: Space, is_vectorized: bool) -> None:
        if isinstance(given, (list, tuple)):
            self._each = [_constraint_of(f"constraints[{index}]", item, space) for index, item in enumerate(given)]
        else:
            self._each = [] if given is None else [_constraint_of("constraints", given, space)]
        for constraint in self._each:
            constraint.count_components(is_vectorized)
        lower = np.concatenate([np.empty(0), *(constraint.lower for constraint in self._each)])
        upper = np.concatenate([np.empty(0), *(constraint.upper for constraint in self._each)])
        floors = np.flatnonzero(np.isfinite(lower) & (lower < upper))
        ceilings = np.flatnonzero(np.isfinite(upper) & (lower < upper))
        levels = np.flatnonzero(np.isfinite(lower) & (lower == upper))
        self.inequalities = len(floors) + len(ceilings)
        self.equalities = len(levels)
        self.count = self.inequalities + self.equalities
        self._components = np.concatenate([floors, ceilings, levels])
        self._limits = np.concatenate([lower[floors], upper[ceilings], lower[levels]])
        self._signs = np.where(np.arange(self.count) < len(floors), -1.0, 1.0)

    def outputs(self, x: Floats) -> Floats:
        """A row for each point. `x` is one point, or has one in each column."""
        values = np.concatenate([constraint.values(x) for constraint in self._each])
        outputs: Floats = self._signs * (values[self._components].T - self._limits)
        return outputs

    def misses(self, outputs: Floats, tolerance: float) -> Floats:
        """By how much each of the outputs, which run along the last axis, is not met."""
        gaps = np.concatenate([outputs[..., :self.inequalities], np.abs(outputs[..., self.inequalities:]) - tolerance], axis=-1)
        misses: Floats = np.maximum(gaps, 0)
        return misses

    def violations(self, outputs: Floats) -> list[Floats]:
        """For each constraint, how far each of its components is outside its limits. That is SciPy's `constr`."""
        sizes = [constraint.lower.size for constraint in self._each]
        excess = np.zeros(sum(sizes))
        np.add.at(excess, self._components, self.misses(outputs, 0))
        return np.split(excess, np.cumsum(sizes)[:-1])


@dataclass(frozen=True)
class _Product:
    matrix: Floats

    def __call__(self, x: Floats, /) -> Floats:
        # A matrix product may round a point's sum differently in another batch, and runs would then not repeat.
        terms = self.matrix[:, :, np.newaxis] * x.reshape(len(x), -1)
        return np.cumsum(terms, axis=1)[:, -1]


class _WithArguments:
    def __init__(self, function: Callable[..., Any], args: tuple[Any, ...]) -> None:
        self._function = function
        self._args = args

    def __call__(self, x: Floats, /) -> Any:
        return self._function(x, *self._args)


def _identity(x: Floats, /) -> Floats:
    return x


def _accepts(function: Callable[..., Any], names: list[str]) -> bool:
    try:
        inspect.signature(function).bind(**dict.fromkeys(names))
        return True
    except (TypeError, ValueError):
        return False


def _constraint_of(name: str, given: Any, space: Space) -> Constraint:
    if isinstance(given, Mapping):
        kind = str(given.get("type")).lower()
        if kind not in ("eq", "ineq") or not callable(given.get("fun")):
            raise ValueError(f"{name} must have a 'type' of 'eq' or 'ineq', and a function under 'fun'.")
        args = tuple(given.get("args", ()))
        function = _WithArguments(given["fun"], args) if args else given["fun"]
        return Constraint(name, function, 0, 0 if kind == "eq" else math.inf, space)
    if not (hasattr(given, "lb") and hasattr(given, "ub")):
        raise ValueError(
            f"{name} must be SciPy's NonlinearConstraint, LinearConstraint or Bounds, or a dict such as "
            f"{{'type': 'ineq', 'fun': g}}, which means g(x) >= 0. It is {given!r}.")
    if hasattr(given, "fun"):
        return Constraint(name, given.fun, given.lb, given.ub, space)
    count = len(space.variables)
    if not hasattr(given, "A"):
        if max(np.size(given.lb), np.size(given.ub)) not in (1, count):
            raise ValueError(f"{name} must have limits for each of the {count} variables.")
        return Constraint(name, _identity, given.lb, given.ub, space)
    matrix = np.atleast_2d(np.asarray(given.A.toarray() if hasattr(given.A, "toarray") else given.A, dtype=float))
    if matrix.shape[1] != count:
        raise ValueError(f"The matrix of {name} has {matrix.shape[1]} columns, but there are {count} variables.")
    return Constraint(name, _Product(matrix), given.lb, given.ub, space)
