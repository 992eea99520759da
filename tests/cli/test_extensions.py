import cmath
import math

from tests.support.program import ProgramTest

FADING = ["run", "--taps", 1, "--layers", 16, "--allocation", "equal-rate", "--fading", "block"]


class Extensions(ProgramTest):
    def assert_on_exact(self, result):
        for rates in [result["total"], *result["layers"]]:
            self.assertAlmostEqual(rates["simulated"], rates["exact"], delta=2.2 * rates["ci95"] + 1e-7)

    def test_water_filling_reaches_its_figures(self):
        for preset, snr, least, flat, poured in ("paper-h2", 0, 0.535, 0.4306, 0.5426), ("proakis-c", 10, 1.145, 1.0007, 1.1779):
            result = self.json("run", preset, "--snr", snr, "--layers", 50, "--allocation", "equal-rate",
                               "--shaping", "waterfilling", "--symbols", "2e5")
            self.assertEqual([round(result[key], 4) for key in ("capacity", "capacity_waterfilling")], [flat, poured])
            self.assertTrue(least <= result["total"]["exact"] < result["capacity_waterfilling"])
            self.assert_on_exact(result)

    def test_shaping_stays_under_its_capacity_everywhere(self):
        for taps in "1", "1 2 0 -2 -1", "1 0.9j":
            for result in self.json("sweep", "--taps", taps, "--shaping", "waterfilling", "--layers", 6, "--symbols", 0,
                                    "--over", "snr=-40:25:60", "--over", "allocation=equal-power,equal-distance,equal-rate"):
                self.assertTrue(0 < result["total"]["exact"] <= result["capacity_waterfilling"])
        flat, shaped = (self.json("run", "awgn", "--shaping", shaping)["total"] for shaping in ("off", "waterfilling"))
        self.assertEqual(flat, shaped)

    def test_real_codes_work_with_shaping_and_complex_taps(self):
        result = self.json("run", "multipath", "--snr", 5, "--layers", 4, "--shaping", "waterfilling", "--code", "ldpc",
                           "--block", 4096, "--frames", 20, "--symbols", 0)
        self.assertLessEqual(result["coded"]["fer"], 0.05)
        self.assertAlmostEqual(result["coded"]["rate"], 2 * sum(layer["code_rate"] for layer in result["layers"]))
        self.assertGreater(result["coded"]["rate"], 0.7 * result["total"]["exact"])

    def test_with_real_taps_a_complex_signal_has_twice_the_rates(self):
        flags = ["run", "--allocation", "equal-rate", "--layers", 4, "--symbols", "2e5"]
        real, both = self.json(*flags), self.json(*flags, "--signal", "complex")
        for key in "capacity", "capacity_waterfilling":
            self.assertEqual(both[key], 2 * real[key])
        for one, two in zip(real["layers"], both["layers"]):
            self.assertEqual([two[key] for key in ("exact", "gaussian", "sinr_db")],
                             [2 * one["exact"], 2 * one["gaussian"], one["sinr_db"]])
        self.assert_on_exact(both)

    def test_turning_the_taps_in_phase_or_frequency_changes_no_gaussian_rate(self):
        taps = [-0.4, -1.6, 0.1, 0.3, -1.1, 1.2]
        flags = ["run", "--layers", 3, "--snr", 25, "--filter-length", 41, "--symbols", "2e5", "--signal", "complex", "--taps"]
        real = self.json(*flags, *taps)
        for turn in 0, 0.77:
            turned = self.json(*flags, " ".join(str(tap * cmath.exp(1j * (0.3 + turn * k))) for k, tap in enumerate(taps)))
            for key in "capacity", "capacity_waterfilling", "filter_loss":
                self.assertAlmostEqual(turned[key], real[key], 6)
            self.assertAlmostEqual(turned["total"]["gaussian"], real["total"]["gaussian"], 9)
            self.assert_on_exact(turned)

    def test_the_ways_to_write_complex_taps(self):
        self.write("named.csv", "n,real,imag\n0,0.5,0.2\n1,-1,0\n2,0,-0.25\n")
        self.write("bare.txt", "0.5 0.2\n-1 0\n0 -0.25\n")
        self.write("design.csv", "restype,fir\r\nntaps,3\r\ntaps,(0.5+0.2j),(-1+0j),(0-0.25j)\r\n")
        for flags in (["0.5+0.2i -1 -0.25i"], ["@named.csv"], ["@design.csv"], ["@bare.txt", "--signal", "complex"]):
            settings = self.json("run", "--symbols", 0, "--taps", *flags)["settings"]
            self.assertEqual(([complex(tap) for tap in settings["taps"]], settings["signal"]), ([0.5 + 0.2j, -1, -0.25j], "complex"))
        self.assert_refused(["run", "--taps", "@bare.txt"], "signal complex")

    def test_decoded_layers_train_the_receiver(self):
        for coherence, pilots, least, alone in (100, 2, 2.74, 2.45), (20, 1, 2.53, 2.1):
            flags = [*FADING, "--coherence", coherence, "--pilots", pilots, "--symbols", "1e5", "--training"]
            layers, only_pilots, genie = (self.json(*flags, training) for training in ("layers", "pilots", "genie"))
            self.assertAlmostEqual(layers["capacity"], 2.9065, 4)
            self.assertTrue(least <= layers["total"]["simulated"] < genie["total"]["simulated"] < 2.9065 * (1 - pilots / coherence))
            self.assertAlmostEqual(only_pilots["total"]["simulated"], alone, delta=0.08)
            self.assertEqual([layers["total"]["exact"], layers["layers"][0]["gaussian"], layers["capacity_waterfilling"]], [None] * 3)

    def test_with_a_genie_one_layer_has_the_mean_of_the_fixed_channels_rate(self):
        fixed = self.json("sweep", "--taps", 1, "--layers", 1, "--filter-length", 1, "--signal", "complex", "--symbols", 0,
                          "--over", "snr=-40:0.5:20")
        powers = [10 ** (result["settings"]["snr"] / 10) for result in fixed]
        expected = sum(r["total"]["exact"] * g * math.exp(-g) for r, g in zip(fixed, powers)) * 0.05 * math.log(10)
        for kind in "block", "correlated":
            total = self.json(*FADING, "--layers", 1, "--snr", 0, "--fading", kind, "--coherence", 10, "--pilots", 1,
                              "--training", "genie")["total"]
            self.assertAlmostEqual(total["simulated"], 0.9 * expected, delta=2.2 * total["ci95"])

    def test_the_estimate_improves_stage_by_stage(self):
        for kind in "block", "correlated":
            rows = self.json("view", "fading", *FADING[1:], "--fading", kind, "--layers", 6, "--symbols", 0)["data"]
            errors = {name: [row["estimation_error"] for row in rows if row["training"] == name] for name in ("layers", "pilots")}
            self.assertEqual(errors["layers"], sorted(errors["layers"], reverse=True))
            self.assertEqual(set(errors["pilots"]), {errors["layers"][0]})
            if kind == "block":  # two pilots at 10 dB, and none for the pilots themselves
                self.assertAlmostEqual(errors["pilots"][0], 1 / 21, delta=0.004)

    def test_fading_has_no_nan_and_does_not_depend_on_threads(self):
        for flags in (["--snr", 60], ["--snr", -40], ["--pilots", 0], ["--coherence", 2, "--pilots", 1],
                      ["--layers", 70, "--allocation", "equal-distance", "--snr", 60, "--fading", "correlated"]):
            result = self.json(*FADING, "--symbols", "2e4", *flags)
            self.assertTrue(-0.01 < result["total"]["simulated"] < result["capacity"] + 2 * result["total"]["ci95"], flags)
        self.assertEqual(result, self.json(*FADING, "--symbols", "2e4", *flags, "--threads", 3))

    def test_decisions_train_the_receiver(self):
        coded = [*FADING, "--layers", 4, "--coherence", 20, "--pilots", 1, "--code", "ldpc", "--frames", 20, "--symbols", "1e5"]
        for kind in "block", "correlated":
            layers, pilots = (self.json(*coded, "--fading", kind, "--training", training) for training in ("layers", "pilots"))
            self.assertLessEqual(layers["coded"]["fer"], 0.1)
            self.assertAlmostEqual(layers["coded"]["rate"], 2 * 0.95 * sum(layer["code_rate"] for layer in layers["layers"]))
            self.assertTrue(1.1 * pilots["coded"]["rate"] < layers["coded"]["rate"] < layers["total"]["simulated"])
        self.assertEqual(pilots, self.json(*coded, "--fading", kind, "--training", "pilots", "--threads", 3))

    def test_wrong_decisions_are_bad_training(self):
        uncoded = [*FADING, "--layers", 3, "--code", "uncoded", "--block", 8192, "--frames", 10, "--symbols", 0, "--snr", 20]
        def last_errors(training, feedback):
            return self.json(*uncoded, "--training", training, "--feedback", feedback)["layers"][-1]["ber"]
        self.assertGreater(last_errors("layers", "decisions"), 1.2 * last_errors("layers", "genie"))
        self.assertGreater(last_errors("pilots", "genie"), 1.2 * last_errors("layers", "genie"))

    def test_the_margin_allows_for_the_fades_in_a_codeword(self):
        coded = [*FADING, "--layers", 2, "--snr", 15, "--code", "ldpc", "--block", 2048, "--symbols", 0, "--training", "genie"]
        results = [self.json(*coded, "--coherence", coherence, "--pilots", 0) for coherence in (4, 100, 400)]
        self.assertLessEqual(max(result["coded"]["fer"] for result in results), 0.05)
        margins = [result["layers"][-1]["margin_db"] for result in results]
        self.assertTrue(margins[0] + 1 < margins[1] < margins[2] - 1, margins)
        outages = self.json(*coded, "--coherence", 400, "--pilots", 0, "--margin", margins[0])["coded"]["fer"]
        self.assertGreater(outages, 0.1)

    def test_what_does_not_go_together_is_refused_with_the_reason(self):
        self.assert_refused(["run", "--fading", "correlated"], "--fading", "single tap", "block")
        
        self.assert_refused([*FADING, "--shaping", "waterfilling"], "--shaping", "flat")
        self.assert_refused([*FADING, "--signal", "real"], "--signal", "phase")
        self.assert_refused([*FADING, "--pilots", 100], "--pilots", "no data")
        self.assert_refused(["run", "--taps", "1j", "--signal", "real"], "complex")
        self.assert_refused(["solve", "layers", "fading", "--target", 1], "fading")
        self.assert_refused(["compare", "fading"], "fading")
        self.assert_refused(["staircase", "fading"], "no ISI")
