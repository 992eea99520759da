"""Holds each caption's claims against the numbers."""

import math
import re

from tests.support.program import ProgramTest


def total(step):
    """As on the screen."""
    return step["total"]["simulated"]


def percent(step):
    return 100 * total(step) / step["capacity"]


def pinned(step):
    return step["pins"][0]["difference"]


def coded(name, layer=None):
    return lambda step: (step["coded"] if layer is None else step["layers"][layer])[name]


def setting(name):
    return lambda step: step["settings"][name]


def field(name):
    return lambda step: step[name]


def sinr(layer):
    return lambda step: step["layers"][layer]["sinr_db"]


def delivered(step):
    return 100 * step["coded"]["throughput"] / step["capacity"]


def eye(step):
    return step["schemes"][step["settings"]["equaliser"]]["sinr_db"]


def rival(step, name, figure="rate"):
    return step["schemes"][name][figure]


def kurtosis(step):
    return 3 - 2 * sum(layer["power"] ** 2 for layer in step["layers"])


SNR, LAYERS, LENGTH = setting("snr"), setting("layers"), setting("filter-length")
LINEAR, LOSS = field("gap_linear_equalisation"), field("filter_loss")
POURED = field("capacity_waterfilling")
GIGABAUD = lambda step: step["symbol_rate"] / 1e9

# For each step, what every number in its caption is, in order. A plain number is not a result.
FIGURES = {
    "backplane": [[GIGABAUD], [GIGABAUD, field("nyquist_loss_db")],
                  [GIGABAUD, field("capacity"), lambda step: step["bit_rate"] / 1e9], [field("loss_db")], [total],
                  [LAYERS, percent]],
    "crosstalk": [[total, SNR], [field("crosstalk_sir_db"), field("crosstalk_cost")], [SNR, total], [total],
                  [SNR, field("capacity")], [field("capacity")]],
    "why-isi-hurts": [[SNR, total], [total], [total], [sinr(0), SNR], [total],
                      [SNR, field("capacity"), LINEAR], [LAYERS, percent]],
    "weak-layers": [[percent], [SNR, percent], [SNR, percent, 1], [SNR, LAYERS, LINEAR], [sinr(0)],
                    [LAYERS, LINEAR], [LAYERS, LINEAR, percent, 2]],
    "three-allocations": [[LAYERS, lambda step: 2 ** LAYERS(step)], [LAYERS, percent], [LAYERS, percent], [LAYERS],
                          [percent], [LAYERS, percent], [LAYERS, percent, 32]],
    "filter-length": [[lambda step: len(step["settings"]["taps"]), LENGTH, percent], [LENGTH, percent],
                      [LENGTH, percent], [LENGTH, percent], [SNR, LENGTH, LOSS], [LENGTH, pinned, 1]],
    "error-propagation": [[LAYERS, total], [], [coded("margin_db", 0), coded("rate")], [setting("margin")], [], [],
                          [setting("block")]],
    "best-layers": [[LAYERS, percent], [setting("block"), delivered], [LAYERS, delivered], [LAYERS, delivered], [],
                    [setting("block"), LAYERS]],
    "equalisers": [[SNR, eye], [eye], [eye], [eye], [], []],
    "rivals": [[], [], [LAYERS], [], []],
    "soft-feedback": [[LAYERS, coded("throughput")], [LAYERS, setting("code-rate")], [], [], [SNR], [SNR, coded("throughput")]],
    "water-filling": [[SNR, field("capacity")], [], [total, POURED], [SNR, POURED, field("capacity")],
                      [SNR, field("capacity"), POURED]],
    "qam": [[LAYERS, lambda step: 2 ** LAYERS(step), total], [lambda step: 4 ** LAYERS(step), total],
            [lambda step: 4 ** LAYERS(step)], [], [percent], [LAYERS, percent]],
    "fading": [[percent], [setting("pilots"), setting("coherence"), percent], [setting("pilots"), percent],
               [setting("pilots"), percent], [LAYERS, percent], [],
               [setting("pilots"), setting("coherence"), coded("throughput")],
               [lambda step: len(step["settings"]["taps"]), setting("pilots"), percent], [percent]],
}

