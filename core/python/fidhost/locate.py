"""Finds the program."""

import os
import pathlib
import shutil
import site
import sysconfig

from .errors import FidhostError


def program() -> str:
    """Takes FIDHOST_PROGRAM, or the program that came with this package, or that on the PATH."""
    named = os.environ.get("FIDHOST_PROGRAM")
    for candidate in [named] if named else [*_installed(), "fidhost"]:
        if found := shutil.which(candidate):
            return found
    raise FidhostError(
        f"the program {named or 'fidhost'} was not found. Install this package from its wheel, "
        "or put the program on the PATH, or give its path as FIDHOST_PROGRAM"
    )


def _installed() -> list[str]:
    """Lists where pip may have put the program, starting with the installation that holds this file."""
    packages = pathlib.Path(__file__).absolute().parents[1]
    roots = [packages]  # as after pip install --target
    if packages.name in ("site-packages", "dist-packages"):
        above = packages.parent.parent  # is ROOT on Windows, and ROOT/lib elsewhere
        roots.append(above.parent if above.name in ("lib", "lib64") else above)
    roots += [pathlib.Path(sysconfig.get_path("scripts")).parent, pathlib.Path(site.getuserbase())]
    return [str(root / name) for root in roots for name in ("bin/fidhost", "Scripts/fidhost.exe")]
