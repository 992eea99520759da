"""The rule that chooses code rates, held to relations between settings."""

import random
import re

from tests.support.program import ProgramTest

PLANNED = ["--code", "ldpc", "--symbols", 0, "--frames", 0]


def random_taps(chance):
    return [round(chance.gauss(0, 1), 2) or 0.5 for _ in range(chance.randint(1, 5))]


def spelled(taps):
    return " ".join(map(str, taps))


class CodeRates(ProgramTest):
    def links(self, seed, count):
        chance = random.Random(seed)
        for _ in range(count):
            yield chance, random_taps(chance), [
                "--layers", chance.randint(1, 5), "--snr", chance.randint(4, 28), "--block", chance.choice((512, 700, 2048, 16384)),
                "--allocation", chance.choice(("equal-power", "equal-distance", "equal-rate")), "--fer", chance.choice((0.1, 0.01, 0.001)),
                "--filter-length", 101, "--shaping", chance.choice(("off", "off", "waterfilling"))]

    def test_a_zero_tap_or_a_delay_changes_nothing(self):
        for chance, taps, link in self.links(1, 10):
            delay = chance.choice((0, 1, 150, 1500))
            plain, padded = (self.json("run", *link, *PLANNED[:2], "--symbols", 1, "--frames", 2, "--taps", spelled(each))
                             for each in (taps, [0] * delay + taps + [0]))
            for field in "capacity", "total", "coded", "layers":
                self.assertEqual(plain[field], padded[field], link)
            self.assertEqual(plain["delay"] + delay, padded["delay"])

    def test_more_snr_a_longer_block_or_a_larger_fer_never_lowers_the_rate(self):
        for _, taps, link in self.links(2, 8):
            for over in "snr=4:1.5:31", "block=512,600,1024,2048,4096,8192,12000,16384,65536", "fer=1e-5,1e-4,0.001,0.003,0.01,0.1,0.5":
                results = self.json("sweep", *link, *PLANNED, "--taps", spelled(taps), "--over", over)
                for before, after in zip(results, results[1:]):
                    rounding = len(after["layers"]) / after["coded"]["block"]
                    if after["total"]["exact"] >= before["total"]["exact"]:
                        self.assertGreaterEqual(after["coded"]["rate"] + rounding, before["coded"]["rate"], (taps, link, over))
                    self.assertLess(after["coded"]["rate"], after["total"]["exact"])

    def test_strong_layers_behind_an_equaliser_get_no_needless_margin(self):
        rates = [each["coded"]["rate"] for each in self.json("sweep", "proakis-a", "--layers", 4, *PLANNED, "--block", 2048, "--over", "snr=24.5,26")]
        self.assertTrue(2.947 < rates[0] < rates[1], rates)
        coded = self.json("run", "multipath", "--layers", 2, *PLANNED, "--block", 1024, "--fer", 0.001, "--frames", 3000)["coded"]
        self.assertGreater(coded["rate"], 2.95)
        self.assertLessEqual(coded["frame_errors"], 6)

    def test_the_bit_rate_of_a_real_code_is_the_delivered_one(self):
        link = ["backplane", "--symbol-rate", "25G", *PLANNED, "--block", 4096, "--layers", 6, "--frames", 10]
        result = self.json("run", *link)
        self.assertAlmostEqual(result["coded"]["bit_rate"] / 25e9, result["coded"]["throughput"])
        self.assertAlmostEqual(result["bit_rate"] / 25e9, result["total"]["exact"])
        for words in ["run"], ["view", "rates"], ["sweep", "--over", "seed=1,1"]:
            shown = [float(number) for number in re.findall(r"\d+\.\d+", self.output(*words, *link))]
            self.assertLessEqual(min(abs(number - result["coded"]["bit_rate"] / 1e9) for number in shown), 0.05)
        self.assertIsNone(self.json("run", *PLANNED)["coded"]["bit_rate"])
