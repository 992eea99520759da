"""Coloured noise and crosstalk, against sums over the spectrum that share no code with the lab."""

import cmath
import math
import re
import statistics

from tests.support.files import cable, mat, matrix, npy, touchstone
from tests.support.program import ProgramTest
from tests.support.reference import WIDER, flags

QUICK = ["--symbols", 0, "--layers", 2]
LINK = {"taps": [1, 0.5, -0.2], "snr": 18, "noise-taps": [1, 0.6], "crosstalk": [0.05, -0.12, 0.07]}
FREQUENCIES = [(k + 0.5) / 512 - 0.5 for k in range(512)]


def gain(taps, frequency):
    return abs(sum(tap * cmath.exp(-2j * math.pi * frequency * lag) for lag, tap in enumerate(taps))) ** 2


def energy(taps):
    return sum(abs(tap) ** 2 for tap in taps)


def noise(link, frequency):
    """Over the received power."""
    colour = link.get("noise-taps", [1])
    return (10 ** (-link["snr"] / 10) * gain(colour, frequency) / energy(colour)
            + gain(link.get("crosstalk", []), frequency) / energy(link["taps"]))


def ratios(link):
    return [gain(link["taps"], f) / energy(link["taps"]) / noise(link, f) for f in FREQUENCIES]


def capacity(link):
    return statistics.fmean(math.log2(1 + ratio) for ratio in ratios(link)) / 2


def as_flags(link):
    return [re.sub("[()]", "", flag) for flag in flags(link)]


