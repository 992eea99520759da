"""Several taps, or the paths of a profile, under block fading."""

from tests.support.program import ProgramTest
from tests.support.terminal import Terminal

TRAININGS = "genie", "pilots", "layers"


class Multipath(ProgramTest):
    def rates(self, *words):
        return [self.json("run", *words, "--training", training)["total"]["simulated"] for training in TRAININGS]

    def test_the_layers_win_back_most_of_what_the_pilots_lose(self):
        capacity = self.json("run", "fading-taps", "--symbols", 0)["capacity"]
        self.assertAlmostEqual(capacity, 2.9065, places=4)
        genie, pilots, layers = self.rates("fading-taps", "--symbols", "2e5")
        self.assertTrue(0.9 * capacity < genie < capacity * (1 - 8 / 256) + 0.03, genie)
        self.assertGreater(genie - pilots, 0.3)
        self.assertTrue(0.7 < (layers - pilots) / (genie - pilots) < 1, (genie, pilots, layers))

    def test_only_the_taps_mean_powers_count(self):
        link = ["run", "fading-taps", "--layers", 3, "--symbols", "2e4"]
        self.assertAlmostEqual(self.json(*link)["total"]["simulated"],
                               self.json(*link, "--taps", "0 0 -10 7j 5 -3 0")["total"]["simulated"], places=4)
        self.assertEqual(self.json(*link, "--taps", "0 2 0")["total"], self.json(*link, "--taps", 1)["total"])
        self.assertEqual(self.json(*link, "--threads", 1), self.json(*link, "--threads", 3))

    def test_the_profiles_get_the_pilots_that_they_need(self):
        for name in "epa", "eva", "etu":
            link = [name, "--fading", "block", "--layers", 6, "--symbols", "2e4"]
            genie, pilots, layers = self.rates(*link)
            self.assertTrue(pilots < layers < genie, (name, genie, pilots, layers))
            settings = self.json("run", *link)["settings"]
            self.assertGreaterEqual(settings["pilots"], len(settings["taps"]))
            self.assertIn(f"pilots is {settings['pilots']}", self.call("run", *link).stderr)

    def test_real_codes_work_across_fades(self):
        link = ["run", "fading-taps", "--layers", 4, "--allocation", "equal-rate", "--code", "ldpc", "--block", 4096,
                "--coherence", 64, "--symbols", "5e4", "--frames", 60, "--training"]
        layers, pilots = (self.json(*link, training) for training in ("layers", "pilots"))
        for result in layers, pilots:
            self.assertLess(result["coded"]["fer"], 0.1)
            self.assertTrue(0.6 < result["coded"]["rate"] / result["total"]["simulated"] < 1)
        self.assertGreater(layers["coded"]["rate"], pilots["coded"]["rate"])

    def test_a_refusal_says_what_to_change_and_that_works(self):
        link = ["run", "fading-taps", "--symbols", "1e4"]
        self.assert_refused([*link, "--pilots", 3], "4 taps", "raise --pilots, to 8")
        self.assert_refused([*link, "--coherence", 4], "4 taps", "raise --coherence, to 100")
        self.assert_refused([*link, "--fading", "correlated"], "single tap", "block")
        for flags in ["--pilots", 4], ["--coherence", 100], ["--pilots", 4, "--coherence", 5]:
            self.assertGreater(self.json(*link, *flags)["total"]["simulated"], 0)

    def test_a_saved_profile_needs_no_file_and_still_fades_by_paths(self):
        profile = self.write("paths.csv", "delay (ns),power (dB)\n0,0\n130,-3\n420,-8\n")
        link = ["--taps", f"@{profile}", "--symbol-rate", "5M", "--fading", "block", "--layers", 3, "--symbols", "1e4"]
        before = self.json("run", *link)
        terminal = Terminal(link, self.env)
        self.addCleanup(terminal.close)
        terminal.expect("quit")
        terminal.send(b":save ./mine.preset\rq")
        self.assertEqual(terminal.finish(), 0)
        (self.home / "paths.csv").unlink()
        after = self.json("run", "./mine.preset")
        self.assertEqual((after["total"], after["capacity"]), (before["total"], before["capacity"]))
