#!/usr/bin/env python3
"""Builds the tool so that it needs no .NET: for each platform an archive, and a wheel of the Python package that holds it."""

from __future__ import annotations

import argparse
import base64
import hashlib
import re
import shutil
import subprocess
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "src" / "python"

# .NET's name for each platform, and pip's. The versions are the oldest that .NET and SQLite's library run on.
PLATFORMS = {
    "linux-x64": "manylinux_2_34_x86_64",
    "linux-arm64": "manylinux_2_34_aarch64",
    "win-x64": "win_amd64",
    "osx-arm64": "macosx_14_0_arm64",
}


def publish(platform: str, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    subprocess.run(
        ["dotnet", "publish", ROOT / "src" / "Islands.Cli", "--runtime", platform, "--self-contained", "--output", folder,
         "--verbosity", "quiet", "-p:RunAnalyzers=false"], check=True)
    for unused in [*folder.glob("*.pdb"), *folder.glob("*.xml")]:
        unused.unlink()
    shutil.copy(ROOT / "LICENSE", folder)


def metadata(version: str) -> str:
    project = tomllib.loads((PACKAGE / "pyproject.toml").read_text())["project"]
    lines = [
        "Metadata-Version: 2.1", "Name: islands", f"Version: {version}", f"Summary: {project['description']}",
        f"License: {project['license']['text']}", f"Requires-Python: {project['requires-python']}",
        *(f"Requires-Dist: {name}" for name in project["dependencies"])]
    return "\n".join(lines) + "\n"


def write_wheel(path: Path, engine: Path, version: str, tag: str) -> None:
    info = f"islands-{version}.dist-info"
    files = {f"islands/{file.name}": file.read_bytes() for file in sorted((PACKAGE / "islands").iterdir()) if file.is_file()}
    files |= {
        f"islands/engine/{file.relative_to(engine).as_posix()}": file.read_bytes()
        for file in sorted(engine.rglob("*")) if file.is_file()}
    files[f"{info}/METADATA"] = metadata(version).encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: islands\nRoot-Is-Purelib: false\nTag: py3-none-{tag}\n".encode()
    files[f"{info}/entry_points.txt"] = b"[console_scripts]\nislands = islands._command:main\n"
    record = [
        f"{name},sha256={base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip('=')},{len(data)}"
        for name, data in files.items()]
    files[f"{info}/RECORD"] = "\n".join([*record, f"{info}/RECORD,,", ""]).encode()
    with zipfile.ZipFile(path, "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name == "islands/engine/islands" else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("platforms", nargs="*", metavar="PLATFORM", help=f"any of {', '.join(PLATFORMS)}; by default all")
    parser.add_argument("--out", type=Path, default=ROOT / "artifacts" / "dist", help="the folder for the results")
    options = parser.parse_args()
    if unknown := set(options.platforms) - set(PLATFORMS):
        parser.error(f"there is no platform {unknown.pop()}; choose from {', '.join(PLATFORMS)}")
    version = re.findall("<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text())[0]
    for platform in options.platforms or PLATFORMS:
        folder = options.out.resolve() / f"islands-{version}-{platform}"
        publish(platform, folder)
        print(shutil.make_archive(str(folder), "zip" if platform.startswith("win") else "gztar", folder.parent, folder.name))
        wheel = folder.parent / f"islands-{version}-py3-none-{PLATFORMS[platform]}.whl"
        write_wheel(wheel, folder, version, PLATFORMS[platform])
        print(wheel, flush=True)


if __name__ == "__main__":
    main()