class Rates(ProgramTest):
    def test_the_reference_values(self):
        for case in WIDER["disturbed"]:
            result = self.json("run", *flags(case["settings"]), "--symbols", "5e4")
            self.assertAlmostEqual(result["capacity"], case["capacity"], delta=WIDER["tolerances"]["capacity"])
            self.assertAlmostEqual(result["total"]["exact"], case["exact"], delta=WIDER["tolerances"]["exact"])
            self.assertAlmostEqual(result["total"]["simulated"], case["exact"], delta=WIDER["tolerances"]["rate"])

    def test_complex_noise_lies_on_its_own_side_of_the_band(self):
        for sign in 1, -1:
            link = {"taps": [1, 0.8j], "snr": 12, "noise-taps": [1, sign * 0.5j], "crosstalk": [0.2, sign * 0.1j]}
            result = self.json("run", *as_flags(link), "--layers", 1, "--symbols", 0)
            self.assertAlmostEqual(result["capacity"], 2 * capacity(link), delta=1e-6)
            self.assertAlmostEqual(10 ** (result["layers"][0]["sinr_db"] / 10) + 1,
                                   statistics.harmonic_mean([1 + ratio for ratio in ratios(link)]), delta=1e-3)

    def test_water_filling(self):
        link = LINK | {"snr": 0}
        floors = sorted(1 / ratio for ratio in ratios(link))
        level = min((len(floors) + sum(floors[:used])) / used for used in range(1, len(floors) + 1))
        result = self.json("run", *flags(link), "--shaping", "waterfilling", "--layers", 16, "--symbols", 0)
        limit = statistics.fmean(math.log2(max(level / floor, 1)) for floor in floors) / 2
        self.assertAlmostEqual(result["capacity_waterfilling"], limit, delta=1e-5)
        self.assertTrue(0.96 * limit < result["total"]["exact"] < limit)

    def test_the_cost_and_the_gap(self):
        result = self.json("run", *flags(LINK), *QUICK)
        alone = LINK | {"crosstalk": []}
        self.assertAlmostEqual(result["crosstalk_sir_db"], 10 * math.log10(energy(LINK["taps"]) / energy(LINK["crosstalk"])))
        self.assertAlmostEqual(result["crosstalk_cost"], capacity(alone) - capacity(LINK), delta=1e-6)
        self.assertAlmostEqual(capacity(alone | {"snr": 18 - result["crosstalk_cost_db"]}), capacity(LINK), delta=1e-5)
        self.assertAlmostEqual(capacity(LINK | {"snr": 18 - result["gap_db"]}), result["total"]["exact"], delta=1e-3)
        for command in ["run"], ["view", "rates"]:
            self.assertRegex(self.output(*command, *flags(LINK), *QUICK),
                             f"crosstalk +costs {result['crosstalk_cost']:.3f} bit, {result['crosstalk_cost_db']:.2f} dB")

    def test_white_noise_by_another_name_changes_nothing(self):
        plain = self.json("run", "--layers", 3, "--symbols", "1e4")
        for words in ["--noise-taps", "0 -3 0"], ["--crosstalk", 0], ["--crosstalk", 1, "--crosstalk", "none"]:
            same = self.json("run", "--layers", 3, "--symbols", "1e4", *words)
            self.assertEqual((same["total"], same["crosstalk_cost"]), (plain["total"], None))

    def test_the_rate_levels_off(self):
        low, high = self.json("sweep", "crosstalk", "--over", "snr=40,60", "--symbols", 0)
        self.assertTrue(0 < high["total"]["exact"] - low["total"]["exact"] < 0.002)
        self.assertAlmostEqual(high["capacity"], capacity(high["settings"] | {"snr": 300, "noise-taps": [1]}), delta=1e-4)
        done = self.call("solve", "snr", "crosstalk", "--target", 3, *QUICK)
        self.assertEqual(done.returncode, 1)
        self.assertIn("the crosstalk keeps capacity below it", done.stderr)

    def test_a_spectral_zero_gets_a_floor_that_every_command_states(self):
        words = ["--taps", 1, "--noise-taps", "1 1", *QUICK]
        self.assertAlmostEqual(self.json("run", *words)["capacity"], math.log2(11 + math.sqrt(120)) / 2, delta=0.002)
        for command in (["run"], ["view", "channel"], ["compare", "--filter-length", 5], ["sweep", "--over", "snr=0,5"],
                        ["solve", "layers", "--target", 1], ["send", "Hi", "--block", 512]):
            self.assertIn("a floor 60 dB below", self.call(*command, *words, "--format", "json").stderr, command)
        self.assertEqual(self.call("run", "--noise-taps", "1 0.99", *QUICK).stderr, "")

    def test_real_codes_and_soft_feedback(self):
        words = [*flags(LINK), "--layers", 3, "--allocation", "equal-rate", "--code", "ldpc", "--block", 1024, "--fer", 0.05,
                 "--frames", 40, "--symbols", 0]
        hard, soft = (self.json("run", *words, "--feedback", feedback)["coded"] for feedback in ("decisions", "soft"))
        self.assertLess(max(hard["fer"], soft["fer"]), 0.2)
        self.assertTrue(0.55 * capacity(LINK) < hard["rate"] < soft["rate"] < capacity(LINK), (hard, soft))
        self.assertEqual(self.json("send", "Hello", *words)["received"], "Hello")

    def test_the_classical_receivers(self):
        rows, white = ({row["name"]: row for row in self.json("compare", *flags(link), "--layers", 2, "--symbols", "2e4")["schemes"]}
                       for link in (LINK, {"taps": LINK["taps"], "snr": 18}))
        spectrum = ratios(LINK)
        sinrs = {"zf": statistics.harmonic_mean(spectrum), "mmse": statistics.harmonic_mean([1 + r for r in spectrum]) - 1,
                 "dfe": 4 ** capacity(LINK) - 1, "thp": 4 ** capacity(LINK) - 1}
        for name, sinr in sinrs.items():
            self.assertAlmostEqual(rows[name]["sinr_db"], 10 * math.log10(sinr), delta=0.01, msg=name)
        self.assertAlmostEqual(rows["ofdm"]["rate"], rows["dfe"]["rate"], delta=0.06)
        self.assertRegex(rows["ofdm"]["note"], r"size \d+\+[12]$")
        self.assertGreater(rows["bpsk-bcjr"]["states"], white["bpsk-bcjr"]["states"])
        self.assertGreater(rows["bpsk-bcjr"]["operations"], 6 * rows["bpsk-bcjr"]["states"])  # the whitening filter

    def test_the_matched_filter_bound_has_the_crosstalk(self):
        link = {"taps": [1, 0.4], "snr": 40, "crosstalk": [0.6, 0.2]}
        for row in self.json("compare", *flags(link), "--over", "snr=40", *QUICK)["schemes"]:
            self.assertAlmostEqual(row["ser_bound"], math.erfc(math.sqrt(statistics.fmean(ratios(link)) / 2)) / 2, delta=1e-5)

    def test_the_eye_as_received_is_not_whitened(self):
        link = {"taps": [1], "snr": 23, "noise-taps": [1, 0.9], "crosstalk": [0.06, 0.05]}
        for equaliser in "mmse", "stage":
            words = ["view", "eye", *flags(link), "--equaliser", equaliser, "--layers", 1, "--symbols", 0]
            cells = [cell for cell in self.json(*words)["data"] if cell["signal"] == "before" and cell["time"] == 0]
            variance = statistics.fmean([(abs(cell["amplitude"]) - 1) ** 2 for cell in cells], [cell["count"] for cell in cells])
            self.assertAlmostEqual(variance / statistics.fmean(noise(link, f) for f in FREQUENCIES), 1, delta=0.08)
            self.assertIn("As received, opening", self.output(*words))

    def test_fading_is_refused_with_the_reason(self):
        for name in "--crosstalk", "--noise-taps":
            for taps in "1", "1 0.5":
                self.assert_refused(["run", "--taps", taps, "--fading", "block", name, "0.2 0.1"], "need white noise")


