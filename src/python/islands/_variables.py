"""Turns `bounds` or `variables` into a job's variables, and the engine's numbers into what the function is called with."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt

Floats = npt.NDArray[np.float64]

# JSON has no infinity, and the engine takes a bound of this size for none.
NO_BOUND = 1e300


@dataclass(frozen=True)
class Variable:
    name: str
    entry: dict[str, Any]
    """As a job writes it."""
    choices: tuple[Any, ...] | None = None
    """The user's own objects. The engine knows them by their words."""
    is_whole: bool = False

    def value_of(self, number: float) -> Any:
        if self.choices is not None:
            return self.choices[int(number)]
        return int(number) if self.is_whole else float(number)

    def values_of(self, column: Floats) -> npt.NDArray[Any]:
        if self.choices is None:
            return column.astype(np.int64) if self.is_whole else column
        choices = np.empty(len(self.choices), dtype=object)
        for place, choice in enumerate(self.choices):
            choices[place] = choice
        values: npt.NDArray[Any] = choices[column.astype(np.intp)]
        return values


@dataclass(frozen=True)
class Space:
    variables: tuple[Variable, ...]
    is_named: bool
    """Whether the function takes the variables as keywords, and not as one array."""

    def entries(self) -> dict[str, Any]:
        return {variable.name: variable.entry for variable in self.variables}

    def keywords(self, x: Floats) -> dict[str, Any]:
        """Of one point, or of many that stand in the columns."""
        if x.ndim == 1:
            return {variable.name: variable.value_of(number) for variable, number in zip(self.variables, x.tolist())}
        return {variable.name: variable.values_of(row) for variable, row in zip(self.variables, x)}

    def point_at(self, share: float) -> Floats:
        """A point that the variables can take, about that far along each one's range."""
        return np.array([_number_at(variable.entry, share) for variable in self.variables])

    def start_of(self, x0: Any, argument: str = "x0", clips: bool = False) -> list[Any]:
        """A point as a job's `start` writes it."""
        names = [variable.name for variable in self.variables]
        if isinstance(x0, Mapping):
            if set(x0) != set(names):
                raise ValueError(f"{argument} must have the keys {names}, not {list(x0)}.")
            x0 = [x0[name] for name in names]
        values = list(x0) if _is_sequence(x0) else [x0]
        if len(values) != len(names):
            raise ValueError(f"{argument} has {len(values)} values, but there are {len(names)} variables.")
        return [_start_value(variable, value, argument, clips) for variable, value in zip(self.variables, values)]


def pairs_of(bounds: Any, count: int | None = None) -> Floats:
    """One row of lower and upper for each variable, with infinities for None. `count` spreads a single pair."""
    try:
        if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
            pairs = np.column_stack(np.broadcast_arrays(np.atleast_1d(bounds.lb), np.atleast_1d(bounds.ub))).astype(float)
        else:
            pairs = np.array(
                [(-math.inf if low is None else low, math.inf if high is None else high) for low, high in bounds], dtype=float)
    except (TypeError, ValueError):
        pairs = np.empty(0)
    if pairs.ndim != 2 or len(pairs) == 0:
        raise ValueError(
            "bounds must be a (lower, upper) pair for each variable, such as [(0, 1), (-5, 5)], or scipy.optimize.Bounds, "
            f"not {bounds!r}.")
    return np.repeat(pairs, count, axis=0) if count is not None and len(pairs) == 1 else pairs


def space_of_bounds(pairs: Floats, integrality: Any = None, names: list[str] | None = None) -> Space:
    try:
        whole = np.broadcast_to(np.asarray(False if integrality is None else integrality, dtype=bool), len(pairs))
    except ValueError:
        raise ValueError(f"integrality must have one flag for each of the {len(pairs)} variables.") from None
    variables = []
    for index, (lower, upper) in enumerate(pairs.tolist()):
        lower, upper = _checked_pair(f"bounds[{index}]" if names is None else f"The bounds of {names[index]}", lower, upper)
        entry: dict[str, Any] = {"bounds": [lower, upper]}
        if whole[index]:
            if math.ceil(lower) > upper:
                raise ValueError(f"integrality[{index}] is set, but no whole number lies in bounds[{index}], {(lower, upper)}.")
            entry["integer"] = True
        variables.append(Variable(f"x[{index}]" if names is None else names[index], entry))
    return Space(tuple(variables), is_named=False)


