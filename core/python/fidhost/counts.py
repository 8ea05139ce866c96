"""Models of counts, for which the host estimates how θ varies among units."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import fidhost_pb2 as pb
from .model import Array, Columns, Model, Parameter, pick, shaped

MOST_COUNT = 1e15


class CountModel(Model):
    """The model X = G⁻¹(U, θ), where each unit has its own θ. A subclass defines

        cdf(x, theta)      G(x, θ) = P(X ≤ x), which must fall from 1 to 0 as θ rises
        inverse(x, u)      G*(x, u), the θ at which G(x, θ) = u
        log_pmf(x, theta)  log P(X = x), which must have a single peak in θ

    for x from 0. At a greatest possible count G is 1, and G* is the top of the range.
    It may define estimate(x), the estimate of θ from one row alone.
    """

    parameter: Parameter

    cdf: Callable[..., Any]
    inverse: Callable[..., Any]
    log_pmf: Callable[..., Any]
    estimate: Callable[..., Any]


def generate(model: CountModel, u: Array, theta: Array, design: Columns) -> Array:
    """Returns the least counts x with G(x, θ) ≥ u."""
    def reaches(x: Array) -> Any:
        return (shaped(model.cdf(x, theta, **design), u.shape, "cdf") >= u) | (x > MOST_COUNT)

    below, above = np.full(u.shape, -1.0), np.zeros(u.shape)
    while not (done := reaches(above)).all():
        below, above = np.where(done, below, above), np.where(done, above, 2 * above + 1)
    while (above - below > 1).any():
        middle = above - (above - below) // 2
        done = reaches(middle)
        below, above = np.where(done, below, middle), np.where(done, middle, above)
    return above


class BoundCounts:
    """A CountModel and one data set."""

    def __init__(self, model: CountModel, x: Array, freq: Array, design: Columns) -> None:
        self.model, self.x, self.freq, self.design = model, x, freq, design

    def describe(self, reply: pb.Problem) -> None:
        model, rows, half = self.model, np.arange(len(self.x)), np.full(len(self.x), 0.5)
        lower, upper = (self.call(pb.FUNCTION_INVERSE, rows, self.x - i, half) for i in (1, 0))
        # The middle of a row's median interval lies strictly inside the range.
        middle = np.where(np.isinf(upper), lower, (lower + upper) / 2)
        middle = np.where(np.isinf(lower), upper, middle)
        raw = middle
        if hasattr(model, "estimate"):
            raw = shaped(model.estimate(self.x, **self.design), self.x.shape, "estimate")
        reply.counts.CopyFrom(pb.Counts(
            parameter=model.parameter.name, min=model.parameter.min, max=model.parameter.max,
            x=self.x.tolist(), freq=self.freq.tolist(), raw=raw.tolist(),
            pooled=float(np.average(middle, weights=self.freq)),
        ))

    def call(self, function: int, rows: Any, x: Array, at: Array) -> Array:
        """Evaluates a function of the model, which need not know of the count -1."""
        name, below_zero = {
            pb.FUNCTION_CDF: ("cdf", 0.0),
            pb.FUNCTION_INVERSE: ("inverse", self.model.parameter.min),
            pb.FUNCTION_LOG_PMF: ("log_pmf", -np.inf),
        }[function]  # type: ignore[index]
        values = getattr(self.model, name)(np.maximum(x, 0), at, **pick(self.design, rows))
        return np.where(x < 0, below_zero, shaped(values, x.shape, name))
