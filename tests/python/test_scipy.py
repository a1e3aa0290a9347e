"""Calls that are written for SciPy."""

import numpy as np
import pytest
from scipy import optimize

import islands


def test_a_call_of_differential_evolution_works_with_one_warning():
    def shifted(x, shift):
        return optimize.rosen(x - shift)

    with pytest.warns(islands.IslandsWarning, match="strategy, popsize, tol, mutation, polish") as warned:
        result = islands.minimize(
            shifted, optimize.Bounds([-3] * 4, [3] * 4), (0.5,), "best1bin", 1000, 20, 1e-3, mutation=(0.5, 1),
            seed=np.random.default_rng(1), polish=True)

    assert len(warned) == 1
    assert result.success and result.nit > 0
    assert result["x"] == pytest.approx([1.5] * 4, abs=1e-4)


@pytest.mark.parametrize("constraints", [
    optimize.LinearConstraint([[1, 1]], -np.inf, 1.9),
    [optimize.NonlinearConstraint(lambda x: x[0] + x[1], -np.inf, 1.9), optimize.Bounds([0, 0], [2, 2])],
    {"type": "ineq", "fun": lambda x, most: most - x[0] - x[1], "args": (1.9,)},
    {"type": "eq", "fun": lambda x: x[0] + x[1] - 1.9},
])
def test_each_form_of_constraint_gives_scipys_answer(constraints):
    theirs = optimize.minimize(optimize.rosen, [1, 1], constraints=optimize.LinearConstraint([[1, 1]], 0, 1.9), tol=1e-12)
    ours = islands.minimize(optimize.rosen, [(0, 2)] * 2, constraints=constraints, seed=1)

    assert ours.success and ours.maxcv <= 1e-4
    assert ours.x == pytest.approx(theirs.x, abs=2e-4)


def test_integrality_and_x0():
    points = []
    result = islands.minimize(
        lambda x: points.append(x) or (x[0] - 2.4)**2 + (x[1] - 2.4)**2, [(0, 9)] * 2, integrality=[True, False], x0=[7, 7],
        evaluations=200, seed=1)

    assert points[0].tolist() == [7, 7]
    assert all(x[0] == round(x[0]) for x in points)
    assert result.x == pytest.approx([2, 2.4], abs=1e-4)


@pytest.mark.parametrize("callback", [lambda x, convergence: True, lambda intermediate_result: intermediate_result.nit == 2])
def test_a_callback_stops_the_search(callback):
    result = islands.minimize(optimize.rosen, [(-2, 2)] * 4, callback=callback, seed=1)

    assert not result.success and "callback" in result.message
    assert 60 <= result.nfev < 1000


@pytest.mark.filterwarnings("ignore:overflow")
@pytest.mark.parametrize("bounds", [None, [(0, None), (None, 5)], [(-2, 2)] * 2])
def test_it_is_a_method_of_minimize(bounds):
    result = optimize.minimize(optimize.rosen, [0.1, 0.2], method=islands.minimize, bounds=bounds, options={"seed": 1})

    assert result.x == pytest.approx([1, 1], abs=1e-4)


@pytest.mark.filterwarnings("error:.*standard errors", "ignore:.*evaluations failed")
@pytest.mark.parametrize("bounds", [([0, 0.1, -1], [10, 100, 1]), [(0, 10), (0.1, 100), (-1, 1)], (0, np.inf)])
@pytest.mark.parametrize("weights", [{}, {"sigma": np.linspace(0.01, 0.05, 40), "absolute_sigma": True}])
def test_curve_fit_agrees_with_scipys_and_needs_no_guess(bounds, weights):
    def decay(t, a, tau, c):
        return a * np.exp(-t / tau) + c

    t = np.linspace(0, 20, 40)
    y = decay(t, 3, 4, 0.5) + 0.02 * np.random.default_rng(1).normal(size=40)
    theirs = optimize.curve_fit(decay, t, y, p0=[3, 4, 0.5], xtol=1e-14, ftol=1e-14, **weights)
    ours = islands.curve_fit(decay, t, y, bounds, seed=1, **weights)

    assert ours[0] == pytest.approx(theirs[0], rel=1e-5)
    assert ours[1] == pytest.approx(theirs[1], rel=1e-3)


def test_curve_fit_warns_of_parameters_that_the_data_do_not_determine():
    t = np.arange(9.0)
    with pytest.warns(islands.IslandsWarning, match="do not determine"):
        found, covariance = islands.curve_fit(lambda t, a, b: a * b * t, t, 6 * t + np.sin(t), [(1, 9), (1, 9)], seed=1)

    assert found.prod() == pytest.approx(6, rel=0.01) and np.isinf(covariance).all()
