"""Parametric models of continuous data."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import fidhost_pb2 as pb
from .model import Array, Columns, Model, Parameter, Refusal, pick, shaped

# The most values in one array of points by rows.
MOST_VALUES = 1 << 20


class DensityModel(Model):
    """The model Y = G(U, θ), with U uniform on (0, 1). A subclass defines

        quantile(u, *theta)  G(u, θ), which must rise with u
        log_pdf(y, *theta)   log f(y | θ), which is -inf where y is impossible
        gradient(y, *theta)  a tuple of dG/dθ for each parameter, at the u that gives y
        start(y, freq)       a tuple of rough estimates, from distinct rows and their counts

    With cdf(y, *theta), the inverse of G, it also gets --at and --method intrusive.
    """

    parameters: Sequence[Parameter]

    quantile: Callable[..., Any]
    log_pdf: Callable[..., Any]
    gradient: Callable[..., Any]
    start: Callable[..., Any]
    cdf: Callable[..., Any]


class BoundDensity:
    """A DensityModel and one data set. The host moves in coordinates z with no bounds."""

    def __init__(self, model: DensityModel, y: Array, freq: Array, design: Columns) -> None:
        self.model, self.y, self.freq, self.design = model, y, freq, design
        self.dim = len(model.parameters)

    def describe(self, reply: pb.Problem) -> None:
        model = self.model
        if len(self.y) < self.dim:
            raise Refusal(f"the model has {self.dim} parameters, and the data only "
                          f"{len(self.y)} different rows; it needs as many")
        start = self.each_parameter(model.start(self.y, self.freq, **self.design), (), "start")
        z = [float(p.coordinate(value)) for p, value in zip(model.parameters, start)]
        if not np.isfinite(z).all():
            raise ValueError(f"start returned {np.array(start)}, outside the parameters' ranges")
        reply.density.CopyFrom(pb.Density(
            names=[p.name for p in model.parameters], width=self.dim, dim=self.dim, starts=z,
            y=self.y.tolist(), freq=self.freq.tolist(), identical=not self.design,
            functions=["evaluate", "gradient", "quantile", "log_pdf"]
            + ["cdf"] * hasattr(model, "cdf"),
        ))

    def call(self, function: str, at: Array, rows: Any, x: Array) -> Array:
        points = at.reshape(-1, self.dim)
        if function in ("evaluate", "gradient"):
            parts = np.array_split(points, 1 + len(points) * len(self.y) // MOST_VALUES)
            return np.concatenate([getattr(self, function)(z).ravel() for z in parts])
        design = pick(self.design, rows)
        return shaped(getattr(self.model, function)(x, *points.T, **design), x.shape, function)

    def theta(self, z: Array) -> tuple[list[Array], list[Array]]:
        """Returns each parameter, and its slope in z, as a column of one value a point."""
        pairs = [p.value(z[:, [j]]) for j, p in enumerate(self.model.parameters)]
        return [value for value, _ in pairs], [slope for _, slope in pairs]

    def evaluate(self, z: Array) -> Array:
        theta, _ = self.theta(z)
        logs = self.model.log_pdf(self.y, *theta, **self.design)
        likelihood = (shaped(logs, (len(z), len(self.y)), "log_pdf") * self.freq).sum(axis=1)
        for p, value in zip(self.model.parameters, theta):  # far out, θ rounds to an end
            likelihood[(value[:, 0] <= p.min) | (value[:, 0] >= p.max)] = -np.inf
        return np.column_stack([likelihood, np.zeros(len(z)), *theta])

    def gradient(self, z: Array) -> Array:
        theta, slopes = self.theta(z)
        columns = self.each_parameter(
            self.model.gradient(self.y, *theta, **self.design), (len(z), len(self.y)), "gradient")
        return np.stack([column * slope for column, slope in zip(columns, slopes)], axis=-1)

    def each_parameter(self, values: Any, shape: tuple[int, ...], function: str) -> list[Array]:
        if not isinstance(values, (tuple, list)) or len(values) != self.dim:
            raise ValueError(f"{function} must return a tuple of {self.dim}, one a parameter")
        return [shaped(value, shape, function) for value in values]
