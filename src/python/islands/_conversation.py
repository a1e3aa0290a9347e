"""One request to the engine, from its first frame to its result."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._callback import Callback
from ._engine import PROTOCOL, Engine
from ._errors import IslandsError, warn
from ._evaluators import Evaluator
from ._keywords import encoded
from ._progress import ProgressDisplay
from ._results import Result

Reply = dict[str, Any]


class Conversation:
    def __init__(
        self, phrase: Callable[[str], str], disp: bool | None = False, evaluator: Evaluator | None = None,
        callback: Callback | None = None,
    ) -> None:
        """`phrase` puts one of the engine's messages in the caller's terms."""
        self._phrase = phrase
        self._display = ProgressDisplay(disp)
        self._evaluator = evaluator
        self._callback = callback
        self._warnings: list[str] = []

    def load(self, folder: str) -> Reply:
        with contextlib.closing(Engine()) as engine:
            engine.send(b"load", 0, encoded({"protocol": PROTOCOL, "out": folder, "report": True}))
            return self._follow(engine)

    def run(self, request: Mapping[str, Any], conclude: Callable[[Reply], Result]) -> Result:
        """Whatever is raised on the way, the run is saved first. A KeyboardInterrupt then carries it as `result`."""
        body = encoded({"protocol": PROTOCOL, "report": True, **request})
        with contextlib.ExitStack() as ending:
            if self._evaluator is not None:
                ending.callback(self._evaluator.close)
            engine = ending.enter_context(contextlib.closing(Engine()))
            if self._evaluator is not None:
                self._evaluator.start()
            try:
                engine.send(b"run", 0, body)
                reply = self._follow(engine)
            except BaseException as fault:
                last = engine.finish()
                if last is not None and isinstance(fault, KeyboardInterrupt):
                    _attach(fault, conclude(self._reply_of(last)))
                raise
        return self._checked(reply, conclude)

    def _follow(self, engine: Engine) -> Reply:
        evaluator, callback = self._evaluator, self._callback
        while True:
            kind, number, body = engine.receive()
            if evaluator is not None:
                evaluator.catch_up()
            if kind == b"points" and evaluator is not None:
                if callback is None or not callback.has_stopped:
                    evaluator.answer(engine, number, body)
            elif kind == b"progress":
                progress = json.loads(body)
                self._display.show(progress)
                if callback is not None:
                    callback.hear(progress, is_only_source=evaluator is None)
            elif kind == b"warning":
                self._warn(self._phrase(body.decode()))
            elif kind == b"error":
                error = json.loads(body)
                raise (ValueError if error["kind"] == "input" else IslandsError)("\n".join(map(self._phrase, error["messages"])))
            elif kind == b"result":
                return self._reply_of(body)
            if callback is not None and callback.has_stopped:
                engine.stop()

    def _reply_of(self, body: bytes) -> Reply:
        reply: Reply = {**json.loads(body), "warnings": self._warnings}
        self._display.end(reply["result"])
        return reply

    def _checked(self, reply: Reply, conclude: Callable[[Reply], Result]) -> Result:
        document = reply["result"]
        result = conclude(reply)
        error = None if self._evaluator is None else self._evaluator.first_error
        # The function may have failed wherever the constraints were met, and been excused elsewhere.
        if error is not None and document["status"] != "interrupted" and not np.isfinite(result.fun).any():
            raise error
        if document["status"] == "failed":
            raise IslandsError(self._phrase(document["error"]))
        if document["failed_evaluations"]:
            failure = document["failure"]
            self._warn(
                f"{document['failed_evaluations']} of the {document['evaluations']} evaluations failed. "
                f"One failure was at {failure['x']}:\n{failure['reason']}")
        return result

    def _warn(self, message: str) -> None:
        self._warnings.append(message)
        warn(message)


def _attach(interrupt: KeyboardInterrupt, result: Result) -> None:
    setattr(interrupt, "result", result)
    best = f" The best value is {result.fun} at {result.x.tolist()}." if result.x.ndim == 1 and result.x.size else ""
    saved = f" The run is saved in {result.folder}, and the same call resumes it." if result.folder else ""
    interrupt.args = (f"Stopped after {result.nfev} evaluations.{best}{saved}",)
