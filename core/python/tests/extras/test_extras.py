"""The client with polars and ArviZ, which are optional and which Debian lacks."""

import unittest

import arviz
import pandas as pd
import polars as pl

import fidhost


class Extras(unittest.TestCase):
    def test_a_polars_frame_gives_the_result_of_a_pandas_one(self):
        columns = {"y": [1.5, 2.25, 4, 3.5, 7, 1 / 3], "g": list("ababab"), "x": [1, 2, 3, 4, 5, 0]}
        got, want = (fidhost.fit("linreg", make(columns), formula="y ~ g + x") for make in (pl.DataFrame, pd.DataFrame))
        pd.testing.assert_frame_equal(got.tables["parameters"], want.tables["parameters"], check_exact=True)

    def test_arviz_reads_the_chains(self):
        result = fidhost.fit("gamma", fidhost.simulate("gamma", 40, {"shape": 2, "rate": 1}))
        self.assertLess(float(arviz.rhat(result.to_arviz())["shape"]), 1.02)
