"""Whatever a release printed or saved keeps its fields, their order and its exact figures."""

import json
import pathlib
import re
import shutil

from tests.release.outputs import breaches, observe
from tests.support.program import ISILAB, ProgramTest
from tests.support.terminal import Terminal

RELEASES = sorted(path.parent for path in pathlib.Path(__file__).parent.glob("*/outputs.json"))


class Release(ProgramTest):
    def test_what_was_printed_still_is(self):
        self.assertTrue(RELEASES)
        for release in RELEASES:
            shutil.copytree(release, self.home, dirs_exist_ok=True)
            for command, recorded in json.loads((release / "outputs.json").read_text()).items():
                with self.subTest(command, release=release.name):
                    self.assertEqual(list(breaches(recorded, observe([ISILAB], command, self.home, self.env)))[:5], [])

    def test_every_flag_preset_and_lesson_is_still_there(self):
        for release in RELEASES:
            for command, names in json.loads((release / "names.json").read_text()).items():
                self.assertLessEqual(set(names), set(re.findall(r"^\S+", self.output(command), re.M)))

    def test_a_saved_preset_survives_being_saved_again(self):
        for release in RELEASES:
            presets = sorted(release.glob("*.preset"))
            terminal = Terminal([], self.env)
            self.addCleanup(terminal.close)
            terminal.expect(b"quit")
            for path in presets:
                terminal.send(f":reset\r:threads auto\r:glyphs auto\r:load {path}\r:save! ./{path.name}\r".encode())
            terminal.send(b"q")
            self.assertEqual(terminal.finish(), 0)
            for path in presets:
                without_folders = re.sub(r"(?m)^code = .*/", "code = ", path.read_text())
                self.assertEqual((self.home / path.name).read_text(), without_folders)

    def test_a_breach_is_noticed(self):
        old = {"a": 1.0, "b": {"~": 0.5}, "c": {"every": 2, "of": ["x", "z"]}}
        self.assertEqual(list(breaches(old, {"a": 1, "b": 0.7, "c": ["x", "y", "z", "w"], "d": 0})), [])
        for new in ({"a": 1.00001, "b": 0.5, "c": "xyz"}, {"a": 1, "b": None, "c": ["x", "y", "z"]},
                    {"b": 0.5, "a": 1, "c": ["x", "y", "z"]}, {"a": 1, "b": 0.5, "c": ["x", "y"]}):
            self.assertTrue(list(breaches(old, new)), new)
