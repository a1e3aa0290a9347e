"""Answers the engine's points: in the calling thread, or through worker processes."""

from __future__ import annotations

import collections
import json
from collections.abc import Callable
from typing import Any

import numpy as np

from ._callback import Callback
from ._engine import Engine
from ._objective import Answer, Objective, joined
from ._tables import MemoryRecord
from ._variables import Floats


class Evaluator:
    """Evaluates in the calling thread, so the function sees the caller's variables, debugger and output."""

    def __init__(self, objective: Objective, record: MemoryRecord | None, callback: Callback | None) -> None:
        self._objective = objective
        self._columns = len(objective.space.variables)
        self._record = record
        self._callback = callback
        self.first_error: BaseException | None = None

    def start(self) -> None:
        """Starts what `close` ends."""

    def answer(self, engine: Engine, number: int, body: bytes) -> None:
        points = np.frombuffer(body, "<f8").reshape(-1, self._columns)
        answer = self._evaluate(points)
        _send(engine, number, answer)
        self._note(points, answer)

    def catch_up(self) -> None:
        """Notes what has been evaluated elsewhere since the last call."""

    def close(self) -> None:
        """Leaves no process or thread."""

    def _evaluate(self, points: Floats) -> Answer:
        return self._objective(points)

    def _note(self, points: Floats, answer: Answer) -> None:
        if self.first_error is None:
            self.first_error = answer.error
        if self._record is not None:
            self._record.add(self._objective, points, answer)
        if self._callback is not None:
            self._callback.see(points, answer.outputs)


class MapEvaluator(Evaluator):
    """Evaluates through the user's own `map`, such as that of a pool."""

    def __init__(
        self, objective: Objective, record: MemoryRecord | None, callback: Callback | None, mapper: Callable[..., Any],
    ) -> None:
        super().__init__(objective, record, callback)
        self._map = mapper

    def _evaluate(self, points: Floats) -> Answer:
        answers = list(self._map(self._objective, list(points[:, np.newaxis])))
        if len(answers) != len(points):
            raise ValueError(f"workers must work like map(f, items), but gave {len(answers)} results for {len(points)} items.")
        return joined(answers)


class PoolEvaluator(Evaluator):
    """A thread waits for each worker process, and answers the engine at once. The calling thread does the bookkeeping."""

    def __init__(
        self, objective: Objective, record: MemoryRecord | None, callback: Callback | None, count: int, timeout: float | None,
    ) -> None:
        # Imported here, since most calls need neither and should start quickly.
        from concurrent.futures import ThreadPoolExecutor
        from ._workers import WorkerPool
        super().__init__(objective, record, callback)
        self._count = count
        self._pool = WorkerPool(objective, timeout)
        self._threads = ThreadPoolExecutor(count, thread_name_prefix="islands")
        self._done: collections.deque[tuple[Floats, Answer] | Exception] = collections.deque()

    def start(self) -> None:
        self._pool.start(self._count)

    def answer(self, engine: Engine, number: int, body: bytes) -> None:
        self._threads.submit(self._answer, engine, number, np.frombuffer(body, "<f8").reshape(-1, self._columns))

    def catch_up(self) -> None:
        while self._done:
            done = self._done.popleft()
            if isinstance(done, Exception):
                raise done
            self._note(*done)

    def close(self) -> None:
        self._pool.kill()
        self._threads.shutdown(cancel_futures=True)
        self._pool.close()

    def _answer(self, engine: Engine, number: int, points: Floats) -> None:
        try:
            answer = self._pool(points)
        except Exception as fault:
            self._done.append(fault)
            engine.stop()
            return
        self._done.append((points, answer))
        _send(engine, number, answer)


def _send(engine: Engine, number: int, answer: Answer) -> None:
    if answer.failures is not None:
        engine.send(b"failures", number, json.dumps(answer.failures).encode())
    engine.send(b"outputs", number, answer.outputs.astype("<f8", copy=False).tobytes())
