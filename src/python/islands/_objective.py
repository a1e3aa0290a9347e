"""Evaluates batches of points with the user's function and constraints. It is what travels to other processes."""

from __future__ import annotations

import math
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ._constraints import Constraints
from ._variables import Floats, Space


class Answer(NamedTuple):
    outputs: Floats
    """A row for each point: the objectives or the residuals, then the constraints, then the equalities."""
    failures: list[str | None] | None = None
    """For each point, the traceback if it failed. None if none did."""
    error: BaseException | None = None
    """The first exception."""


def joined(answers: Sequence[Answer]) -> Answer:
    failures = [reason for answer in answers for reason in answer.failures or [None] * len(answer.outputs)]
    return Answer(
        np.concatenate([answer.outputs for answer in answers]),
        failures if any(failures) else None,
        next((answer.error for answer in answers if answer.error is not None), None))


def traceback_of(error: BaseException) -> str:
    """Without this package's own frames."""
    frames = error.__traceback__
    while frames is not None and frames.tb_frame.f_globals.get("__package__") == __package__:
        frames = frames.tb_next
    text = "".join(traceback.format_exception(type(error), error, frames)).rstrip()
    return text.encode(errors="backslashreplace").decode()


@dataclass(frozen=True)
class Objective:
    function: Callable[..., Any]
    args: tuple[Any, ...]
    space: Space
    constraints: Constraints
    length: int
    """How many numbers the function returns for a point."""
    gives_residuals: bool
    is_vectorized: bool
    sign: float
    """-1 if the value is to be large."""
    tolerance: float
    retries: int

    @property
    def width(self) -> int:
        return self.length + self.constraints.count

    def __call__(self, points: Floats) -> Answer:
        answer = self._evaluate_together(points) if self.is_vectorized else self._evaluate_in_turn(points)
        if not self.retries:
            return answer
        return joined([self._retry(points[row:row + 1], _part(answer, row)) for row in range(len(points))])

    def failure(self, reason: str, error: BaseException | None = None) -> Answer:
        return Answer(np.full((1, self.width), math.nan), [reason], error)

    def values_of(self, outputs: Floats) -> Floats:
        """The objectives of each point. With residuals, that is the sum of their squares."""
        own = outputs[:, :self.length]
        if self.gives_residuals:
            with np.errstate(over="ignore"):
                own = np.sum(own * own, axis=1, keepdims=True)
        return own

    def _retry(self, point: Floats, answer: Answer) -> Answer:
        for _ in range(self.retries):
            if np.isnan(answer.outputs).any():
                answer = self._evaluate_one(point[0])
        return answer

    def _evaluate_in_turn(self, points: Floats) -> Answer:
        if self.width > 1 or self.space.is_named:
            return joined([self._evaluate_one(x) for x in points])

        # The usual case, where this loop is most of what the package costs.
        function, args = self.function, self.args
        values = []
        errors = {}
        for x in points.copy():
            try:
                value = function(x, *args)
                values.append(value if isinstance(value, float) else self._checked(value, 1).item())
            except Exception as error:
                errors[len(values)] = error
                values.append(math.nan)
        outputs = np.array(values).reshape(-1, 1)
        if not errors:
            return Answer(outputs)
        failures = [traceback_of(errors[row]) if row in errors else None for row in range(len(values))]
        return Answer(outputs, failures, errors[min(errors)])

    def _evaluate_together(self, points: Floats) -> Answer:
        try:
            outputs = self._call(points.T)
            if self.constraints.count:
                outputs = np.hstack([outputs, self.constraints.outputs(points.T)])
                self._excuse_infeasible(outputs)
            return Answer(outputs)
        except Exception:
            # One bad point must not fail those that happened to come with it.
            pass
        return joined([self._evaluate_one(x) for x in points])

    def _evaluate_one(self, point: Floats) -> Answer:
        x = point[:, np.newaxis] if self.is_vectorized else point
        outputs = np.full((1, self.width), math.nan)
        try:
            if self.constraints.count:
                outputs[:, self.length:] = self.constraints.outputs(x)
            outputs[:, :self.length] = self._call(x)
        except Exception as error:
            if not self._excuse_infeasible(outputs):
                return self.failure(traceback_of(error), error)
        else:
            self._excuse_infeasible(outputs)
        return Answer(outputs)

    def _excuse_infeasible(self, outputs: Floats) -> bool:
        """SciPy calls a function only at feasible points, so one may fail elsewhere. The constraints then still lead the way."""
        if not self.constraints.count or not math.isnan(outputs[:, :self.length].max()):
            return False
        is_infeasible = self.constraints.misses(outputs[:, self.length:], self.tolerance).sum(axis=1) > 0
        is_excused = is_infeasible & np.isnan(outputs[:, :self.length]).any(axis=1)
        outputs[is_excused, :self.length] = self.sign * math.inf
        return bool(is_excused.any())

    def _call(self, x: Floats) -> Floats:
        """A row for each point. `x` is one point, or has one in each column. The function may keep or change its copy."""
        # Each point's numbers lie together, so that NumPy sums them in the same order however many points there are.
        x = x.copy(order="F")
        value = self.function(*self.args, **self.space.keywords(x)) if self.space.is_named else self.function(x, *self.args)
        return self._checked(value, 1 if x.ndim == 1 else x.shape[1])

    def _checked(self, value: Any, count: int) -> Floats:
        values = np.asarray(value)
        if value is None or values.dtype.kind not in "fiubO":
            raise ValueError(f"The function must return real numbers, but returned {value!r}.")
        values = values.astype(float)
        if values.size == self.length * count and (1 in (self.length, count) or values.shape == (self.length, count)):
            return values.reshape(self.length, count).T
        if count == 1 and values.size == 1 and math.isnan(values.item()):
            return np.full((1, self.length), math.nan)
        wanted = "one number" if self.length == 1 else f"{self.length} numbers"
        if self.is_vectorized:
            advice = " With vectorized=True, x has a column for each point."
        else:
            advice = f" For several, pass objectives={values.size} or residuals={values.size}." if self.length == 1 else ""
        raise ValueError(f"The function must return {wanted} for each point, but returned the shape {values.shape}.{advice}")


def _part(answer: Answer, row: int) -> Answer:
    reason = answer.failures[row] if answer.failures else None
    return Answer(answer.outputs[row:row + 1], [reason], answer.error if reason else None)
