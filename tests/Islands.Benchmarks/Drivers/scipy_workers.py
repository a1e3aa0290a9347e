"""Prints the seconds that SciPy's differential_evolution takes to reach an error, or inf if its budget ends first.

Usage: scipy_workers.py PROBLEM ERROR BUDGET SEED MEAN_SECONDS simulated|real WORKERS...

One figure is printed for each count of workers. SciPy has its default strategy and population, and starts again whenever it has
converged elsewhere. On the simulated clock a generation's points go to the workers as they become free, and one evaluation gives
both the value and the constraints, although SciPy itself would work out the constraints one point after another.
"""
import heapq
import math
import random
import sys
import time

from scipy.optimize import NonlinearConstraint, differential_evolution

MEMBERS_PER_VARIABLE = 15


def rosenbrock(x):
    return [sum(100 * (a * a - b) ** 2 + (a - 1) ** 2 for a, b in zip(x, x[1:]))]


def spring(x):
    d, c, n = x
    shear = (4 * c * c - d * c) / (12566 * (c * d**3 - d**4)) + 1 / (5108 * d * d) - 1
    return [(n + 2) * c * d * d, 1 - c**3 * n / (71785 * d**4), shear, 1 - 140.45 * d / (c * c * n), (c + d) / 1.5 - 1]


def rastrigin(x):
    z = [value - 1.3 * math.cos(i) for i, value in enumerate(x)]
    for i in range(len(z)):
        for j in range(i + 1, len(z)):
            z[i], z[j] = 0.8 * z[i] - 0.6 * z[j], 0.6 * z[i] + 0.8 * z[j]
    return [sum(value * value + 10 - 10 * math.cos(2 * math.pi * value) for value in z)]


FUNCTION, BOUNDS, OPTIMUM = {
    "rosenbrock": (rosenbrock, [(-5, 5)] * 8, 0),
    "spring": (spring, [(0.05, 2), (0.25, 1.3), (2, 15)], 0.012665),
    "rastrigin": (rastrigin, [(-5.12, 5.12)] * 4, 0),
}[sys.argv[1]]
ERROR, BUDGET, SEED, MEAN = float(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4]), float(sys.argv[5])
MEMBERS = MEMBERS_PER_VARIABLE * len(BOUNDS)


def duration():
    return MEAN * random.uniform(0.25, 1.75)


def value_of(x):
    return FUNCTION(x.tolist())[0]


def slow_value_of(x):
    time.sleep(duration())
    return value_of(x)


def search(objective, **options):
    """The generations that reach the error, first populations included, or None."""
    generations, has_reached = 0, False

    def after_generation(x, convergence):
        nonlocal generations, has_reached
        value, *limits = FUNCTION(x.tolist())
        generations += 1
        has_reached = value - OPTIMUM <= ERROR and all(limit <= 0 for limit in limits)
        return has_reached or generations * MEMBERS >= BUDGET

    if FUNCTION is spring:
        options["constraints"] = NonlinearConstraint(lambda x: spring(x.tolist())[1:], -math.inf, 0)
    while not has_reached and generations * MEMBERS < BUDGET:
        generations += 1
        differential_evolution(
            objective, BOUNDS, maxiter=BUDGET, tol=1e-6, polish=False, callback=after_generation,
            seed=SEED * 100_000 + generations, **options)
    return generations if has_reached else None


def generation_seconds(workers):
    free_at = [0.0] * workers
    for _ in range(MEMBERS):
        heapq.heapreplace(free_at, free_at[0] + duration())
    return max(free_at)


def updating_for(workers):
    return "immediate" if workers == 1 else "deferred"


def simulated(counts):
    random.seed(SEED)
    needed = {updating: search(value_of, updating=updating) for updating in set(map(updating_for, counts))}
    for workers in counts:
        generations = needed[updating_for(workers)]
        yield math.inf if generations is None else sum(generation_seconds(workers) for _ in range(generations))


def real(counts):
    for workers in counts:
        start = time.perf_counter()
        generations = search(slow_value_of, updating=updating_for(workers), workers=workers)
        yield math.inf if generations is None else time.perf_counter() - start


if __name__ == "__main__":
    measure = {"simulated": simulated, "real": real}[sys.argv[6]]
    print(*measure([int(word) for word in sys.argv[7:]]))
