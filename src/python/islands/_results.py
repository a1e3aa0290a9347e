"""What a run or a study gives back."""

from __future__ import annotations

import html
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import warn
from ._tables import MemoryRecord, StoredRecord, table_of
from ._variables import Floats

_REASONS = {
    "converged": "Independent starts agree on the best value.",
    "evaluations": "The budget of evaluations is spent.",
    "evaluations_per_variable": "The budget of evaluations is spent.",
    "generations": "The generations are done.",
    "target": "The target is met.",
    "error": "The optimum is reached within the given error.",
    "time": "The time is up.",
    "stall": "The best value has stopped improving.",
    "exhausted": "Every point has been tried.",
}


class _Fields(dict[str, Any]):
    """Keys that are attributes too, as in SciPy's `OptimizeResult`."""

    _shown: tuple[str, ...] = ()
    _report: str | None = None
    _record: MemoryRecord | StoredRecord | None = None

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __setattr__(self, name: str, value: Any) -> None:
        if name.startswith("_"):
            super().__setattr__(name, value)
        else:
            self[name] = value

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __repr__(self) -> str:
        names = [name for name in self._shown if name in self]
        width = max(map(len, names), default=0)
        return "\n".join(f"{name:>{width}}: " + str(self[name]).replace("\n", "\n" + " " * (width + 2)) for name in names)

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(repr(self))

    def _repr_html_(self) -> str | None:
        if self._report is None:
            return None
        # In a frame, so that the report's styles and the notebook's leave each other alone.
        return (
            f"<pre>{html.escape(repr(self))}</pre>"
            f'<iframe title="Report" sandbox="allow-scripts" srcdoc="{html.escape(self._report)}" '
            'style="width: 100%; height: 640px; border: 0; resize: vertical"></iframe>')

    def report(self) -> str:
        """The report as one HTML page, which needs no other file."""
        if self._report is None:
            raise ValueError("This result has no report.")
        return self._report


class Result(_Fields):
    """What a run found. docs/python.md lists all its fields."""

    _shown = ("message", "success", "fun", "x", "nfev", "seed", "maxcv")

    x: Floats
    """The best point. With several objectives, a row for each point of the front."""
    fun: Any
    """Its value, a float. With several objectives, a row of values for each point of the front."""
    nfev: int
    success: bool
    """Whether a stop rule ended the run, with a feasible answer."""
    message: str
    variables: Any
    """The best point by name, with the choices themselves. With several objectives, a list of such dicts."""
    seed: int
    digest: str
    folder: Path | None
    document: dict[str, Any]
    """The whole of result.json."""

    def evaluations(self) -> Any:
        """Each evaluation's point, outputs and failure: a pandas DataFrame, or without pandas a dict of arrays."""
        columns = {} if self._record is None else self._record.columns()
        count = len(next(iter(columns.values()), ()))
        if count < self.nfev:
            warn(f"Only {count} of the {self.nfev} evaluations were recorded. With out=... and record='all', a run keeps all.")
        return table_of(columns)


class Study(_Fields):
    """A stored study: the fields of its result.json, such as `solvers` and `problems`, and its `folder`."""

    _shown = ("status", "runs", "evaluations", "seed", "folder")

    def table(self) -> Any:
        """A row for each run, as in runs.csv: a pandas DataFrame, or without pandas a dict of arrays."""
        return table_of({} if self._record is None else self._record.columns())


def study_of(reply: Mapping[str, Any], folder: Path) -> Study:
    study = Study(reply["result"], folder=folder, document=reply["result"])
    study._report = reply["report"]
    study._record = StoredRecord(folder, "runs.csv")
    return study


def result_of(reply: Mapping[str, Any], record: MemoryRecord | StoredRecord | None, folder: Path | None) -> Result:
    document = reply["result"]
    result = Result(
        _front_of(document) if "front" in document else _best_of(document["best"]),
        nfev=document["evaluations"], folder=folder, document=document, warnings=reply.get("warnings", []),
        **{key: document[key] for key in ("seed", "digest", "seconds", "stop_reason", "failed_evaluations")})
    if document.get("fit"):
        result["fit"] = document["fit"]
    if "optima" in document:
        result["optima"] = [Result(x=_floats(optimum["x"]), fun=float(optimum["value"])) for optimum in document["optima"]]
    is_finished = document["status"] == "finished"
    result.success = is_finished and result["feasible"] and bool(np.all(np.isfinite(result.fun)))
    if not is_finished:
        result.message = document["error"] or ("The run has not ended." if document["status"] == "running" else "Interrupted.")
    else:
        result.message = _REASONS.get(document["stop_reason"], f"Stopped on {document['stop_reason']}.")
        if not result.success:
            result.message += " No point had a finite value." if result["feasible"] else " No point met the constraints."
    result["status"] = 0 if result.success else 1
    result._report = reply["report"]
    result._record = record
    return result


def _floats(numbers: list[Any]) -> Floats:
    """Numbers that are not finite come as words."""
    return np.array([float(number) for number in numbers])


def _best_of(best: Mapping[str, Any] | None) -> dict[str, Any]:
    if best is None:
        return {"x": np.empty(0), "fun": math.nan, "variables": {}, "feasible": False}
    fields = {"x": _floats(best["x"]), "fun": float(best["value"]), "variables": best["variables"], "feasible": best["feasible"]}
    if best["violations"]:
        fields["maxcv"] = fields["constr_violation"] = float(_floats(best["violations"]).max())
    return {**fields, **{key: best[key] for key in ("outputs", "standard_error") if key in best}}


def _front_of(document: Mapping[str, Any]) -> dict[str, Any]:
    front = document["front"] or document.get("least_violating", [])
    return {
        "x": np.array([_floats(point["x"]) for point in front]),
        "fun": np.array([_floats(point["values"]) for point in front]),
        "variables": [point["variables"] for point in front if "variables" in point],
        "feasible": len(document["front"]) > 0,
    }
