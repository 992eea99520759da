"""Holds the manual and the shell completion against the program's own tables."""

import re
import subprocess

from tests.support.program import ISILAB, PATIENCE, ROOT, ProgramTest
from tests.support.terminal import Terminal


class Manual(ProgramTest):
    def page(self, name):
        return (ROOT / "man" / name).read_text().replace("\\-", "-")

    def commands(self, heading):
        """The names of the entries under one heading of isilab(1)."""
        section = re.split(r"\n\.S[SH] ", self.page("isilab.1").split(f".SS {heading}\n")[1])[0]
        return re.findall(r"^\.TP\n\.BI? ([a-z]+)", section, re.M)

    def test_every_path_exists(self):
        for document in [ROOT / "README.md", *ROOT.glob("man/*.[1-9]")]:
            for path in re.findall(r"(?<![\w/])(?:models|src|ui|tests|man|\.ci)/[\w/.-]*\w", document.read_text()):
                self.assertTrue((ROOT / path).exists(), f"{document.name} names {path}")

    def test_every_setting_and_subcommand_is_documented(self):
        usage, page = self.output("--help"), self.page("isilab.1")
        settings = re.findall(r"^  --([a-z-]+) ", usage, re.M)
        section = page[page.index(".SH SETTINGS"):].split("\n.SH ")[0]
        self.assertEqual(re.findall(r"^\.TP\n\.BI? \"?([a-z-]+)", section, re.M), settings)
        for name in re.findall(r"^  isilab ([a-z]+)", usage, re.M):
            self.assertIn(name, self.commands("At the prompt and in the shell") + self.commands("Only in the shell"))

    def prompt_commands(self):
        """The help writes a colon before each command, so a search for one lists them all."""
        terminal = Terminal(["--symbols", 0], self.env, size=(120, 120))
        self.addCleanup(terminal.close)
        terminal.expect("capacity")
        terminal.send(b":help :\r")
        terminal.await_match(r"(?s):quit .*:lesson .*Esc close")
        return re.findall(r"^\W+ :([a-z]+!?) ", terminal.screen(), re.M)

    def test_every_command_and_preset_is_documented(self):
        page, names = self.page("isilab.1"), self.prompt_commands()
        self.assertLessEqual({"set", "save!", "sweep", "zoom", "help"}, set(names))
        entries = self.commands("At the prompt and in the shell") + self.commands("Only at the prompt")
        for name in names:
            self.assertIn(name.rstrip("!"), entries)
            self.assertRegex(page, rf"\n\.BI? {name}\s")
        for name in re.findall(r"^\S+", self.output("presets"), re.M):
            self.assertIn(name, self.page("isilab-preset.5"))

    def complete(self, line):
        script = ('. "$1"; COMP_LINE=$3; COMP_POINT=${#3}; _isilab "$2" "${3##*[ @=]}"; '
                  'echo "${COMPREPLY[*]}"')
        return subprocess.run(["bash", "-c", script, "-", ROOT / "src/packaging/isilab.bash", ISILAB, line],
                              env=self.env, cwd=self.home, capture_output=True, text=True, check=True,
                              timeout=PATIENCE).stdout.split()

    def test_bash_completion(self):
        self.write("mine.csv", "1")
        self.assertEqual(self.complete("isilab ru"), ["run"])
        self.assertEqual(self.complete("isilab run paper"), ["paper-h1", "paper-h2"])
        self.assertEqual(self.complete("isilab --fil"), ["--filter-length"])
        self.assertEqual(self.complete("isilab run --format j"), ["json"])
        self.assertEqual(self.complete("isilab --allocation equal-r"), ["equal-rate"])
        self.assertEqual(self.complete("isilab --taps @mi"), ["mine.csv"])
