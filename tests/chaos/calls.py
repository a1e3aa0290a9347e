"""Judges the objective's own log of its calls."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from testbed import Testbed

# How long an order may be on its way to a node that is running.
ORDER_DELAY = 1.0


@dataclass
class Call:
    node: int
    host: str  # The folder of one run on one node. Each coordinator opens a new one.
    point: str
    began: float
    ended: float | None = None
    answered: bool = False
    next_began: float | None = None  # When the same worker began its next point.


def read(bed: Testbed) -> list[Call]:
    calls: list[Call] = []
    latest: dict[str, Call] = {}
    for line in (bed.folder / "calls.log").read_text().splitlines():
        time, event, node, scratch, point = line.split(" ", 4)
        host = scratch.split("/worker-")[0]
        if event == "began":
            if host in latest:
                latest[host].next_began = float(time)
            latest[host] = Call(int(node), host, point, float(time))
            calls.append(latest[host])
        else:
            latest[host].ended, latest[host].answered = float(time), event == "answered"
    return calls


def by_point(calls: list[Call]) -> list[list[Call]]:
    groups = defaultdict(list)
    for call in calls:
        groups[call.point].append(call)
    return list(groups.values())


def begun_on_waking(calls: list[Call], frozen: list[tuple[int, float, float]]) -> list[Call]:
    """The one call that a node may begin as it wakes. Its order was in flight when the node froze, and the node was given up."""
    wakings = ([call for call in calls if call.node == node and abs(call.began - end) < ORDER_DELAY] for node, _, end in frozen)
    return [begun[0] for begun in wakings if begun]


def paid_again_after_safe(calls: list[Call], frozen: list[tuple[int, float, float]]) -> list[str]:
    """A worker gets its next point only once its value is safe. From then on, nobody may evaluate that point."""
    in_flight = begun_on_waking(calls, frozen)
    faults = []
    for group in by_point(calls):
        for call in group:
            if not call.answered or call.ended is None or call.next_began is None:
                continue

            # Of two nodes that were asked for an overdue point, the later one's answer is dropped.
            if any(other is not call and other.ended and call.began < other.ended < call.next_began for other in group):
                continue
            faults += [f"Point {call.point} was safe at {call.next_began:.1f}, and paid for again at {other.began:.1f}."
                       for other in group if other.began > call.next_began and other not in in_flight]
    return faults


def coordinators_of(logs: list[Path]) -> dict[str, str]:
    lines = (line for log in logs for line in log.read_text().splitlines())
    return {found[1]: found[2] for line in lines if (found := re.search(r"works in (\S+), for the coordinator (\S+)\.$", line))}


def overlapping_coordinators(bed: Testbed, calls: list[Call], frozen: list[tuple[int, float, float]]) -> tuple[int, list[str]]:
    """
    Counts the changes of coordinator, and finds calls that one began after another had begun some. A paused node, or one whose
    disk had stalled, may start on an order that it got before.
    """
    coordinator = coordinators_of([node.log for node in bed.nodes])
    first: dict[str, float] = {}
    changes: list[tuple[float, str]] = []
    faults = []
    for call in sorted(calls, key=lambda call: call.began):
        if any(node == call.node and 0 <= call.began - end < 3 for node, _, end in frozen):
            continue
        opened = first.setdefault(call.host, call.began)
        own = coordinator[call.host] if call.host in coordinator else None
        rivals = [(time, other) for time, other in changes if other != own and opened < time < call.began - ORDER_DELAY]
        if own is not None and rivals:
            faults.append(f"{own} had a point begun at {call.began:.1f}, and {rivals[0][1]} since {rivals[0][0]:.1f}.")
        elif own is not None and (not changes or changes[-1][1] != own):
            changes.append((call.began, own))
    return len(changes) - 1, faults
