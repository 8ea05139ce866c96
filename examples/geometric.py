"""A deconvolution model, given by its G*."""

import numpy as np

import fidhost
from fidhost import Array


class Geometric(fidhost.CountModel):
    """Failures before the first success, where each unit has its own chance q of failing.

    Estimates the distribution of q among units. A larger parameter must make larger
    counts likelier, so it is the chance of a failure and not of a success.
    """

    name = "geometric"
    citation = "Cui and Hannig, A fiducial approach to nonparametric deconvolution problem."
    columns = [fidhost.Column("failures", fidhost.Kind.COUNT, "how many came before a success")]
    parameter = fidhost.Parameter("q", 0.7, min=0, max=1)

    def cdf(self, x: Array, q: Array) -> Array:
        return -np.expm1((x + 1) * np.log(q))

    def inverse(self, x: Array, u: Array) -> Array:
        return np.exp(np.log1p(-u) / (x + 1))

    def log_pmf(self, x: Array, q: Array) -> Array:
        return x * np.log(q) + np.log1p(-q)

    def estimate(self, x: Array) -> Array:
        return x / (x + 1)


if __name__ == "__main__":
    fidhost.serve(Geometric())
