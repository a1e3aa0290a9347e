"""Shows how far a run has come: as a bar in a notebook, or as printed lines."""

from __future__ import annotations

import html
import math
import sys
from collections.abc import Mapping
from typing import Any

_SECONDS_BETWEEN_LINES = 1


class ProgressDisplay:
    def __init__(self, disp: bool | None) -> None:
        """With None, only a notebook shows anything."""
        is_wanted = disp is None or bool(disp)
        self._is_bar = is_wanted and _is_in_notebook()
        self._is_printed = bool(disp) and not self._is_bar
        self._handle: Any = None
        self._printed_at = -math.inf
        self._budget: int | None = None

    def show(self, progress: Mapping[str, Any]) -> None:
        if not (self._is_bar or self._is_printed):
            return
        self._budget = progress.get("budget")
        text = f"{progress['evaluations']:,}" + (f" of {self._budget:,}" if self._budget else "") + " evaluations"
        if "outputs" in progress:
            text += f", best {float(progress['outputs'][0]):.10g}" + ("" if progress["feasible"] else " (infeasible)")
        if self._is_bar or progress["seconds"] >= self._printed_at + _SECONDS_BETWEEN_LINES:
            self._printed_at = progress["seconds"]
            self._draw(f"{text}, {progress['seconds']:.1f} s", progress["evaluations"] / self._budget if self._budget else None)

    def end(self, document: Mapping[str, Any]) -> None:
        best = document.get("best")
        text = f"{document['status'].title()} after {document['evaluations']:,} evaluations"
        text += f", best {float(best['value']):.10g}" if best else ""
        share = 1 if document["status"] == "finished" else document["evaluations"] / (self._budget or math.inf)
        self._draw(f"{text}, {document['seconds']:.1f} s", share)

    def _draw(self, text: str, share: float | None) -> None:
        if self._is_printed:
            print(text, flush=True)
        if not self._is_bar:
            return
        from IPython.display import display
        value = "" if share is None else f' value="{share:.4f}"'
        forms = {"text/plain": text, "text/html": f"<progress{value}></progress> {html.escape(text)}"}
        if self._handle is None:
            self._handle = display(forms, raw=True, display_id=True)
        else:
            self._handle.update(forms, raw=True)


def _is_in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and getattr(ipython.get_ipython(), "kernel", None) is not None
