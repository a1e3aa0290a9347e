"""Packs a function as a job's program, so that it can travel to a cluster."""

from __future__ import annotations

import contextlib
import dataclasses
import json
import os
import re
import shutil
import sys
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ._objective import Objective
from ._variables import Space
from ._workers import pickled

_HERE = Path(__file__).parent


def without_spaces(space: Space) -> Space:
    """A node reads a point from a line, on which each choice must be one word."""
    variables = list(space.variables)
    for index, variable in enumerate(variables):
        if variable.choices is not None:
            words = [re.sub(r"\s", "_", word) for word in variable.entry["choices"]]
            variables[index] = dataclasses.replace(variable, entry={**variable.entry, "choices": words})
    return dataclasses.replace(space, variables=tuple(variables))


def pack(objective: Objective, folder: Path, python: str | None, files: Iterable[Any]) -> dict[str, Any]:
    """Fills the job's folder, and gives the keys of its problem."""
    for name in map(Path, files):
        if name.is_absolute() or ".." in name.parts or not name.exists():
            raise ValueError(f"files must name files or folders inside the working directory, and {str(name)!r} is not one.")
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if name.is_dir():
            shutil.copytree(name, folder / name, dirs_exist_ok=True)
        else:
            shutil.copy(name, folder / name)
    with _own_modules_by_value():
        (folder / "function.pickle").write_bytes(pickled(objective))
    caller = {"executable": None if python else sys.executable, "version": sys.version_info[:2]}
    (folder / "caller.json").write_text(json.dumps(caller))
    shutil.copy(_HERE / "_node.py", folder / "islands_node.py")
    with zipfile.ZipFile(folder / "packages.zip", "w") as archive:
        for package in (_HERE, Path(sys.modules["cloudpickle"].__path__[0])):
            for source in sorted(package.glob("*.py")):
                # With no date, so that the same call sends the same bytes.
                archive.writestr(zipfile.ZipInfo(f"{package.name}/{source.name}"), source.read_bytes())
    return {"command": [python or ("python" if os.name == "nt" else "python3"), "islands_node.py"], "files": ["."]}


@contextlib.contextmanager
def _own_modules_by_value() -> Iterator[None]:
    """Modules beside the script are on no node, so their functions are sent whole."""
    import cloudpickle
    script = getattr(sys.modules.get("__main__"), "__file__", None)
    homes = {Path.cwd(), Path(script).resolve().parent if script else Path.cwd()}
    known = cloudpickle.list_registry_pickle_by_value()
    own = []
    for name, module in list(sys.modules.items()):
        source = Path(getattr(module, "__dict__", {}).get("__file__") or "")
        if "." in name or name in (*known, "__main__", __package__, "cloudpickle") or source.suffix != ".py":
            continue
        home = source.resolve().parents[1 if source.name == "__init__.py" else 0]
        if home in homes and module.__name__ == name:
            cloudpickle.register_pickle_by_value(module)
            own.append(module)
    try:
        yield
    finally:
        for module in own:
            cloudpickle.unregister_pickle_by_value(module)
