"""Prints the processor nanoseconds for each evaluation of SciPy's DE/rand/1/bin on 30-D Rastrigin, in its fastest form."""
import sys
import time

import numpy as np
from scipy.optimize import differential_evolution

MEMBERS, DIMENSION, BOUND = 100, 30, 5.12
evaluations = 0


def rastrigin(columns):
    global evaluations
    evaluations += columns.shape[1]
    return (columns**2 + 10 - 10 * np.cos(2 * np.pi * columns)).sum(axis=0)


first = np.random.default_rng(1).uniform(-BOUND, BOUND, (MEMBERS, DIMENSION))
start = time.process_time()
differential_evolution(
    rastrigin, [(-BOUND, BOUND)] * DIMENSION, strategy="rand1bin", mutation=0.8, recombination=0.9, init=first,
    maxiter=int(sys.argv[1]) // MEMBERS - 1, tol=0, polish=False, vectorized=True, updating="deferred", seed=1)
print(1e9 * (time.process_time() - start) / evaluations)
