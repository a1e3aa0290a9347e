"""Runs jobs that have an objective of their own, and opens stored runs."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ._conversation import Conversation
from ._keywords import job_of, path_of, whole_number
from ._results import Result, Study, result_of, study_of
from ._tables import StoredRecord
from ._variables import Space

_PARAMETERS = ("out", "workers", "cluster", "certs", "disp")


def run(
    job: str | os.PathLike[str] | Mapping[str, Any], *, out: str | os.PathLike[str] | None = None, workers: int | None = None,
    cluster: str | Sequence[str] | None = None, certs: str | os.PathLike[str] | None = None, disp: bool | None = None,
    **keywords: Any,
) -> Result:
    """Runs a job: the path of a job file, or a dict with the same keys.

    `out` names a folder for the run, and the same call resumes it. `workers` is how many evaluations run at once, by default one
    for each core. `cluster` is the address of a node. Other keywords, such as `seed` or `evaluations`, override the job's keys.
    """
    if isinstance(job, Mapping):
        request = {"job": job_of(keywords, _PARAMETERS, job), "folder": os.getcwd()}
    elif isinstance(job, (str, os.PathLike)):
        request = {"job": job_of(keywords, _PARAMETERS), "file": path_of("job", job)}
    else:
        raise ValueError(f"job must be a path or a dict, not {job!r}.")
    count = None if workers is None or workers == -1 else whole_number("workers", workers, 1)
    folder = RunFolder(out)
    return Conversation(_without_source, disp).run(
        {**request, **cluster_keys(cluster, certs), "workers": count, "out": folder.path},
        lambda reply: result_of(reply, folder.record, folder.shown))


def load(folder: str | os.PathLike[str]) -> Result | Study:
    """Opens the folder of a run or a study, finished or not."""
    path = Path(path_of("folder", folder))
    reply = Conversation(str).load(str(path))
    if "solvers" in reply["result"]:
        return study_of(reply, path)
    return result_of(reply, StoredRecord(path, "evaluations.csv"), path)


class RunFolder:
    """The user's `out`, or else a temporary folder that lasts as long as the result."""

    def __init__(self, out: Any, space: Space | None = None) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="islands-") if out is None else path_of("out", out))
        self.shown = None if out is None else self.path
        self.record = StoredRecord(self.path, "evaluations.csv", space)
        if out is None:
            self.record.own_folder()


def cluster_keys(cluster: Any, certs: Any) -> dict[str, Any]:
    if cluster is None:
        return {}
    addresses = list(cluster) if isinstance(cluster, (list, tuple)) else [cluster]
    if not addresses or not all(isinstance(address, str) for address in addresses):
        raise ValueError(f"cluster must be an address such as 'host:7700', or a list of them, not {cluster!r}.")
    return {"cluster": ",".join(addresses), "certs": None if certs is None else path_of("certs", certs)}


def _without_source(message: str) -> str:
    return message.removeprefix("job: ").replace("--evaluations", "evaluations")
