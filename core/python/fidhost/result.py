"""What a fit returns."""

import dataclasses
import functools
import html
import os
import pathlib
from typing import Any

import pandas as pd

from . import frames
from .command import Call, arguments
from .errors import FidhostError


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
    The figure and the draws come from running the same fit again, when they are first asked for.
    """

    def __init__(
        self, call: Call, fields: dict[str, Any], tables: dict[str, pd.DataFrame], seconds: float
    ) -> None:
        self._call, self._seconds, self._text = call, seconds, fields.pop("text")
        self.fields, self.tables = fields, tables
        self.notes: list[str] = fields["notes"]
        self.warnings: list[str] = fields["warnings"]
        self.converged: bool = not fields["sampling"] or fields["sampling"]["converged"]

    def plot(self, path: str | os.PathLike[str] | None = None, **labels: object) -> Figure:
        """Returns the figure, and saves it if given a path. It takes title, xlab, ylab and size."""
        figure = Figure(dataclasses.replace(self._call, words=self._call.words + arguments(labels)))
        if path is not None:
            figure.save(path)
        return figure

    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes a page of HTML with all the figures and tables."""
        with self._call.run(report="report.html") as (folder, _):
            pathlib.Path(path).write_bytes(pathlib.Path(folder, "report.html").read_bytes())

    @functools.cached_property
    def draws(self) -> pd.DataFrame:
        """A row for each draw, with its .chain and .iteration."""
        with self._call.run(save_draws="draws") as (folder, _):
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
