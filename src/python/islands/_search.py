"""Runs the search of a Python function: here, in worker processes, or on a cluster."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._callback import Callback
from ._constraints import Constraints
from ._conversation import Conversation, Reply
from ._evaluators import Evaluator, MapEvaluator, PoolEvaluator
from ._jobs import RunFolder, cluster_keys
from ._keywords import BUDGET_KEYS, in_python_terms, path_of, seconds_of, whole_number
from ._objective import Objective
from ._results import Result, result_of
from ._tables import MemoryRecord
from ._variables import Space

_DEFAULT_TOLERANCE = 1e-4


class Search:
    """A function with the job that searches it."""

    def __init__(
        self, function: Callable[..., Any], args: Any, space: Space, job: dict[str, Any], constraints: Any, vectorized: bool,
        callback: Callable[..., Any] | None, generation: int,
    ) -> None:
        if not callable(function):
            raise ValueError(f"func must be a function, not {function!r}.")
        problem = job.setdefault("problem", {})
        objectives = whole_number("objectives", problem.get("objectives", 1), 1)
        tolerance = problem.get("tolerance", _DEFAULT_TOLERANCE)
        if not isinstance(tolerance, (int, float)):
            raise ValueError(f"tolerance must be a number, not {tolerance!r}.")
        conditions = Constraints(constraints, space, vectorized)
        self._objective = Objective(
            function, _tuple_of(args), space, conditions,
            length=whole_number("residuals", problem.get("residuals", objectives), 1), gives_residuals="residuals" in problem,
            is_vectorized=bool(vectorized), sign=-1 if str(problem.get("sense")).lower().startswith("max") else 1,
            tolerance=tolerance, retries=whole_number("retries", problem.pop("retries", 0), 0))
        if callback is not None and objectives > 1:
            raise ValueError("callback is given the best point, and with several objectives there is none.")
        self._callback = None if callback is None else Callback(callback, self._objective, generation)
        self._generation = generation
        self._timeout = seconds_of("timeout", problem.pop("timeout")) if "timeout" in problem else None
        self._files = problem.pop("files", [])
        problem.update(variables=space.entries(), constraints=conditions.inequalities, equalities=conditions.equalities)
        stop = job.setdefault("stop", {})
        if objectives == 1 and not any(key in stop for key in BUDGET_KEYS):
            stop.setdefault("converged", True)
        self._job = job

    def run(
        self, out: Any = None, workers: Any = 1, cluster: Any = None, certs: Any = None, python: str | None = None,
        disp: bool | None = None,
    ) -> Result:
        if out is not None or cluster is not None:
            # So that evaluations() is whole, and a resume repeats none, however quick the function is.
            self._job.setdefault("record", "all")
        if cluster is not None:
            return self._run_on_cluster(out, cluster_keys(cluster, certs), python, disp)
        folder = None if out is None else RunFolder(out, self._objective.space)
        record = MemoryRecord(self._objective) if out is None and self._job.get("record") != "none" else None
        count = 1 if callable(workers) else _count_of(workers)
        if callable(workers):
            if self._timeout is not None:
                raise ValueError("timeout needs workers to be a number, since the processes of a map cannot be ended.")
            evaluator: Evaluator = MapEvaluator(self._objective, record, self._callback, workers)
        elif count > 1 or self._timeout is not None:
            evaluator = PoolEvaluator(self._objective, record, self._callback, count, self._timeout)
        else:
            evaluator = Evaluator(self._objective, record, self._callback)
        request = {
            "job": self._job, "folder": os.getcwd(), "evaluates": True, "workers": count, "out": folder and folder.path,
            "batches": callable(workers) or (self._objective.is_vectorized and count == 1)}
        return Conversation(in_python_terms, disp, evaluator, self._callback).run(
            request, lambda reply: self._result_of(reply, folder, record))

    def _run_on_cluster(self, out: Any, keys: Mapping[str, Any], python: str | None, disp: bool | None) -> Result:
        from ._cluster import pack
        problem = self._job["problem"]
        # The job's own folder is a temporary one, where the user's relative paths would lead nowhere.
        if "reuse" in self._job:
            self._job["reuse"] = [path_of("reuse", source) for source in _list_of(self._job["reuse"])]
        if isinstance(problem.get("start"), (str, os.PathLike)):
            problem["start"] = path_of("start", problem["start"])
        problem.setdefault("name", "function")
        if self._timeout is not None:
            problem["timeout"] = self._timeout
        folder = RunFolder(out, self._objective.space)
        with tempfile.TemporaryDirectory(prefix="islands-") as home:
            problem.update(pack(self._objective, Path(home), python, _list_of(self._files)))
            return Conversation(in_python_terms, disp, None, self._callback).run(
                {**keys, "job": self._job, "folder": home, "out": folder.path},
                lambda reply: self._result_of(reply, folder, None))

    def _result_of(self, reply: Reply, folder: RunFolder | None, record: MemoryRecord | None) -> Result:
        result = result_of(reply, record, None) if folder is None else result_of(reply, folder.record, folder.shown)
        result["nit"] = result.nfev // self._generation
        space, constraints = self._objective.space, self._objective.constraints
        if result.x.size:
            result.variables = space.keywords(result.x) if result.x.ndim == 1 else [space.keywords(x) for x in result.x]
        if "maxcv" in result:
            result["constr"] = constraints.violations(np.array([float(c) for c in result.document["best"]["constraints"]]))
            result["maxcv"] = result["constr_violation"] = float(np.concatenate(result["constr"]).max())
        if self._callback is not None and self._callback.has_stopped and result["stop_reason"] is None:
            result.message = "The callback asked to stop."
        return result


def _count_of(workers: Any) -> int:
    if isinstance(workers, (int, np.integer)) and workers == -1:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not isinstance(workers, (int, np.integer)) or not 1 <= workers <= 4096:
        raise ValueError(f"workers must be from 1 to 4096, -1 for all cores, or a function like map, not {workers!r}.")
    return int(workers)


def _tuple_of(args: Any) -> tuple[Any, ...]:
    return () if args is None else tuple(args) if isinstance(args, (tuple, list)) else (args,)


def _list_of(value: Any) -> list[Any]:
    return list(value) if isinstance(value, (list, tuple)) else [value]
