"""A run's evaluations as a table: from memory, or from the folder of a stored run."""

from __future__ import annotations

import csv
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from ._engine import export
from ._objective import Answer, Objective
from ._variables import Floats, Space

Columns = dict[str, npt.NDArray[Any]]

# 256 MB of doubles.
_MOST_NUMBERS = 1 << 25


def table_of(columns: Columns) -> Any:
    """A DataFrame, or the columns themselves without pandas."""
    try:
        import pandas
    except ImportError:
        return columns
    return pandas.DataFrame(columns)


class MemoryRecord:
    """The evaluations of a run that has no folder. It holds no code, so that a result can be pickled."""

    def __init__(self, objective: Objective) -> None:
        self._space = objective.space
        objectives = 1 if objective.gives_residuals else objective.length
        self._names = [
            *(["value"] if objectives == 1 else _numbered("value", objectives)),
            *_numbered("constraint", objective.constraints.inequalities),
            *_numbered("equality", objective.constraints.equalities)]
        self._batches: list[tuple[Floats, Floats, list[str | None] | None]] = []
        self._numbers = 0

    def add(self, objective: Objective, points: Floats, answer: Answer) -> None:
        if self._numbers < _MOST_NUMBERS:
            outputs = answer.outputs
            if objective.gives_residuals:
                outputs = np.hstack([objective.values_of(outputs), outputs[:, objective.length:]])
            self._batches.append((points, outputs, answer.failures))
            # A batch's arrays cost as much as some dozens of numbers.
            self._numbers += points.size + outputs.size + 50

    def columns(self) -> Columns:
        if not self._batches:
            return {}
        points = np.concatenate([batch[0] for batch in self._batches])
        outputs = np.concatenate([batch[1] for batch in self._batches])
        reasons = [reason for _, values, failures in self._batches for reason in failures or [None] * len(values)]
        is_nan = np.isnan(outputs).any(axis=1).tolist()
        failures = np.array([reason or ("not a usable number" if nan else "") for reason, nan in zip(reasons, is_nan)], object)
        columns = self._space.keywords(points.T)
        for name, column in zip([*self._names, "failure", "evaluation"], [*outputs.T, failures, np.arange(1, len(points) + 1)]):
            while name in columns:
                name += "_"
            columns[name] = column
        return columns


class StoredRecord:
    """A table of a stored run or study. It is exported only when it is asked for."""

    def __init__(self, folder: Path, file: str, space: Space | None = None) -> None:
        self._folder = folder
        self._file = file
        self._space = space

    def own_folder(self) -> None:
        """Removes the folder, a temporary one, once nothing refers to this record."""
        weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)

    def columns(self) -> Columns:
        with tempfile.TemporaryDirectory(prefix="islands-") as target:
            export(self._folder, target)
            path = Path(target, self._file)
            if not path.exists():
                return {}
            with path.open(newline="", encoding="utf-8-sig") as file:
                header, *rows = csv.reader(file)
        cells = {name: [row[index] for row in rows] for index, name in enumerate(header)}
        columns = {name: _column_of(name, texts) for name, texts in cells.items()}
        for variable in self._space.variables if self._space else ():
            words, texts = variable.entry.get("choices"), cells[variable.name]
            columns[variable.name] = variable.values_of(np.array([words.index(t) if words else float(t) for t in texts], float))
        return columns


def _numbered(stem: str, count: int) -> list[str]:
    return [f"{stem}_{number}" for number in range(1, count + 1)]


def _column_of(name: str, texts: list[str]) -> npt.NDArray[Any]:
    if name != "failure" and not name.startswith(("value", "constraint_", "equality_")):
        try:
            return np.array([int(text) for text in texts], dtype=np.int64)
        except (ValueError, OverflowError):
            pass
    try:
        if name != "failure":
            return np.array([float(text or "nan") for text in texts])
    except ValueError:
        pass
    return np.array(texts, dtype=object)
