"""Places keywords where a job has them, and writes a job as JSON."""

from __future__ import annotations

import datetime
import difflib
import json
import math
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

JOB_KEYS = ("problem", "islands", "migration", "allocation", "parallel", "reuse", "stop", "checkpoint_every", "record", "seed")
BUDGET_KEYS = ("evaluations", "evaluations_per_variable", "generations", "time", "stall")
STOP_KEYS = (*BUDGET_KEYS, "target", "error", "converged", "failures")
PROBLEM_KEYS = (
    "name", "optimum", "unbounded", "noisy", "tolerance", "penalty", "goals", "start", "objectives", "residuals", "sense",
    "dimension", "timeout", "retries", "files")

_SECONDS = {"ms": 1e-3, "s": 1, "m": 60, "h": 3600, "d": 86400}


def job_of(keywords: Mapping[str, Any], others: Iterable[str], job: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """A copy of the job with the keywords in place. `others` are the caller's own parameters, for suggestions."""
    placed = dict(job or {})
    for key, value in sorted(keywords.items(), key=lambda item: item[0] not in JOB_KEYS):
        if key not in (*JOB_KEYS, *STOP_KEYS, *PROBLEM_KEYS):
            close = difflib.get_close_matches(key, [*JOB_KEYS, *STOP_KEYS, *PROBLEM_KEYS, *others], n=1)
            raise ValueError(f"Unknown keyword {key!r}." + (f" Did you mean {close[0]!r}?" if close else ""))
        if value is None:
            continue
        if key in ("problem", "stop"):
            placed[key] = {**_section(placed.get(key), key), **_section(value, key)}
        elif key in JOB_KEYS:
            placed[key] = _seed_of(value) if key == "seed" else value
        else:
            section = "stop" if key in STOP_KEYS else "problem"
            placed[section] = {**_section(placed.get(section), section), key: value}
    return placed


def whole_number(name: str, value: Any, least: int) -> int:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool) and math.isfinite(value)
    if not is_number or value != int(value) or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def seconds_of(name: str, value: Any) -> float:
    seconds = value.total_seconds() if isinstance(value, datetime.timedelta) else value
    if isinstance(value, str) and re.fullmatch(r"(\d+(\.\d+)?(ms|s|m|h|d))+", value):
        seconds = sum(float(amount) * _SECONDS[unit] for amount, unit in re.findall(r"([\d.]+)(ms|s|m|h|d)", value))
    if not isinstance(seconds, numbers.Real) or not 0 < float(seconds) < math.inf:
        raise ValueError(f"{name} must be seconds above 0, a timedelta, or a time such as '1h30m', not {value!r}.")
    return float(seconds)


def path_of(name: str, value: Any) -> str:
    if not isinstance(value, (str, os.PathLike)) or not os.fspath(value):
        raise ValueError(f"{name} must be a path, not {value!r}.")
    return os.path.abspath(os.path.expanduser(os.fsdecode(value)))


def encoded(request: Mapping[str, Any]) -> bytes:
    return json.dumps(_plain("request", request), ensure_ascii=False).encode()


def in_python_terms(message: str) -> str:
    """The engine advises in the words of a job file, such as 'noisy: true'. Here they become keywords."""
    head, newline, details = message.partition("\n")
    head = re.sub(r"^job: | (under|in) '?(the )?problem'?(?=[ .])", "", head)
    head = re.sub(r"'stop: \{ (\w+: [^']+) \}'", r"'\1'", head)
    head = re.sub(r"'([a-z_]+): ([\w.+-]+)'", lambda found: f"{found[1]}={_literal(found[2])}", head)
    head = re.sub(r"add (a line such as|the line) (.*) to the job", r"pass \2", head)
    return head.replace("--evaluations", "evaluations").replace("--certs", "certs") + newline + details


def _literal(word: str) -> str:
    if word in ("true", "false"):
        return word.title()
    return word if re.fullmatch(r"[\d.e+-]+", word) else repr(word)


def _section(value: Any, key: str) -> Mapping[str, Any]:
    if value is not None and not isinstance(value, Mapping):
        raise ValueError(f"{key} must be a dict, not {value!r}.")
    return value or {}


def _seed_of(seed: Any) -> int:
    if isinstance(seed, np.random.RandomState):
        return int(seed.randint(2**53, dtype=np.int64))
    if isinstance(seed, (np.random.Generator, np.random.BitGenerator, np.random.SeedSequence)):
        return int(np.random.default_rng(seed).integers(2**53))
    if not isinstance(seed, numbers.Integral):
        raise ValueError(f"seed must be an integer, or NumPy's Generator or RandomState, not {seed!r}.")
    # NumPy takes seeds of any size, and the engine those of 64 bits.
    return int(seed) if -2**63 <= int(seed) < 2**63 else int(seed) % (2**63 - 25)


def _plain(key: str, value: Any) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{key} must be finite, not {value}.")
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, Mapping):
        return {str(name): _plain(str(name), item) for name, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [_plain(key, item) for item in value]
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.timedelta):
        return value.total_seconds()
    raise ValueError(f"{key} cannot be {value!r}. It takes numbers, text, paths, and lists and dicts of them.")
