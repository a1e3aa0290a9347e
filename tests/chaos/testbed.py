"""Five nodes, each with a network namespace and a small file system of its own. Nothing leads out of the namespaces."""

from __future__ import annotations

import json
import os
import signal
import subprocess
from pathlib import Path
from typing import Any

NODES = 5
SEEDS = 3
PORT = 7700
NOWHERE = "02:00:00:00:00:99"


def run(*words: object, check: bool = True) -> None:
    subprocess.run([str(word) for word in words], check=check, capture_output=not check)


class Node:
    def __init__(self, bed: Testbed, index: int) -> None:
        self.bed = bed
        self.index = index
        self.ip = f"192.0.2.{index + 1}"
        self.address = f"{self.ip}:{PORT}"
        self.namespace = f"{bed.name}-{index}"
        self.disk = bed.folder / f"disk-{index}"
        self.log = bed.folder / f"node-{index}.log"
        self.process: subprocess.Popen[bytes] | None = None

    def __str__(self) -> str:
        return f"node {self.index}"

    def start(self) -> None:
        words = ["ip", "netns", "exec", self.namespace, self.bed.tool, "node", "--listen", self.address,
                 "--seeds", self.bed.seeds, "--data", self.disk / "data", "--workers", "1", "--certs", self.bed.certs]
        with open(self.log, "ab") as log:
            self.process = subprocess.Popen(
                words, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=os.environ | {"CHAOS_NODE": str(self.index)})

    def send(self, number: signal.Signals) -> None:
        assert self.process is not None
        self.process.send_signal(number)

    def wait(self) -> None:
        assert self.process is not None
        self.process.wait()

    def drop_packets_to(self, other: Node) -> None:
        """They go to an address that nobody has, so they vanish with no error, and in this direction only."""
        run("ip", "-n", self.namespace, "neighbour", "replace", other.ip, "lladdr", NOWHERE, "dev", "eth0", "nud", "permanent")

    def pass_packets_to(self, other: Node) -> None:
        run("ip", "-n", self.namespace, "neighbour", "delete", other.ip, "dev", "eth0", check=False)


class Testbed:
    """The client lives on the switch, and so reaches every node whatever is cut."""

    def __init__(self, tool: Path, folder: Path) -> None:
        self.tool = tool
        self.folder = folder
        self.name = f"islands-chaos-{os.getpid()}"
        self.switch = f"{self.name}-switch"
        self.certs = folder / "certs"
        self.nodes = [Node(self, index) for index in range(NODES)]
        self.seeds = ",".join(node.address for node in self.nodes[:SEEDS])

    def build(self) -> None:
        subprocess.run([self.tool, "certs", self.certs], check=True, stdout=subprocess.DEVNULL)
        run("ip", "netns", "add", self.switch)
        run("ip", "-n", self.switch, "link", "add", "bridge0", "address", "02:00:00:00:00:01", "up", "type", "bridge")
        run("ip", "-n", self.switch, "address", "add", "192.0.2.100/24", "dev", "bridge0")
        for node in self.nodes:
            port = f"port{node.index}"
            run("ip", "netns", "add", node.namespace)
            run("ip", "-n", self.switch, "link", "add", port, "type", "veth", "peer", "name", "eth0", "netns", node.namespace)
            run("ip", "-n", self.switch, "link", "set", port, "master", "bridge0", "up")
            run("ip", "-n", node.namespace, "address", "add", f"{node.ip}/24", "dev", "eth0")
            run("ip", "-n", node.namespace, "link", "set", "eth0", "up")
            run("ip", "-n", node.namespace, "link", "set", "lo", "up")
            image = node.disk.with_suffix(".img")
            node.disk.mkdir()
            run("truncate", "--size", "64M", image)
            run("mkfs.ext4", "-q", "-m", "0", image)
            run("mount", "-o", "loop", image, node.disk)
            node.start()

    def tear_down(self) -> None:
        for node in self.nodes:
            if node.disk.is_mount():
                run("fsfreeze", "--unfreeze", node.disk, check=False)
            if node.process is not None:
                node.send(signal.SIGKILL)
                node.wait()
            run("umount", "--lazy", node.disk, check=False)
            run("ip", "netns", "delete", node.namespace, check=False)
        run("ip", "netns", "delete", self.switch, check=False)

    def ask(self, *words: object, limit: float = 60) -> Any:
        """The JSON of a client's command, or None if the cluster did not acknowledge it."""
        command = ["ip", "netns", "exec", self.switch, self.tool, *words, "--cluster", self.seeds, "--certs", self.certs]
        try:
            done = subprocess.run([*map(str, command), "--json"], cwd=self.folder, capture_output=True, timeout=limit)
        except subprocess.TimeoutExpired:
            return None
        return json.loads(done.stdout) if done.returncode == 0 else None
