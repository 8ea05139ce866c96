"""The client, against the real programs."""

import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
import warnings
from unittest import mock

import numpy as np
import pandas as pd

import fidhost
from fidhost.command import program


class Client(unittest.TestCase):
    def setUp(self):
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", fidhost.FidhostWarning)
        self.folder = self.enterContext(tempfile.TemporaryDirectory())

    def test_every_example_equals_the_commands_result(self):
        for model in fidhost.models()["name"]:
            printed = subprocess.run(
                [program(), "--model", model, "--format=json"], capture_output=True, check=True
            )
            want, got = json.loads(printed.stdout)["tables"], fidhost.fit(model).tables
            self.assertEqual(list(got), list(want))
            for name, table in got.items():
                for column in table:
                    cells = [row[column] for row in want[name]]
                    kind = float if table[column].dtype.kind in "if" else object
                    np.testing.assert_array_equal(table[column], np.array(cells, dtype=kind))

    def test_every_kind_of_data_gives_one_result(self):
        columns = {"y": [1.5, 2.25, 4, 3.5, 7, 1 / 3], "g": list("ababab"), "x": [1, 2, 3, 4, 5, 0]}
        path = os.path.join(self.folder, "a file.csv")
        pd.DataFrame(columns).to_csv(path, index=False)
        want = fidhost.fit("linreg", path, formula="y ~ g + x").tables["parameters"]
        nullable = pd.DataFrame(columns).convert_dtypes()
        for data in columns, pd.DataFrame(columns), nullable:
            got = fidhost.fit("linreg", data, formula="y ~ g + x").tables["parameters"]
            pd.testing.assert_frame_equal(got, want, check_exact=True)

    def test_numbers_and_labels_come_back_as_they_went(self):
        x = [1 / 3, np.pi * 1e-300, 1e6 + 2.0**-32, 0.1 + 0.2]
        units = fidhost.fit("mnm", pd.DataFrame({"x": x, "se": 1}, index=list("pqrs"))).tables["units"]
        self.assertEqual(units["raw"].to_dict(), dict(zip("pqrs", x)))

        arms = {"time": [5, 6], "status": [False, False], "arm": [20, 3]}
        table = fidhost.fit("weibull", arms, shape=2, by="arm").tables["parameters"]
        self.assertEqual((list(table["group"]), table["upper"][1]), ([3, 3, 20, 20], np.inf))

        levels = pd.Categorical(["NA", "10", "2"] * 2, ["NA", "2", "10"])
        result = fidhost.fit("linreg", {"y": [1, 2, 4, 2, 4, 5], "g": levels})
        self.assertEqual(list(result.tables["parameters"]["name"]), ["intercept", "g_2", "g_10", "sd"])

    def test_a_pickled_result_answers_without_its_data_file(self):
        path = os.path.join(self.folder, "data.csv")
        data = fidhost.simulate("cauchyreg", 20, {"x": "runif(0, 20)", "intercept": 1, "beta_x": 2, "scale": 0.1})
        data.to_csv(path, index=False)
        result = pickle.loads(pickle.dumps(fidhost.fit("cauchyreg", path)))
        want = fidhost.fit("cauchyreg", path, level=0.9)
        os.remove(path)
        pd.testing.assert_frame_equal(result.confint(0.9), want.confint())
        self.assertEqual(list(want.confint()), ["name", "lower", "upper"])
        self.assertEqual(repr(result.ask(level=0.8).ask(level=0.9)), repr(want))
        predicted = result.predict(pd.DataFrame({"x": [10.0]}, index=["new"]))
        self.assertAlmostEqual(predicted["estimate"]["new"], 21, delta=0.3)
        self.assertAlmostEqual(result.draws["x"].median(), result.tables["parameters"]["estimate"][1])
        self.assertIn("Metres", result.plot(xlab="Metres").svg)
        self.assertEqual(list(result.simulate()["x"]), list(data["x"]))
        self.assertRaisesRegex(fidhost.InputError, "cannot open", result.ask, seed=2)

    def test_a_pickled_result_keeps_the_frames_labels(self):
        frame = pd.DataFrame({"count": [0, 3, 9, 1, 4, 2], "site": [7, 7, 7, 9, 9, 9]}, index=list("pqrstu"))
        result = pickle.loads(pickle.dumps(fidhost.fit("poisson", frame, by="site", at=1))).ask(at=2)
        self.assertEqual(list(result.tables["cdf"]["at"]), [2, 2])
        self.assertEqual(result.tables["units"]["group"].to_dict(), frame["site"].to_dict())

    def test_predict_gives_the_tables_of_at_and_quantile_at_the_new_rows(self):
        result, new = fidhost.fit("linreg", table="parameters"), pd.DataFrame({"x": [1, 2]}, index=["p", "q"])
        want = fidhost.fit("linreg").ask(new, at=[3, 5], quantile=0.1).tables
        both = result.predict(new, at=[3, 5], quantile=0.1)
        self.assertEqual(list(both), ["cdf", "quantiles"])
        for name, table in both.items():
            pd.testing.assert_frame_equal(table, want[name])
        self.assertEqual(list(result.predict(new, at=[3, 5])["at"].items()), list(zip("ppqq", [3, 5, 3, 5])))
        self.assertEqual(result.predict(new, quantile=0.1)["p"].to_dict(), {"p": 0.1, "q": 0.1})
        self.assertIn("p", result.predict(new, at=3, quantile=0.1, table="quantiles"))
        self.assertRaisesRegex(fidhost.InputError, 'has no option "levle"', result.predict, new, levle=0.9)
        self.assertRaisesRegex(fidhost.InputError, "leave out `at`", fidhost.fit("mixed").predict, at=3)

    def test_dates_are_days(self):
        start, days = pd.date_range("2021-01-01", periods=4), np.array([30, 45, 80, 200])
        dated = {"start": start, "end": start + pd.to_timedelta(days, "D"), "status": [1, 1, 1, 0]}
        plain = {"time": days, "status": [1, 1, 1, 0]}
        got, want = (fidhost.fit("lifereg", d, from_=10).tables["parameters"] for d in (dated, plain))
        pd.testing.assert_frame_equal(got, want)

    def test_faults_are_typed_and_name_the_frames_own_row(self):
        frame = pd.DataFrame({"cured": [3, None], "trials": 10}, index=["north", "south"])
        with self.assertRaisesRegex(fidhost.InputError, "the data row south: .* is missing") as caught:
            fidhost.fit("binomial", frame, columns={"successes": "cured"})
        self.assertEqual((caught.exception.row, caught.exception.column), ("south", "cured"))
        with self.assertWarns(fidhost.PrecisionWarning):
            self.assertFalse(fidhost.fit("gamma", draws=200, ess=1e5).converged)
        with mock.patch.dict(os.environ, FIDHOST_PROGRAM="absent"):
            self.assertRaisesRegex(fidhost.FidhostError, "was not found", fidhost.models)

    def test_an_old_program_is_named(self):
        old = os.path.join(self.folder, "fidhost")
        with open(old, "w") as file:
            file.write("#!/bin/sh\necho 'fidhost: unknown flag: --format' >&2; exit 2\n")
        os.chmod(old, 0o700)
        with mock.patch.dict(os.environ, FIDHOST_PROGRAM=old):
            self.assertRaisesRegex(fidhost.FidhostError, "too old", fidhost.models)

    def test_draws_figures_and_the_other_jobs(self):
        data = fidhost.simulate("gamma", 40, {"shape": 2, "rate": 1})
        result = fidhost.fit("gamma", data)
        data["x"] = 1.0  # which must not reach the result
        self.assertAlmostEqual(result.draws["shape"].median(), result.tables["parameters"]["estimate"][0])
        self.assertIn("<svg", result._repr_html_())
        result.plot(os.path.join(self.folder, "figure.pdf"))
        self.assertEqual(os.listdir(self.folder), ["figure.pdf"])
        fidhost.fit("gamma", plot=os.path.join(self.folder, "at once.png"))
        self.assertGreater(os.path.getsize(os.path.join(self.folder, "at once.png")), 1000)

        skewed = fidhost.simulate("gamma", 40, {"shape": 0.5, "rate": 1})["x"].to_numpy()
        self.assertGreater(fidhost.compare(["gamma", "normal"], skewed).tables["models"]["probability"][0], 0.9)
        self.assertIn("shape", fidhost.models("weibull"))
        path = os.path.join(self.folder, "study.yaml")
        with open(path, "w") as file:
            file.write("{model: normal, n: 5, inputs: {mean: 0, sd: 1}, targets: [{name: mean}]}")
        self.assertEqual(fidhost.study(path, replicates=4, work=path + ".work")["replicates"][0], 4)

    def test_an_interrupt_leaves_no_process_and_no_file(self):
        self.enterContext(mock.patch.dict(os.environ, TMPDIR=self.folder))
        self.enterContext(mock.patch.object(tempfile, "tempdir", self.folder))
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        shown = self.enterContext(mock.patch.object(sys, "stderr"))
        threading.Timer(1.5, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
        with self.assertRaises(KeyboardInterrupt):
            fidhost.fit("binomial", ess=2e5, seed=987654320)
        self.assertIn("%", str(shown.write.call_args_list))
        self.assertEqual(os.listdir(self.folder), [])
        self.assertNotIn(b"seed=987654320", subprocess.check_output(["ps", "-eo", "args"]))

    def test_the_plugin_kit_is_not_imported(self):
        self.assertNotIn("fidhost.server", sys.modules)
