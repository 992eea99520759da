"""Every way out, and abuse of the keyboard, on a bare pseudo-terminal."""

import random
import resource
import signal
import termios

from tests.support.program import ProgramTest, wait_until
from tests.support.terminal import Terminal

UP = b"\033[A"


class Endings(ProgramTest):
    def open(self, *arguments, **options):
        terminal = Terminal(arguments, self.env, **options)
        self.addCleanup(terminal.close)
        terminal.expect(b"quit")
        return terminal

    def kept(self):
        return self.json("run", "--resume", "--symbols", 0)["settings"]

    def test_a_dropped_connection_ends_the_lab_and_keeps_the_settings(self):
        for ignored, snr in (False, 17), (True, 23):
            terminal = self.open("epr4", "--symbols", "1e12", ignore_hangup=ignored)
            terminal.send(b":snr %d\r:half-typed" % snr)
            terminal.expect(b"half-typed")
            terminal.hang_up()
            wait_until(lambda: terminal.process.poll() is not None)
            self.assertEqual((self.kept()["snr"], self.kept()["taps"]), (snr, [1, 1, -1, -1]))
        self.open("--resume").expect(b"23.0 dB")

    def test_a_glance_at_the_defaults_does_not_replace_what_was_kept(self):
        for arguments in ["--snr", 5], []:
            terminal = self.open(*arguments)
            terminal.send(b"q")
            self.assertEqual(terminal.finish(), 0)
        self.assertEqual(self.kept()["snr"], 5)

    def test_the_settings_outlive_a_kill(self):
        def has_kept(snr):
            done = self.call("run", "--resume", "--symbols", 0)
            return f"snr {snr} dB" in done.stdout

        first = self.open("--snr", 5)
        wait_until(lambda: has_kept(5))
        first.close()
        for keys, snr in (b"+++", 13), (b":reset\r", 5), (b"-", 9):  # on the defaults, what was kept comes back
            if snr == 13:
                terminal = self.open()
            terminal.send(keys)
            wait_until(lambda: terminal.read() is not None and has_kept(snr))
        terminal.process.kill()
        terminal.finish()
        self.assertEqual(self.kept()["snr"], 9)

    def test_a_terminal_that_has_stopped_reading_does_not_hold_up_the_end(self):
        terminal = self.open("--symbols", "1e12")
        termios.tcflow(terminal.slave, termios.TCOOFF)
        terminal.send(b"+\014")
        wait_until(lambda: "snr 11 dB" in self.call("run", "--resume", "--symbols", 0).stdout)
        terminal.process.terminate()
        wait_until(lambda: terminal.process.poll() is not None)
        self.assertEqual(terminal.process.returncode, -signal.SIGTERM)
        self.assertEqual(termios.tcgetattr(terminal.master), terminal.modes)

    def test_the_terminal_is_restored_on_every_way_out(self):
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        for ending in b"q", b":quit\r", b"\003\003\003", signal.SIGTERM, signal.SIGQUIT, signal.SIGHUP, signal.SIGABRT:
            with self.subTest(ending):
                terminal = self.open("--symbols", "1e12")
                self.assertNotEqual(termios.tcgetattr(terminal.slave), terminal.modes)
                if isinstance(ending, bytes):
                    terminal.send(ending)
                else:
                    terminal.process.send_signal(ending)
                self.assertEqual(terminal.finish(), 0 if isinstance(ending, bytes) else -ending)
                self.assertEqual(termios.tcgetattr(terminal.master), terminal.modes)
                for on, off in (b"?1049h", b"?1049l"), (b"?1000h", b"?1000l"), (b"?2004h", b"?2004l"), (b"?25l", b"?25h"):
                    self.assertGreater(terminal.received.rfind(off), terminal.received.rfind(on))

    def test_a_held_arrow_builds_no_backlog(self):
        terminal = self.open("--layers", 1, "--symbols", 0)
        terminal.expect(b"done")
        terminal.process.send_signal(signal.SIGSTOP)
        wait_until(lambda: terminal.state() == "T")
        terminal.read()
        before = len(terminal.received)
        terminal.send(b"l" + UP * 900 + b"?")
        wait_until(lambda: terminal.unread_input() == 2 + 900 * len(UP))
        terminal.process.send_signal(signal.SIGCONT)
        terminal.expect(b"Help")
        painted = terminal.received[before:].partition(b"Help")[0]
        self.assertLessEqual(painted.count(b"capacity"), 2)
        self.assertLess(len(painted), 2 * 80 * 24 * 3)  # two full screens, not one for each key
        terminal.send(b"qq")
        terminal.finish()
        self.assertEqual(self.kept()["layers"], 901)

    def test_random_keys_and_resizes_run_clean(self):
        keys = [bytes([code]) for code in range(1, 128) if code not in b"q\003\032"] + [
            UP, b"\033[B", b"\033[C", b"\033[D", b"\033[5~", b"\033[6~", b"\033[3~", b"\033[Z", b"\033[H",
            b"\r", b"\r", b"\t", b"\033"] * 8 + [
            "é".encode(), "中".encode(), b"\xff", b"\033[200~1 2\r3\033[201~", b":\003", b":layers 300\r",
            b":taps 1e-200 1\r", b":snr 60\r", b":powers 1 2\r", b":reset\r", b":load \t\t"]
        for seed, inputrc in enumerate(["", "set editing-mode vi\n"]):
            self.env["INPUTRC"] = self.write("inputrc", inputrc)
            chance = random.Random(seed)
            terminal = self.open("--symbols", "1e4")
            for _ in range(2500):
                if terminal.process.poll() is not None:  # chance found a way to quit
                    # Once the terminal is restored, a further Ctrl-C or Ctrl-\ is a signal again.
                    self.assertIn(terminal.finish(), (0, -signal.SIGINT, -signal.SIGQUIT))
                    terminal = self.open("--symbols", "1e4")
                if chance.random() < 0.03:
                    terminal.resize(chance.choice([2, 60, 80, chance.randint(2, 300)]),
                                    chance.choice([2, 24, 40, chance.randint(2, 70)]))
                click = b"\033[<%d;%d;%dM" % (chance.choice([0, 64, 65]), chance.randint(1, 90), chance.randint(1, 22))
                terminal.send(click if chance.random() < 0.05 else chance.choice(keys))
                terminal.read(0.001)
            terminal.resize(20, 5)
            wait_until(lambda: terminal.send(b"q") or terminal.process.poll() is not None)
            self.assertEqual(terminal.finish(), 0)
