import math
import os
import pickle
import time

import numpy as np
import pytest
from conftest import bowl

import islands

BOX = [(-5, 5)] * 3


def test_a_closure_runs_in_this_process_and_the_search_stops_by_itself():
    callers = []
    result = islands.minimize(lambda x: callers.append(os.getpid()) or bowl(x), BOX, seed=1)

    assert result.success and result.stop_reason == "converged"
    assert result.x == pytest.approx([1, 1, 1], abs=1e-6)
    assert callers == [os.getpid()] * result.nfev
    assert result.nfev < 30_000


def test_the_same_seed_gives_the_same_result_however_it_is_evaluated():
    def kinked(x):
        return np.sum(np.abs(x - 0.3), axis=0)

    ways = [{}, {"workers": 2}, {"workers": map}, {"vectorized": True}, {"out": "run"}]
    results = [islands.minimize(kinked, BOX, evaluations=600, seed=3, **way) for way in ways]

    assert len({result.digest for result in results}) == 1
    assert [len(result.evaluations()) for result in results] == [600] * len(ways)
    assert islands.minimize(kinked, BOX, evaluations=600, seed=4).digest != results[0].digest


def test_workers_are_other_processes():
    caller = os.getpid()
    result = islands.minimize(lambda x: bowl(x) + (os.getpid() == caller), BOX, evaluations=200, workers=2, parallel=2, seed=1)

    assert result.fun < 0.5


def test_named_variables_come_as_keywords_of_their_own_types():
    def cost(rate, layers, kind):
        assert isinstance(layers, int)
        return abs(math.log10(rate) + 3) + abs(layers - 4) + (kind is not max)

    variables = {
        "rate": {"bounds": (1e-6, 1), "scale": "log"}, "layers": {"bounds": (1, 8), "integer": True},
        "kind": {"choices": [min, max, sum]}}
    result = islands.minimize(cost, variables=variables, evaluations=300, seed=1)

    assert result.variables == {"rate": pytest.approx(1e-3, rel=0.05), "layers": 4, "kind": max}
    assert list(result.evaluations().columns[:4]) == ["rate", "layers", "kind", "value"]


def test_several_objectives_give_a_front():
    result = islands.minimize(lambda x: [x[0]**2, (x[0] - 2)**2], [(-9, 9)], objectives=2, evaluations=1000, seed=1)

    assert result.fun.shape == (len(result.x), 2)
    assert (result.x.min(), result.x.max()) == pytest.approx((0, 2), abs=0.05)


def test_a_front_with_no_feasible_point_gives_the_least_violating_ones():
    result = islands.minimize(
        lambda x: [x[0], 1 - x[0]], [(0, 1)], objectives=2, constraints={"type": "ineq", "fun": lambda x: x[0] - 2},
        evaluations=300, seed=1)

    assert not result.success and "constraints" in result.message
    assert result.x.tolist() == [[1]]


def test_infinite_bounds_stand_for_none():
    result = islands.minimize(bowl, [(0, np.inf), (None, None)], evaluations=2000, seed=1)

    assert result.x == pytest.approx([1, 1], abs=1e-6)


def test_an_exception_is_a_failed_evaluation_with_its_traceback():
    def picky(x):
        return bowl(x) + 0 * math.sqrt(x[0])

    with pytest.warns(islands.IslandsWarning, match="(?s)in picky.*math domain error"):
        result = islands.minimize(picky, BOX, evaluations=1000, seed=1)

    assert result.fun < 1e-8
    assert result.evaluations().failure.str.contains("math domain error").sum() == result.failed_evaluations > 0


@pytest.mark.filterwarnings("ignore::islands.IslandsWarning")
@pytest.mark.parametrize("way", [{}, {"workers": 2}, {"out": "run"}])
def test_the_exception_is_raised_if_the_first_evaluations_all_fail(way):
    with pytest.raises(KeyError, match="missing"):
        islands.minimize(lambda x: {}["missing"], BOX, **way)

    assert islands.minimize(bowl, BOX, evaluations=100, **way).success


@pytest.mark.parametrize("way", [{}, {"workers": 2}, {"out": "run"}])
def test_a_function_that_is_never_finite_is_no_success(way):
    with pytest.raises(islands.IslandsError, match="No finite value was found"):
        islands.minimize(lambda x: math.inf, BOX, evaluations=200, **way)


@pytest.mark.filterwarnings("ignore::islands.IslandsWarning")
def test_a_quick_function_that_is_seldom_defined_is_searched_for_long():
    result = islands.minimize(lambda x: bowl(x) if max(abs(x - 3)) < 0.3 else math.nan, BOX, evaluations=100_000, seed=1)

    assert result.fun == pytest.approx(3 * 1.7**2, rel=1e-2)


@pytest.mark.parametrize("fault, reason", [(lambda: os._exit(3), "status 3"), (lambda: time.sleep(600), "timeout")])
def test_a_worker_that_dies_or_hangs_fails_only_its_point(fault, reason):
    with pytest.warns(islands.IslandsWarning, match=reason):
        result = islands.minimize(
            lambda x: fault() if x[0] == 4 else bowl(x), BOX, x0=[4, 0, 0], timeout=3, evaluations=40, seed=1)

    assert (result.nfev, result.failed_evaluations) == (40, 1)


@pytest.mark.parametrize("arguments, message", [
    ({"bounds": [(1, 0)]}, r"bounds\[0\] must be \(lower, upper\)"),
    ({"bounds": [0, 1]}, "pair for each variable"),
    ({}, "either bounds"),
    ({"bounds": BOX, "evaluatons": 5}, "Did you mean 'evaluations'"),
    ({"bounds": BOX, "evaluations": -1}, "evaluations"),
    ({"bounds": BOX, "x0": [9, 0, 0]}, "outside its bounds"),
    ({"bounds": BOX, "workers": 0}, "workers must be"),
    ({"bounds": BOX, "islands": ["shadde"]}, "Did you mean 'shade'"),
    ({"bounds": BOX, "constraints": [bowl]}, r"constraints\[0\] must be"),
    ({"variables": {"a": {"bounds": (0, 1), "scale": "log"}}}, "log scale"),
])
def test_a_wrong_argument_is_a_value_error_in_pythons_terms(arguments, message):
    with pytest.raises(ValueError, match=message) as fault:
        islands.minimize(bowl, **arguments)

    assert "job" not in str(fault.value) and "yaml" not in str(fault.value).lower()


def test_a_result_can_be_pickled():
    result = islands.minimize(bowl, BOX, evaluations=50)
    copy = pickle.loads(pickle.dumps(result))

    assert (copy.fun, len(copy.evaluations())) == (result.fun, 50)
