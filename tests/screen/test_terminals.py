import re
import subprocess

from tests.support.program import ISILAB, wait_until
from tests.support.tmux import ScreenTest


class Terminals(ScreenTest):
    def colours(self, lab):
        return set(re.findall(r"[\[;]((?:38|48);5;\d+|[349][0-7])(?=[;m])", lab.screen("-e")))

    def capacity(self, *arguments):
        return f"capacity  {self.json('run', '--symbols', 0, *arguments)['capacity']:.3f}"

    def test_resizing_at_any_moment(self):
        lab = self.lab(LINES=24, COLUMNS=80)
        lab.type(":layers 3")
        for width, height in (2, 2), (300, 70), (59, 30), (60, 18), (9, 1), (100, 17), (81, 25):
            lab.resize(width, height)
            fits = width >= 60 and height >= 18
            lab.wait(lambda screen: ":layers 3" in screen.splitlines()[height - 1] if fits
                     else re.match(r"Window too small|too small|to\s*o\s*$", screen), f"{width}x{height}")
        lab.keys("3", "Enter")
        lab.expect("layers 33")
        lab.type(":half a comm")
        lab.resize(30, 10)
        lab.expect("too small")
        lab.keys("q")
        lab.expect("exit 0")

    def test_ctrl_z_and_fg(self):
        shell = self.window("HISTFILE= PS1='ready> ' bash --norc -i")
        shell.expect("ready>")
        shell.type(f"{ISILAB}\r")
        shell.expect("q quit")
        shell.keys(":", "snr 4", "C-z")
        shell.expect("Stopped")
        self.assertEqual(shell.flags(), "000")
        shell.resize(100, 30)
        shell.type("fg\r")
        shell.wait(lambda screen: ":snr 4" in screen.splitlines()[29], "the prompt on the last row")
        shell.keys("Enter", "Up")
        shell.expect("snr 5.0 dB", "q quit")
        wait_until(lambda: shell.flags() == "111")
        shell.keys("q")
        shell.expect("ready>", without="capacity")
        self.assertEqual(shell.flags(), "000")

    def test_a_job_in_the_background_can_be_ended(self):
        shell = self.window("HISTFILE= PS1='ready> ' bash --norc -i")
        shell.type(f"set -b; {ISILAB} --snr 7\r")
        shell.expect("q quit")
        shell.keys("C-z")
        shell.expect("Stopped")
        shell.type("clear; bg\r")
        shell.match(r"(?s)&\n.*Stopped")
        shell.type("clear; kill %1\r")
        shell.expect("Terminated")
        self.assertEqual(shell.flags(), "000")
        self.assertEqual(self.json("run", "--resume", "--symbols", 0)["settings"]["snr"], 7)
        shell.type(f"clear; (timeout 1 {ISILAB}; echo status $?)\r")
        shell.expect("status 124")
        shell.type(f"clear; {ISILAB} --snr 8 &\r")
        shell.expect("Stopped")
        shell.type("fg\r")
        shell.expect("snr 8.0 dB", "q quit")

    def test_locales(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", self.home / "de_DE.UTF-8"], check=True, timeout=60)
        for env, is_ascii in (({"LC_ALL": "C"}, True), ({"LANG": "xx_YY.UTF-8"}, True), ({"LANG": None}, True),
                              ({"LC_ALL": "de_DE.UTF-8", "LOCPATH": self.home}, False), ({}, False)):
            with self.subTest(env):
                lab = self.lab("--snr", "0.35", "--symbols", 0, **env)
                lab.command("taps 1 0.5")
                screen = lab.expect("snr 0.35 dB", "taps 1 0.5", self.capacity("--snr", 0.35, "--taps", "1 0.5"), "done")
                self.assertEqual(screen.isascii(), is_ascii)

    def test_kinds_of_terminal(self):
        for name, is_ascii in ("vt100", True), ("linux", True), ("screen", False), ("xterm", False):
            with self.subTest(name):
                lab = self.lab("--symbols", 0, TERM=name)
                lab.keys("Up", "Right", "Up")
                screen = lab.expect("snr 11.0 dB", ">layers 11", self.capacity("--snr", 11), "done")
                self.assertEqual(screen.isascii(), is_ascii)
                lab.keys("q")
                lab.expect("exit 0")

    def test_without_a_usable_screen_it_prints_once(self):
        for command, name in ("", "dumb"), ("", "no-such-terminal"), ("", None), ("| cat", "xterm"), ("</dev/null", "xterm"):
            with self.subTest(command=command, name=name):
                window = self.window(f"{ISILAB} paper-h2 --symbols 1e4 {command}", (80, 60), TERM=name)
                screen = window.expect("exit 0", "Rate per layer", "Total rate against SNR", "capacity  1.386", "sinr_db")
                self.assertTrue(screen.isascii())

    def test_taps_from_a_pipe_leave_the_keyboard_working(self):
        lab = self.window(f"echo 1 2 1 | {ISILAB} --taps @-")
        lab.expect("taps 1 2 1", "q quit")
        lab.keys("Up")
        lab.expect("snr 11.0 dB")

    def test_no_color(self):
        lab = self.lab(NO_COLOR=1)
        lab.settle("1.386", ">snr")
        self.assertEqual(self.colours(lab), set())

    def test_colours_suit_a_light_background_too(self):
        def luminance(index):
            levels = [8 + 10 * (index - 232)] * 3 if index >= 232 else [
                (0, 95, 135, 175, 215, 255)[(index - 16) // place % 6] for place in (36, 6, 1)]
            return sum(w * (level / 255) ** 2.2 for w, level in zip((0.2126, 0.7152, 0.0722), levels))

        lab = self.lab()
        lab.settle("1.386")
        self.assertGreaterEqual(len(self.colours(lab)), 3)
        for colour in self.colours(lab):
            self.assertRegex(colour, "^38;5;")  # never a background
            level = luminance(int(colour[5:])) + 0.05
            self.assertGreater(min(1.05 / level, level / 0.05), 2.8, colour)  # contrast on white and on black

    def test_a_failed_save_or_load_changes_nothing(self):
        path = self.home / ".config/isilab/presets/mine.preset"
        self.write(path, "snr = 3\n")
        self.write("new.preset", "format = 2\nsnr = 9\n")
        full = self.window(f"ulimit -f 0; {ISILAB} --snr 4")  # writes fail as on a full disk
        full.expect("q quit")
        full.command("save! mine")
        full.expect("cannot write")
        full.command("load new.preset")
        full.expect("format 2 is newer", "snr 4.0 dB")
        self.assertEqual([(p.name, p.read_text()) for p in path.parent.iterdir()], [(path.name, "snr = 3\n")])
        for home in None, self.home / "missing", path:
            lab = self.lab("--snr", 4, HOME=home)
            lab.command("save mine")
            lab.match("! (there is no home|cannot create)")
            lab.keys("q")
            lab.expect("nothing kept for --resume", "exit 0")
        self.assertFalse((self.home / "missing").exists())