def space_of_variables(variables: Any) -> Space:
    if not isinstance(variables, Mapping) or not variables or not all(isinstance(name, str) for name in variables):
        raise ValueError(f"variables must be a dict of names with their ranges, such as {{'width': (0, 1)}}, not {variables!r}.")
    return Space(tuple(_variable_of(name, given) for name, given in variables.items()), is_named=True)


def _variable_of(name: str, given: Any) -> Variable:
    where = f"variables[{name!r}]"
    entry = dict(given) if isinstance(given, Mapping) else {"bounds": given}
    ranges = [key for key in ("bounds", "values", "choices") if key in entry]
    if len(ranges) != 1:
        raise ValueError(f"{where} must have exactly one of the keys 'bounds', 'values' and 'choices'.")
    items = entry[ranges[0]] = list(entry[ranges[0]]) if _is_sequence(entry[ranges[0]]) else []
    if ranges == ["choices"]:
        if not items:
            raise ValueError(f"{where}['choices'] must be a list of at least one choice.")
        return Variable(name, {**entry, "choices": _words_for(items)}, choices=tuple(items))
    if not items or not all(isinstance(item, numbers.Real) for item in items) or (ranges == ["bounds"] and len(items) != 2):
        raise ValueError(
            f"{where} must be a (lower, upper) pair or a dict such as {{'values': [1, 2, 5]}} or {{'choices': ['a', 'b']}}, "
            f"not {given!r}.")
    if ranges == ["bounds"]:
        items[:] = _checked_pair(where, items[0], items[1])
    grid = items if ranges == ["values"] else [items[0], entry.get("step")]
    return Variable(name, entry, is_whole=bool(entry.get("integer")) or all(isinstance(item, numbers.Integral) for item in grid))


def _words_for(choices: list[Any]) -> list[str]:
    """Words that are the same in the next process too, so that a run resumes. An address in memory would not be."""
    if all(isinstance(choice, str) for choice in choices):
        return choices
    words = [str(getattr(choice, "__name__", choice)) for choice in choices]
    is_usable = len(set(words)) == len(words) and not any(" at 0x" in word or not 0 < len(word) < 100 for word in words)
    return words if is_usable else [f"choice_{place}" for place in range(len(choices))]


def _is_sequence(value: Any) -> bool:
    # A set has another order in each process, and a run could not repeat.
    is_scalar = isinstance(value, (str, bytes)) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_scalar and not isinstance(value, (set, frozenset))


def _checked_pair(where: str, lower: float, upper: float) -> tuple[float, float]:
    if math.isnan(upper - lower):
        raise ValueError(f"{where} must be a range of numbers, not {(lower, upper)}.")
    if lower > upper:
        raise ValueError(f"{where} must be (lower, upper), but {lower} is above {upper}.")
    return max(lower, -NO_BOUND), min(upper, NO_BOUND)


def _number_at(entry: dict[str, Any], share: float) -> float:
    if "choices" in entry:
        return int(share * len(entry["choices"]))
    if "values" in entry:
        return float(entry["values"][int(share * len(entry["values"]))])
    lower, upper = entry["bounds"]
    if upper - lower >= NO_BOUND:
        nearest = min(max(0, lower), upper)
        lower, upper = max(lower, nearest - 10), min(upper, nearest + 10)
    if entry.get("integer"):
        return int(math.ceil(lower) + round(share * (math.floor(upper) - math.ceil(lower))))
    step = entry.get("step")
    offset = share * (upper - lower)
    return float(lower + (round(offset / step) * step if isinstance(step, (int, float)) and step > 0 else offset))


def _start_value(variable: Variable, value: Any, argument: str, clips: bool) -> Any:
    if variable.choices is not None:
        if value not in variable.choices:
            raise ValueError(f"{argument} has {value!r} for {variable.name}, which is not one of {list(variable.choices)}.")
        return variable.entry["choices"][variable.choices.index(value)]
    if not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise ValueError(f"{argument} must have a finite number for {variable.name}, not {value!r}.")
    number = float(value)
    if "bounds" not in variable.entry:
        return number
    lower, upper = variable.entry["bounds"]
    if not clips and not lower <= number <= upper:
        raise ValueError(f"{argument} has {number} for {variable.name}, which is outside its bounds, {(lower, upper)}.")
    if variable.entry.get("integer"):
        number, lower, upper = round(number), math.ceil(lower), math.floor(upper)
    return min(max(number, lower), upper)
