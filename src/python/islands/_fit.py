"""`curve_fit`: a least-squares fit that needs bounds, but no first guess."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._errors import IslandsError, warn
from ._keywords import job_of
from ._scipy import POPSIZE, warn_of_ignored
from ._search import Search
from ._variables import Floats, pairs_of, space_of_bounds

_TUNING = ("method", "jac", "maxfev", "max_nfev", "ftol", "xtol", "gtol", "epsfcn", "factor", "diag", "x_scale", "diff_step")
_RUNNING = ("out", "workers", "cluster", "certs", "python", "disp")
_EPSILON = float(np.finfo(float).eps)


def curve_fit(
    f: Callable[..., Any], xdata: Any, ydata: Any, bounds: Any = None, *, p0: Any = None, sigma: Any = None,
    absolute_sigma: bool = False, check_finite: bool | None = None, nan_policy: str | None = None, full_output: bool = False,
    **keywords: Any,
) -> tuple[Any, ...]:
    """Fits `f(xdata, *parameters)` to `ydata`, and returns `popt, pcov` as SciPy's `curve_fit` does.

    Give `bounds` as SciPy does, as a tuple `(lowers, uppers)` or `Bounds`; as a list of (lower, upper)
    pairs; or as a dict of such pairs by the parameters' names. `p0`, `sigma`, `absolute_sigma`, `check_finite`, `nan_policy` and
    `full_output` are as in SciPy. The other keywords are those of `minimize`, such as `seed`, `out` and `workers`.
    """
    if not callable(f):
        raise ValueError(f"f must be a function, not {f!r}.")
    names, pairs = _parameters_of(f, bounds, p0)
    space = space_of_bounds(pairs, keywords.pop("integrality", None), names)
    residuals = _residuals_of(f, xdata, ydata, sigma, check_finite, nan_policy)
    ignored = [name for name in _TUNING if keywords.pop(name, None) is not None]
    running = {name: keywords.pop(name) for name in _RUNNING if name in keywords}
    constraints, callback = keywords.pop("constraints", ()), keywords.pop("callback", None)
    start = None if p0 is None else [space.start_of(p0, "p0")]
    job = job_of({"start": start, **keywords, "residuals": residuals.y.size}, [*_RUNNING, "p0", "sigma", "absolute_sigma"])
    search = Search(residuals, (), space, job, constraints, False, callback, POPSIZE * len(names))
    warn_of_ignored(ignored)
    result = search.run(**running)
    if not result.success:
        raise IslandsError(f"Optimal parameters not found: {result.message}")
    is_free = np.array([not variable.entry.get("integer") for variable in space.variables]) & (pairs[:, 0] < pairs[:, 1])
    covariance = _covariance(residuals, result.x, pairs, is_free, absolute_sigma)
    if not full_output:
        return result.x, covariance
    return result.x, covariance, {"nfev": result.nfev, "fvec": residuals(result.x), "result": result}, result.message, 1


@dataclass(frozen=True)
class _Residuals:
    model: Callable[..., Any]
    x: Any
    y: Floats
    weights: Floats | None
    """A factor for each row, or a matrix that makes correlated rows independent."""

    def __call__(self, parameters: Floats) -> Floats:
        # The search tries the corners of the bounds, where overflows are to be expected.
        with np.errstate(all="ignore"):
            values = np.asarray(self.model(self.x, *parameters))
            if values.dtype.kind not in "fiub" or (values.ndim > 0 and values.size != self.y.size):
                raise ValueError(f"f must return {self.y.size} real numbers, one for each of ydata, not {values!r}.")
            residuals: Floats = values.ravel() - self.y
            if self.weights is None:
                return residuals
            return self.weights * residuals if self.weights.ndim == 1 else self.weights @ residuals


def _residuals_of(
    model: Callable[..., Any], x: Any, y: Any, sigma: Any, check_finite: bool | None, nan_policy: str | None,
) -> _Residuals:
    if nan_policy not in (None, "raise", "omit"):
        raise ValueError(f"nan_policy must be None, 'raise' or 'omit', not {nan_policy!r}.")
    y = np.asarray(y, dtype=float).ravel()
    x = np.asarray(x, dtype=float) if isinstance(x, (list, tuple, np.ndarray)) else x
    sigma = None if sigma is None else np.asarray(sigma, dtype=float)
    if sigma is not None and sigma.size == 1:
        sigma = np.full(y.size, sigma.item())
    if sigma is not None and sigma.shape not in ((y.size,), (y.size, y.size)):
        raise ValueError(f"sigma must have the shape {(y.size,)} or {(y.size, y.size)}, not {sigma.shape}.")
    if nan_policy == "omit":
        x = np.asarray(x, dtype=float)
        is_kept = ~(np.isnan(y) | np.isnan(x).reshape(-1, y.size).any(axis=0))
        x, y = x[..., is_kept], y[is_kept]
        sigma = None if sigma is None else sigma[np.ix_(*[is_kept] * sigma.ndim)]
    if y.size == 0:
        raise ValueError("ydata is empty.")
    for name, data in (("xdata", x), ("ydata", y)):
        if (check_finite is not False or nan_policy == "raise") and isinstance(data, np.ndarray) and not np.isfinite(data).all():
            raise ValueError(f"{name} must not contain infs or NaNs. To leave out rows with a NaN, pass nan_policy='omit'.")
    return _Residuals(model, x, y, None if sigma is None else _weights_of(sigma))


def _weights_of(sigma: Floats) -> Floats:
    if sigma.ndim == 1:
        if not np.all(sigma > 0):
            raise ValueError("sigma must be above 0 for every row.")
        return 1 / sigma
    try:
        return np.asarray(np.linalg.inv(np.linalg.cholesky(sigma)), dtype=float)
    except np.linalg.LinAlgError:
        raise ValueError("sigma must be positive definite.") from None


def _parameters_of(model: Callable[..., Any], bounds: Any, p0: Any) -> tuple[list[str], Floats]:
    """The parameters' names, and a row of bounds for each."""
    if bounds is None:
        raise ValueError("curve_fit needs bounds, such as bounds=([0, 0.1], [10, 100]) for two parameters.")
    names, required = _signature_of(model)
    if isinstance(bounds, Mapping):
        fitted = list(bounds) if required is None else names[:max(len(bounds), required)]
        if set(bounds) != set(fitted):
            raise ValueError(f"bounds must have the keys {fitted}, not {list(bounds)}.")
        return fitted, pairs_of([bounds[name] for name in fitted])
    count = np.size(p0) if p0 is not None else len(names) if required is not None else None
    pairs = pairs_of(bounds, count) if hasattr(bounds, "lb") else _read_bounds(bounds, count)
    if required is not None and not required <= len(pairs) <= len(names):
        raise ValueError(f"bounds are for {len(pairs)} parameters, but f has {len(names)}: {', '.join(names)}.")
    return [names[index] if index < len(names) else f"p[{index}]" for index in range(len(pairs))], pairs


