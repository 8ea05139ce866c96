"""Finds the program and runs it. No shell is involved."""

import contextlib
import dataclasses
import os
import pathlib
import re
import shutil
import site
import subprocess
import sys
import sysconfig
import tempfile
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from . import frames
from .errors import FidhostError, FidhostWarning, InputError, PrecisionWarning

BAD_INPUT, IMPRECISE = 2, 3

# These keyword arguments are the command's flags. Any other is an option of the model.
LISTS = {"at", "quantile"}
REPEATED = {"by", "derive", "missing", "event", "input"}
FLAGS = LISTS | REPEATED | {
    "level", "side", "predict", "method", "table", "ess", "draws", "warmup", "chains", "seed",
    "threads", "timeout", "config", "sheet", "skip", "decimal", "drop_missing", "summary_rows",
    "censoring", "dates", "save_units", "n", "replicates", "work", "title", "xlab", "ylab", "size",
}
# These flags are those of fidhost ask. A saved fit remembers the first kind, and not the second.
ASKING = {"--level", "--side", "--at", "--quantile", "--derive", "--predict", "--ess", "--draws"}
SHOWING = {"--table", "--save-units", "--title", "--xlab", "--ylab", "--size", "--decimal",
           "--threads", "--timeout", "--config"}


def program() -> str:
    """Takes FIDHOST_PROGRAM, or the program that came with this package, or that on the PATH."""
    named = os.environ.get("FIDHOST_PROGRAM")
    own = os.pathsep.join([sysconfig.get_path("scripts"), os.path.join(site.getuserbase(), "bin")])
    found = shutil.which(named) if named else shutil.which("fidhost", path=own)
    if found is None and not named:
        found = shutil.which("fidhost")
    if found is None:
        raise FidhostError(
            f"the program {named or 'fidhost'} was not found. Install this package from its wheel, "
            "or put the program on the PATH, or give its path as FIDHOST_PROGRAM"
        )
    return found