# What the captions say in words.
CLAIMS = {
    "backplane": lambda s: [s[0]["capacity"] > 0.995 * math.log2(101) / 2, s[2]["bit_rate"] > s[1]["bit_rate"],
                            s[2]["nyquist_loss_db"] - s[2]["loss_db"] > SNR(s[2]), LAYERS(s[4]) == 1],
    "crosstalk": lambda s: [0 < total(s[2]) - total(s[1]) < 0.15, s[4]["crosstalk_cost"] is None,
                            abs(s[3]["crosstalk_sir_db"] - s[2]["crosstalk_sir_db"] - 20 * math.log10(2)) < 1e-9],
    "why-isi-hurts": lambda s: [SNR(s[4]) - SNR(s[3]) == 10, total(s[0]) > total(s[1]) > total(s[2])],
    "weak-layers": lambda s: [percent(s[0]) < percent(s[1]) < percent(s[2]), LINEAR(s[3]) > LINEAR(s[5])],
    "three-allocations": lambda s: [s[0]["layers"][0]["power"] == 4 * s[0]["layers"][1]["power"],
                                    s[1]["layers"][-1]["exact"] < 0.005, kurtosis(s[3]) > 2.9,
                                    max(layer["sinr_db"] for layer in s[5]["layers"]) < -8,
                                    total(s[6]) > total(s[4])],
    "filter-length": lambda s: [LOSS(s[4]) > 10 * LOSS(s[3]), LOSS(s[3]) < 0.005, s[0]["delay"] == 1],
    "error-propagation": lambda s: [
        coded("first_errors", 0)(s[1]) == coded("frames")(s[1]), coded("ber", -1)(s[1]) > coded("ber", 0)(s[1]), coded("fer")(s[2]) < 0.05,
        coded("rate")(s[3]) > coded("rate")(s[2]), 0.35 < coded("fer")(s[3]) < 0.65,
        coded("fer", -1)(s[3]) > 2 * coded("fer", 0)(s[3]), coded("fer")(s[4]) == coded("fer")(s[3]),
        coded("ber")(s[4]) < coded("ber")(s[3]) / 3, coded("throughput")(s[5]) > coded("throughput")(s[3]),
        coded("throughput")(s[6]) > coded("throughput")(s[5])],
    "best-layers": lambda s: [delivered(s[1]) < delivered(s[2]) < delivered(s[3]), delivered(s[4]) < delivered(s[3]),
                              delivered(s[5]) > delivered(s[4]) + 10],
    "equalisers": lambda s: [rival(s[4], "zf", "ser") > rival(s[4], "mmse", "ser") > rival(s[4], "dfe", "ser")
                             >= rival(s[4], "bpsk-bcjr", "ser")],
    "rivals": lambda s: [
        rival(s[0], "equal-rate") > rival(s[0], "ofdm") > 0.95 * rival(s[0], "equal-rate") > rival(s[0], "bpsk-bcjr"),
        10 * rival(s[0], "ofdm", "short_operations") < rival(s[0], "equal-rate", "short_operations")
        < rival(s[0], "bpsk-bcjr", "short_operations"),
        max(s[2]["schemes"], key=lambda name: rival(s[2], name) or 0) == "equal-rate",
        1.2 * rival(s[3], "equal-rate", "throughput") < rival(s[3], "ofdm", "throughput"),
        *(rival(s[3], name, "throughput") > 0.95 * rival(s[3], "ofdm", "throughput") for name in ("turbo", "soft-layers")),
        *(rival(s[4], name, "throughput") > rival(s[4], "ofdm", "throughput") and rival(s[4], name, "transmitter_knows") == "SNR"
          for name in ("turbo", "soft-layers")),
        min(s[4]["schemes"], key=lambda name: rival(s[4], name, "short_operations")) == "ofdm"],
    "soft-feedback": lambda s: [coded("first_errors", 0)(s[1]) == coded("frames")(s[1]), coded("fer", 1)(s[1]) > 0.9,
                                coded("fer")(s[2]) < 0.1, coded("passes")(s[2]) > 3, coded("fer")(s[4]) == 1,
                                coded("fer")(s[5]) < 0.1, coded("rate")(s[5]) > 1.17],
    "water-filling": lambda s: [total(s[2]) > s[2]["capacity"], round(pinned(s[2]), 3) == 0.105,
                                s[2]["pins"][0]["settings"]["shaping"] == "off"],
    "qam": lambda s: [abs(s[1]["total"]["exact"] - 2 * s[0]["total"]["exact"]) < 1e-12, total(s[5]) > total(s[4])],
    "fading": lambda s: [total(s[0]) > total(s[3]) > total(s[2]) > total(s[1]), total(s[4]) < total(s[3]),
                         total(s[8]) > total(s[7])],
}


def numbers_in(text):
    return re.findall(r"(?<![\w.-])[-+]?\d+(?:\.\d+)?", text)


def last_place(number):
    return 10 ** -len(number.partition(".")[2])