class Reading(ProgramTest):
    def aggressors(self, *words):
        return self.json("run", *QUICK, *words)["settings"]["crosstalk"]

    def test_every_reader_keeps_the_level(self):
        taps = [0.02, -0.11, 0.05]
        for name, content in (("x.csv", "n;FEXT\r\n0;0,02\r\n1;-0,11\r\n2;0,05\r\n"), ("x.npy", npy(taps)),
                              ("x.mat", mat(matrix("x", taps)))):
            self.assertEqual(self.aggressors("--crosstalk", "@" + self.write(name, content)), taps)
            self.assertEqual(self.json("run", *QUICK, "--noise-taps", "@" + name)["settings"]["noise-taps"], taps)

    def test_several_aggressors_add_in_power(self):
        self.write("a", "0.3 0.3")
        self.write("b", "0.4 0.4")
        together = self.json("run", *QUICK, "--crosstalk", "0.5 0.5")["capacity"]
        for words in (["@a", "@b"], ["@a,@b"], ["@a", "--crosstalk", "@b"], ["@a | 0.4 0.4"], ["[0.3, 0.3] [0.4, 0.4]"]):
            result = self.json("run", *QUICK, "--crosstalk", *words)
            self.assertEqual(result["settings"]["crosstalk"], [[0.3, 0.3], [0.4, 0.4]])
            self.assertAlmostEqual(result["capacity"], together, delta=1e-9)
        self.assertEqual(self.aggressors("crosstalk", "--crosstalk", "@a"), [0.3, 0.3])
        self.assertEqual(self.aggressors("crosstalk", "--crosstalk", "add @a"), [[0.25, -0.1], [0.3, 0.3]])

    def test_a_network_takes_its_victims_ports_and_keeps_its_level(self):
        for wires in ((1, 2), (3, 4)), ((1, 3), (2, 4)):
            self.write("thru.s4p", touchstone(cable, 4, wires=wires))
            self.write("fext.s4p", touchstone(lambda hertz: 0.01 * cable(hertz), 4, form="DB", wires=wires))
            for result in self.json("sweep", "--over", "symbol-rate=5G,20G", *QUICK, "--taps", "@thru.s4p",
                                    "--symbol-rate", "10G", "--crosstalk", "@fext.s4p"):
                self.assertAlmostEqual(result["crosstalk_sir_db"], 40, delta=1e-3)
        self.assertIn("a through response", self.call("run", *QUICK, "--taps", "@thru.s4p", "--symbol-rate", "10G",
                                                     "--crosstalk", "@thru.s4p").stderr)
        self.assert_refused(["run", "backplane", "--crosstalk", "@fext.s4p"], "ports 1,3,2,4")
        self.assertTrue(self.aggressors("backplane", "--crosstalk", "@fext.s4p ports 1,2,3,4"))

    def test_an_aggressor_has_its_victims_oversampling(self):
        self.assertEqual(self.aggressors("--taps", "1 2 4 2 1 0", "--oversampling", 2, "--crosstalk", "0.1 0.4 0.2 0.3"), [0.4, 0.3])

    def test_bad_values(self):
        self.write("thru.s2p", touchstone(cable))
        for name, value, reason in (("crosstalk", "0.1 |", "no value"), ("crosstalk", "1e300", "stronger than the signal"),
                                    ("crosstalk", "1e-300", "weaker than the signal"), ("crosstalk", "@none.csv", "No such file"),
                                    ("crosstalk", " | ".join(["0.01"] * 33), "at most 32"), ("noise-taps", "0 0", "all taps are zero"),
                                    ("noise-taps", "@thru.s2p", "one value a symbol"), ("noise-taps", "1 " * 2049, "2048")):
            self.assert_refused(["run", f"--{name}", value], name, reason)
        self.assert_refused(["run", "--signal", "real", "--crosstalk", "0.1j"], "complex")
