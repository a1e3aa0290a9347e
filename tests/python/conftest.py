import os
import time
from pathlib import Path

import numpy as np
import pytest


def bowl(x):
    return float(np.sum((x - 1)**2))


def wait_until(condition, what):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, f"Gave up waiting until {what}."
        time.sleep(0.05)


def children_of(process):
    return [int(word) for path in Path(f"/proc/{process}/task").glob("*/children") for word in path.read_text().split()]


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except OSError:
        return False


@pytest.fixture(autouse=True)
def own_folder_and_no_process_left(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    assert children_of(os.getpid()) == []
