"""`minimize`: checks a call's arguments, and makes a job of them."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ._keywords import BUDGET_KEYS, job_of, whole_number
from ._results import Result
from ._scipy import POPSIZE, also_as_method, warn_of_ignored
from ._search import Search
from ._variables import Space, pairs_of, space_of_bounds, space_of_variables


@also_as_method
def minimize(
    func: Callable[..., Any], bounds: Any = None, args: Any = (), strategy: Any = None, maxiter: int | None = None,
    popsize: int | None = None, tol: float | None = None, mutation: Any = None, recombination: float | None = None,
    seed: Any = None, callback: Callable[..., Any] | None = None, disp: bool | None = None, polish: Any = None, init: Any = None,
    atol: float | None = None, updating: str | None = None, workers: int | Callable[..., Any] = 1, constraints: Any = (),
    x0: Any = None, *, integrality: Any = None, vectorized: bool = False, rng: Any = None,
    variables: Mapping[str, Any] | None = None, evaluations: int | float | None = None, out: str | os.PathLike[str] | None = None,
    cluster: str | Sequence[str] | None = None, certs: str | os.PathLike[str] | None = None, python: str | None = None,
    **keywords: Any,
) -> Result:
    """Finds the least value of a function within bounds. It takes the arguments of SciPy's `differential_evolution`.

    Parameters
    ----------
    func
        `func(x, *args)` gives a number. With `variables`, it is called as `func(*args, **variables)`. An exception or a NaN is a
        failed evaluation, and the search goes on. If the first ones all fail, the first exception is raised.
    bounds
        A (lower, upper) pair for each variable, or `scipy.optimize.Bounds`.
    variables
        In place of `bounds`: names with their ranges, such as `{"rate": {"bounds": (1e-5, 1), "scale": "log"},
        "layers": {"bounds": (1, 8), "integer": True}, "kind": {"choices": ["a", "b"]}}`.
    evaluations
        The budget. With none, the run ends when independent starts agree, or after 10,000 evaluations for each variable.
    seed, rng
        The same seed gives the same result, with any `workers`, `out` or `cluster`.
    constraints
        `NonlinearConstraint`, `LinearConstraint`, `Bounds`, a dict such as `{"type": "ineq", "fun": g}`, or a list of them.
    x0, integrality, vectorized, callback, maxiter
        As in SciPy.
    workers
        How many processes evaluate, -1 for one on each core, or a function like `map`. Add `parallel` to keep many busy.
    out
        A folder in which the run is saved. The same call resumes it.
    cluster, certs, python
        The address of a node, the folder of its certificates, and the nodes' Python command.
    disp
        Whether to show progress. By default only a notebook does.
    strategy, popsize, tol, atol, mutation, recombination, polish, updating, init
        They tune SciPy's method, and are accepted with one warning. An array as `init` gives start points.
    **keywords
        Any other key of a job, such as `target`, `time`, `noisy`, `objectives`, `islands`, `parallel` or `timeout`.

    Returns
    -------
    Result
        With `x`, `fun`, `nfev`, `success` and `message` as in SciPy, and `evaluations()`.
    """
    tuning = {
        "strategy": strategy, "popsize": popsize, "tol": tol, "mutation": mutation, "recombination": recombination,
        "polish": polish, "init": init if isinstance(init, str) else None, "atol": atol, "updating": updating,
        **{name: keywords.pop(name, None) for name in ("jac", "hess", "hessp")}}
    if seed is not None and rng is not None:
        raise ValueError("seed and rng mean the same. Give only one.")
    given = {**keywords, "evaluations": evaluations, "seed": rng if seed is None else seed}
    job = job_of(given, inspect.signature(minimize).parameters)
    problem = job.setdefault("problem", {})
    space = _space_of(bounds, problem.pop("variables", variables), integrality, problem.pop("dimension", None), x0)
    if cluster is not None:
        from ._cluster import without_spaces
        space = without_spaces(space)
    starts = [] if x0 is None else [space.start_of(x0)]
    if init is not None and not isinstance(init, str):
        starts += [space.start_of(row, "Each row of init", clips=True) for row in np.atleast_2d(init)[len(starts):]]
    if starts:
        if "start" in problem:
            raise ValueError("x0 and start both give start points. Give only one.")
        problem["start"] = starts
    generation = len(space.variables) * (POPSIZE if popsize is None else whole_number("popsize", popsize, 1))
    if maxiter is not None:
        stop = job.setdefault("stop", {})
        stop.setdefault("converged", problem.get("objectives", 1) == 1 and not any(key in stop for key in BUDGET_KEYS))
        stop.setdefault("evaluations", (whole_number("maxiter", maxiter, 0) + 1) * generation)
    search = Search(func, args, space, job, constraints, vectorized, callback, generation)
    warn_of_ignored(name for name, value in tuning.items() if value is not None)
    return search.run(out=out, workers=workers, cluster=cluster, certs=certs, python=python, disp=disp)


def _space_of(bounds: Any, variables: Any, integrality: Any, dimension: Any, x0: Any) -> Space:
    if (bounds is None) == (variables is None):
        raise ValueError("Give either bounds, such as [(0, 1), (-5, 5)], or variables, such as {'width': (0, 1)}.")
    if variables is not None:
        if integrality is not None:
            raise ValueError("integrality goes with bounds. In variables, write {'bounds': (1, 9), 'integer': True}.")
        return space_of_variables(variables)
    if dimension is None:
        return space_of_bounds(pairs_of(bounds, np.size(x0) if x0 is not None and hasattr(bounds, "lb") else None), integrality)
    is_one_pair = not hasattr(bounds, "lb") and np.ndim(bounds) == 1
    pairs = pairs_of([bounds] if is_one_pair else bounds, whole_number("dimension", dimension, 1))
    if len(pairs) != dimension:
        raise ValueError(f"dimension is {dimension}, but bounds has {len(pairs)} pairs.")
    return space_of_bounds(pairs, integrality)
