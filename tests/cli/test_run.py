import csv
import json
import re

from tests.support.program import ROOT, ProgramTest
from tests.support.terminal import Terminal


def flags(settings):
    for key, value in settings.items():
        if value is not None:
            yield f"--{key}"
            yield " ".join(map(str, value)) if isinstance(value, list) else value


class Run(ProgramTest):
    def test_every_reference_case_matches(self):
        cases = json.loads((ROOT / "tests/data/rates.json").read_text())
        self.assertEqual(len(cases), 27)
        for case in cases:
            with self.subTest(case["settings"]):
                result = self.json("run", "--symbols", 0, *flags(case["settings"]))
                for name in "capacity", "capacity_waterfilling":
                    self.assertAlmostEqual(result[name], case[name], delta=1e-5)
                self.assertEqual(len(result["layers"]), len(case["power"]))
                for m, layer in enumerate(result["layers"]):
                    self.assertAlmostEqual(layer["power"] / case["power"][m], 1, delta=1e-4)
                    self.assertAlmostEqual(layer["sinr_db"], case["sinr_db"][m], delta=1e-3)
                    self.assertAlmostEqual(layer["exact"], case["exact"][m], delta=1e-5)
                    self.assertAlmostEqual(layer["gaussian"], case["gaussian"][m], delta=1e-5)
                    self.assertIsNone(layer["simulated"])

    def test_the_settings_in_the_json_reproduce_it(self):
        result = self.json("run", "--powers", 3, 1, "--taps", 2, -1, "--seed=-1", "--symbols", "5k")
        self.assertEqual(result["settings"]["taps"], [2, -1])
        self.assertEqual((result["settings"]["seed"], result["symbols"]), (2**64 - 1, 6144))
        self.assertEqual(self.json("run", *flags(result["settings"])), result)

    def test_flags_override_the_preset_in_any_order(self):
        result = self.json("--snr", -3, "run", "--symbols", 0, "ask16", "--layers", 2)
        self.assertEqual([result["settings"][key] for key in ("snr", "layers", "allocation")],
                         [-3, 2, "equal-distance"])

    def test_the_three_formats_agree(self):
        total = self.json("run", "paper-h1")["total"]
        rows = list(csv.DictReader(self.output("run", "paper-h1", "--format", "csv").splitlines()))
        self.assertEqual([row["layer"] for row in rows], [*map(str, range(1, 11)), "total"])
        self.assertEqual({key: float(rows[-1][key]) for key in total}, total)
        table = self.output("run", "paper-h1")
        self.assertRegex(table, f"total .* {total['simulated']:.5f} .* {total['exact']:.5f}")
        self.assertIn("SNR = P |h|^2 / sigma^2", table)

    def test_a_layer_without_power_has_no_sinr(self):
        last = self.json("run", "--layers", 1024, "--allocation", "equal-distance", "--symbols", 1)["layers"][-1]
        self.assertEqual(last, {"power": 0, "sinr_db": None, "simulated": 0, "ci95": 0, "exact": 0, "gaussian": 0,
                                "code_rate": None, "ber": None, "fer": None})

    def test_bad_input_is_one_line_and_status_2(self):
        self.assert_refused(["run", "--snr", "abc"], "--snr", "'abc'", "-40 to 60 dB")
        self.assert_refused(["run", "--layers"], "--layers", "1 to 1024")
        self.assert_refused(["run", "--layer", 3], "did you mean '--layers'")
        self.assert_refused(["run", "--format", "xml"], "'xml'", "table, json, csv")
        self.assert_refused(["run", "awgn", "epr4"], "'epr4'")
        self.assert_refused(["run", "-x"], "'-x'")
        self.assert_refused(["paper-h3"], "did you mean")
        self.assert_refused(["--format", "json"], "isilab run")
        self.assert_refused(["--resume"], "no lab has left")

    def test_output_that_cannot_be_written_is_status_1(self):
        with open("/dev/full", "w", encoding="ascii") as full:
            self.assert_refused(["run", "--symbols", 0], "No space", status=1, stdout=full)

    def test_progress_goes_to_stderr_only_if_that_is_a_terminal(self):
        self.assertEqual(self.call("run").stderr, "")
        terminal = Terminal(["run", "--symbols", "1e12"], self.env)
        self.addCleanup(terminal.close)
        terminal.await_match("^simulating 0 %")

    def test_a_short_filter_is_pointed_out(self):
        self.assertIn("filter is too short", self.call("run", "--filter-length", 7, "--symbols", 0).stderr)
        self.assertIn("with delay 1\n", self.call("run", "--filter-length", 1, "--symbols", 0).stderr)

    def test_a_preset_of_the_users_hides_a_shipped_one(self):
        self.write("xdg/isilab/presets/awgn.preset", "title = Mine\nsnr = 3\n")
        env = {"XDG_CONFIG_HOME": str(self.home / "xdg")}
        self.assertEqual(self.json("run", "awgn", env=env)["settings"]["snr"], 3)
        self.assertEqual(re.findall(r"^awgn +(.*)", self.output("presets", env=env), re.M), ["Mine"])

    def test_what_the_titles_say_is_so(self):
        h1, h2, dicode, epr4, e2pr4, ask16 = (self.json("run", name, "--symbols", 0) for name in (
            "paper-h1", "paper-h2", "dicode", "epr4", "e2pr4", "ask16"))
        self.assertIn(f"{100 * h1['total']['exact'] / h1['capacity']:.0f} %", h1["settings"]["title"])
        self.assertEqual(h2["layers"], sorted(h2["layers"], key=lambda layer: layer["exact"]))
        self.assertAlmostEqual(dicode["total"]["exact"], h1["total"]["exact"], 9)
        self.assertLess(e2pr4["capacity"], epr4["capacity"])
        loud, louder = (self.json("run", "ask16", "--snr", snr)["total"]["exact"] for snr in (50, 60))
        self.assertTrue(ask16["total"]["exact"] < loud < louder < min(loud + 0.01, 4))
