"""The program within a limit on its memory, as `ulimit -v` sets."""

import pathlib
import resource
import termios
import unittest

from tests.support.program import ISILAB, ProgramTest
from tests.support.terminal import Terminal

MB = 1 << 20
CODED = "--code ldpc --layers 4 --symbols 0 --frames 1 --threads 1".split()
IS_SANITIZED = any(name in pathlib.Path(ISILAB).read_bytes() for name in (b"__asan_init", b"__tsan_init"))


@unittest.skipIf(IS_SANITIZED, "the sanitizers cannot work within a limit")
class Memory(ProgramTest):
    def open(self, *arguments, megabytes):
        terminal = Terminal(arguments, self.env, memory=megabytes * MB)
        self.addCleanup(terminal.close)
        return terminal

    def test_a_subcommand_prints_the_right_result_or_says_why_not(self):
        for command in ("run coded --block 16384 --frames 1 --symbols 1e4 --threads 8", "view eye --symbols 1e4",
                        "compare paper-h1 --symbols 1e4 --layers 2 --threads 4"):
            expected, statuses = self.output(*command.split()), set()
            for megabytes in 12, 16, 21, 23, 26, 32, 200:
                with self.subTest(command, megabytes=megabytes):
                    done = self.call(*command.split(), preexec_fn=lambda size=megabytes * MB: resource.setrlimit(
                        resource.RLIMIT_AS, (size, size)))
                    if done.returncode == 127:  # too little to load the libraries
                        continue
                    statuses.add(done.returncode)
                    self.assertEqual(done.stdout, expected if done.returncode == 0 else "")
                    self.assertEqual("out of memory" in done.stderr, done.returncode != 0, done.stderr)
            self.assertEqual(statuses, {0, 1})

    def test_the_lab_goes_on_after_a_computation_that_is_too_large(self):
        terminal = self.open(*CODED, "--block", 512, megabytes=80)
        terminal.expect("done")
        terminal.send(b":block 1048576\r")
        terminal.expect("! out of memory; try a shorter block")
        terminal.send(b"u")
        terminal.expect("done")
        self.assertNotIn("out of memory", terminal.screen())

    def test_a_lab_that_cannot_go_on_restores_the_terminal_and_keeps_the_last_change(self):
        terminal = self.open("--snr", 3, "--symbols", 0, megabytes=80)
        terminal.expect("done")
        # The second change comes too soon after the first to be written yet. The file needs more than there is.
        self.write("large.txt", "1\n" * 3_000_000)
        terminal.send(b":snr 4\r:snr 5\r:taps @large.txt\r")
        self.assertEqual(terminal.finish(), 1)
        self.assertEqual(termios.tcgetattr(terminal.master), terminal.modes)
        self.assertRegex(terminal.screen().replace("\n", ""), r"^isilab: out of memory.*--resume")
        self.assertEqual(self.json("run", "--resume")["settings"]["snr"], 5)

    def test_flags_change_the_kept_settings_before_any_work_starts(self):
        self.write(".local/state/isilab/resume.preset", "block = 1048576\n")
        self.open("--resume", *CODED, "--block", 512, megabytes=80).expect("done")
