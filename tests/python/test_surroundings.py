"""The package in a notebook, on a cluster, in the manual, and without its engine."""

import contextlib
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import bowl, wait_until
from jupyter_client.manager import KernelManager

import islands

ROOT = Path(__file__).parents[2]


def test_the_wheel_holds_the_engine_and_there_is_no_dotnet():
    assert shutil.which("dotnet") is None
    assert ROOT not in Path(islands.__file__).parents
    assert subprocess.run(["islands", "--version"], capture_output=True, text=True).stdout.startswith(islands.__version__)


def test_a_named_engine_comes_first_and_its_absence_is_explained(monkeypatch):
    monkeypatch.setenv("ISLANDS_TOOL", "/nowhere/islands")

    with pytest.raises(islands.IslandsError, match="ISLANDS_TOOL names"):
        islands.minimize(bowl, [(0, 1)])


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/protocol.md"])
def test_the_manuals_code_runs(page):
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)

    done = subprocess.run([sys.executable, "-W", "error", "-c", "\n".join(blocks)], capture_output=True, text=True)

    assert done.returncode == 0 and done.stdout, done.stderr


def test_a_notebook_shows_progress_and_the_report():
    manager = KernelManager()
    manager.kernel_spec.argv[0] = sys.executable
    manager.start_kernel()
    client = manager.client()
    client.start_channels()
    shown = []
    try:
        client.wait_for_ready(timeout=120)
        reply = client.execute_interactive(
            "import islands\ncentre = 2\nislands.minimize(lambda x: (x[0] - centre)**2, [(0, 5)], evaluations=90, workers=2)",
            output_hook=lambda message: shown.append(message["content"].get("data", {}).get("text/html", "")), timeout=120)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)

    assert reply["content"]["status"] == "ok", reply["content"].get("traceback")
    assert any("<progress" in page and "after 90 evaluations" in page for page in shown)
    assert any("<iframe" in page and "&lt;svg" in page for page in shown)


@contextlib.contextmanager
def node():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    subprocess.run(["islands", "certs", "certs"], check=True, capture_output=True)
    words = ["islands", "node", "--listen", address, "--seeds", address, "--certs", "certs", "--workers", "2"]
    with open("node.log", "w") as log, subprocess.Popen(words, stderr=log) as process:
        try:
            wait_until(lambda: "is the coordinator" in Path("node.log").read_text(), "the node is up")
            yield address
        finally:
            process.kill()


def test_a_closure_travels_to_a_cluster_and_gives_the_local_result():
    centre = 0.3
    call = {"func": lambda x: sum(abs(x - centre)), "bounds": [(-1, 1)] * 2, "evaluations": 150, "seed": 1}
    with node() as address:
        far = islands.minimize(**call, cluster=address, certs="certs")

    assert far.digest == islands.minimize(**call).digest
    assert len(far.evaluations()) == 150
    assert far.document["islands"][0]["node"] == address


@pytest.mark.parametrize("frames, cause", [
    (b"hello\n", b"KIND ID LENGTH"),
    (b"run 0 2\n{}", b"version 1"),
    (b'run 0 25\n{"protocol":1,"speed":10}', b"no key"),
])
def test_a_broken_request_gets_an_error_frame(frames, cause):
    done = subprocess.run(["islands", "serve"], input=frames, capture_output=True)

    assert done.returncode == 2 and done.stdout.startswith(b"error 0 ") and cause in done.stdout
