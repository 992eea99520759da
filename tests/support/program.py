"""The real binary, in a home of its own."""

import json
import os
import pathlib
import re
import subprocess
import tempfile
import time
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
ISILAB = os.environ.get("ISILAB", str(ROOT / "build/isilab"))
PATIENCE = int(os.environ.get("PATIENCE", 60))  # seconds: only a hang takes this long, even under the sanitizers


def wait_until(condition, describe=lambda: ""):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError("gave up waiting: " + describe())
        time.sleep(0.01)
    return value


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="isilab-")
        self.addCleanup(folder.cleanup)
        self.addCleanup(self.assert_sanitizers_silent)
        self.home = pathlib.Path(folder.name)
        report = f"log_path={self.home}/sanitizer"
        self.env = {"HOME": folder.name, "PATH": os.environ["PATH"], "LANG": "C.UTF-8",
                    "INPUTRC": "/dev/null", "ASAN_OPTIONS": report, "UBSAN_OPTIONS": report,
                    "TSAN_OPTIONS": report,
                    "LSAN_OPTIONS": f"suppressions={ROOT}/tests/support/leaks.txt:print_suppressions=0"}

    def assert_sanitizers_silent(self):
        for report in self.home.glob("sanitizer*"):
            self.fail(report.read_text())

    def write(self, name, content):
        path = self.home / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(path)

    def call(self, *arguments, env=None, **options):
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        options.setdefault("stdout", subprocess.PIPE)
        return subprocess.run([ISILAB, *map(str, arguments)], env={**self.env, **(env or {})},
                              cwd=self.home, stderr=subprocess.PIPE, encoding="utf-8",
                              timeout=5 * PATIENCE, check=False, **options)

    def output(self, *arguments, **options):
        done = self.call(*arguments, **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def json(self, *arguments, **options):
        return json.loads(self.output(*arguments, "--format", "json", **options),
                          parse_constant=self.fail)

    def assert_refused(self, arguments, *parts, status=2, **options):
        done = self.call(*arguments, **options)
        self.assertEqual((done.returncode, done.stdout or ""), (status, ""), done.stderr)
        self.assertEqual(done.stderr.count("\n"), 1, done.stderr)
        for part in parts:
            self.assertRegex(done.stderr, part if isinstance(part, re.Pattern) else re.escape(part))
