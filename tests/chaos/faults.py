"""The faults. Each is a context: it begins on entry, and is mended on exit."""

from __future__ import annotations

import itertools
import signal
from collections.abc import Iterator
from contextlib import contextmanager

from testbed import Node, run


@contextmanager
def kill(node: Node, _: list[Node]) -> Iterator[None]:
    node.send(signal.SIGKILL)
    node.wait()
    yield
    node.start()


@contextmanager
def pause(node: Node, _: list[Node]) -> Iterator[None]:
    node.send(signal.SIGSTOP)
    yield
    node.send(signal.SIGCONT)


@contextmanager
def dropping(links: list[tuple[Node, Node]]) -> Iterator[None]:
    for source, target in links:
        source.drop_packets_to(target)
    yield
    for source, target in links:
        source.pass_packets_to(target)


def between(*sides: list[Node]) -> list[tuple[Node, Node]]:
    return [link for one, other in itertools.permutations(sides, 2) for link in itertools.product(one, other)]


@contextmanager
def one_way_link(node: Node, others: list[Node]) -> Iterator[None]:
    with dropping([(node, others[0])]):
        yield


@contextmanager
def mute(node: Node, others: list[Node]) -> Iterator[None]:
    with dropping([(node, other) for other in others]):
        yield


@contextmanager
def two_sides(node: Node, others: list[Node]) -> Iterator[None]:
    with dropping(between([node, others[0]], others[1:])):
        yield


@contextmanager
def three_sides(node: Node, others: list[Node]) -> Iterator[None]:
    with dropping(between([node], others[:2], others[2:])):
        yield


@contextmanager
def full_disk(node: Node, _: list[Node]) -> Iterator[None]:
    ballast = node.disk / "ballast"
    run("dd", "if=/dev/zero", f"of={ballast}", "bs=1M", "conv=fsync", check=False)
    run("dd", "if=/dev/zero", f"of={ballast}", "bs=1k", "oflag=append", "conv=notrunc,fsync", check=False)
    yield
    ballast.unlink()


@contextmanager
def stalled_disk(node: Node, _: list[Node]) -> Iterator[None]:
    run("fsfreeze", "--freeze", node.disk)
    yield
    run("fsfreeze", "--unfreeze", node.disk)


@contextmanager
def flagged(node: Node, flag: str) -> Iterator[None]:
    """The objective looks for these files."""
    path = node.bed.folder / f"{flag}-{node.index}"
    path.touch()
    yield
    path.unlink()


@contextmanager
def broken(node: Node, _: list[Node]) -> Iterator[None]:
    with flagged(node, "broken"):
        yield


@contextmanager
def slow(node: Node, _: list[Node]) -> Iterator[None]:
    with flagged(node, "slow"):
        yield


KINDS = [kill, pause, one_way_link, mute, two_sides, three_sides, full_disk, stalled_disk, broken, slow]
