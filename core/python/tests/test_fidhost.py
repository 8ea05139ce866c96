"""Tests of the package alone. Those with a real host are in test/e2e."""

import math
import unittest

import numpy as np
from scipy import stats

import fidhost
from fidhost import counts
from fidhost import fidhost_pb2 as pb
from fidhost.service import Service


class Binomial(fidhost.CountModel):
    """Successes out of trials.

    More
    words.
    """

    name = "binomial"
    columns = [fidhost.Column("x", fidhost.Kind.COUNT), fidhost.Column("trials", example=9)]
    options = [fidhost.Option("most", "100")]
    parameter = fidhost.Parameter("p", 0.3, min=0, max=1)

    def cdf(self, x, p, trials):
        return stats.binom.cdf(x, trials, p)

    def inverse(self, x, u, trials):
        return np.where(x < trials, stats.beta.isf(u, x + 1, trials - x), 1)

    def log_pmf(self, x, p, trials):
        return stats.binom.logpmf(x, trials, p)

    def check(self, x, trials):
        if (trials > self.settings["most"]).any():
            raise fidhost.Refusal("too many", np.argmax(trials))


class Line(fidhost.DensityModel):
    name = "line"
    columns = [fidhost.Column("y"), fidhost.Column("t")]
    parameters = [fidhost.Parameter("slope", 1), fidhost.Parameter("sd", 1, min=0)]

    def log_pdf(self, y, slope, sd, t):
        return stats.norm.logpdf(y, slope * t, sd)

    def gradient(self, y, slope, sd, t):
        return t, (y - slope * t) / sd

    def start(self, y, freq, t):
        return 1, 2


def bind(service, most=100, **columns):
    return service.Bind(pb.BindRequest(
        columns=[pb.Column(name=name, numbers=x) for name, x in columns.items()],
        freq=[1, 2], options=pb.Options(numbers={"most": most})))


class Tests(unittest.TestCase):
    def test_a_parameter_maps_the_line_onto_its_range(self):
        z, h = np.array([-3, 0.5, 4]), 1e-6
        for ends in [(-math.inf, math.inf), (2, math.inf), (-math.inf, 2), (2, 5)]:
            p = fidhost.Parameter("p", 0, *ends)
            value, slope = p.value(z)
            self.assertTrue(((p.min < value) & (value < p.max)).all())
            np.testing.assert_allclose(p.coordinate(value), z)
            np.testing.assert_allclose(slope, (p.value(z + h)[0] - value) / h, rtol=1e-4)

    def test_counts_are_the_quantiles_of_u(self):
        u, trials = np.linspace(0.001, 0.999, 50), np.arange(1.0, 51) ** 2
        got = counts.generate(Binomial(), u, np.full(50, 0.3), {"trials": trials})
        np.testing.assert_array_equal(got, stats.binom.ppf(u, trials, 0.3))

    def test_the_description_comes_from_the_class(self):
        d = Service(Binomial()).Describe(pb.Empty())
        self.assertEqual((d.summary, d.details), ("successes out of trials", "More words."))
        self.assertEqual([role.name for role in d.inputs], ["p", "trials"])
        self.assertRegex(d.example_csv, r"^x,trials(\n\d,9){30}$")

    def test_the_design_follows_the_rows_of_a_batch(self):
        service = Service(Binomial())
        problem = bind(service, x=[0, 2], trials=[1, 2])
        self.assertTrue(0 < problem.counts.pooled < 1)
        reply = service.Evaluate(pb.EvaluateRequest(
            problem=problem.id, function=pb.FUNCTION_CDF,
            rows=[1, 0, 1], x=[0, 0, -1], at=[0.5] * 3))
        np.testing.assert_allclose(reply.values, [0.25, 0.5, 0])

    def test_a_refusal_counts_rows_from_one(self):
        refusal = bind(Service(Binomial()), most=5, x=[0, 2], trials=[1, 7]).refusal
        self.assertEqual((refusal.row, refusal.message), (2, "too many"))

    def test_a_density_is_given_in_the_hosts_coordinates(self):
        service = Service(Line())
        problem = bind(service, y=[3, 8], t=[1, 2])
        z = list(problem.density.starts)

        def apply(function):
            request = pb.ApplyRequest(problem=problem.id, function=function, at=z)
            return service.Apply(request).values

        likelihood = stats.norm.logpdf(3, 1, 2) + 2 * stats.norm.logpdf(8, 2, 2)
        np.testing.assert_allclose(apply("evaluate"), [likelihood, 0, 1, 2])
        np.testing.assert_allclose(apply("gradient"), [1, 2, 2, 6])

    def test_a_wrong_shape_names_the_function(self):
        model = Binomial()
        model.inverse = lambda x, u, trials: np.zeros(5)
        with self.assertRaisesRegex(ValueError, r"inverse returned shape \(5,\)"):
            bind(Service(model), x=[0, 2], trials=[1, 2])
