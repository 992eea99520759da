"""Whatever a release printed or saved keeps its fields, their order and its figures.

Exact figures stay exact, and simulated ones within their intervals. corrections.py has the exceptions.
"""

import itertools
import json
import pathlib
import re
import shlex

from tests.release.outputs import breaches, observe
from tests.support.program import ISILAB, ProgramTest
from tests.support.terminal import Terminal

RELEASES = sorted(path.parent for path in pathlib.Path(__file__).parent.glob("*/outputs.json"))


def records():
    for release in RELEASES:
        for command, recorded in json.loads((release / "outputs.json").read_text()).items():
            yield release, command, recorded


def as_printed(record, scaled_key="", factor=1, key=""):
    """An output that has just the recorded figures, with the simulated ones of one name scaled."""
    if isinstance(record, dict) and "~" in record:
        return record["~"] * factor if key == scaled_key and "+-" in record else record["~"]
    if isinstance(record, dict) and "every" in record:
        return [item for item in as_printed(record["of"], scaled_key, factor) for _ in range(record["every"])]
    if isinstance(record, dict):
        return {name: as_printed(value, scaled_key, factor, name) for name, value in record.items()}
    return [as_printed(item, scaled_key, factor) for item in record] if isinstance(record, list) else record


class Release(ProgramTest):
    def test_what_was_printed_still_is(self):
        self.assertGreaterEqual(len(RELEASES), 2)
        printed = {}
        for release, command, recorded in records():
            own = command.replace(" ./", f" {shlex.quote(str(release))}/")
            if own not in printed:
                printed[own] = observe([ISILAB], own, self.home, self.env)
            with self.subTest(command, release=release.name):
                self.assertEqual(list(breaches(recorded, printed[own], command))[:5], [])

    def test_halved_or_doubled_rates_are_noticed_in_every_record(self):
        noticed = 0
        for release, command, recorded in records():
            unchanged = as_printed(recorded)
            known = set(breaches(recorded, unchanged, command))  # values that have been corrected since
            for key, factor in itertools.product(("simulated", "rate", "throughput"), (0.5, 2)):
                scaled = as_printed(recorded, key, factor)
                # With 20 frames or fewer, a throughput varies that much from seed to seed.
                if scaled != unchanged and not (key == "throughput" and re.search(r"--frames (\d|20) ", command)):
                    noticed += 1
                    with self.subTest(command, release=release.name, key=key, factor=factor):
                        self.assertTrue(set(breaches(recorded, scaled, command)) - known)
        self.assertGreater(noticed, 300)

    def test_only_an_automatic_choice_may_move(self):
        old = {"coded": {"rate": 1.0, "fer": {"~": 0.0, "+-": 0.05}}}
        for flags, rate, is_kept in ("", 1.2, True), ("", 0.95, True), ("", 0.8, False), ("--margin 2 ", 1.01, False):
            found = breaches(old, {"coded": {"rate": rate, "fer": 0}}, f"run --code ldpc {flags}--format json")
            self.assertEqual(not list(found), is_kept, (flags, rate))

    def test_every_flag_preset_and_lesson_is_still_there(self):
        for release in RELEASES:
            for command, names in json.loads((release / "names.json").read_text()).items():
                self.assertLessEqual(set(names), set(re.findall(r"^\S+", self.output(command), re.M)))

    def test_a_saved_preset_survives_being_saved_again(self):
        for release in RELEASES:
            presets = sorted(release.glob("*.preset"))
            terminal = Terminal([], self.env)
            self.addCleanup(terminal.close)
            terminal.expect("quit")
            for path in presets:
                terminal.send(f":reset\r:threads auto\r:glyphs auto\r:load {path}\r:save! ./{path.name}\r".encode())
            terminal.send(b"q")
            self.assertEqual(terminal.finish(), 0)
            for path in presets:
                without_folders = re.sub(r"(?m)^code = .*/", "code = ", path.read_text())
                self.assertEqual((self.home / path.name).read_text(), without_folders)

    def test_a_breach_is_noticed(self):
        old = {"a": 1.0, "b": {"~": 0.5, "+-": 0.25}, "c": {"every": 2, "of": ["x", "z"]}}
        self.assertEqual(list(breaches(old, {"a": 1, "b": 0.7, "c": ["x", "y", "z", "w"], "d": 0})), [])
        for new in ({"a": 1.00001, "b": 0.5, "c": ["x", "y", "z"]}, {"a": 1, "b": 0.2, "c": ["x", "y", "z"]},
                    {"a": 1, "b": 0.5, "c": "xyz"}, {"a": 1, "b": None, "c": ["x", "y", "z"]},
                    {"b": 0.5, "a": 1, "c": ["x", "y", "z"]}, {"a": 1, "b": 0.5, "c": ["x", "y"]}):
            self.assertTrue(list(breaches(old, new)), new)