def _items(value: object) -> list[str]:
    """Writes numbers in full, and a mapping as its pairs."""
    if isinstance(value, Mapping):
        return [f"{key}={','.join(_items(item))}" for key, item in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [text for item in value for text in _items(item)]
    if isinstance(value, bool):
        return [str(value).lower()]
    if isinstance(value, float):
        return [str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(float(value))]
    return [os.fspath(value) if isinstance(value, os.PathLike) else str(value)]


def arguments(settings: Mapping[str, object]) -> list[str]:
    """Turns keyword arguments into flags. A last underscore is dropped, as in from_."""
    words = []
    for key, value in settings.items():
        name = key.removesuffix("_")
        flag = "--" + name.replace("_", "-")
        if value is None:
            continue
        if name in ("columns", "options"):
            words += [f"--{'col' if name == 'columns' else 'set'}={item}" for item in _items(value)]
        elif name in REPEATED:
            words += [f"{flag}={item}" for item in _items(value)]
        elif name in FLAGS:
            words.append(f"{flag}={','.join(_items(value))}")
        else:
            words.append(f"--set={name}={','.join(_items(value))}")
    return words


def only(flags: set[str], words: Iterable[str]) -> list[str]:
    """Returns the words that give one of some flags."""
    return [word for word in words if word.partition("=")[0] in flags]


@dataclasses.dataclass
class Input:
    """A frame as the command reads it, with the labels by which the caller knows it."""

    name: str
    parts: list[Any]
    index: pd.Index
    columns: list[object]


@dataclasses.dataclass
class Output:
    """What a command printed, and the fit if it saved one."""

    fields: dict[str, Any]
    tables: dict[str, pd.DataFrame]
    fit: bytes | None


@dataclasses.dataclass
class Call:
    """A command, which can be run again with the same result."""

    words: list[str]
    inputs: dict[str, Input] = dataclasses.field(default_factory=dict)  # by flag
    format: str = "frames"
    fit: bytes | None = dataclasses.field(default=None, repr=False)  # is given as --fit

    def further(self, words: list[str]) -> "Call":
        """Returns a copy with more flags, which replace any that cannot be repeated."""
        given = {word.partition("=")[0] for word in words} - {"--set", "--col", "--derive"}
        kept = [word for word in self.words if not only(given, [word])]
        return dataclasses.replace(self, words=kept + words, inputs=dict(self.inputs))

    def add(self, flag: str, name: str, data: frames.Data) -> pd.DataFrame | None:
        """Gives a flag some data in place of any others, and returns them unless they are a file."""
        if data is None:
            return None
        self.words = [word for word in self.words if not only({flag}, [word])]
        self.inputs.pop(flag, None)
        if isinstance(data, (str, os.PathLike)):
            self.words.append(f"{flag}={os.path.abspath(data)}")
            return None
        frame = frames.as_frame(data)
        self.inputs[flag] = Input(name, frames.encode(frame, name), frame.index, list(frame))
        return frame

    @contextlib.contextmanager
    def run(self, **outputs: str) -> Iterator[tuple[str, int]]:
        """Yields a folder that has the output as "out", and the status. Each keyword is a flag that
        names another file to write there."""
        with tempfile.TemporaryDirectory(prefix="fidhost") as folder:
            words = [program(), *self.words, f"--format={self.format}"]
            contents = {flag: given.parts for flag, given in self.inputs.items()}
            for flag, parts in (contents | ({"--fit": [self.fit]} if self.fit else {})).items():
                with open(os.path.join(folder, flag[2:]), "wb") as file:
                    file.writelines(parts)
                words.append(f"{flag}={file.name}")
            for flag, name in outputs.items():
                words.append(f"--{flag.replace('_', '-')}={os.path.join(folder, name)}")
            status, lines = _wait(words, os.path.join(folder, "out"))
            if status not in (0, IMPRECISE):
                raise self._error(status, lines)
            yield folder, status

    def read(self, depth: int, **outputs: str) -> Output:
        """Runs, and gives the command's warnings as Python's, at so many frames up the stack."""
        with self.run(**outputs) as (folder, status):
            fields, tables = frames.read(os.path.join(folder, "out"))
            saved = outputs.get("save_fit")
            output = Output(fields, tables, pathlib.Path(folder, saved).read_bytes() if saved else None)
        for warning in fields.get("warnings") or []:
            warnings.warn(warning, FidhostWarning, depth)
        if status == IMPRECISE:
            message = "the result missed its precision or convergence check, or has failed replicates"
            warnings.warn(message, PrecisionWarning, depth)
        return output

    def _error(self, status: int, lines: list[str]) -> FidhostError:
        starts = [i for i, line in enumerate(lines) if line.startswith("fidhost: ")]
        message = "".join(lines[starts[0] if starts else 0:]).removeprefix("fidhost: ").rstrip()
        if re.search('"frames" for "--format"|unknown flag: --(format|save-fit)', message):
            return FidhostError(f"{program()} is too old for this package; install a newer one")
        if status != BAD_INPUT:
            return FidhostError(message or f"the program ended with status {status}")
        for given in self.inputs.values():
            if place := re.search(f"{given.name} row (\\d+)", message):
                row, rest = given.index[int(place[1]) - 1], message[place.end():]
                found = [(re.search(rf"(?<!\w){re.escape(str(c))}(?!\w)", rest), c)
                         for c in given.columns]
                named = sorted(((m.start(), c) for m, c in found if m), key=lambda pair: pair[0])
                text = f"{message[:place.start()]}{given.name} row {row}{rest}"
                return InputError(text, row, named[0][1] if named else None)
        return InputError(message)


def _wait(words: Sequence[str], output: str) -> tuple[int, list[str]]:
    """Shows the progress, and returns the status and the other lines of standard error."""
    lines, shown = [], False
    with open(output, "wb") as file, subprocess.Popen(
        words, stdin=subprocess.DEVNULL, stdout=file, stderr=subprocess.PIPE,
        encoding="utf-8", errors="replace", env={**os.environ, "FIDHOST_PROGRESS": "lines"},
    ) as process:
        try:
            for line in process.stderr or []:
                if not line.startswith("progress: "):
                    lines.append(line)
                elif sys.stderr.isatty() or "ipykernel" in sys.modules:
                    print(f"\rfidhost: {float(line[10:]):4.0%}", end="", file=sys.stderr, flush=True)
                    shown = True
            return process.wait(), lines
        except BaseException:  # the program then stops its plugins and removes their sockets
            process.terminate()
            try:
                process.wait(5)
            except subprocess.TimeoutExpired:
                process.kill()
            raise
        finally:
            if shown:
                print("\r" + " " * 13 + "\r", end="", file=sys.stderr, flush=True)
