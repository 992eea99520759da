import math
import random

from tests.support.program import ROOT, ProgramTest

HAMMING = (ROOT / "tests/data/hamming.alist").read_text()
ONE_LAYER = ["run", "awgn", "--layers", 1, "--filter-length", 1, "--symbols", 0]
SHORT = ["run", "coded", "--symbols", 0, "--block", 2048, "--layers", 4, "--frames", 40]


def regular_alist(columns):
    """Gallager's construction of a (3,6) code."""
    chance, rows = random.Random(1), []
    for _ in range(3):
        order = chance.sample(range(columns), columns)
        rows += [order[i:i + 6] for i in range(0, columns, 6)]
    by_column = [[] for _ in range(columns)]
    for r, row in enumerate(rows):
        for column in row:
            by_column[column].append(r)
    lists = [" ".join(str(entry + 1) for entry in entries) for entries in by_column + rows]
    return "\n".join([f"{columns} {len(rows)}", "3 6", "3 " * columns, "6 " * len(rows), *lists])


class Codes(ProgramTest):
    def test_the_automatic_margin_lets_all_layers_decode(self):
        for flags in [], ["--allocation", "equal-power"], ["--allocation", "equal-distance", "--snr", 25]:
            result = self.json(*SHORT, *flags)
            coded = result["coded"]
            self.assertLessEqual(coded["fer"], 0.05)
            self.assertAlmostEqual(coded["rate"], sum(layer["code_rate"] for layer in result["layers"]))
            self.assertAlmostEqual(coded["throughput"], coded["rate"] * (1 - coded["fer"]))
            self.assertTrue(0.6 * result["total"]["exact"] < coded["rate"] < result["total"]["exact"])

    def test_decisions_spread_errors_and_a_genie_does_not(self):
        real, genie = (self.json(*SHORT, "--margin", 0.7, "--feedback", feedback) for feedback in ("decisions", "genie"))
        self.assertEqual(len({layer["code_rate"] for layer in real["layers"]}), 1)
        self.assertEqual(real["layers"][0], genie["layers"][0])
        self.assertEqual(real["coded"]["fer"], genie["coded"]["fer"])  # the first error is the same either way
        self.assertGreater(real["layers"][-1]["ber"], 3 * genie["layers"][-1]["ber"])
        self.assertEqual(sum(layer["first_errors"] for layer in real["layers"]), real["coded"]["frame_errors"])
        self.assertEqual(real, self.json(*SHORT, "--margin", 0.7, "--threads", 5))

    def test_uncoded_bpsk_has_its_textbook_error_rate(self):
        coded = self.json(*ONE_LAYER, "--code", "uncoded", "--snr", 5, "--block", 5000)["coded"]
        expected = math.erfc(math.sqrt(10 ** 0.5 / 2)) / 2
        self.assertAlmostEqual(coded["ber"], expected, delta=4 * math.sqrt(expected / 5e5))
        self.assertEqual((coded["rate"], coded["fer"], coded["throughput"]), (1, 1, 0))

    def test_a_fixed_rate_draws_the_waterfall(self):
        sweep = ["sweep", *ONE_LAYER[1:], "--code", "ldpc", "--code-rate", "1/2", "--block", 2048, "--frames", 40,
                 "--over", "snr=-40,0,1,2,60"]
        results = self.json(*sweep)
        self.assertEqual([result["coded"]["rate"] for result in results], [0.5] * 5)
        low, limit, cliff, high, top = (result["coded"]["fer"] for result in results)
        self.assertTrue(low == 1 and limit > cliff > 0 and high == top == 0)
        self.assertRegex(self.output(*sweep), "(?s)Error rates.*FER")

    def test_the_mean_number_of_passes(self):
        link = ["paper-h1", "--layers", 2, "--symbols", 0, "--code", "ldpc", "--block", 512, "--frames", 8]
        soft = [*link, "--feedback", "soft", "--code-rate", 0.6]
        self.assertEqual(self.json("run", *link, "--margin", 2)["coded"]["passes"], 1)
        self.assertIsNone(self.json("run", *link, "--code", "random")["coded"]["passes"])
        passes = self.json("run", *soft)["coded"]["passes"]
        self.assertTrue(1 < passes < 100)
        for words, name in ((["run"], "passes"), (["sweep", "--over", "snr=10"], "passes"),
                            (["sweep", "--over", "passes=100"], "mean_passes")):
            header, *_, last = (line.split(",") for line in self.output(*words, *soft, "--format", "csv").splitlines())
            self.assertEqual((header[-1], float(last[-1])), (name, passes))

    def test_eb_n0(self):
        for signal in "real", "complex":  # at rate 1/2 in each dimension it is the SNR
            flags = [*ONE_LAYER, "--code", "ldpc", "--frames", 0, "--snr", 3, "--signal", signal, "--code-rate"]
            self.assertAlmostEqual(self.json(*flags, 0.5)["coded"]["ebn0_db"], 3)
            self.assertIn("snr 3 dB (Eb/N0 6.01 dB)", self.output(*flags, 0.25))

    def test_lucky_guesses_are_not_passed_off_as_throughput(self):
        self.assertIn("by chance", self.call(*ONE_LAYER, "--code", ROOT / "tests/data/hamming.alist", "--snr", -40).stderr)

    def test_a_weak_layer_carries_nothing_and_says_so(self):
        flags = [*SHORT, "--layers", 8, "--allocation", "equal-distance", "--margin", 3]
        result = self.json(*flags)
        halved = [layer["exact"] / 2 for layer in result["layers"]]  # 3 dB, at these low rates
        self.assertEqual([rate > 0.02 for rate in halved], [True] * 4 + [False] * 4)
        self.assertEqual([layer["code_rate"] > 0 for layer in result["layers"]], [True] * 4 + [False] * 4)
        self.assertIn("4 of 8 layers are too weak", self.call(*flags).stderr)
        self.assertEqual(self.json(*SHORT, "--snr", -40)["coded"]["throughput"], 0)

    def test_an_alist_code_decodes_under_both_schedules(self):
        path = self.write("regular.alist", regular_alist(1200))
        layered, flooding = (self.json(*ONE_LAYER, "--code", path, "--snr", 2.6, "--schedule", schedule)
                             for schedule in ("layered", "flooding"))
        self.assertEqual(layered["coded"]["rate"], 602 / 1200)  # two of Gallager's checks are redundant
        self.assertLess(max(layered["coded"]["fer"], flooding["coded"]["fer"]), 0.03)
        self.assertLess(layered["layers"][0]["iterations"], 0.7 * flooding["layers"][0]["iterations"])
        self.assertAlmostEqual(self.json("threshold", "--code", path)["sigma"], 0.881, 3)

    def test_alist_spellings_and_a_preset_that_holds_the_matrix(self):
        expected = self.json(*ONE_LAYER, "--snr", 0, "--code", self.write("h.alist", HAMMING))["coded"]
        self.assertEqual(expected["rate"], 4 / 7)
        for text in HAMMING.replace(" 0", ""), HAMMING.replace(" ", "\t").replace("\n", " # x\r\n\r\n"):
            self.assertEqual(self.json(*ONE_LAYER, "--snr", 0, "--code", "@" + self.write("h.alist", text))["coded"], expected)
        preset = self.write("h.preset", "taps = 1\ncode = gone.alist\n" + HAMMING + "snr = 0\n")
        self.assertEqual(self.json("run", preset, *ONE_LAYER[2:])["coded"], expected)

    def test_a_malformed_alist_is_refused_with_its_line(self):
        for old, new, reason in (("7 4\n", "7 x\n", "line 2: 'x' is not the number of rows"),
                                 ("3 3 3 1", "3 3 4 1", "line 4: '4' is not a column's degree"),
                                 ("4 4 4 4", "4 4 4 3", "line 5: the row degrees add up to 15"),
                                 ("1 4 0", "1 0 0", "line 6: column 1 lists 1 row, but its degree is 2"),
                                 ("1 4 0", "1 5 0", "line 6: '5' is not a row number"),
                                 ("1 4 0", "1 1 0", "line 6: row 1 is listed twice"),
                                 ("1 3 4 6", "1 3 4 7", "line 13: row 1 lists column 7"),
                                 ("1 2 4 5\n", "", "line 15: the file ends"),
                                 ("1 2 4 5\n", "1 2 4 5\n9\n", "line 17: '9' follows the last row")):
            self.assert_refused(["run", "--code", self.write("bad.alist", HAMMING.replace(old, new))], reason)
        self.assert_refused(["run", "--code", "ldcp"], "did you mean 'ldpc'")
        self.assert_refused(["run", "--code", "uncoded", "--code-rate", 0.5], "only ldpc")
        self.assert_refused(["run", "--code", "ldpc", "--layers", 1024, "--block", 131072], "layers times block")

    def test_thresholds(self):
        self.assertAlmostEqual(self.json("threshold", "--regular", "3,4")["sigma"], 1.267, 3)
        self.assertEqual(self.json("threshold", "--lambda", "4:1", "--rho", "8")["sigma"],
                         self.json("threshold", "--regular", "4,8")["sigma"])
        for flags, growth in (["--regular", "2,4"], 3), (["--regular", "2,3"], 2), (["--lambda", "2:0.9,3:0.1", "--rho", "5"], 3.6):
            bound = math.sqrt(0.5 / math.log(growth))  # where growth times the Bhattacharyya parameter is 1
            self.assertTrue(bound - 1e-4 < self.json("threshold", *flags)["sigma"] <= bound, flags)
        self.assertIn("never become certain", " ".join(self.output("threshold", "--code", ROOT / "tests/data/hamming.alist").split()))
        self.assert_refused(["threshold"], "--regular")
        self.assert_refused(["threshold", "--regular", "6,3"], "rate")
        self.assert_refused(["threshold", "--lambda", "2:0.3,3:0.3", "--rho", "6:1"], "add up to 0.6")

    def test_a_message_arrives_with_a_code_and_not_without(self):
        text = "--Grüße, <ISI>! " * 40
        sent = self.json("send", "--block", 512, "--margin", 5, "--layers", 2, text.strip("- "))
        self.assertEqual((sent["received"], sent["bit_errors"]), (text.strip("- "), 0))
        self.assertGreater(self.json("send", "Hello, world", "--code", "uncoded")["bit_errors"], 10)
