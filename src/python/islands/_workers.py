"""Evaluates in worker processes.

They are new interpreters that get the function through cloudpickle. So unlike `multiprocessing`, they take lambdas, need no guard
in the main script, and are safe beside threads.
"""

from __future__ import annotations

import contextlib
import json
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from typing import IO, Any, cast

from ._errors import IslandsError
from ._objective import Answer, Objective, joined, traceback_of
from ._variables import Floats

_START = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); from islands._workers import serve; serve()"


def pickled(objective: Objective) -> bytes:
    try:
        import cloudpickle
    except ImportError:
        raise IslandsError("workers, timeout and cluster need the package cloudpickle.") from None
    try:
        return bytes(cloudpickle.dumps(objective))
    except Exception as fault:
        raise ValueError(
            f"The function, with its args and constraints, cannot be sent to another process: {fault}. "
            "Open such things inside the function, or leave out workers, timeout and cluster.") from fault


def take_standard_streams() -> tuple[IO[bytes], IO[bytes]]:
    """Keeps this process's input and output from the function, whose prints then go to standard error."""
    questions, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return questions, answers


def serve() -> None:
    """The life of a worker process. It ends with its input, so also if its parent is killed."""
    if os.name == "nt":
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    questions, answers = take_standard_streams()

    def reply(message: Any) -> None:
        sys.stdout.flush()
        answers.write(pickle.dumps(message))
        answers.flush()

    with contextlib.suppress(EOFError, BrokenPipeError):
        payload = pickle.load(questions)
        try:
            objective = pickle.loads(payload)
        except Exception as fault:
            reply(traceback_of(fault))
            return
        reply(None)
        while True:
            answer = objective(pickle.load(questions))
            reply((answer.outputs, answer.failures, None if answer.error is None else _pickled_error(answer.error)))


def _pickled_error(error: BaseException) -> bytes:
    import cloudpickle
    try:
        return bytes(cloudpickle.dumps(error))
    except Exception:
        return b""


def _unpickled_error(data: bytes, reason: str) -> BaseException:
    try:
        error: BaseException = pickle.loads(data)
    except Exception:
        return IslandsError(reason)
    error.__cause__ = IslandsError(f"In a worker process:\n{reason}")
    return error


class _Worker:
    def __init__(self) -> None:
        path = json.dumps([os.path.abspath(entry) for entry in sys.path])
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, path], stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
        self._questions = cast(IO[bytes], self._process.stdin)
        self._answers = cast(IO[bytes], self._process.stdout)
        self._has_timed_out = False
        self.is_spent = False

    def ask(self, question: Any, timeout: float | None = None) -> Any:
        """Raises ChildProcessError if the process ends first, or is ended for taking too long."""
        timer = None if timeout is None else threading.Timer(timeout, self._time_out)
        if timer is not None:
            timer.start()
        try:
            self._questions.write(pickle.dumps(question))
            self._questions.flush()
            return pickle.load(self._answers)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.is_spent = True
            if self._has_timed_out:
                raise ChildProcessError(f"The function gave no answer within the timeout of {timeout} s.") from None
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(timeout=5)
            raise ChildProcessError(f"The worker process ended with the status {self._process.returncode}.") from None
        finally:
            if timer is not None:
                timer.cancel()
                timer.join()

    def kill(self) -> None:
        """Also what the function has started."""
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(self._process.pid)], capture_output=True)
        else:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        self._process.wait()
        with contextlib.suppress(OSError):
            self._questions.close()
        self._answers.close()

    def _time_out(self) -> None:
        self._has_timed_out = self.is_spent = True
        self.kill()


class WorkerPool:
    """Lends a process to each thread that evaluates. One that dies fails its point, and another takes its place."""

    def __init__(self, objective: Objective, timeout: float | None) -> None:
        self._objective = objective
        self._payload = pickled(objective)
        self._timeout = timeout
        self._idle: queue.SimpleQueue[_Worker] = queue.SimpleQueue()
        self._all: set[_Worker] = set()
        self._lock = threading.Lock()
        self._is_ending = False

    def start(self, count: int) -> None:
        """Returns once all are ready, so that the engine does not take their start for the cost of an evaluation."""
        for worker in [self._add() for _ in range(count)]:
            self._load(worker)
            self._idle.put(worker)

    def __call__(self, points: Floats) -> Answer:
        if self._timeout is None and len(points) > 1:
            # After a crash they go one by one, to find the point that caused it.
            with contextlib.suppress(ChildProcessError):
                return self._ask(points)
        return joined([self._evaluate_one(points[row:row + 1]) for row in range(len(points))])

    def kill(self) -> None:
        with self._lock:
            self._is_ending = True
            for worker in self._all:
                worker.kill()

    def close(self) -> None:
        """For when no thread is evaluating."""
        for worker in self._all:
            worker.close()

    def _evaluate_one(self, point: Floats) -> Answer:
        for _ in range(1 + self._objective.retries):
            try:
                return self._ask(point)
            except ChildProcessError as fault:
                reason = str(fault)
        return self._objective.failure(reason)

    def _ask(self, points: Floats) -> Answer:
        worker = self._idle.get()
        try:
            if worker.is_spent:
                worker = self._replace(worker)
            outputs, failures, error = worker.ask(points, self._timeout)
        finally:
            self._idle.put(worker)
        return Answer(outputs, failures, None if error is None else _unpickled_error(error, next(filter(None, failures))))

    def _replace(self, spent: _Worker) -> _Worker:
        worker = self._add()
        with self._lock:
            if spent in self._all:
                self._all.remove(spent)
                spent.close()
        self._load(worker)
        return worker

    def _add(self) -> _Worker:
        with self._lock:
            if self._is_ending:
                raise IslandsError("The run is ending.")
            worker = _Worker()
            self._all.add(worker)
            return worker

    def _load(self, worker: _Worker) -> None:
        try:
            fault = worker.ask(self._payload)
        except ChildProcessError as ending:
            fault = str(ending)
        if fault is not None:
            raise IslandsError(f"A worker process could not load the function. {fault}")
