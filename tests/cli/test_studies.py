import csv
import json
import math
import shlex
import xml.etree.ElementTree as xml

from tests.support.program import ROOT, ProgramTest

EXACT = ["--symbols", 0]


class Studies(ProgramTest):
    def rows(self, *arguments):
        return list(csv.DictReader(self.output(*arguments, "--format", "csv").splitlines()))

    def test_the_convergence_figure_matches_the_reference(self):
        rows = self.rows("figure", "convergence")
        self.assertEqual(list(rows[0]), ["inr_db", "sinr_db", "ratio"])
        ratios = {(float(row["inr_db"]), float(row["sinr_db"])): float(row["ratio"]) for row in rows}
        for point in json.loads((ROOT / "tests/data/theorem1-h2.json").read_text()):
            self.assertAlmostEqual(ratios[point["inr_db"], point["sinr_db"]], point["ratio"], delta=1e-6)
        for row in self.rows("figure", "convergence", "awgn"):
            self.assertAlmostEqual(float(row["ratio"]), 1, 9)

    def test_the_rate_figures_are_run_at_the_papers_settings(self):
        for name, preset, allocation, layers in (("equal-power-h1", "paper-h1", "equal-power", [10, 20, 50, 100]),
                                                 ("equal-rate-h2", "paper-h2", "equal-rate", [2, 5, 10, 20])):
            points = self.json("figure", name, "epr4", "--symbols", 1)["points"]
            self.assertEqual(sorted({point["layers"] for point in points}), layers)
            point = next(p for p in points if (p["layers"], p["snr_db"]) == (20, 15))
            run = self.json("run", preset, "--allocation", allocation, "--layers", 20, "--snr", 15, "--symbols", 1)
            self.assertEqual([point[key] for key in ("exact", "simulated", "capacity")],
                             [run["total"]["exact"], run["total"]["simulated"], run["capacity"]])
        self.assert_refused(["figure", "equal-rate"], "did you mean")

    def test_a_sweep_is_a_list_of_runs(self):
        sweep = ["sweep", "paper-h1", "--symbols", 1, "--over", "snr=0.3:-0.1:0", "--over=allocation=equal-rate,equal-power"]
        results = self.json(*sweep)
        self.assertEqual([r["settings"]["snr"] for r in results], [0.3, 0.3, 0.2, 0.2, 0.1, 0.1, 0, 0])
        self.assertEqual(results[2], self.json("run", "paper-h1", "--symbols", 1, "--snr", 0.2, "--allocation", "equal-rate"))
        self.assertEqual([(float(row["snr"]), row["allocation"], float(row["exact"])) for row in self.rows(*sweep)],
                         [(r["settings"]["snr"], r["settings"]["allocation"], r["total"]["exact"]) for r in results])
        for over, reason in (("snr", "KEY="), ("snr=0:0:5", "never gets"), ("snr=9:1:5", "never gets"), ("snr=0:50:100", "'100'"),
                             ("snr=0:1e-9:1", "4096"), ("layer=1,2", "did you mean"), ("layers=1,,2", "no value"),
                             ("threads=1,2", "cannot be swept"), ("filter-length=1:1:3", "'2'")):
            self.assert_refused(["sweep", "--over", over], "--over", reason)
        self.assert_refused(["sweep"], "--over")

    def test_a_sweep_labels_its_axis_with_its_values(self):
        def ticks(over):
            lines = self.output("sweep", "--over", over, *EXACT).splitlines()
            return lines[[line.strip() for line in lines].index(over.split("=")[0]) - 1]

        self.assertEqual(ticks("allocation=equal-rate,equal-distance").split(), ["equal-rate", "equal-distance"])
        doubling = ticks("layers=1,2,4,8,16")
        steps = [doubling.index(b) - doubling.index(a) for a, b in ("12", "24", "48")]  # a log axis
        self.assertEqual(len(set(steps)), 1, doubling)
        self.assertEqual(ticks("filter-length=1,11,401").split(), ["1", "10", "100"])

    def test_a_slide_names_curves_at_their_ends(self):
        slide = xml.fromstring(self.output("compare", "dicode", "--over", "snr=0:15:30", "--symbols", "1e4", "--format", "svg"))
        heights = {text.text.split()[-1]: float(text.get("y")) for text in slide.iterfind(".//{*}text")
                   if text.text and text.text.strip() and text.get("fill")}
        self.assertLess(heights["capacity"], heights["equal-power"])
        self.assertLess(heights["equal-power"], heights["bpsk-lmmse"])

    def test_solve_finds_the_fewest_layers(self):
        for allocation, layers in ("equal-rate", 12), ("equal-power", 77):
            flags = ["--snr", 20, "--allocation", allocation, "--symbols", 1]
            result = self.json("solve", "layers", "--target", "95%", *flags)
            self.assertEqual(result, {**self.json("run", "--layers", layers, *flags), "reached": True})

    def test_error_rates_against_ebn0(self):
        """Uncoded BPSK has Eb/N0 3.01 dB below the SNR, and a BER of 0.0125 at an Eb/N0 of 4 dB."""
        sweep = ["sweep", "awgn", "--layers", 1, "--symbols", 0, "--over", "snr=5.0103:1:9.0103", "--plot", "ebn0"]
        text = self.output(*sweep, "--code", "uncoded", "--block", 4096, "--frames", 50, "--cursor", 4)
        self.assertRegex(text, r"\n +Eb/N0 \(dB\)\n")
        self.assertRegex(text, r"Eb/N0 \(dB\) 4: BER\D*0\.01(1[5-9]|2|3[0-4])")
        self.assert_refused(sweep, "--plot", "fixed rate")

    def test_solve_finds_the_least_snr(self):
        result = self.json("solve", "snr", "--target", 1.5, *EXACT)
        below = self.json("run", "--snr", result["settings"]["snr"] - 0.001, *EXACT)
        self.assertTrue(below["total"]["exact"] < 1.5 <= result["total"]["exact"])
        share = self.json("solve", "snr", "--target", "100%", *EXACT)
        self.assertAlmostEqual(share["total"]["exact"], 1.3857757, 3)  # capacity at the given SNR

    def test_an_unreachable_target_gives_the_best_there_is(self):
        done = self.call("solve", "layers", "--target", "95%", "--snr", 20, "--allocation", "equal-distance",
                         "--filter-length", 101, "--format", "json", *EXACT)
        self.assertEqual(done.returncode, 1)
        self.assertIn("target", done.stderr)
        best = json.loads(done.stdout)
        self.assertFalse(best["reached"])
        for result in self.json("sweep", "--over", "layers=1:12", "--snr", 20, "--allocation", "equal-distance",
                                "--filter-length", 101, *EXACT):
            self.assertLessEqual(result["total"]["exact"], best["total"]["exact"] + 1e-8)
        self.assert_refused(["solve", "layers", "--target", "-1"], "--target")
        self.assert_refused(["solve", "layers", "--target", 1, "--powers", "1 2"], "custom")

    def test_compare_shows_the_cost_of_a_trellis_that_it_does_not_run(self):
        def schemes(*flags):
            return {s["name"]: s for s in self.json("compare", "--symbols", "5e4", *flags)["schemes"]}

        h2 = schemes()
        self.assertEqual(list(h2)[:6], ["equal-power", "equal-distance", "equal-rate", "bpsk-lmmse", "bpsk-bcjr", "4ask-bcjr"])
        self.assertEqual(h2, schemes("--threads", 3))
        self.assertEqual(h2["bpsk-lmmse"]["rate"], self.json("run", "--layers", 1, "--symbols", "5e4")["total"]["simulated"])
        self.assertTrue(h2["bpsk-lmmse"]["rate"] < h2["bpsk-bcjr"]["rate"] < 1 < h2["equal-rate"]["rate"])
        self.assertEqual([h2["4ask-bcjr"][key] for key in ("rate", "states", "operations")], [None, 4**9, 3 * 4**10])
        long = schemes("--taps", "1 " * 600, "--layers", 1, "--filter-length", 1)["4ask-bcjr"]
        self.assertAlmostEqual(long["log10_operations"], math.log10(3 * 4**600))

    def test_shaping_leaves_the_trellis_alone_and_moves_the_capacity_shown(self):
        schemes = self.json("compare", "paper-h1", "--shaping", "waterfilling", "--snr", 0)["schemes"]
        for scheme, rate in zip(schemes[4:], (0.443, 0.447)):
            self.assertAlmostEqual(scheme["rate"], rate, delta=0.003)
        for study in ["sweep", "--over", "snr=0,10"], ["solve", "layers", "--target", "0.5305"]:
            self.assertRegex(self.output(*study, "waterfilling", *EXACT), r"0\.5426 +- +- +0\.5310")

    def test_a_study_says_what_else_has_changed(self):
        sweep = ["sweep", "--taps", 1, "--over", "fading=off,block", "--symbols", 1]
        self.assertRegex(self.output(*sweep), r"(?s)off +real.*block +complex")
        for said in self.output(*sweep).split("\n\n")[-1], self.call(*sweep, "--format", "json").stderr:
            self.assertRegex(said, r"(?s)signal.*complex")
        self.assertEqual([row["signal"] for row in self.rows(*sweep)], ["real", "complex"])
        self.assertIn("allocation custom", self.call("run", "--powers", "2 1", *EXACT).stderr)
        self.assertIn("ideal", self.call("compare", "--code", "uncoded", "--format", "json", *EXACT).stderr)

    def test_solve_gives_what_real_codes_deliver_too(self):
        solve = ["solve", "layers", "--target", "95%", "coded", "--frames", 2, *EXACT]
        result = self.json(*solve)
        conclusion = self.output(*solve).split("\n\n")[-1]
        for rate in result["total"]["exact"], result["coded"]["throughput"]:
            self.assertIn(f"{rate:.4f}", conclusion)
            self.assertIn(f"{100 * rate / result['capacity']:.2f}", conclusion)

    def test_a_full_layer_is_not_blamed_on_the_equaliser(self):
        flags = ["staircase", "--snr", 30, "--layers", 1, *EXACT]
        self.assertRegex(self.output(*flags), r"(?s)linear equalisation +0\.000.*binary inputs +3\.302")
        self.assertAlmostEqual(self.json(*flags)["gap_linear_equalisation"], 1.805, 3)

    def test_the_staircase_keeps_area_as_rate(self):
        def read(*flags):
            result = self.json("staircase", "--snr", 20, "--layers", 1, "--cursor", 0.25, *EXACT, *flags)
            return result, {trace["name"]: trace["value"] for trace in result["cursor"]["traces"]}

        flat, heights = read("--taps", 1)
        self.assertAlmostEqual(heights["q(S)"], 1 / 0.26, 3)
        self.assertAlmostEqual(heights["curve"], 1, 4)
        result, heights = read()
        self.assertAlmostEqual(heights["curve"], heights["q(S)"] * 0.26, 4)
        self.assertAlmostEqual(heights["step"] * flat["capacity"], result["total"]["exact"], 4)

    def test_the_gap_is_split_in_two(self):
        staircase = self.json("staircase", *EXACT)
        linear, binary = staircase["gap_linear_equalisation"], staircase["gap_binary_inputs"]
        self.assertAlmostEqual(linear + binary, staircase["capacity"] - staircase["total"]["exact"], 12)
        self.assertGreater(linear, 5 * binary)
        self.assertAlmostEqual(self.json("staircase", "awgn", *EXACT)["gap_linear_equalisation"], 0, 12)

    def test_pin_gives_the_difference(self):
        result = self.json("pin", "paper-h1", "--layers", 20, *EXACT)
        pin = result["pins"][0]
        self.assertEqual(pin["difference"], result["total"]["exact"] - self.json("run", "paper-h1", *EXACT)["total"]["exact"])
        self.assertIn("layers 10", pin["name"])

    def test_every_view_exports_with_the_command_that_reproduces_it(self):
        flags = ["--taps", "1 -0.5", "--layers", 3, "--symbols", 1, "--title", "<&>"]
        for view in "rates", "channel", "layer", "table", "staircase", "constellation", "stages":
            with self.subTest(view):
                for extension in "txt", "svg", "csv", "json":
                    self.output("export", f"out.{extension}", "--view", view, *flags)
                command = json.loads((self.home / "out.json").read_text())["command"]
                svg = (self.home / "out.svg").read_text()
                self.assertEqual(xml.fromstring(svg).findtext("{*}desc"), command)
                self.assertIn(command, (self.home / "out.txt").read_text())
                self.assertEqual(next(csv.DictReader((self.home / "out.csv").read_text().splitlines()))["command"], command)
                self.assertEqual(self.output(*shlex.split(command)[1:], "--format", "svg"), svg)
        self.assert_refused(["export", "out.png"], ".svg")
        self.assert_refused(["export", "no/folder.svg", *EXACT], "cannot write", status=1)

    def test_studies_make_valid_slides(self):
        for study in ["figure", "convergence"], ["sweep", "--over", "taps=1 1,1"], ["solve", "snr", "--target", 1], ["compare"]:
            slide = xml.fromstring(self.output(*study, "--format", "svg", *EXACT))
            self.assertGreater(len(slide.findall(".//{*}path")), 10)
            self.assertNotRegex(xml.tostring(slide, "unicode"), r"nan|inf\b")
