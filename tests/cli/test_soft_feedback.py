"""Soft feedback, alone and together with the other settings."""

import random

from tests.support.program import ProgramTest

QUICK = ["--symbols", 0, "--block", 1024, "--fer", 0.1, "--frames", 60]


class SoftFeedback(ProgramTest):
    def coded(self, *words):
        return self.json("run", *words)["coded"]

    def test_the_preset_carries_more_than_one_pass_and_keeps_fer(self):
        coded = self.coded("soft", "--symbols", 0, "--frames", 300)
        self.assertGreaterEqual(coded["rate"], 1.18)
        self.assertLessEqual(coded["frame_errors"], 10)
        self.assertGreater(coded["passes"], 3)

    def test_it_gains_with_every_kind_of_link(self):
        for link in (["paper-h2", "--layers", 2], ["multipath", "--layers", 2], ["waterfilling", "--layers", 2],
                     ["proakis-b", "--snr", 14, "--layers", 2],  # the model is 3 dB too hopeful about its last layer
                     ["paper-h1", "--layers", 3, "--allocation", "equal-power"]):
            with self.subTest(link[0]):
                words = [link[0], "--code", "ldpc", "--allocation", "equal-rate", *link[1:], *QUICK]
                result, once = self.json("run", *words, "--feedback", "soft"), self.coded(*words)
                self.assertEqual(once["passes"], 1)
                self.assertTrue(once["rate"] < result["coded"]["rate"] < result["capacity_waterfilling"])
                self.assertLess(result["coded"]["fer"], 0.27)

    def test_the_passes_are_what_gets_a_fixed_code_through(self):
        link = ["soft", *QUICK, "--powers", "0.71 0.29", "--code-rate", 0.52, "--frames", 20]
        soft = self.coded(*link)
        self.assertLess(soft["fer"], 0.2)
        self.assertEqual(soft, self.coded(*link, "--threads", 3))
        self.assertGreater(self.coded(*link, "--feedback", "decisions")["fer"], 0.8)
        self.assertGreater(self.coded(*link, "--passes", 1)["fer"], 0.8)
        self.assertLessEqual(self.coded(*link, "--passes", 3)["passes"], 3)
        self.assertEqual(self.coded(*link, "--snr", 5)["fer"], 1)  # it knows nothing of the sent bits

    def test_a_wrong_codeword_that_was_found_early_is_corrected(self):
        """Without a second decoding, the first two layers lose a frame in twenty here."""
        link = ["soft", *QUICK, "--taps", "0.407 0.815 0.407", "--snr", 16, "--powers", "0.76 0.19 0.05"]
        self.assertLessEqual(self.coded(*link, "--fer", 0.01, "--margin", 1.5, "--frames", 400)["frame_errors"], 4)

    def test_a_users_matrix(self):
        chance = random.Random(1)
        columns = [sorted(chance.sample(range(1, 301), 3)) for _ in range(600)]
        matrix = self.write("code.mtx", "%%MatrixMarket matrix coordinate pattern general\n300 600 1800\n" + "".join(
            f"{row} {column}\n" for column, rows in enumerate(columns, 1) for row in rows))
        link = ["soft", "--layers", 2, "--snr", 12, "--symbols", 0, "--frames", 100, "--code", matrix]
        self.assertLess(self.coded(*link)["fer"], self.coded(*link, "--feedback", "decisions")["fer"] / 2)

    def test_the_losses_start_below_capacity(self):
        for words in ["--code-rate", 0.55], ["--taps", "0.407 0.815 0.407", "--snr", 14, "--margin", 2]:
            self.assertGreater(self.coded("soft", *QUICK, "--layers", 2, "--frames", 2, *words)["loss_layering"], -1e-9)

    def test_needless_layers_get_no_power(self):
        powers = [layer["power"] for layer in self.json("run", "soft", *QUICK, "--snr", 0, "--frames", 0)["layers"]]
        self.assertEqual(powers[-1], 0)
        self.assertAlmostEqual(sum(powers), 1)

    def test_the_studies(self):
        best = self.json("solve", "link", "soft", *QUICK)
        self.assertIn(len(best["layers"]), (2, 3))
        self.assertGreater(best["coded"]["rate"], 1.1)
        least = self.json("solve", "snr", "soft", *QUICK, "--powers", "0.71 0.29", "--target", 1.1)
        self.assertAlmostEqual(least["coded"]["rate"], 1.1, delta=0.06)
        header, row = self.output("solve", "link", "soft", *QUICK, "--format", "csv").splitlines()
        self.assertEqual((header.split(",")[-1], float(row.split(",")[-1])), ("passes", best["coded"]["passes"]))
        self.assertEqual(len(self.json("solve", "layers", "soft", *QUICK, "--target", 1.05)["layers"]), 2)
        sent = self.json("send", "The layers help each other.", "soft", *QUICK, "--margin", 2)
        self.assertEqual(sent["received"], sent["sent"])
        header, *rows = self.output("sweep", "soft", *QUICK, "--layers", 2, "--code-rate", 0.5, "--frames", 10,
                                    "--over", "snr=10,14", "--format", "csv").splitlines()
        slow, fast = (float(row.split(",")[header.split(",").index("passes")]) for row in rows)
        self.assertGreater(slow, fast)

    def test_what_it_does_not_go_with(self):
        self.assert_refused(["run", "--feedback", "soft"], "soft", "code")
        self.assert_refused(["run", "fading", "--code", "ldpc", "--feedback", "soft"], "soft", "fading")
        self.assert_refused(["run", "soft", "--layers", 17], "soft", "16")
