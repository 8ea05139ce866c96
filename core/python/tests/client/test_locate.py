"""Finding the program in each of the layouts that pip makes."""

import os
import pathlib
import tempfile
import unittest
from unittest import mock

from fidhost import locate


class Locate(unittest.TestCase):
    def test_the_program_that_came_with_the_package_is_taken_before_any_other(self):
        for name, packages, program in [
            ("--target", ".", "bin/fidhost"),
            ("--target on Windows", ".", "Scripts/fidhost.exe"),
            ("--user on Windows", "Python311/site-packages", "Scripts/fidhost.exe"),
            ("--prefix on Windows", "Lib/site-packages", "Scripts/fidhost.exe"),
            ("--user or --prefix", "lib/python3.11/site-packages", "bin/fidhost"),
        ]:
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                root, other = pathlib.Path(folder, "root"), pathlib.Path(folder, "other", "bin")
                for path in root / program, other / "fidhost":
                    path.parent.mkdir(parents=True)
                    path.touch(0o700)
                with (
                    mock.patch.object(locate, "__file__", str(root / packages / "fidhost" / "locate.py")),
                    mock.patch("sysconfig.get_path", return_value=str(other)),
                    mock.patch.dict(os.environ, FIDHOST_PROGRAM="", PATH=str(other)),
                ):
                    self.assertEqual(locate.program(), str(root / program))
