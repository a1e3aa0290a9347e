"""The `islands` command that a wheel installs."""

import os
import signal
import subprocess
import sys

from ._engine import BUNDLED


def main() -> int:
    words = [str(BUNDLED), *sys.argv[1:]]
    if os.name == "posix":
        os.execv(words[0], words)
    # Windows cannot replace a process. Ctrl-C reaches the engine too, and it needs time to save.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(words)
