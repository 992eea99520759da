import re

from tests.support.tmux import ScreenTest


class Lab(ScreenTest):
    def total(self, *arguments):
        return f"total     {self.json('run', *arguments)['total']['simulated']:.3f}"

    def test_the_first_screen(self):
        screen = self.lab("paper-h2", "--glyphs", "ascii").settle(
            "isilab  paper-h2", "[1 Rates]", ">snr 10.0 dB", "Rate per layer", "Total rate against SNR",
            "total     1.281 +-0.002", "92.4 %", "capacity  1.386", "gap 0.105 bit", "done  1.0M symbols")
        self.assertTrue(screen.isascii())
        self.assertIn(" ".join(["##"] * 10), screen)
        self.assertGreaterEqual(len(re.findall(r"[-_+'.]o", screen)), 6)

    def test_the_fields_drive_the_same_numbers_as_run(self):
        lab = self.lab()
        lab.keys("Up", "k", "Right", "Down", "Tab", "Up", "Up")
        lab.expect("snr 12.0 dB", "layers 9", ">allocation equal-rate",
                   self.total("--snr", 12, "--layers", 9, "--allocation", "equal-rate"))
        lab.keys("h", "Enter", "3", "Enter")
        lab.expect(">layers 3")
        lab.keys("u", "u", "u")
        lab.expect("layers 9", "equal-power", "undone: allocation")
        lab.keys("r", "r")
        lab.expect("equal-rate")

    def test_the_channel_view_edits_taps(self):
        lab = self.lab("paper-h1")
        lab.keys("2", "Right", "Down")
        lab.expect("h(1) = 0.95", "Frequency response", "paper-h1*")
        lab.keys("a", "Enter", "-0.5", "Enter", "Home", "d")
        lab.expect("taps 0.95 -0.5\n", self.total("--taps", "0.95 -0.5"))

    def test_the_layer_and_table_views_follow_the_chosen_layer(self):
        layer = self.json("run", "--layers", 100, "--symbols", "1e4")["layers"][-1]
        lab = self.lab("--layers", 100, "--symbols", "1e4")
        lab.keys("4")
        lab.expect("layers 1-13 of 100")
        lab.keys("End")
        lab.expect("layers 88-100 of 100")
        lab.match(f"> +100 +0.01 +{layer['sinr_db']:.2f} +{layer['simulated']:.5f} .* {layer['exact']:.5f}")
        lab.keys("Enter", "Left")
        lab.expect("Layer 99 of 100", "LMMSE filter", "Channel + filter", "measured", "Gaussian")

    def test_load_save_and_the_picker(self):
        lab = self.lab()
        lab.command("load paper-h1")
        lab.expect("taps 1 1\n", "capacity  1.481")
        lab.command("save mine")
        lab.expect("saved ~/.config/isilab/presets/mine.preset")
        lab.keys("Up")
        lab.command("save mine")
        lab.expect("Replace it? (y/n)")
        lab.keys("n")
        lab.expect("cancelled; nothing was changed")
        self.assertEqual(self.json("run", "mine")["settings"]["snr"], 10)
        lab.keys("o")
        lab.expect("Yours", ">mine", "awgn")
        lab.keys("Down", "Enter")
        lab.expect("isilab  paper-h1")

    def test_an_older_result_is_never_shown(self):
        lab = self.lab("--symbols", 0)
        lab.settle("1.281")
        self.write("long.preset", "layers = 256\nfilter-length = 1201\ntaps = " + "1 -2 3 5 " * 128)
        lab.command("load long.preset")

        def has_new_result(screen):  # however few or many screens come before it
            if "layers 256" in screen and "q quit" in screen:
                self.assertNotRegex(screen, r"1\.281|1\.386")
            return re.search(r"(?s)layers 256.*capacity  0\.\d+", screen)
        lab.wait(has_new_result, "the new capacity")

    def test_pause_and_help(self):
        lab = self.lab("--symbols", "1e12")
        lab.match(r"simulating 0 %  [\d.]+[kM] symbols")
        lab.keys("p", "?")
        lab.expect("paused", "Help", "[Start]")
        lab.keys("Left")
        lab.expect("P |h|^2")
        lab.keys("Escape", "p")
        lab.expect("Rate per layer", without="paused")

    def test_the_mouse(self):
        lab = self.lab("--glyphs", "ascii")
        lab.click("layers 10", button=64)
        lab.expect(">layers 11")
        lab.click("2 Channel")
        lab.click("delay (symbols)", below=-4)
        lab.expect("h(1) = -1.665")
        lab.click("q quit")
        lab.expect("exit 0")

    def test_a_larger_window_is_used_in_full(self):
        lab = self.lab("--layers", 1024, "--symbols", 0, "--glyphs", "ascii")
        lab.settle("the tallest shown")
        lab.resize(160, 48)
        lab.wait(lambda screen: "q quit" in screen.splitlines()[47], "the key bar")
        rows = lab.settle().splitlines()
        self.assertGreater(sum(bool(re.match(r" [ \d.e-]{3,7}[|+]", row)) for row in rows), 30)
        self.assertGreater(max(len(row) for row in rows[5:42]), 155)
