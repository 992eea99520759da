"""What must hold of every subcommand at any settings."""

import csv
import json
import random
import re
import xml.etree.ElementTree as xml

from tests.support.combinations import CHOICES, draw, flags
from tests.support.program import ProgramTest

NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
LOCAL = {"title", "threads", "glyphs", "symbol-rate", "ports", "draw", "order", "equaliser"}  # with plain taps
CODING = {"code", "fer", "block", "margin", "code-rate", "frames", "iterations", "schedule", "feedback", "passes", "puncture"}
TRACKING = {"coherence", "pilots", "training"}
CHANNEL = {"taps", "oversampling", "response", "snr", "signal", "fading", "noise-taps", "crosstalk"}
VIEWS = "rates", "channel", "layer", "table", "staircase", "constellation", "stages", "decoder", "fading", "eye"



def limit(result):
    return result["capacity_waterfilling" if result["settings"]["shaping"] != "off" else "capacity"]


def total(result):
    return result["total"]["exact" if result["total"]["simulated"] is None else "simulated"]


def untouched(result, name):
    """The figures that this setting has no business with."""
    is_idle = name in LOCAL or (name in TRACKING and result["settings"]["fading"] == "off")
    rates = [result["total"], *result["layers"]]
    # Without exact rates, the codes' losses are counted from the simulated ones.
    is_exact = result["total"]["exact"] is not None
    return {"capacity": name not in CHANNEL and (result["capacity"], result["capacity_waterfilling"]),
            "exact": (is_idle or name in CODING | {"symbols", "seed"}) and [rate["exact"] for rate in rates],
            "simulated": (is_idle or name in CODING) and [rate["simulated"] for rate in rates],
            "coded": (is_idle or name == "symbols") and result["coded"] and {
                key: value for key, value in result["coded"].items()
                if key != "bit_rate" and (is_idle or is_exact or not key.startswith("loss_"))}}


def shown_rows(text, first_heading):
    lines = text[re.search(rf"^ *{first_heading} .*capacity", text, re.M).start():].split("\n\n")[0].splitlines()
    return [dict(zip(lines[0].split(), line.split())) for line in lines[1:]]


def plotted(svg, stroke):
    """The heights of the first line with this stroke, read off the slide's own grid."""
    ticks = re.findall(rf'<path d="M\S+ (\S+)h\S+" stroke="#(?:999|e2e2e2)"/>\n<text [^>]*>({NUMBER})<', svg)
    (low_y, low), (high_y, high) = (map(float, tick) for tick in (ticks[0], ticks[-1]))
    path = re.search(rf'<path d="([^"]*)" fill="none" {stroke}', svg)[1]
    scale = (high - low) / (high_y - low_y)
    return [low + (float(y) - low_y) * scale for y in re.findall(r"[ML]\S+ ([\d.-]+)", path)], abs(scale)


