"""The command's jobs, as functions. They hold no statistics."""

import os
import pathlib
import time
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from . import durations, frames
from .command import Call
from .flags import arguments, rereadable
from .labels import restore_labels
from .result import Result


def fit(model: str, data: frames.Data = None, /, new: frames.Data = None, **settings: Any) -> Result:
    """Fits a model to a pandas or polars frame, a mapping of arrays, or a file.

    With no data it fits the model's example. A keyword is one of the command's flags, as in
    at=[1, 2] or by="arm", or else an option of the model, as in formula="y ~ x".
    columns={"count": "claims"} gives the columns their roles, and options={...} sets an option that
    has the name of a flag. new is the rows at which to predict. plot="figure.png" draws with
    the fit.
    """
    data, plot = settings.pop("data", data), settings.pop("plot", None)
    outputs = {} if plot is None else {"plot": os.path.abspath(plot)}
    return _result(_call([f"--model={model}"], settings), data, new, save_fit="kept", **outputs)


def compare(candidates: Iterable[str], data: frames.Data, /, **settings: Any) -> Result:
    """Gives the probabilities of models, each written as "gamma" or "weibull:location=0"."""
    models = [f"--model={candidate}" for candidate in candidates]
    return _result(_call(["compare", *models], settings), data, None)


def simulate(
    model: str, n: int = 30, inputs: Mapping[str, object] | None = None, **settings: Any
) -> pd.DataFrame:
    """Makes data from a model. Each input is a number or a formula, as in {"p": "rbeta(5, 5)"}."""
    words = ["simulate", f"--model={model}", *arguments({"n": n, "input": inputs, **settings})]
    durations.warn(durations.notes([], durations.among({"inputs": inputs, **settings})))
    return Call(words).read(3).tables["data"]


def study(path: str | os.PathLike[str], **settings: Any) -> pd.DataFrame:
    """Runs a study file, or goes on with it, and returns its figures."""
    return Call(["study", os.path.abspath(path), *arguments(settings)]).read(3).tables["study"]


def models(name: str | None = None, **settings: Any) -> pd.DataFrame | str:
    """Lists the installed models, or describes one's columns and options."""
    if name is None:
        return Call(["models", *arguments(settings)]).read(3).tables["models"]
    with Call(["models", name, *arguments(settings)], format="text").run() as (folder, _):
        return pathlib.Path(folder, "out").read_text("utf-8")


def _call(words: list[str], settings: dict[str, Any]) -> Call:
    settings = rereadable(settings)
    return Call([*words, *arguments(settings)], timed=durations.among(settings))


def _result(call: Call, data: frames.Data, new: frames.Data, **outputs: str) -> Result:
    start = time.monotonic()
    frame = call.add("--data", "the data", data)
    call.add("--new", "the new data", new)
    output = call.read(4, **outputs)
    output.fields["notes"] += call.days_notes(output.fields)
    groups = None
    if frame is not None and (by := output.fields["settings"]["by"]):
        groups = next((frame[h].dropna().drop_duplicates() for h in frame.columns if str(h) == by), None)
    restore_labels(output.tables, call, groups)
    return Result(call, output.fields, output.tables, time.monotonic() - start, output.fit, groups)
