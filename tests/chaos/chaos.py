#!/usr/bin/env python3
"""
Runs a slow objective on five nodes, three of them seeds, under seeded faults, and checks that the cluster told the truth.
It needs root on Linux, with iproute2 and e2fsprogs.
"""

from __future__ import annotations

import argparse
import json
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import calls
import faults
from testbed import SEEDS, Node, Testbed

BUDGET = 600
RECOVERY_LIMIT = 300

# Shorter than a node takes to be given up, about as long, and long enough for a coordinator to resign over its disk.
DURATIONS = [2, 5, 8, 11, 14, 26]

JOB = """
problem: {{ command: [sh, objective.sh, "{folder}", "{seed}"], files: [objective.sh], dimension: 3, bounds: [-5, 5] }}
islands: [{{ algorithm: de, population: 12 }}, pso, shade]
stop: {{ evaluations: {budget} }}
checkpoint_every: 2s
seed: {seed}
"""

IDLE_JOB = """
problem: { command: [sh, -c, 'while read x; do sleep 0.2; echo 1; done'], dimension: 1, bounds: [0, 1] }
islands: [de]
stop: { evaluations: 1e6 }
"""


class Chaos:
    def __init__(self, bed: Testbed, seed: int, only: str | None) -> None:
        self.bed = bed
        self.only = [kind for kind in faults.KINDS if kind.__name__ == only]
        self.standstills: list[float] = []
        self.random = random.Random(seed)
        self.started = time.time()
        self.kinds: Counter[str] = Counter()
        self.frozen: list[tuple[int, float, float]] = []
        self.violations: list[str] = []
        self.acknowledged: Counter[str] = Counter()
        self.expected: dict[str, str] = {}  # What each acknowledged command has made of a run.
        self.run = ""
        self.runs = 0
        self.coordinator = 0

    def say(self, text: str) -> None:
        print(f"{time.strftime('%H:%M:%S')} {text}", flush=True)

    def violate(self, text: str) -> None:
        self.say(f"VIOLATION: {text}")
        self.violations.append(text)

    def until(self, answer: Callable[[], Any], what: str) -> Any:
        deadline = time.time() + RECOVERY_LIMIT
        while not (found := answer()):
            if time.time() > deadline:
                raise TimeoutError(f"Gave up waiting until {what}.")
            time.sleep(0.5)
        return found

    def submit(self) -> None:
        self.runs += 1
        (self.bed.folder / "job.yaml").write_text(JOB.format(folder=self.bed.folder, seed=self.runs, budget=BUDGET))
        self.until(lambda: self.bed.ask("status"), "the cluster answers")
        self.run = self.until(lambda: self.bed.ask("run", "job.yaml", "--detach"), "a run is taken")["id"]
        self.expected[self.run] = "running"

    def fetch(self) -> None:
        """Compares the run with the same job on this machine alone."""
        result = self.bed.ask("attach", self.run, "--out", f"run-{self.runs}", limit=3 * RECOVERY_LIMIT) or {}
        words = [str(self.bed.tool), "run", "job.yaml", "--out", f"quiet-{self.runs}", "--json"]
        quiet = json.loads(subprocess.run(words, cwd=self.bed.folder, capture_output=True, check=True).stdout)
        keys = ["status", "digest", "evaluations", "failed_evaluations", "best"]
        if differing := [key for key in keys if result.get(key) != quiet[key]]:
            self.violate(f"Run {self.run} differs from the quiet run in {differing}.")
        self.say(f"Run {self.runs} has the digest {result.get('digest')}, and the quiet run {quiet['digest']}.")
        self.expected[self.run] = "finished"

    def command(self) -> None:
        """Takes one more run a step on its way: submitted, cancelled, removed. It is sent while the faults last."""
        others = {run: state for run, state in self.expected.items() if run != self.run and state not in ("finished", "removed")}
        if not others:
            if answer := self.bed.ask("run", "idle.yaml", "--detach", limit=20):
                self.expected[answer["id"]] = "running"
                self.acknowledged["run"] += 1
            return

        run, state = next(iter(others.items()))
        verb, after = ("cancel", "cancelled") if state.startswith("running") else ("remove", "removed")
        if self.bed.ask(verb, run, limit=20):
            self.expected[run] = after
            self.acknowledged[verb] += 1
        elif after not in state:
            self.expected[run] = f"{state} or {after}"

    def check_commands(self) -> None:
        status = self.until(lambda: self.bed.ask("status"), "the cluster answers")
        self.coordinator = next(int(n["address"].split(":")[0].split(".")[3]) - 1 for n in status["nodes"] if n["coordinator"])
        listed = {run["id"]: run["status"] for run in status["runs"]}
        for run, state in self.expected.items():
            found = listed.get(run, "removed")
            if found not in state and not (run == self.run and found == "finished"):
                self.violate(f"Run {run} was acknowledged as {state}, and is {found}.")
                self.expected[run] = found

        # A submission that was never acknowledged may still have been taken.
        self.expected |= {run: "running" for run, state in listed.items() if run not in self.expected and state == "running"}
        if listed.get(self.run) != "running":
            self.fetch()
            self.submit()

    def choose(self, taken: list[Node]) -> tuple[Node, list[Node]]:
        """The coordinator is hit most often, and then the other seeds. The same numbers are drawn whichever node it is on."""
        nodes = self.bed.nodes
        weights = [3 if node.index == self.coordinator else 2 if node.index < SEEDS else 1 for node in nodes]
        draws = [self.random.expovariate(weight) for weight in weights]
        order = sorted(nodes, key=lambda node: draws[node.index])
        victim = next(node for node in order if node not in taken)
        return victim, [node for node in order if node is not victim]

    def disturb(self, most: int) -> None:
        """One to three faults at once, each on another node."""
        kinds = self.only or self.random.choices(faults.KINDS, k=min(most, self.random.randint(1, 3)))
        seconds = self.random.choice(DURATIONS)
        victims: list[Node] = []
        began = time.time()
        with ThreadPoolExecutor() as pool:
            with ExitStack() as active:
                for kind in kinds:
                    victim, others = self.choose(victims)
                    victims.append(victim)
                    active.enter_context(kind(victim, others))
                    self.kinds[kind.__name__] += 1
                    role = " (the coordinator)" if victim.index == self.coordinator else ""
                    self.say(f"Fault {self.kinds.total()}: {kind.__name__} at {victim}{role}, then {[n.index for n in others]}")
                    time.sleep(self.random.random())
                sending = pool.submit(self.command)
                time.sleep(seconds)
            self.say(f"Mended after {seconds} s.")
            self.frozen += [(victim.index, began, time.time())
                            for victim, kind in zip(victims, kinds) if kind in (faults.pause, faults.stalled_disk)]
            sending.result()

    def recover(self) -> None:
        """Waits until the run moves again, though not until every node is back."""
        log = self.bed.folder / "calls.log"
        before = log.read_text().count(" answered ")
        looked = mended = time.time()

        def has_moved() -> bool:
            nonlocal looked
            if time.time() - looked > 15:
                self.check_commands()
                looked = time.time()
            return log.read_text().count(" answered ") >= before + 8

        self.until(has_moved, "the run goes on")
        self.standstills.append(time.time() - mended)
        self.check_commands()

    def play(self, count: int) -> None:
        shutil.copy(Path(__file__).with_name("objective.sh"), self.bed.folder)
        (self.bed.folder / "idle.yaml").write_text(IDLE_JOB)
        (self.bed.folder / "calls.log").touch()
        self.submit()
        self.recover()
        while self.kinds.total() < count:
            self.disturb(count - self.kinds.total())
            self.recover()
        self.fetch()
        self.until(lambda: len((self.bed.ask("status") or {}).get("nodes", [])) == len(self.bed.nodes), "all nodes are back")

    def judge(self) -> None:
        made = calls.read(self.bed)
        changes, overlaps = calls.overlapping_coordinators(self.bed, made, self.frozen)
        for text in overlaps + calls.paid_again_after_safe(made, self.frozen):
            self.violate(text)
        answered = [call for call in made if call.answered]
        print(f"\n{self.kinds.total()} faults in {(time.time() - self.started) / 60:.0f} minutes: {dict(self.kinds)}")
        print(f"{self.runs} runs of {BUDGET} evaluations, and {changes} changes of coordinator")
        print(f"{len(made)} calls, of which {len(answered) - len(calls.by_point(answered))} answered a point a second time")
        waits = sorted(self.standstills) or [0]
        print(f"From a mending to eight more values: median {waits[len(waits) // 2]:.0f} s, longest {waits[-1]:.0f} s")
        print(f"Nodes had to rejoin {sum(node.log.read_text().count('will rejoin') for node in self.bed.nodes)} times")
        print(f"Commands acknowledged under faults: {dict(self.acknowledged)}")
        print(f"{len(self.violations)} violations")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", type=Path, help="the islands program")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--faults", type=int, default=200)
    parser.add_argument("--busy", type=int, default=0, help="processes that keep the cores busy all the while")
    parser.add_argument("--only", choices=[kind.__name__ for kind in faults.KINDS], help="one kind of fault, one at a time")
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    bed = Testbed(options.tool.resolve(), Path(tempfile.mkdtemp(prefix="islands-chaos-")))
    print(f"The logs are in {bed.folder}", flush=True)
    chaos = Chaos(bed, options.seed, options.only)
    load = [subprocess.Popen(["sh", "-c", "while :; do :; done"]) for _ in range(options.busy)]
    try:
        bed.build()
        chaos.play(options.faults)
    except TimeoutError as fault:
        chaos.violate(str(fault))
    finally:
        for process in load:
            process.kill()
        bed.tear_down()
    chaos.judge()
    return 1 if chaos.violations else 0


if __name__ == "__main__":
    sys.exit(main())
