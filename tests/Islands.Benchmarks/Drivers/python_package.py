"""Times the installed Python package beside SciPy's differential_evolution, with the same Python functions."""

import statistics
import subprocess
import sys
import time

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution, rosen

import islands

SEEDS = range(1, 6)
ERROR = 1e-4
MOST_CALLS = 200_000
T = np.linspace(0, 10, 50)


def rastrigin(x):
    return 10 * len(x) + np.sum(x**2 - 10 * np.cos(2 * np.pi * x), axis=0)


def ackley(x):
    return 20 + np.e - 20 * np.exp(-0.2 * np.sqrt(np.mean((x - 1)**2))) - np.exp(np.mean(np.cos(2 * np.pi * (x - 1))))


def eggholder(x):
    return 959.6406627 - (x[1] + 47) * np.sin(np.sqrt(abs(x[0] / 2 + x[1] + 47))) - x[0] * np.sin(np.sqrt(abs(x[0] - x[1] - 47)))


def decay(x):
    return np.sum((x[0] * np.exp(-T / x[1]) + x[2] - 3 * np.exp(-T / 2) - 0.5)**2)


def oscillation(x):
    return np.sum((x[0] * np.exp(-x[1] * T) * np.sin(x[2] * T + x[3]) - 2 * np.exp(-0.2 * T) * np.sin(3 * T + 1))**2)


def robust_line(x):
    return np.sum(np.abs(x[0] + x[1] * T + x[2] * T**2 - 1 - 2 * T + 0.1 * T**2))


def spring_limits(x):
    return [
        1 - x[1]**3 * x[2] / (71785 * x[0]**4),
        (4 * x[1]**2 - x[0] * x[1]) / (12566 * (x[1] * x[0]**3 - x[0]**4)) + 1 / (5108 * x[0]**2) - 1,
        1 - 140.45 * x[0] / (x[1]**2 * x[2]), (x[0] + x[1]) / 1.5 - 1]


# Each has its least value at 0.
PROBLEMS = {
    "Rosenbrock, 5 variables": (rosen, [(-5, 5)] * 5, {}),
    "Rastrigin, 5": (lambda x: rastrigin(x - 1.3), [(-5.12, 5.12)] * 5, {}),
    "Ackley, 5": (ackley, [(-30, 30)] * 5, {}),
    "Eggholder, 2": (eggholder, [(-512, 512)] * 2, {}),
    "Ellipsoid, 20": (lambda x: np.sum(np.cumsum(x - 1)**2), [(-5, 5)] * 20, {}),
    "Decay fit, 3": (decay, [(0, 10), (0.1, 100), (-1, 1)], {}),
    "Damped oscillation fit, 4": (oscillation, [(0, 5), (0, 2), (0, 10), (0, 6.3)], {}),
    "Fit of absolute errors, 3": (robust_line, [(-10, 10)] * 3, {}),
    "Spring with 4 constraints, 3": (
        lambda x: 100 * (x[2] + 2) * x[1] * x[0]**2 - 1.2665232788, [(0.05, 2), (0.25, 1.3), (2, 15)],
        {"constraints": NonlinearConstraint(spring_limits, -np.inf, 0)}),
    "Three integers and three reals, 6": (
        lambda x: np.sum((x[:3] - [3, 17, 8])**2) / 10 + np.sum((x[3:] - x[:3] / 7)**2), [(0, 20)] * 3 + [(-5, 5)] * 3,
        {"integrality": [True] * 3 + [False] * 3}),
}


class Reached(BaseException):
    pass


def timed(call):
    began = time.perf_counter()
    return call(), time.perf_counter() - began


def small_call():
    script = "import islands; islands.minimize(lambda x: sum(x**2), [(-5, 5)] * 3)"
    seconds = [timed(lambda: subprocess.run([sys.executable, "-c", script], check=True))[1] for _ in SEEDS]
    print(f"A small script, from its start to its end: {statistics.median(seconds):.2f} s\n")


def own_cost(solve, vectorized):
    """Microseconds for each evaluation that are not the function's, from the difference between two budgets."""
    def spend(budget):
        calls, inside = 0, 0.0

        def function(x):
            nonlocal calls, inside
            began = time.perf_counter()
            value = rastrigin(x)
            calls += np.size(value)
            inside += time.perf_counter() - began
            return value

        seconds = timed(lambda: solve(function, [(-5.12, 5.12)] * 10, budget, vectorized))[1]
        return calls, seconds - inside

    (few, short), (many, long) = spend(30_000), spend(150_000)
    return 1e6 * (long - short) / (many - few)


def costs():
    def ours(function, bounds, budget, vectorized):
        islands.minimize(function, bounds, evaluations=budget, vectorized=vectorized, seed=1)

    def theirs(function, bounds, budget, vectorized):
        differential_evolution(
            function, bounds, maxiter=budget // 150 - 1, tol=-1, polish=False, seed=1, vectorized=vectorized,
            updating="deferred" if vectorized else "immediate")

    print("| Own cost of an evaluation, µs | Islands | SciPy |\n|---|---|---|")
    for vectorized in (False, True):
        figures = [statistics.median(own_cost(solve, vectorized) for _ in range(3)) for solve in (ours, theirs)]
        print(f"| `vectorized={vectorized}` | {figures[0]:.1f} | {figures[1]:.1f} |")


def race(solve, function, bounds, options, seed):
    """Calls and seconds until a feasible point is within the error. A search that ends elsewhere starts again."""
    calls = 0
    limits = options.get("constraints")

    def counted(x):
        nonlocal calls
        calls += 1
        value = function(x)
        if calls >= MOST_CALLS or (value <= ERROR and (limits is None or max(limits.fun(x)) <= 0)):
            raise Reached
        return value

    began = time.perf_counter()
    try:
        while True:
            solve(counted, bounds, seed=seed, **options)
            seed += 1000
    except Reached:
        return (calls, time.perf_counter() - began) if calls < MOST_CALLS else (np.inf, np.inf)


def races():
    print("\n| Problem | Calls, Islands | Calls, SciPy | Seconds, Islands | Seconds, SciPy |\n|---|---|---|---|---|")
    for name, problem in PROBLEMS.items():
        ours, theirs = (
            np.median([race(solve, *problem, seed) for seed in SEEDS], axis=0)
            for solve in (islands.minimize, differential_evolution))
        print(f"| {name} | {ours[0]:.0f} | {theirs[0]:.0f} | {ours[1]:.2f} | {theirs[1]:.2f} |", flush=True)


if __name__ == "__main__":
    small_call()
    costs()
    races()