def _signature_of(model: Callable[..., Any]) -> tuple[list[str], int | None]:
    """The names after the first, and how many have no default. That is None if the model takes any number."""
    try:
        parameters = list(inspect.signature(model).parameters.values())
    except ValueError:
        return [], None
    named = [item for item in parameters if item.kind in (item.POSITIONAL_ONLY, item.POSITIONAL_OR_KEYWORD)][1:]
    takes_any = any(item.kind == item.VAR_POSITIONAL for item in parameters)
    return [item.name for item in named], None if takes_any else sum(item.default is item.empty for item in named)


def _read_bounds(bounds: Any, count: int | None) -> Floats:
    """SciPy's (lowers, uppers), or pairs. With two parameters both have the same shape, so the order or the types must tell."""
    try:
        lowers, uppers = bounds
        sides = np.column_stack(np.broadcast_arrays(np.atleast_1d(lowers), np.atleast_1d(uppers))).astype(float)
    except (TypeError, ValueError):
        return pairs_of(bounds)
    if len(sides) == 1 and count is None and np.ndim(lowers) == 0:
        raise ValueError("The number of parameters cannot be told from f. Give bounds for each of them.")
    if np.shape(lowers) != (2,) or np.shape(uppers) != (2,):
        return np.repeat(sides, count, axis=0) if len(sides) == 1 and count else sides
    pairs = sides.T
    are_sides_valid, are_pairs_valid = np.all(sides[:, 0] < sides[:, 1]), np.all(pairs[:, 0] < pairs[:, 1])
    if are_sides_valid != are_pairs_valid:
        return sides if are_sides_valid else pairs
    if isinstance(bounds, tuple) or np.array_equal(sides, pairs):
        return sides
    if isinstance(lowers, tuple) and isinstance(uppers, tuple):
        return pairs
    raise ValueError(
        f"bounds={bounds!r} can be read in two ways. Write SciPy's tuple ([lower, lower], [upper, upper]), "
        "or a list of pairs [(lower, upper), (lower, upper)].")


def _covariance(residuals: _Residuals, best: Floats, pairs: Floats, is_free: Any, absolute_sigma: bool) -> Floats:
    """The inverse of J'J. A parameter that is pinned or whole is taken as fixed, and has a variance of 0."""
    covariance = np.zeros((len(best), len(best)))
    if not is_free.any():
        return covariance
    at_best = residuals(best)
    jacobian = np.column_stack([_derivative(residuals, best, at_best, j, *pairs[j]) for j in np.flatnonzero(is_free)])
    freedom = jacobian.shape[0] - jacobian.shape[1]
    # Columns of equal length keep the parameters' units from looking like a lack of information.
    lengths = np.linalg.norm(jacobian, axis=0)
    if np.all((lengths > 0) & np.isfinite(lengths)) and freedom >= (0 if absolute_sigma else 1):
        _, singular, rotation = np.linalg.svd(jacobian / lengths, full_matrices=False)
        # Differences are good to about this share, so a smaller singular value may as well be 0.
        if singular[-1] > 10 * _EPSILON**(2 / 3) * singular[0]:
            root = rotation.T / singular / lengths[:, np.newaxis]
            covariance[np.ix_(is_free, is_free)] = root @ root.T * (1 if absolute_sigma else at_best @ at_best / freedom)
            return covariance
    warn("The covariance of the parameters could not be estimated, since the data do not determine them all.")
    return np.full_like(covariance, math.inf)


def _derivative(residuals: _Residuals, best: Floats, at_best: Floats, index: int, lower: float, upper: float) -> Floats:
    """A difference of second order that stays within the bounds."""
    value = best[index]
    # A parameter that ends near 0 says nothing of its scale, so its bounds must.
    width = upper - lower if math.isfinite(upper - lower) else 1
    scale = abs(value) if lower > 0 or upper < 0 or abs(value) > 1e-9 * width else 1e-3 * width
    step = min(_EPSILON**(1 / 3) * scale, (upper - lower) / 4)

    def moved(offset: float) -> Floats:
        point = best.copy()
        point[index] += offset
        return residuals(point)

    if lower <= value - step and value + step <= upper:
        change = moved(step) - moved(-step)
    else:
        step = step if value - step < lower else -step
        change = 4 * moved(step) - moved(2 * step) - 3 * at_best
    return np.asarray(change / (2 * step), dtype=float)
