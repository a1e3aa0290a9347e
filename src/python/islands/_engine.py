"""Finds the engine, and exchanges the frames of the batch protocol (docs/protocol.md) with it."""

from __future__ import annotations

import contextlib
import io
import os
import re
import shutil
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import cast

from ._errors import IslandsError

PROTOCOL = 1
BUNDLED = Path(__file__).parent / "engine" / ("islands.exe" if os.name == "nt" else "islands")


def find_tool() -> str:
    """The engine that ISLANDS_TOOL names, or else the wheel's own, or else the one on the PATH."""
    named = os.environ.get("ISLANDS_TOOL")
    if named:
        found = shutil.which(named)
        if found is None:
            raise IslandsError(f"ISLANDS_TOOL names {named!r}, which is not a program that can be run.")
        return found
    found = str(BUNDLED) if BUNDLED.is_file() else shutil.which("islands")
    if found is None:
        raise IslandsError(
            "The engine was not found. Install a wheel that holds it, put the 'islands' command on the PATH, "
            "or name its file in ISLANDS_TOOL.")
    return found


def export(folder: Path, target: str) -> None:
    """Writes the CSV files of a stored run or study."""
    done = subprocess.run([find_tool(), "export", str(folder), "--out", target], stdin=subprocess.DEVNULL, capture_output=True)
    if done.returncode != 0:
        raise IslandsError(done.stderr.decode(errors="replace").strip())


class Engine:
    """One `islands serve` process. One thread receives, and any may send."""

    def __init__(self) -> None:
        self._tool = find_tool()
        self._errors = tempfile.TemporaryFile()
        try:
            # In a session of its own, so that Ctrl-C reaches only Python, which then stops the engine in good order.
            self._process = subprocess.Popen(
                [self._tool, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors, bufsize=0,
                start_new_session=True)
        except OSError as fault:
            self._errors.close()
            raise IslandsError(f"The engine {self._tool} cannot be started: {fault}") from None
        self._input = cast(io.RawIOBase, self._process.stdin)
        self._output = io.BufferedReader(cast(io.RawIOBase, self._process.stdout), 1 << 16)
        self._sending = threading.Lock()
        self._is_mid_frame = False

    def send(self, kind: bytes, number: int, body: bytes) -> None:
        """Does nothing once the engine is stopping or gone: `receive` then tells how it ended."""
        data = b"%b %d %d\n%b" % (kind, number, len(body), body)
        with self._sending:
            if self._input.closed or self._is_mid_frame:
                return
            self._is_mid_frame = True
            try:
                written = self._input.write(data) or 0
                while written < len(data):
                    written += self._input.write(memoryview(data)[written:]) or 0
            except OSError:
                return
            self._is_mid_frame = False

    def receive(self) -> tuple[bytes, int, bytes]:
        header = self._output.readline()
        try:
            kind, number, length = header.split()
            body = self._output.read(int(length))
            if len(body) == int(length):
                return kind, int(number), body
        except ValueError:
            pass
        raise self._breakdown()

    def stop(self) -> None:
        """Asks the engine to save the run and end."""
        # Closing alone would do, but a process that the objective has forked may hold the pipe open.
        self.send(b"stop", 0, b"")
        with self._sending:
            self._input.close()

    def finish(self) -> bytes | None:
        """Stops the engine, waits for it, and gives the body of its result.

        An exception may have come in the middle of a frame, so the result is looked for from the end.
        """
        self.stop()
        rest = self._output.read()
        for header in re.finditer(rb"result 0 (\d+)\n", rest):
            if header.end() + int(header[1]) == len(rest):
                return rest[header.end():]
        return None

    def close(self) -> None:
        """Leaves no process. After its last frame the engine has nothing left to save."""
        self._process.kill()
        self._process.wait()
        with self._sending:
            self._input.close()
        self._output.close()
        self._errors.close()

    def _breakdown(self) -> IslandsError:
        self.stop()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout=5)
        self._errors.seek(0)
        printed = self._errors.read()[-4000:].decode(errors="replace").strip()
        return IslandsError(
            f"The engine {self._tool} gave no result, and its exit status is {self._process.returncode}. "
            f"{printed}".strip())
