"""Puts the programs in the package, if Go and their source are at hand."""

import os
import pathlib
import shutil
import subprocess
import sysconfig
import tempfile

import setuptools

CLONE = pathlib.Path(os.environ.get("FIDHOST_CLONE") or pathlib.Path(__file__).parent / "../..")
PLATFORM = os.environ.get("FIDHOST_PLATFORM")
GO = shutil.which("go") if (CLONE / "go.mod").exists() else None


def programs(folder: str) -> list[tuple[str, list[str]]]:
    """Builds them, and says where they go: beside the environment's other commands."""
    if GO is None:
        if PLATFORM:
            raise SystemExit("a wheel for a platform needs Go on the PATH")
        return []
    build = [GO, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s", "-o", folder, "./cmd/..."]
    subprocess.run(build, cwd=CLONE, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
    files = sorted(os.path.relpath(path) for path in pathlib.Path(folder).iterdir())
    return [("Scripts" if files[0].endswith(".exe") else "bin", files)]


with tempfile.TemporaryDirectory(dir=".") as built:
    wheel = {"plat_name": PLATFORM or sysconfig.get_platform()} if GO else {}
    setuptools.setup(data_files=programs(os.path.abspath(built)), options={"bdist_wheel": wheel})
