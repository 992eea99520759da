"""Zoom, turns, the cursor, the dashboard, and the ways to find things."""

import math
import re

from tests.support.tmux import ScreenTest

QUICK = ["--symbols", "2e4", "--glyphs", "ascii"]


def rows_of(screen, pattern):
    return [i for i, row in enumerate(screen.splitlines()[5:17]) if re.search(pattern, row[58:64])]


class Looking(ScreenTest):
    def test_zooming_opens_the_gap_and_the_cursor_reads_it(self):
        lab = self.lab(*QUICK)
        lab.keys(*"zzzzzzz")
        screen = lab.settle("zoom 7")
        self.assertGreaterEqual(rows_of(screen, "@")[0] - max(rows_of(screen, r"[.']")), 6)
        lab.keys("Z", "c")
        lab.settle("zoom 6", "SNR (dB) 10:  capacity 1.386  exact 1.281")
        lab.keys("Right", "Right")
        place = lab.match(r"SNR \(dB\) (10\.039\d*):  capacity (\S+)")
        self.assertAlmostEqual(float(place[2]), self.json("run", "--snr", place[1], "--symbols", 0)["capacity"], delta=5e-4)
        lab.keys("Escape")
        lab.expect("arrows adjust")
        lab.click("zoom 6", button=65, below=3)
        lab.expect("zoom 5")
        for title in "Share of capacity (%)", "Gap to capacity (dB)", "Share of capacity against layers", "Total rate":
            lab.keys("y")
            lab.expect(title)

    def test_the_dashboard_edits_taps_in_place(self):
        lab = self.lab("paper-h1", *QUICK, size=(120, 36))
        before = lab.settle("Taps", "Rate per layer", "Total rate against SNR", "Share of capacity against layers", "9 Fading")
        lab.keys("BTab", "BTab", "Right", "Down")
        after = lab.settle("h(1) = 0.95", "Share of capacity against layers")
        self.assertNotEqual(re.search(r"capacity +\d\S+", before)[0], re.search(r"capacity +\d\S+", after)[0])

    def test_the_sheet_changes_settings_and_says_what_does_not_apply(self):
        lab = self.lab(*QUICK)
        lab.keys("S", "Right")
        lab.settle("11 dB", "-40 to 60 dB", "capacity  1.508")
        lab.command("settings margin")
        lab.expect("Does not apply: needs a code")
        lab.keys("End")
        lab.expect("> title")

    def test_presets_are_filtered_and_help_is_searched(self):
        lab = self.lab(*QUICK)
        lab.expect("New here? L")
        lab.keys("o", *"qam6")
        lab.expect("qam64", "Taps", without="qam16")
        lab.keys("Enter")
        lab.expect("isilab  qam64")
        lab.keys("?", "/", *"pinned")
        lab.expect(":unpin", without="suspend")
        self.assertNotIn("New here", self.lab(*QUICK).settle())

    def test_the_shell_has_the_same_lens(self):
        awgn = ["awgn", "--layers", 2, "--symbols", 0]
        result = self.json("view", "rates", *awgn, "--plot", "gap", "--zoom", 2, "--cursor", 10)
        needed_db = 10 * math.log10(4 ** result["total"]["exact"] - 1)
        self.assertAlmostEqual(result["gap_db"], 10 - needed_db, delta=0.002)
        self.assertAlmostEqual({trace["name"]: trace["value"] for trace in result["cursor"]["traces"]}["exact"], result["gap_db"])
        self.assertEqual([row["x"] for row in result["data"] if row["series"] == "exact"][::32], [5, 15])
        self.assertIn("--zoom 2 --plot gap --cursor 10", result["command"])
        for snr in -30, 25, 60:
            result = self.json("run", *awgn, "--snr", snr)
            self.assertAlmostEqual(result["gap_db"], snr - 10 * math.log10(4 ** result["total"]["exact"] - 1), delta=0.005)
        self.assertIn("Share of capacity", self.output("figure", "equal-rate-h1", "--symbols", 0, "--plot", "share"))
        self.assert_refused(["view", "channel", "--plot", "gap"], "only the total rate")
        self.assert_refused(["view", "table", "--zoom", 1], "no plot")
        lesson = self.write("l.lesson", "step = Closer.\nsymbols = 0\nzoom = 4\nplot = gap\ncursor = 10\n")
        self.assertRegex(self.output("lesson", lesson), r"(?s)Gap to capacity \(dB\), zoom 4.*SNR \(dB\) 10:")

    def test_a_message_arrives_layer_by_layer(self):
        text = self.output("send", "abcdef", "--layers", 3, "--code", "ldpc", "--block", 1024, "--margin", 4, "--allocation", "equal-rate")
        self.assertEqual(re.findall(r"after layer \d +(\S+)", text), ["a..d..", "ab.de.", "abcdef"])
