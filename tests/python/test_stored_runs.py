import signal
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import bowl, children_of, is_running, wait_until

import islands

SCRIPT = """
import os, time, islands
def f(x):
    with open("calls", "a") as calls:
        calls.write(".")
    while os.path.getsize("calls") > 100 and os.path.exists("hold"):
        time.sleep(0.05)
    return sum(abs(x - 1))
print(islands.minimize(f, [(-5, 5)] * 3, evaluations=300, seed=1, out="run", workers={}).digest)
"""


@pytest.mark.parametrize("workers, ending", [(1, signal.SIGINT), (2, signal.SIGINT), (1, signal.SIGKILL)])
def test_an_interrupted_script_leaves_no_process_and_resumes_to_the_quiet_result(workers, ending):
    words = [sys.executable, "-c", SCRIPT.format(workers)]
    Path("hold").touch()
    Path("calls").touch()
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as script:
        try:
            wait_until(lambda: Path("calls").stat().st_size > 100, "the function is held")
            helpers = children_of(script.pid)
        finally:
            script.send_signal(ending)
        printed = script.communicate()[1]
    wait_until(lambda: not any(map(is_running, helpers)), "the engine and the workers have ended")
    Path("hold").unlink()
    digest = subprocess.run(words, capture_output=True, text=True, check=True).stdout.strip()

    assert len(helpers) == (1 if workers == 1 else 3)
    assert ("the same call resumes it" in printed) == (ending == signal.SIGINT)
    assert digest == islands.minimize(lambda x: sum(abs(x - 1)), [(-5, 5)] * 3, evaluations=300, seed=1).digest

    # The batches in flight are made again, and so is the stored best point, which shows that the function is the same.
    assert Path("calls").stat().st_size <= 300 + 10 * workers + 1


def test_a_folder_of_another_function_is_refused_and_a_larger_budget_goes_on():
    call = {"bounds": [(-5, 5)] * 2, "seed": 1, "out": "run"}
    islands.minimize(bowl, evaluations=100, **call)

    with pytest.raises(ValueError, match="another run"):
        islands.minimize(lambda x: bowl(x) + 1, evaluations=100, **call)
    assert islands.minimize(bowl, evaluations=150, **call).nfev == 150
    assert len(islands.load("run").evaluations()) == 150


def test_a_job_runs_from_a_dict_or_a_file_as_it_does_with_the_command():
    Path("job.yaml").write_text("problem: { variables: { a: [0, 5] }, minimize: (a - 2)^2 }\nseed: 1")
    subprocess.run(["islands", "run", "job.yaml", "--out", "run"], check=True, capture_output=True)

    from_dict = islands.run({"problem": {"variables": {"a": [0, 5]}, "minimize": "(a - 2)^2"}}, seed=1)

    assert from_dict.variables["a"] == pytest.approx(2)
    assert from_dict.digest == islands.run("job.yaml").digest == islands.load("run").digest


def test_a_study_is_loaded_as_a_table():
    Path("study.yaml").write_text("problems: [{ builtin: sphere, dimension: 2 }]\nruns: 3\nstop: { evaluations: 50 }")
    subprocess.run(["islands", "study", "study.yaml", "--out", "study"], check=True, capture_output=True)

    assert islands.load("study").table().evaluations.tolist() == [50] * 3
    with pytest.raises(ValueError, match="nowhere"):
        islands.load("nowhere")
