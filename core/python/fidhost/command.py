"""Runs the program. No shell is involved."""

import contextlib
import dataclasses
import functools
import json
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from . import advice, durations, frames
from .errors import FidhostError, FidhostWarning, InputError, PrecisionWarning
from .flags import only
from .locate import program

BAD_INPUT, IMPRECISE = 2, 3


@dataclasses.dataclass
class Input:
    """A frame as the command reads it, with the labels by which the caller knows it."""

    name: str
    parts: list[Any]
    index: pd.Index
    columns: list[object]
    timed: tuple[str, ...] = ()  # the headers of the columns that held durations

    def texts(self) -> list[str]:
        """Returns the headers and the levels."""
        columns = json.loads(self.parts[1])["frames"][0]["columns"]
        return [text for column in columns for text in [column["name"], *column.get("levels", [])]]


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
    origin: "Call | None" = dataclasses.field(default=None, repr=False)  # the call that made that fit
    timed: tuple[str, ...] = ()  # the keywords that held durations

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
        self.inputs[flag] = Input(name, frames.encode(frame, name), frame.index, list(frame), frames.timed(frame))
        return frame

    def days_notes(self, fields: dict[str, Any]) -> list[str]:
        """Names the durations among the keywords, and among the columns that a result read."""
        about, data = fields["data"], self.inputs.get("--data")
        read = set(map(str, data.columns if data else [])) - set(about["unused"] or [])
        read |= {header for headers in (about["columns"] or {}).values() for header in headers.split(",")}
        return durations.notes([h for given in self.inputs.values() for h in given.timed if h in read], self.timed)

    def _own_texts(self) -> list[str]:
        """Returns the caller's texts that a message may repeat without quotes."""
        texts = [text for given in self.inputs.values() for text in given.texts() if re.search('--|[ "]', text)]
        values = [word.partition("=")[2] for word in self.words]
        return texts + values + (self.origin._own_texts() if self.origin else [])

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
        advice.translate_fields(fields, self._own_texts)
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
        translate = functools.partial(advice.translate, own=self._own_texts)
        if status != BAD_INPUT:
            return FidhostError(translate(message) or f"the program ended with status {status}")
        for given in self.inputs.values():
            if place := re.search(f"{given.name} row (\\d+)", message):
                row, rest = given.index[int(place[1]) - 1], message[place.end():]
                found = [(re.search(rf"(?<!\w){re.escape(str(c))}(?!\w)", rest), c)
                         for c in given.columns]
                named = sorted(((m.start(), c) for m, c in found if m), key=lambda pair: pair[0])
                text = f"{translate(message[:place.start()])}{given.name} row {row}{translate(rest)}"
                return InputError(text, row, named[0][1] if named else None)
        return InputError(translate(message))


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
