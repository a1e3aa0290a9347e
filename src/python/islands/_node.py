"""The program that a cluster's nodes run. It speaks the `lines` protocol of docs/objectives.md.

It travels with the job, beside the function and this package, so a node needs only Python, NumPy and what the function imports.
"""

import json
import os
import pickle
import sys

# The engine takes this for a program that cannot start, so the node leaves the run and no evaluation is lost.
CANNOT_START = 126


def main() -> int:
    here = os.path.dirname(os.path.abspath(__file__))
    with open(os.path.join(here, "caller.json")) as file:
        caller = json.load(file)
    if os.name == "posix" and len(sys.argv) == 1 and os.access(caller["executable"] or "", os.X_OK):
        # A node that has the caller's own environment uses it.
        os.execv(caller["executable"], [caller["executable"], os.path.abspath(__file__), "chosen"])
    if list(sys.version_info[:2]) != caller["version"]:
        sys.stderr.write("The function needs Python {}.{}, and this node has {}.\n".format(*caller["version"], sys.version))
        return CANNOT_START
    sys.path.insert(0, os.path.join(here, "packages.zip"))
    try:
        import numpy as np
        from islands._workers import take_standard_streams
        questions, answers = take_standard_streams()
        with open(os.path.join(here, "function.pickle"), "rb") as pickled:
            objective = pickle.load(pickled)
    except Exception as fault:
        sys.stderr.write("The function cannot be loaded on this node: {!r}\n".format(fault))
        return CANNOT_START

    words = [variable.entry.get("choices") for variable in objective.space.variables]
    for line in questions:
        point = [known.index(text) if known else float(text) for known, text in zip(words, line.decode().split())]
        answer = objective(np.array([point], dtype=float))
        if answer.failures:
            print(answer.failures[0], file=sys.stderr, flush=True)
        answers.write(" ".join(map(repr, answer.outputs[0].tolist())).encode() + b"\n")
        answers.flush()
    return 0


if __name__ == "__main__":
    sys.exit(main())
