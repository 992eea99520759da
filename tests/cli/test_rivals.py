"""The classical receivers, held to theory."""

import math
import random

from tests.support.program import ProgramTest
from tests.support.reference import REFERENCE, WIDER, flags

RIVALS = ["zf", "mmse", "dfe", "ofdm", "turbo"]


def tail(x):
    return math.erfc(x / math.sqrt(2)) / 2


class Rivals(ProgramTest):
    def schemes(self, *words):
        return {each["name"]: each for each in self.json("compare", "--layers", 2, *words)["schemes"]}

    def test_the_reference_values(self):
        for case in REFERENCE["classical"]:
            schemes = self.schemes(*flags(case["settings"]), "--symbols", "4e5")
            self.assertEqual(list(schemes)[6:], RIVALS + ["soft-layers", "thp"])
            for figure in "sinr_db", "rate":
                for name, value in case[figure].items():
                    self.assertAlmostEqual(schemes[name][figure], value, delta=REFERENCE["tolerances"][figure])

    def test_what_each_transmitter_knows(self):
        words = ["paper-h1", "--symbols", "1e4"]
        for shaping, layers in ("off", "SNR"), ("waterfilling", "channel"):
            schemes = self.schemes(*words, "--shaping", shaping)
            self.assertEqual([schemes[name]["transmitter_knows"] for name in ("equal-rate", "mmse", "dfe", "ofdm", "thp")],
                             [layers, "SNR", "SNR", "channel", "channel"])
        self.assertRegex(self.output("compare", *words, "--layers", 2, "--format", "csv"), r"\A.*,transmitter_knows\n.*,SNR\n")
        text = self.output("compare", *words, "--layers", 2)
        self.assertRegex(text, r"(?ms)^scheme [^\n]* knows$.*^mmse [^\n]* SNR$.*^thp [^\n]* channel$")
        self.assertLessEqual(max(map(len, text.splitlines())), 80)

    def test_on_one_tap_all_give_the_ask_rate(self):
        for taps, dimensions in ("1", 1), ("0.6-0.8j", 2):
            schemes = self.schemes("--taps", taps, "--order", 4, "--symbols", "2e5")
            for name in RIVALS[:4] + ["4ask-bcjr"] * (dimensions == 1):
                self.assertAlmostEqual(schemes[name]["rate"], dimensions * 1.582, delta=0.012, msg=name)
                self.assertAlmostEqual(schemes[name]["ser"], 1.5 * tail(math.sqrt(2)), delta=0.003, msg=name)
            self.assertEqual(schemes["ofdm"]["note"], "size 64+0")
            self.assertAlmostEqual(schemes["mmse"]["papr_db"], 10 * math.log10(1.8), delta=0.05)
            self.assertAlmostEqual(schemes["ofdm"]["papr_db"], 10 * math.log10(15.1 if dimensions == 1 else 9.2), delta=0.8)

    def test_the_dfe_reaches_the_capacitys_sinr_and_pays_for_its_errors(self):
        for preset, dimensions in ("proakis-c", 1), ("multipath", 2), ("dicode", 1):
            schemes = self.schemes(preset, "--snr", 14, "--order", 4, "--symbols", "5e4")
            dfe, capacity = schemes["dfe"], schemes["dfe"]["capacity"]
            sinr = 10 ** (dfe["sinr_db"] / 10)
            self.assertAlmostEqual(dimensions * math.log2(1 + sinr) / 2, capacity, delta=1e-3)
            self.assertGreater(dfe["ser"], 1.1 * 1.5 * tail(math.sqrt(sinr / 5)))
            self.assertTrue(schemes["zf"]["sinr_db"] < schemes["mmse"]["sinr_db"] < dfe["sinr_db"])
            self.assertTrue(schemes["mmse"]["rate"] < dfe["rate"] < capacity and schemes["ofdm"]["rate"] < capacity)
        self.assertRegex(schemes["zf"]["note"], r"noise \+\d\d\.\d dB")

    def test_ofdm_follows_shaping_and_pays_for_its_prefix(self):
        flat, poured = (self.schemes("paper-h1", "--snr", -5, "--shaping", shaping, "--symbols", "4e5")["ofdm"] for shaping in ("off", "waterfilling"))
        for scheme in flat, poured:
            size, prefix = map(int, scheme["note"].split()[1].split("+"))
            self.assertAlmostEqual(scheme["rate"], scheme["capacity"] * size / (size + prefix), delta=0.003)
        self.assertGreater(poured["rate"], flat["capacity"])

    def test_costs_are_counted_fairly(self):
        schemes = self.schemes("proakis-c", "--layers", 16, "--symbols", "5e4")
        level = schemes["equal-rate"]
        shorter, short = (self.json("run", "proakis-c", "--symbols", 0, "--filter-length", level["short_filter_length"] - less)["total"]["exact"]
                          for less in (2, 0))
        self.assertTrue(shorter < 0.995 * level["exact"] <= short)
        self.assertLessEqual(level["short_operations"], 16 * level["short_filter_length"] + 15 * 5)
        self.assertLess(level["operations"], 16 * 401 / 10)
        short = self.schemes("proakis-c", "--filter-length", 5, "--symbols", 0)["equal-rate"]
        self.assertEqual(short["operations"], 2 * 5 + 5)
        self.assertTrue(schemes["mmse"]["rate"] < schemes["4ask-bcjr"]["one_pass_rate"] < 0.7 * schemes["4ask-bcjr"]["rate"])

    def test_a_rate_and_its_cost_are_of_one_receiver(self):
        link = ["paper-h2", "--symbols", "1e5"]
        full = self.schemes(*link)
        for name in "zf", "mmse", "dfe", "equal-rate":
            short = self.schemes(*link, "--filter-length", full[name]["short_filter_length"])[name]
            self.assertAlmostEqual(short["rate"], full[name]["rate"], delta=0.005 * short["rate"] + short["ci95"], msg=name)
            self.assertEqual(short["operations"], full[name]["short_operations"], name)
        self.assertRegex(self.call("compare", *link, "--format", "csv").stderr, r"filter-length \d+, zf")

    def test_high_orders(self):
        for case in WIDER["high_order"]:
            schemes = self.schemes(*flags(case["settings"]), "--symbols", "2e5", "--filter-length", 4097, "--layers", 1)
            for name in set(case["rate"]) & set(schemes):
                self.assertAlmostEqual(schemes[name]["rate"], case["rate"][name], delta=0.02)
        for snr, rate, is_capped in (40, 5.70, False), (60, 8, True):
            dfe = self.schemes("paper-h2", "--snr", snr, "--symbols", "5e4")["dfe"]
            self.assertAlmostEqual(dfe["rate"], rate, delta=0.02)
            self.assertEqual("capped" in dfe["note"], is_capped)

    def test_the_chosen_powers_get_a_row(self):
        for name, words in ("optimal", ["--allocation", "optimal"]), ("custom", ["--powers", "5 1"]):
            link = ["--snr", 20, *words, "--symbols", 0]
            schemes = self.schemes(*link)
            self.assertEqual(list(schemes)[-1], name)
            self.assertEqual(schemes[name]["exact"], self.json("run", "--layers", 2, *link)["total"]["exact"])

    def test_one_receiver_has_one_score_and_a_delay_changes_none(self):
        chance = random.Random(3)
        for _ in range(3):
            taps = " ".join(f"{chance.gauss(0, 1):.2f}" for _ in range(3))
            link = ["--snr", chance.randint(2, 9), "--layers", 1, "--order", 2, "--code", "ldpc", "--block", 512, "--fer", 0.1,
                    "--frames", 30, "--symbols", "1e4", "--filter-length", 41]
            schemes = self.schemes("--taps", taps, *link)
            self.assertEqual(schemes, self.schemes("--taps", "0 " * 150 + taps + " 0", *link))
            for name in "equal-power", "equal-rate", "mmse":
                self.assertEqual(schemes[name]["throughput"], schemes["bpsk-lmmse"]["throughput"], name)
            for name, scheme in schemes.items():
                self.assertLessEqual(scheme["throughput"] or 0, scheme["rate"] + 2 * (scheme["ci95"] or 0), name)
                self.assertLessEqual(scheme["rate"], scheme["capacity"] + 2 * (scheme["ci95"] or 0), name)

    def test_ofdm_does_not_pay_for_dust(self):
        ofdm = self.schemes("backplane", "--symbol-rate", "25G", "--code", "ldpc", "--block", 4096, "--frames", 20, "--fer", 0.1,
                            "--symbols", "1e4")["ofdm"]
        self.assertGreater(ofdm["throughput"] / (1 - ofdm["fer"]), 1.83)
        self.assertGreater(int(ofdm["note"].split()[1].split("+")[0]), 2048)

    def test_error_rates_are_shown_at_one_order(self):
        dfe = self.schemes("paper-h2", "--symbols", "1e5")["dfe"]
        self.assertEqual(dfe["plotted_ser"], self.schemes("paper-h2", "--symbols", "1e5", "--order", 2)["dfe"]["ser"])
        self.assertRegex(self.output("compare", "paper-h2", "--layers", 2, "--symbols", "1e5"), rf"dfe .* {dfe['plotted_ser']:.2g} ")
        rows = self.json("compare", "proakis-c", "--layers", 2, "--shaping", "waterfilling", "--symbols", "4e4", "--over", "snr=-10:5:5")["schemes"]
        self.assertTrue(any(row["plotted_ser"] < tail(10 ** (row["snr_db"] / 20)) for row in rows if row["name"] == "ofdm"))
        for row in rows:
            self.assertTrue(row["plotted_ser"] is None or row["plotted_ser"] > row["ser_bound"], row)

    def test_the_headline_names_no_winner_inside_the_intervals(self):
        words = ["compare", "--taps", "1 0.5", "--filter-length", 15, "--layers", 4, "--snr", 0]
        ties = []
        for symbols in 1e4, 3e5:
            rows = [row for row in self.json(*words, "--symbols", symbols)["schemes"] if row["rate"] is not None]
            best = max(rows, key=lambda row: row["rate"])
            ties.append([row["name"] for row in rows
                         if best["rate"] - row["rate"] <= math.hypot(best["ci95"] or 0, row["ci95"] or 0)])
            headline = self.output(*words, "--symbols", symbols).splitlines()[1]
            self.assertTrue(headline.startswith(best["name"]), headline)
            self.assertEqual("tie for most" in headline, len(ties[-1]) > 1, headline)
            for name in ties[-1] if len(ties[-1]) <= 3 else [f"{len(ties[-1]) - 1} others"]:
                self.assertIn(name, headline)
        self.assertGreater(len(ties[0]), len(ties[1]))

    def test_real_frames(self):
        link = ["--taps", "0.407 0.815 0.407", "--snr", 16, "--code", "ldpc", "--block", 1024, "--fer", 0.1, "--frames", 60, "--symbols", "2e4"]
        schemes = self.schemes(*link)
        self.assertEqual(schemes, self.schemes(*link, "--threads", 3))
        self.assertEqual([name for name, scheme in schemes.items() if scheme["throughput"] is None], ["bpsk-bcjr", "4ask-bcjr", "dfe"])
        for name, scheme in schemes.items():
            if scheme["throughput"] is not None:
                self.assertLess(scheme["fer"], 0.25, name)
                self.assertLess(scheme["throughput"], scheme["capacity"])
        self.assertGreater(schemes["turbo"]["throughput"], 1.2 * schemes["mmse"]["throughput"])
        self.assertGreater(schemes["ofdm"]["decoder_operations"], 0)

    def test_error_rates_over_the_snr_stay_above_the_bound(self):
        words = ["compare", "proakis-b", "--layers", 2, "--symbols", "4e4", "--over", "snr=4:4:12"]
        for row in self.json(*words)["schemes"]:
            self.assertAlmostEqual(row["ser_bound"], tail(10 ** (row["snr_db"] / 20)))
            self.assertTrue(row["plotted_ser"] is None or row["plotted_ser"] > row["ser_bound"], row)
        self.assertIn("matched filter", self.output(*words, "--plot", "ser"))
        self.assertIn("channel taps", self.output(*words[:-2], "--plot", "cost"))
        self.assert_refused([*words[:-1], "layers=1,2"], "snr only")
        self.assertEqual(self.output("--complete=isilab compare --over "), "snr=\n")
        self.assertIn("layers=\n", self.output("--complete=isilab sweep --over "))

    def test_the_opening_of_the_eye_is_measured(self):
        def eye(taps, snr, *more):
            return self.output("view", "eye", "--taps", taps, "--snr", snr, "--symbols", 0, "--equaliser", "zf", *more)

        def openings(*words):
            return [float(part.split()[0]) for part in eye(*words).split("opening ")[1:]]

        before, after = openings("1 0.5", 60)
        self.assertAlmostEqual(before, 2 * (1 - 0.5) / 1.25 ** 0.5, delta=0.01)
        self.assertAlmostEqual(after, 2, delta=0.02)
        self.assertAlmostEqual(openings("1", 60, "--order", 4)[0], 2 / 5 ** 0.5, delta=0.01)
        # No trace of the first comes near 0, but its echoes can outweigh the symbol.
        for taps, snr in ("1 0.6 0.6 0.6", 60), ("1", 3):
            self.assertIn("As received, closed", eye(taps, snr))
        for title in "As received, nearly open", "After zf, nearly open":  # without ISI they are one signal
            self.assertIn(title, eye("1", 9))

    def test_the_equaliser_opens_the_eye(self):
        def shut(signal, *more):
            rows = [row for row in self.json("view", "eye", "--taps", "1 0.7 0.3", "--snr", 25, "--symbols", 0, *more)["data"]
                    if row["signal"] == signal and row["time"] == 0]
            return sum(row["count"] for row in rows if abs(row["amplitude"]) < 0.3) / sum(row["count"] for row in rows)

        self.assertGreater(shut("before"), 0.2)
        for more in ["--equaliser", "zf"], ["--equaliser", "dfe"], ["--equaliser", "stage", "--layers", 2, "--layer", 2]:
            self.assertEqual(shut("after", *more), 0)
        self.assert_refused(["view", "eye", "fading"], "no ISI")
