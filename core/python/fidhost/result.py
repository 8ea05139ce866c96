"""What a fit returns."""

import functools
import html
import os
import pathlib
import time
from typing import Any

import pandas as pd

from . import durations, frames
from .command import Call, Output
from .errors import FidhostError, InputError
from .flags import ASKING, SHOWING, arguments, only, rereadable
from .labels import restore_labels

# The tables that may answer each of these keywords.
_ANSWERS = {"at": ["cdf", "survival", "curve"], "quantile": ["quantiles"]}


def _table_for(key: str, tables: dict[str, pd.DataFrame]) -> str:
    for name in _ANSWERS[key]:
        if name in tables:
            return name
    raise InputError(f"no table is known to answer `{key}`; give `table` one of: {', '.join(tables)}")


class Figure:
    """The figure of a result. A notebook shows it."""

    def __init__(self, call: Call) -> None:
        self._call = call

    def _draw(self, suffix: str) -> bytes:
        with self._call.run(plot="figure" + suffix) as (folder, _):
            return pathlib.Path(folder, "figure" + suffix).read_bytes()

    @functools.cached_property
    def svg(self) -> str:
        return self._draw(".svg").decode()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file that ends in .png, .svg or .pdf."""
        pathlib.Path(path).write_bytes(self._draw(pathlib.Path(path).suffix))

    def _repr_svg_(self) -> str:
        return self.svg


class Result:
    """A fitted model.

    tables holds a data frame for each of the command's tables, and fields the rest of its JSON.
    It holds its data and its draws, and answers further questions from those, also after pickling.
    """

    _fit: bytes | None = None  # a comparison has none, nor has a pickle of an earlier release
    _groups: "pd.Series | None" = None

    def __init__(
        self, call: Call, fields: dict[str, Any], tables: dict[str, pd.DataFrame], seconds: float,
        fit: bytes | None = None, groups: "pd.Series | None" = None,
    ) -> None:
        self._call, self._seconds, self._text = call, seconds, fields.pop("text")
        self._fit, self._groups = fit, groups
        self.fields, self.tables = fields, tables
        self.notes: list[str] = fields["notes"]
        self.warnings: list[str] = fields["warnings"]
        self.converged: bool = not fields["sampling"] or fields["sampling"]["converged"]

    def _asking(self, words: list[str]) -> Call:
        """Returns a call that asks the saved fit, unless there is none or the words change the model."""
        if self._fit is None or only(ASKING | SHOWING, words) != words:
            return self._call.further(words)
        return Call(["ask", *only(SHOWING, self._call.words)], fit=self._fit, origin=self._call).further(words)

    def _answer(self, new: frames.Data, question: dict[str, Any], **outputs: str) -> tuple[Output, Call]:
        """Returns the answer, and the call that would give it from the data."""
        question = rereadable(question)
        asking, whole = self._asking(arguments(question)), self._call.further(arguments(question))
        whole.timed = (*(key for key in whole.timed if question.get(key) is None), *durations.among(question))
        for call in asking, whole:
            call.add("--new", "the new data", new)
        output = asking.read(4, **outputs)
        output.fields["notes"] += whole.days_notes(output.fields)
        restore_labels(output.tables, whole, self._groups)
        return output, whole

    def ask(self, new: frames.Data = None, **question: Any) -> "Result":
        """Returns the result for another level, at, quantile, derive or table, or for new rows."""
        start, outputs = time.monotonic(), {"save_fit": "kept"} if self._fit else {}
        output, call = self._answer(new, question, **outputs)
        return Result(call, output.fields, output.tables, time.monotonic() - start, output.fit, self._groups)

    def predict(self, new: frames.Data = None, **question: Any) -> pd.DataFrame | dict[str, pd.DataFrame]:
        """Returns limits for a new value, at each of some rows if the model has covariates.

        With at or quantile it returns that table in their place, and with both a dict of the two.
        """
        question = {key: value for key, value in question.items() if value is not None}
        asked = [key for key in _ANSWERS if key in question and "table" not in question]
        defaults: dict[str, object] = {"table": ""} if asked else {"predict": True, "table": "prediction"}
        output, _ = self._answer(new, {**defaults, **question})
        durations.warn(output.fields["notes"], self.notes)
        names = [_table_for(key, output.tables) for key in asked] or list(output.tables)[:1]
        return output.tables[names[0]] if len(names) == 1 else {name: output.tables[name] for name in names}

    def confint(self, level: float | None = None, table: str | None = None) -> pd.DataFrame:
        """Returns the keys and the limits of a table: by default the parameters, or else the first."""
        tables = self.tables if level is None else self._answer(None, {"level": level})[0].tables
        name = table or ("parameters" if "parameters" in tables else next(iter(tables)))
        if name not in tables or "lower" not in tables[name]:
            raise InputError(f"this fit has no table {name} with limits; its tables are {', '.join(tables)}")
        columns = list(tables[name].columns)
        return tables[name][[c for c in columns[:columns.index("upper") + 1] if c != "estimate"]]

    def simulate(self, seed: int = 1) -> pd.DataFrame:
        """Returns new responses at the fit's own covariates, sizes and censoring."""
        if self._fit is None:
            raise InputError("this result holds no saved fit; make one with fidhost.fit")
        words = ["simulate", f"--seed={seed}", *only({"--config", "--timeout"}, self._call.words)]
        return Call(words, fit=self._fit).read(3).tables["data"]

    def plot(self, path: str | os.PathLike[str] | None = None, **labels: object) -> Figure:
        """Returns the figure, and saves it if given a path. It takes title, xlab, ylab and size."""
        figure = Figure(self._asking(arguments(labels)))
        if path is not None:
            figure.save(path)
        return figure

    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes a page of HTML with all the figures and tables."""
        with self._asking([]).run(report="report.html") as (folder, _):
            pathlib.Path(path).write_bytes(pathlib.Path(folder, "report.html").read_bytes())

    @functools.cached_property
    def draws(self) -> pd.DataFrame:
        """A row for each draw, with its .chain and .iteration."""
        with self._asking([]).run(save_draws="draws") as (folder, _):
            return frames.read(os.path.join(folder, "draws"))[1]["draws"]

    def to_arviz(self) -> Any:
        """Returns the draws as ArviZ holds a posterior."""
        import arviz

        shape = self.draws[".chain"].max(), -1
        posterior = {name: self.draws[name].to_numpy().reshape(shape) for name in self.draws.columns[3:]}
        if arviz.__version__.startswith("0."):
            return arviz.from_dict(posterior=posterior)
        return arviz.from_dict({"posterior": posterior})

    def __repr__(self) -> str:
        said = [f"note: {note}" for note in self.notes] + [f"warning: {w}" for w in self.warnings]
        return "\n".join([self._text.rstrip(), *said])

    def _repr_html_(self) -> str:
        """Leaves out a figure that would be slow, or that the result lacks."""
        quick, figure = 5, ""
        try:
            if self._seconds < quick:
                svg = self.plot().svg
                figure = svg[svg.index("<svg"):]
        except FidhostError:
            pass
        return f"<pre>{html.escape(repr(self))}</pre>{figure}"
