"""Limits at a block length, the best powers and link, the automatic margin, and matrix files."""

import json
import random

from tests.support.program import ProgramTest
from tests.support.reference import REFERENCE, flags

EXACT = ["--symbols", 0]


class Design(ProgramTest):
    def test_the_limits_are_the_reference_ones(self):
        for case in REFERENCE["short_codes"]:
            for code in "random", "ldpc":
                coded = self.json("run", *flags(case["settings"]), *EXACT, "--code", code, "--frames", 0)["coded"]
                for name in "random_coding", "normal_approximation":
                    self.assertAlmostEqual(coded[name], case[name], delta=REFERENCE["tolerances"]["short_codes"])
                self.assertEqual(coded["rate"] == coded["random_coding"], code == "random")
        result = self.json("run", "--code", "random", "--signal", "complex", *EXACT)
        coded = result["coded"]
        self.assertEqual((coded["frames"], coded["fer"], coded["throughput"]), (0, None, 0.99 * coded["rate"]))
        self.assertAlmostEqual(coded["rate"], 2 * self.json("run", "--code", "random", *EXACT)["coded"]["rate"])
        losses = [value for name, value in coded.items() if name.startswith("loss_")]
        self.assertAlmostEqual(result["capacity"] - sum(losses), coded["throughput"])
        self.assertGreater(min(losses), 0)
        for setting in ["--code", "random"], ["--allocation", "optimal"]:
            self.assert_refused(["run", "fading", *setting], "under fading")

    def test_optimal_powers_beat_the_reference_and_every_other(self):
        for case in REFERENCE["optimal"]:
            self.assertGreaterEqual(self.json("run", *flags(case["settings"]), *EXACT, "--allocation", "optimal")["total"]["exact"],
                                    case["exact_at_least"])
        chance = random.Random(4)
        for preset, layers, snr in ("awgn", 3, 15), ("dicode", 5, 25), ("multipath", 14, 20), ("waterfilling", 4, 5):
            link = [preset, "--snr", snr, *EXACT]
            *others, best = self.json("sweep", *link, "--layers", layers, "--over", "allocation=equal-power,equal-distance,equal-rate,optimal")
            others += [self.json("run", *link, "--powers", " ".join(str(layer["power"] * chance.uniform(0.9, 1.1)) for layer in best["layers"]))
                       for _ in range(3)]
            self.assertLessEqual(max(other["total"]["exact"] for other in others), best["total"]["exact"] + 1e-6, preset)

    def test_the_best_link_beats_equal_rate_layers(self):
        link = ["paper-h2", "--block", 4096, *EXACT]
        for code in "random", "ldpc":
            answer = self.json("solve", "link", *link, "--code", code, "--frames", 200)
            level = self.json("sweep", *link, "--code", code, "--frames", 0, "--allocation", "equal-rate", "--over", "layers=1:1:12")
            self.assertGreaterEqual(answer["coded"]["rate"], max(each["coded"]["rate"] for each in level))
            again = self.json("run", *link, "--code", code, "--frames", 200, "--powers", " ".join(map(str, answer["settings"]["powers"])))
            self.assertEqual(again["coded"], answer["coded"])
        self.assertGreater(answer["coded"]["rate"] * 0.99, 0.7 * answer["capacity"])
        self.assertLessEqual(answer["coded"]["fer"], 0.035)
        done = self.call("solve", "link", *link, "--frames", 0, "--format", "json")  # it takes a real code, and says which
        self.assertEqual(json.loads(done.stdout)["settings"]["code"], "ldpc")
        self.assertIn("ldpc", done.stderr)

    def test_the_automatic_margin_sends_something_and_keeps_its_word(self):
        for words in ("--snr 20 --layers 4 --block 4096", "--layers 16 --block 512", "--layers 32 --block 4096 --frames 40", "waterfilling --frames 40",
                      "awgn --snr 0 --layers 4 --block 512 --fer 0.001", "epr4 --snr 5 --layers 1",
                      "awgn --snr 20 --layers 2 --block 40000 --allocation equal-power --frames 30",
                      "awgn --layers 1 --snr 2.8 --block 32768 --frames 40"):
            coded = self.json("run", "--code", "ldpc", "--allocation", "equal-rate", *EXACT, "--frames", 300, *words.split())["coded"]
            self.assertGreater(coded["throughput"], 0.04, words)
            self.assertLessEqual(coded["frame_errors"], 0.02 * coded["frames"] + 3, words)
        self.assertIn("extrapolated", self.call("run", "coded", "--fer", "1e-5", "--frames", 0, *EXACT).stderr)
        rates = [each["coded"]["rate"] for each in self.json("sweep", "coded", "--frames", 0, *EXACT, "--over", "fer=1e-6,0.001,10%")]
        self.assertEqual(rates, sorted(set(rates)))

    def test_a_matrix_may_be_quasi_cyclic_or_plain(self):
        def coded(name, text, *more):
            return self.json("run", "awgn", "--layers", 1, *EXACT, "--code", self.write(name, text), *more)["coded"]

        base = "5 2 4\n\n0 1 3 0 -1\n2 -1 1 0 0\n"
        lifted = "".join(" ".join(str(int(shift >= 0 and (row + shift) % 4 == lane)) for shift in map(int, line.split()) for lane in range(4)) + "\n"
                         for line in base.splitlines()[2:] for row in range(4))
        whole = coded("a.qc", base, "--snr", 3)
        self.assertEqual((whole["block"], whole["rate"]), (20, 0.6))
        for text in lifted, "8 20\n" + lifted, lifted.replace(" ", ""), lifted.replace(" ", ","):
            self.assertEqual(coded("a.txt", text, "--snr", 3), whole)
        punctured = coded("a.qc", base + "\n1 0 1 1 1\n", "--snr", 15)
        self.assertEqual((punctured["block"], punctured["rate"], punctured["fer"]), (16, 0.75, 0))
        for text, words in (base[:-3], "line 4"), (base + "1 2 1 1 1\n", "line 5"), ("1 0 1\n0 2 1\n", "0s and 1s"), ("5 3 4\n0 1 3 0 -1\n", "ends after 1"):
            self.assert_refused(["run", "--code", self.write("bad.txt", text)], words)
        chance = random.Random(2)
        dense = "".join(" ".join(str(int(row == column if column < 20 else chance.random() < 0.5)) for column in range(50)) + "\n" for row in range(20))
        self.assertIn("probably a generator", self.call("run", *EXACT, "--frames", 0, "--code", self.write("g.txt", dense)).stderr)


