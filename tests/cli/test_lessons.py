"""Holds each caption's claims against the numbers."""

import re

from tests.support.program import ProgramTest


def total(step):
    return step["total"]["exact"] or step["total"]["simulated"]


def percent(step):
    return 100 * total(step) / step["capacity"]


def over_flat(step):
    return percent(step) - 100


def coded(name, layer=None):
    return lambda step: (step["coded"] if layer is None else step["layers"][layer])[name]


def setting(name):
    return lambda step: step["settings"][name]


def field(name):
    return lambda step: step[name]


def sinr(layer):
    return lambda step: step["layers"][layer]["sinr_db"]


def kurtosis(step):
    return 3 - 2 * sum(layer["power"] ** 2 for layer in step["layers"])


SNR, LAYERS, LENGTH = setting("snr"), setting("layers"), setting("filter-length")
LINEAR, LOSS = field("gap_linear_equalisation"), field("filter_loss")

# For each step, what every number in its caption is, in order. A plain number is not a result.
FIGURES = {
    "why-isi-hurts": [[SNR, total], [total], [total], [sinr(0), SNR], [total, percent],
                      [SNR, LINEAR, field("capacity")], [LAYERS, percent]],
    "weak-layers": [[percent], [SNR, percent], [SNR, percent, 1], [SNR, LAYERS, sinr(0)], [sinr(-1)],
                    [LAYERS, LINEAR], [LAYERS, LINEAR, percent, 2]],
    "three-allocations": [[LAYERS, lambda step: 2 ** LAYERS(step)], [LAYERS, percent], [LAYERS, percent], [LAYERS],
                          [percent, sinr(-1)], [LAYERS, percent], [LAYERS, percent, 32]],
    "filter-length": [[lambda step: len(step["settings"]["taps"]), LENGTH, percent], [LENGTH, percent],
                      [LENGTH, percent], [LENGTH, percent, LOSS], [SNR, LENGTH, LOSS], [LENGTH, LOSS, 1]],
    "error-propagation": [[LAYERS, total], [], [], [setting("margin")], [], [], [setting("block")]],
    "water-filling": [[SNR, total, field("capacity")], [], [total, field("capacity_waterfilling")],
                      [SNR, over_flat], [SNR, lambda step: 100 * step["capacity_waterfilling"] / step["capacity"] - 100]],
    "qam": [[LAYERS, lambda step: 2 ** LAYERS(step), total], [lambda step: 4 ** LAYERS(step), total],
            [lambda step: 4 ** LAYERS(step)], [], [percent], [LAYERS, percent]],
    "fading": [[percent], [setting("pilots"), setting("coherence"), percent], [setting("pilots"), percent],
               [setting("pilots"), percent], [LAYERS, percent], [setting("coherence"), percent]],
}

# What the captions say in words.
CLAIMS = {
    "why-isi-hurts": lambda s: [SNR(s[4]) - SNR(s[3]) == 10, total(s[0]) > total(s[1]) > total(s[2])],
    "weak-layers": lambda s: [percent(s[0]) < percent(s[1]) < percent(s[2]), LINEAR(s[3]) > LINEAR(s[5])],
    "three-allocations": lambda s: [s[0]["layers"][0]["power"] == 4 * s[0]["layers"][1]["power"],
                                    s[1]["layers"][-1]["exact"] < 0.005, kurtosis(s[3]) > 2.9,
                                    max(layer["sinr_db"] for layer in s[5]["layers"]) < -8,
                                    total(s[6]) > total(s[4])],
    "filter-length": lambda s: [LOSS(s[4]) > 10 * LOSS(s[3])],
    "error-propagation": lambda s: [
        coded("fer")(s[1]) == 1, coded("ber", -1)(s[1]) > coded("ber", 0)(s[1]), coded("fer")(s[2]) < 0.05,
        coded("rate")(s[3]) > coded("rate")(s[2]), 0.3 < coded("fer")(s[3]) < 0.9,
        coded("fer", -1)(s[3]) > 2 * coded("fer", 0)(s[3]), coded("fer")(s[4]) == coded("fer")(s[3]),
        coded("ber")(s[4]) < coded("ber")(s[3]) / 3, coded("throughput")(s[5]) > coded("throughput")(s[3]),
        coded("throughput")(s[6]) > coded("throughput")(s[5])],
    "water-filling": lambda s: [total(s[2]) > s[2]["capacity"]],
    "qam": lambda s: [abs(total(s[1]) - 2 * total(s[0])) < 1e-12, total(s[5]) > total(s[4])],
    "fading": lambda s: [total(s[0]) > total(s[3]) > total(s[2]) > total(s[1]), total(s[4]) < total(s[3])],
}


class Lessons(ProgramTest):
    def test_every_caption_is_true(self):
        self.assertEqual(sorted(re.findall(r"^\S+", self.output("lesson"), re.M)), sorted(FIGURES))
        for name, figures in FIGURES.items():
            steps = self.json("lesson", name)["steps"]
            self.assertEqual(len(steps), len(figures), name)
            for step, sources in zip(steps, figures):
                with self.subTest(step["caption"]):
                    numbers = re.findall(r"(?<![\w-])-?\d+(?:\.\d+)?", step["caption"])
                    self.assertEqual(len(numbers), len(sources))
                    for number, source in zip(numbers, sources):
                        decimals = len(number.partition(".")[2])
                        self.assertEqual(float(number), round(source(step) if callable(source) else source, decimals))
                    self.assertLessEqual(len(step["caption"]), 148)  # two lines at 80 columns
            self.assertNotIn(False, CLAIMS[name](steps), name)

    def test_a_teachers_own_lesson(self):
        self.write(".config/isilab/lessons/mine.lesson",
                   "Title = Mine\r\nstep = First,\r\n  and more: really.\r\n  snr = 3\r\nstep = Second\r\nview = Table\r\n")
        steps = self.json("lesson", "mine")["steps"]
        self.assertEqual([(s["caption"], s["view"], SNR(s)) for s in steps],
                         [("First, and more: really.", "rates", 3), ("Second", "table", 3)])
        self.assertRegex(self.output("lesson", "mine"), "(?s)step 1 of 2.*Rate per layer.*step 2 of 2.*sinr_db")

    def test_a_bad_lesson_names_its_line(self):
        for text, reason in (("snr = 1", "line 1: 'snr' comes before"), ("step = a\nview = tabel", "did you mean 'table'"),
                             ("step = a\nstep = b\nsnr = 99", "line 3: snr"), ("step = a\ntaps = @x", "cannot name"),
                             ("step = a\nsave = x", "unknown setting"), ("format = 2", "newer"), ("# none", "no 'step")):
            self.assert_refused(["lesson", self.write("bad.lesson", text)], reason)