class Lessons(ProgramTest):
    def check_caption(self, step, sources, screen):
        numbers = numbers_in(step["caption"])
        self.assertEqual(len(numbers), len(sources))
        self.assertLessEqual(len(step["caption"]), 148)  # two lines at 80 columns
        for number, source in zip(numbers, sources):
            if not callable(source):
                self.assertEqual(float(number), source)
                continue
            self.assertAlmostEqual(float(number), source(step), delta=last_place(number) / 2)
            self.assertTrue(any(abs(float(seen) - source(step)) <= last_place(seen) / 2 <= last_place(number) / 2
                                or float(seen) == float(number) for seen in numbers_in(screen)), f"{number} in\n{screen}")
            if source in (total, percent):  # and it is no luck of the seed
                scale = source(step) / total(step)
                doubt = step["total"]["ci95"] if step["total"]["exact"] is None else abs(step["total"]["exact"] - total(step))
                self.assertLess(scale * doubt, last_place(number))

    def test_every_caption_is_true_of_what_its_step_shows(self):
        self.assertEqual(sorted(re.findall(r"^\S+", self.output("lesson"), re.M)), sorted(FIGURES))
        for name, figures in FIGURES.items():
            steps = self.json("lesson", name)["steps"]
            pages = re.split(r", step \d+ of \d+\n\n", self.output("lesson", name))[1:]
            for step, sources, page in zip(steps, figures, pages, strict=True):
                if step["view"] in ("eye", "study"):
                    flags = [f"--{key}={' '.join(map(str, value)) if isinstance(value, list) else value}"
                             for key, value in step["settings"].items() if value is not None]
                    rows = self.json("compare", *flags, "--symbols=0" if step["view"] == "eye" else "--seed=1")["schemes"]
                    step["schemes"] = {row["name"]: row for row in rows}
                with self.subTest(step["caption"]):
                    self.check_caption(step, sources, page.split("\n\n", 1)[1])
                    self.assertNotIn(0, [pin["difference"] for pin in step["pins"]])
            self.assertNotIn(False, CLAIMS[name](steps), name)

    def test_the_fading_lesson_blames_the_right_cause(self):
        many, few = ({row["training"]: row["simulated"] for row in self.json(
            "view", "fading", "fading", "--layers", layers, "--symbols", "5e4")["data"]} for layers in (16, 2))
        self.assertGreater(many["genie"] - few["genie"], (many["layers"] - few["layers"]) / 2)
        self.assertGreater(few["genie"] - few["layers"], 2 * (many["genie"] - many["layers"]))

    def test_every_number_in_a_presets_title_is_true(self):
        def points(result):
            return 2 ** (LAYERS(result) * (1 + (result["settings"]["signal"] == "complex")))

        def most_bits(result):
            return math.log2(points(result))

        sources = {"ask16": [points, most_bits], "qam16": ["constellation", points], "qam64": [points, most_bits],
                   "paper-h1": [LAYERS, percent], "coded": ["decoder"], "fading": ["fading"], "fading-taps": ["fading"],
                   "waterfilling": ["channel"],
                   "proakis-c": [lambda result: 1]}  # a setting to try
        views = self.output("--complete=isilab view ").split()
        for name, title in re.findall(r"^(\S+) +(.*)", self.output("presets"), re.M):
            for number, source in zip(numbers_in(title), sources.get(name, []), strict=True):
                value = source(self.json("run", name)) if callable(source) else views.index(source) + 1
                self.assertEqual(float(number), round(value), title)

    def test_a_teachers_own_lesson(self):
        self.write(".config/isilab/lessons/mine.lesson",
                   "Title = Mine\r\nstep = First,\r\n  and more: really.\r\n  snr = 3\r\nstep = Second\r\nview = Table\r\n")
        steps = self.json("lesson", "mine")["steps"]
        self.assertEqual([(s["caption"], s["view"], SNR(s)) for s in steps],
                         [("First, and more: really.", "rates", 3), ("Second", "table", 3)])
        self.assertRegex(self.output("lesson", "mine"), "(?s)step 1 of 2.*Rate per layer.*step 2 of 2.*SINR dB")

    def test_a_bad_lesson_names_its_line(self):
        for text, reason in (("snr = 1", "line 1: 'snr' comes before"), ("step = a\nview = tabel", "did you mean 'table'"),
                             ("step = a\nstep = b\nsnr = 99", "line 3: snr"), ("step = a\ntaps = @x", "cannot name"),
                             ("step = a\nstep = b\npin-step = 2", "line 3: pin-step"),
                             ("step = a\nsave = x", "unknown setting"), ("format = 2", "newer"), ("# none", "no 'step")):
            self.assert_refused(["lesson", self.write("bad.lesson", text)], reason)