class Combinations(ProgramTest):
    def cases(self, seed, count, command, **fixed):
        """Yields the settings, words and JSON of those that are not refused, which must be most."""
        chance, accepted = random.Random(seed), 0
        for _ in range(count):
            settings = draw(chance, **fixed)
            words = [*command(chance), *flags(settings)]
            done = self.call(*words, "--format", "json")
            self.words = words
            if done.returncode == 2:
                self.assertEqual((done.stdout, done.stderr.count("\n")), ("", 1), words)
                continue
            self.assertTrue(done.returncode == 0 or "cannot be reached" in done.stderr or "too weak" in done.stderr, done)
            accepted += 1
            yield settings, words, json.loads(done.stdout, parse_constant=self.fail)
        self.assertGreater(accepted, count / 3)

    def form(self, words, name):
        text = self.call(*words, "--format", name).stdout
        self.assertNotRegex(text, r"\b(nan|inf)\b", words)
        if name == "svg":
            xml.fromstring(text)
        return list(csv.DictReader(text.splitlines())) if name == "csv" else text

    def assert_shows(self, text, value):
        if value is None:
            self.assertIn(text, ("-", ""), self.words)
        else:
            self.assertAlmostEqual(float(text), value, msg=self.words,
                                   delta=0.51 * 10 ** -len(text.partition(".")[2]) if "e" not in text else 1e-3 * value)

    def assert_under(self, rate, ci95, capacity):
        self.assertLessEqual(rate or 0, capacity * (1 + 1e-9) + 2.5 * (ci95 or 0), self.words)

    def assert_result_under_capacity(self, result, text):
        self.assert_under(result["total"]["exact"], 0, limit(result))
        self.assert_under(result["total"]["simulated"], result["total"]["ci95"], limit(result))
        if result["coded"] and "right by chance" not in " ".join(text.split()):
            self.assert_under(result["coded"]["throughput"], 0, limit(result))

    def assert_rows_agree(self, words, results, first_heading):
        text = self.form(words, "text")
        rows, shown = self.form(words, "csv"), shown_rows(text, first_heading)
        self.assertEqual((len(rows), len(shown)), (len(results), len(results)))
        for result, row, seen in zip(results, rows, shown):
            self.assert_result_under_capacity(result, text)
            figures = {**result["total"], "capacity": result["capacity"], "limit": limit(result),
                       **{key: (result["coded"] or {}).get(key) for key in ("throughput", "fer", "ebn0_db")}}
            for key in figures.keys() & row.keys():
                self.assertEqual(float(row[key]) if row[key] else None, figures[key], (key, words))
            for key in figures.keys() & seen.keys():
                self.assert_shows(seen[key], figures["limit" if key == "capacity" else key])

    def test_every_setting_is_drawn(self):
        self.assertCountEqual(re.findall(r"^  --([a-z-]+) ", self.output("--help"), re.M), list(CHOICES))

    def test_run(self):
        chance = random.Random(0)
        for settings, words, result in self.cases(1, 50, lambda _: ["run"]):
            done = self.call(*words)
            self.assert_result_under_capacity(result, done.stderr)
            capacity, share = re.search(rf"^capacity +({NUMBER}) +\([^(]* total is (\S+) %", done.stdout, re.M).groups()
            self.assert_shows(capacity, limit(result))
            self.assert_shows(share, total(result) and 100 * total(result) / limit(result))
            row = self.form(words, "csv")[-1]
            self.assertEqual({key: float(row[key]) if row[key] else None for key in result["total"]}, result["total"])
            self.assertEqual("Eb/N0" in done.stdout, bool(result["coded"] and result["coded"]["rate"]))

            for name in chance.sample(list(CHOICES), 4):
                value = chance.choice([value for value in CHOICES[name] if value != settings[name]])
                other = self.call("run", *flags(settings | {name: value}), "--format", "json")
                if other.returncode != 2:
                    now, before = untouched(json.loads(other.stdout), name), untouched(result, name)
                    if now["exact"] and None not in now["exact"]:  # filters that nothing runs are interpolated
                        for new, old in zip(now.pop("exact"), before.pop("exact"), strict=True):
                            self.assertAlmostEqual(new, old, delta=1e-9, msg=(name, value, words))
                    self.assertEqual(now, before, (name, value, words))

    def test_sweep(self):
        overs = "snr=-3,4,20", "snr=0,10", "shaping=off,waterfilling", "signal=complex", "code=ideal,ldpc", "seed=4,5"
        for _, words, results in self.cases(2, 24, lambda chance: ["sweep", "--over", chance.choice(overs)]):
            self.assert_rows_agree(words, results, name := words[2].split("=")[0])
            self.assertEqual(results[-1], self.json("run", *words[3:], f"--{name}={re.split('[=,]', words[2])[-1]}"))
            if "Total rate" in (svg := self.form(words, "svg")):
                heights, pixel = plotted(svg, 'stroke="#1a1a1a" stroke-width="2.2"')
                self.assertEqual(len(heights), len(results))
                for height, result in zip(heights, results):
                    self.assertAlmostEqual(height, limit(result), delta=pixel, msg=words)

    def test_solve(self):
        def command(chance):
            return ["solve", *chance.choice([["snr", "--target", "60%"], ["snr", "--target", "0.4"], ["layers", "--target", "8%"]])]
        for _, words, result in self.cases(3, 14, command):
            self.assert_rows_agree(words, [result], words[1])
            for form in self.form(words, "text"), self.form(words, "svg"):
                plain = " ".join(re.sub("<[^>]*>", " ", form).split())
                shares = re.findall(rf"({NUMBER}) % of capacity[.,]", plain)
                if "as estimated for soft feedback" in plain:  # the first share is the search's estimate
                    sent = result["coded"]["throughput" if result["coded"]["frames"] else "rate"]
                    self.assert_shows(shares[1], 100 * sent / limit(result))
                else:
                    self.assert_shows(shares[0], 100 * result["total"]["exact"] / limit(result))

    def test_compare(self):
        for settings, words, result in self.cases(4, 14, lambda _: ["compare"], symbols=12000):
            text = self.form(words, "text")
            for scheme, row in zip(result["schemes"], self.form(words, "csv"), strict=True):
                if scheme["rate"] is None:
                    continue
                self.assert_under(scheme["rate"], scheme["ci95"], scheme["capacity"])
                self.assertEqual(float(row["rate"]), scheme["rate"])
                self.assert_shows(re.search(rf"^{scheme['name']} +({NUMBER}) ", text, re.M)[1], scheme["rate"])
            plain = {name: settings[name] for name in CHANNEL | {"symbols", "seed"}}
            self.assertEqual([scheme["rate"] for scheme in result["schemes"][4:6]],
                             [scheme["rate"] for scheme in self.json("compare", *flags(plain))["schemes"][4:6]], words)

    def test_views_pins_and_exports(self):
        def command(chance):
            return chance.choice([["pin", "awgn"], ["staircase"], ["constellation"], ["stages"], *(["view", v] for v in VIEWS)])
        for settings, words, result in self.cases(5, 26, command):
            run = self.json("run", *flags(settings))
            self.assertEqual([result[key] for key in ("total", "layers", "coded")], [run[key] for key in ("total", "layers", "coded")])
            self.assertEqual(len(self.form(words, "csv")), len(result["data"]))
            self.output("export", "out.svg", "--view", result["view"], *flags(settings))
            for text in self.form(words, "text"), re.sub("<[^>]*>", " ", (self.home / "out.svg").read_text()):
                coded = result["coded"]
                heading = "(?:delivered|planned)" if coded else "total"
                gauges = re.findall(rf"{heading}\s+({NUMBER}|-)\s.*?%\s+capacity\s+({NUMBER})", text, re.S)
                self.assert_shows(gauges[-1][1], limit(result))
                value = coded["throughput"] if coded else total(result)
                if not coded or value is not None:
                    self.assertTrue(any(number == "-" if value is None else number != "-" and abs(float(number) - value) < 6e-4
                                        for number in re.findall(rf"{heading}\s+({NUMBER}|-)\s", text)), words)

    def test_send_threshold_and_figure(self):
        for _, words, sent in self.cases(6, 8, lambda _: ["send", "Hello"]):
            if sent["bit_errors"] is not None:
                self.assertEqual(sent["bit_errors"] == 0, sent["received"] == "Hello")
                self.assertEqual(float(self.form(words, "csv")[0]["bit_errors"]), sent["bit_errors"])
                self.assertRegex(self.form(words, "text"), rf"\n{sent['bit_errors']} bits? of 40")
        sigmas = {result["sigma"] for _, _, result in self.cases(7, 2, lambda _: ["threshold", "--regular", "4,8"], fading="off")}
        self.assertEqual(len(sigmas), 1)
        for settings, words, figure in self.cases(8, 6, lambda _: ["figure", "convergence"], shaping="off", fading="off",
                                                  **{"noise-taps": None, "crosstalk": None}):
            plain = {name: settings[name] for name in ("taps", "oversampling", "response", "filter-length", "delay")}
            self.assertEqual(figure["points"], self.json("figure", "convergence", *flags(plain))["points"])
            self.assertEqual([float(row["ratio"]) for row in self.form(words, "csv")], [point["ratio"] for point in figure["points"]])
            self.assertLessEqual(max(point["ratio"] for point in figure["points"]), 1 + 1e-6)
