"""The command's jobs, as functions. They hold no statistics."""

import os
import pathlib
import time
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from . import frames
from .command import IMPRECISE, Call, arguments
from .errors import FidhostWarning, PrecisionWarning
from .result import Result

# The tables whose rows are the data's. In any other, a row is one of the new ones.
_BY_ROW = {"units", "curve", "residuals"}


def fit(model: str, data: frames.Data = None, /, new: frames.Data = None, **settings: Any) -> Result:
    """Fits a model to a pandas or polars frame, a mapping of arrays, or a file.

    With no data it fits the model's example. A keyword is one of the command's flags, as in
    at=[1, 2] or by="arm", or else an option of the model, as in formula="y ~ x".
    columns={"count": "claims"} gives the columns their roles, and options={...} sets an option that
    has the name of a flag. new is the rows at which to predict. plot="figure.png" draws with
    the fit, which saves a long one from being run again.
    """
    data, plot = settings.pop("data", data), settings.pop("plot", None)
    return _result(Call([f"--model={model}", *arguments(settings)]), data, new, plot)


def compare(candidates: Iterable[str], data: frames.Data, /, **settings: Any) -> Result:
    """Gives the probabilities of models, each written as "gamma" or "weibull:location=0"."""
    models = [f"--model={candidate}" for candidate in candidates]
    return _result(Call(["compare", *models, *arguments(settings)]), data, None)


def simulate(
    model: str, n: int = 30, inputs: Mapping[str, object] | None = None, **settings: Any
) -> pd.DataFrame:
    """Makes data from a model. Each input is a number or a formula, as in {"p": "rbeta(5, 5)"}."""
    words = ["simulate", f"--model={model}", *arguments({"n": n, "input": inputs, **settings})]
    return _run(Call(words))[1]["data"]


def study(path: str | os.PathLike[str], **settings: Any) -> pd.DataFrame:
    """Runs a study file, or goes on with it, and returns its figures."""
    return _run(Call(["study", os.path.abspath(path), *arguments(settings)]))[1]["study"]


def models(name: str | None = None, **settings: Any) -> pd.DataFrame | str:
    """Lists the installed models, or describes one's columns and options."""
    if name is None:
        return _run(Call(["models", *arguments(settings)]))[1]["models"]
    with Call(["models", name, *arguments(settings)], format="text").run() as (folder, _):
        return pathlib.Path(folder, "out").read_text("utf-8")


def _run(
    call: Call, depth: int = 3, plot: str | os.PathLike[str] | None = None
) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    outputs = {} if plot is None else {"plot": os.path.abspath(plot)}
    with call.run(**outputs) as (folder, status):
        fields, tables = frames.read(os.path.join(folder, "out"))
    for warning in fields.get("warnings") or []:
        warnings.warn(warning, FidhostWarning, depth)
    if status == IMPRECISE:
        message = "the result missed its precision or convergence check, or has failed replicates"
        warnings.warn(message, PrecisionWarning, depth)
    return fields, tables


def _result(
    call: Call, data: frames.Data, new: frames.Data, plot: str | os.PathLike[str] | None = None
) -> Result:
    start = time.monotonic()
    frame, fresh = call.add("--data", "the data", data), call.add("--new", "the new data", new)
    fields, tables = _run(call, 4, plot)
    for name, table in tables.items():
        source = frame if name in _BY_ROW else fresh
        if source is not None and "row" in table and table["row"].dtype.kind == "i":
            table.index = source.index.take(table["row"].to_numpy() - 1)
    if frame is not None and (groups := fields["settings"]["by"]):
        for header in frame.columns:
            if str(header) == groups:
                _restore_labels(tables.values(), frame[header])
    return Result(call, fields, tables, time.monotonic() - start)


def _restore_labels(tables: Iterable[pd.DataFrame], own: pd.Series) -> None:
    """Gives the groups the caller's values in place of their texts."""
    is_numbers = own.dtype.kind in "iuf"
    values = {float(v) if is_numbers else str(v).strip(): v for v in own.dropna().unique()}
    for table in tables:
        for column in {"group", "versus"} & set(table):
            known = {t: values.get(float(t) if is_numbers else t, t) for t in set(table[column])}
            table[column] = table[column].map(known)
