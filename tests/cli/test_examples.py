"""Runs the examples in the README and the manual, as they are written there."""

import concurrent.futures
import math
import os
import re
import subprocess

from tests.support.files import cable, touchstone
from tests.support.program import ISILAB, PATIENCE, ROOT, ProgramTest

DOCUMENTS = [ROOT / "README.md", *sorted(ROOT.glob("man/*.[1-9]"))]

# A shell function stands in for the program. It adds only flags that make the simulations short.
QUICK_ISILAB = """isilab() {
    case $1 in
    lesson | presets | --help) "$ISILAB" "$@" ;;
    *) "$ISILAB" "$@" --symbols 1e4 --frames 2 ;;
    esac
}
"""

# These name a subcommand or a flag in a sentence, and leave its value to the words around them.
INCOMPLETE = {"isilab", "isilab threshold --regular", "isilab run awgn --layers 1 --code"}


def text_of(path):
    """The text as a reader sees it, with the lines of a continued command joined."""
    return re.sub(r" \\e\n +", " ", path.read_text().replace("\\-", "-"))


def blocks_in(text):
    return re.findall(r"^```sh\n(.*?)^```", text, re.M | re.S) + re.findall(r"^\.nf\n(.*?)^\.fi", text, re.M | re.S)


def commands_in(text):
    """Those on lines of their own, and those in sentences. The heading of an entry is no example."""
    prose = re.sub(r"^\.T[PQ]\n.*\n", "", text, flags=re.M)
    found = [line for block in blocks_in(text) for line in block.splitlines() if line.startswith("isilab ")]
    found += re.findall(r"`(isilab [^`]*)`", prose) + re.findall(r'^\.B (isilab .*)', prose, re.M)
    found += re.findall(r'^\.BR "(isilab [^"]*)"', prose, re.M)
    return [command for command in found if command not in INCOMPLETE]


class Examples(ProgramTest):
    def shell(self, command):
        return subprocess.run(["sh", "-c", QUICK_ISILAB + command], env={**self.env, "ISILAB": ISILAB}, cwd=self.home,
                              stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", timeout=5 * PATIENCE,
                              check=False)

    def test_every_command_runs(self):
        self.write("pulse.csv", "".join(f"{math.exp(-((i - 400) / 120) ** 2):.6f}\n" for i in range(1280)))
        self.write("thru.s4p", touchstone(cable, 4))
        for name in "fext.s4p", "next.s4p":
            self.write(name, touchstone(lambda hertz: 1e-12j * hertz * cable(hertz), 4))
        self.write(".local/state/isilab/resume.preset", "snr = 3\n")
        found = [commands_in(text_of(path)) for path in DOCUMENTS]
        self.assertGreaterEqual(len(found[0]), 3)  # the README
        commands = sorted({re.sub(r"\s+#.*", "", command) for each in found for command in each})
        with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
            for command, done in zip(commands, pool.map(self.shell, commands)):
                with self.subTest(command):
                    self.assertEqual(done.returncode, 0, done.stderr)
                    target = re.search(r"> (\S+)$", command)
                    self.assertTrue((self.home / target[1]).read_text() if target else done.stdout)

    def test_every_task_has_a_command(self):
        tasks = text_of(ROOT / "man/isilab.1").split(".SH COMMON TASKS\n")[1].split("\n.SH ")[0].split(".SS ")[1:]
        self.assertGreaterEqual(len(tasks), 10)
        for task in tasks:
            self.assertRegex(blocks_in(task)[0], r"(?m)^isilab ", task)

    def test_a_misprint_fails(self):
        commands = commands_in("```sh\nisilab --resume@@   # carry on\n```\n")
        self.assertEqual([self.shell(command).returncode for command in commands], [2])

    def test_every_make_target_exists(self):
        targets = re.search(r"^\.PHONY: (.*?)\n\.", (ROOT / "Makefile").read_text(), re.M | re.S)[1].split()
        text = "".join(map(text_of, DOCUMENTS))
        named = " ".join(re.findall(r"(?:^|`|^\.B )make((?: [a-z]+)+)", text, re.M)).split()
        self.assertIn("bench", named)
        self.assertLessEqual(set(named), set(targets))

    def test_the_sample_preset_and_lesson_load(self):
        blocks = [re.sub(r"(?m)^\.R[SE]\n", "", block) for block in blocks_in(text_of(ROOT / "man/isilab-preset.5"))]
        preset, lesson = (block for block in blocks if block.startswith("format = "))
        self.assertEqual(self.json("run", self.write("sample.preset", preset), "--symbols", 0)["settings"]["taps"], [1, 1])
        self.assertEqual(len(self.json("lesson", self.write("sample.lesson", lesson))["steps"]), 2)
