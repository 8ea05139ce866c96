"""Identifiers, durations and times, on their way to the programs and back."""

import datetime
import decimal
import json
import pickle
import unittest
import warnings

import numpy as np
import pandas as pd

import fidhost
from fidhost import frames

Y = [1, 2, 4, 11, 12, 15]


class Values(unittest.TestCase):
    def setUp(self):
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", fidhost.FidhostWarning)

    def test_large_ids_stay_distinct_and_come_back(self):
        cases = [(2**53, "int64"), (-2**63, "int64"), (2**64 - 2, "uint64"), (2**53, "category"), (2**53 - 1, object),
                 (2**53, "Int64"), (2**64 - 2, "UInt64"), (2**70, object), (decimal.Decimal(2**53), object),
                 (2**53, list)]
        for first, kind in cases:
            with self.subTest(first=first, kind=kind):
                pair = [first, first + 1]
                ids = pair[:1] * 3 + pair[1:] * 3 + ([None] if kind in (object, list, "Int64", "UInt64") else pair[1:])
                data = {"y": [*Y, 13], "id": ids if kind is list else pd.Series(ids, dtype=object).astype(kind)}
                result = pickle.loads(pickle.dumps(fidhost.fit("normal", data, by="id", drop_missing=True)))
                for tables in result.tables, result.ask(level=0.9).tables:
                    self.assertEqual(set(map(str, tables["parameters"]["group"])), set(map(str, pair)))
                    self.assertCountEqual([tables["differences"][c].tolist()[0] for c in ("group", "versus")], pair)

                line = fidhost.fit("linreg", data, formula="y ~ id", drop_missing=True)
                self.assertIn(line.tables["parameters"]["name"][1], [f"id_{value}" for value in pair])
                self.assertAlmostEqual(line.predict({"id": pair[:1]})["estimate"][0], 7 / 3)
                units = fidhost.fit("mnm", {"x": data["y"], "se": 1, "label": data["id"]}, drop_missing=True)
                self.assertEqual(list(units.tables["units"]["label"][2:4]), list(map(str, pair)))

    def test_large_ids_stay_distinct_in_a_list_of_rows(self):
        frame = frames.as_frame([[2**53, 1.5], [2**53 + 1, 2**60], [None, 3]])
        columns = json.loads(frames.encode(frame, "the data")[1])["frames"][0]["columns"]
        self.assertEqual(columns, [{"name": "0", "levels": [str(2**53), str(2**53 + 1)]}, {"name": "1"}])

    def test_durations_are_days_in_columns_and_arguments_alike(self):
        hours = [6, 12, 30, 36, 60]
        want = fidhost.fit("weibull", {"x": np.divide(hours, 24)}, at=[0.5, 2], location=0.125)
        self.assertNotIn("days", str(want.notes))
        for make in (lambda h: pd.to_timedelta(h, "h"), lambda h: np.array(h, "timedelta64[h]"),
                     lambda h: pd.Series([datetime.timedelta(hours=x) for x in h], dtype=object)):
            data = {"x": make(hours), "spare": make(hours)}
            result = fidhost.fit("weibull", data, at=make([12, 48]), location=make([3])[0], timeout=make([1])[0])
            pd.testing.assert_frame_equal(result.tables["cdf"], want.tables["cdf"], check_exact=True)
            self.assertIn('read as days in column "x", `at`, `location`;', repr(result))
        self.assertIn('read as days in column "x", `location`;', repr(result.ask(at=1)))
        with self.assertWarnsRegex(fidhost.FidhostWarning, "read as days in `at`"):
            self.assertEqual(list(want.predict(at=iter(make([36])))["at"]), [1.5])
        with self.assertWarnsRegex(fidhost.FidhostWarning, "read as days in `inputs`"):
            fidhost.simulate("normal", 3, {"mean": pd.Timedelta(hours=1), "sd": 1})
        self.assertRaisesRegex(fidhost.InputError, "no fixed length", want.ask, at=np.timedelta64(1, "M"))

    def test_times_keep_their_fractions_of_a_second(self):
        for zone in None, datetime.timezone(datetime.timedelta(hours=1)):
            start = datetime.datetime(2021, 1, 5, 10, tzinfo=zone)
            ends = [start + datetime.timedelta(seconds=s) for s in (0.25, 0.5, 0.75, 1.5)]
            result = fidhost.fit("intervalcensor", {"start": start, "end": ends, "status": 1}, at=pd.Timedelta("0.6s"))
            self.assertEqual(list(result.tables["cdf"]["npmle"]), [0.5])

    def test_groups_of_times_and_durations_come_back(self):
        waits = pd.to_timedelta([250] * 3 + [500] * 3, "ms")
        for when in waits, waits + pd.Timestamp("2021-01-05"), waits + pd.Timestamp("2021-01-05", tz="Europe/Paris"):
            table = fidhost.fit("normal", {"x": Y, "when": when}, by="when").tables["parameters"]
            self.assertEqual(list(table["group"]), list(when[[0, 0, 3, 3]]))

    def test_dates_go_as_plain_text_and_a_factor_of_them_in_its_own_order(self):
        days = pd.date_range("2021-01-05", periods=2)
        head = json.loads(frames.encode(pd.DataFrame({"d": days, "f": pd.Categorical(days)}), "the data")[1])
        self.assertEqual([column.get("ordered") for column in head["frames"][0]["columns"]], [None, True])
