"""A parametric model, given by its Jacobian."""

import numpy as np
from scipy.special import ndtr, ndtri

import fidhost
from fidhost import Array


class Lognormal(fidhost.DensityModel):
    """Positive values whose logarithms are normal.

    The data-generating equation is X = exp(meanlog + sdlog Z), with Z standard normal.
    """

    name = "lognormal"
    citation = "Hannig, Iyer, Lai and Lee (2016), Theorem 2.1."
    columns = [fidhost.Column("x", fidhost.Kind.POSITIVE, "the value")]
    parameters = [fidhost.Parameter("meanlog", 1), fidhost.Parameter("sdlog", 0.5, min=0)]

    def quantile(self, u: Array, mu: Array, sigma: Array) -> Array:
        return np.exp(mu + sigma * ndtri(u))

    def cdf(self, x: Array, mu: Array, sigma: Array) -> Array:
        return ndtr((np.log(np.maximum(x, 0)) - mu) / sigma)

    def log_pdf(self, x: Array, mu: Array, sigma: Array) -> Array:
        z = (np.log(x) - mu) / sigma
        return -z * z / 2 - np.log(x * sigma * np.sqrt(2 * np.pi))

    def gradient(self, x: Array, mu: Array, sigma: Array) -> tuple[Array, Array]:
        return x, x * (np.log(x) - mu) / sigma

    def start(self, x: Array, freq: Array) -> tuple[float, float]:
        return float(np.log(x).mean()), float(np.log(x).std())


if __name__ == "__main__":
    fidhost.serve(Lognormal())
