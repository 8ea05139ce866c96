"""The command's advice, in the client's words."""

import unittest

import pandas as pd

import fidhost
from fidhost.advice import translate


class Advice(unittest.TestCase):
    def test_flags_become_arguments(self):
        for text, want in {
            "so --drop-missing leaves none": "so drop_missing=True leaves none",
            "add --col status=x; or --col freq=": 'add columns={"status": "x"}; or columns={"freq": ""}',
            "add --col left=a --col 'right=it'\\''s b'.": 'add columns={"left": "a", "right": "it\'s b"}.',
            "use --model weibull --set shape=2, or --set from=3": 'use the model "weibull", shape=2, or from_=3',
            "--set formula: --set max=... or --set level=2": '`formula`: max=... or options={"level": 2}',
            "--at and --quantile need --new FILE": "`at` and `quantile` need `new`",
            "--by adds some, and --table units gives more": '`by` adds some, and table="units" gives more',
            "add --event F, --missing -999 or --input sd=1": 'add event="F", missing=-999 or inputs={"sd": 1}',
            "use --shard 1/2": "use --shard 1/2",
        }.items():
            self.assertEqual(translate(text), want)

    def test_what_a_message_quotes_is_left_alone(self):
        for text in 'column "a \\" --at 3" is bad', "`a --by b`", "open /a/--new/b", "a--at", "3:\n  y ~ --at\n     ^":
            self.assertEqual(translate(text), text)

    def test_errors_warnings_notes_and_hints_name_arguments(self):
        refused = self.assertRaisesRegex
        refused(fidhost.InputError, "row 1: .* with drop_missing=True$", fidhost.fit, "normal", [1, None, 3])
        refused(fidhost.InputError, r'"x" for `draws`: .*see help\(fidhost.fit\)$', fidhost.fit, "normal", draws="x")
        refused(fidhost.InputError, '^by="no --such é": the data has', fidhost.fit, "normal", [1, 2], by="no --such é")
        refused(fidhost.InputError, "give them with `new`$", fidhost.fit("linreg").predict)
        with self.assertWarnsRegex(fidhost.FidhostWarning, 'use mixing="none"'):
            self.assertIn('use mixing="none"', fidhost.fit("poisson", [1, 2, 3]).warnings[0])
        result = fidhost.fit("weibull", {"time": [1, 2, 3, 4], "status": [1, 1, 1, 0]}, location=0)
        self.assertIn('; correction="none"', result.notes[-1])
        self.assertIn("give your own with `data`", repr(fidhost.fit("normal")))

    def test_the_callers_labels_stay_as_they_are(self):
        data = pd.DataFrame({"y": [1, 2, 4, 3, 6, 9], "g": ["--new", "b"] * 3}, index=[f"--at {i}" for i in range(6)])
        self.assertRegex(fidhost.fit("linreg", data).ask(level=0.9).notes[0], "differences from --new$")
        data.loc["--at 2", "y"] = None
        self.assertRaisesRegex(fidhost.InputError, "row --at 2: .*drop_missing=True", fidhost.fit, "linreg", data)
