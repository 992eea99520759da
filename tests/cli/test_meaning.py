"""What a file's words say about its numbers reaches the taps, and an implausible channel draws a warning."""

import cmath
import json
import math
import random
import struct

from tests.support.program import ProgramTest

QUICK = ["run", "--symbols", 0, "--layers", 1]
RATE = ["--symbol-rate", "1G"]
PULSE = [0, 0.05, 0.1, 0.55, 1, 0.7, 0.4, 0.1, -0.2, -0.1, 0]  # two samples a symbol
TAPS = PULSE[::2]


def rows(form, values=PULSE):
    """One line a value. The form can use its index i, its time ns or ps, and the value as v or mv."""
    return "".join(form.format(i=i, ns=i / 2, ps=500 * i, v=v, mv=round(1000 * v)) + "\n" for i, v in enumerate(values))


class Meaning(ProgramTest):
    def read(self, text, *flags, choice=""):
        done = self.call(*QUICK, *flags, "--taps", "@" + self.write("h.txt", text) + choice, "--format", "json")
        self.assertEqual(done.returncode, 0, done.stderr + text)
        return [complex(tap) for tap in json.loads(done.stdout)["settings"]["taps"]], done.stderr

    def assert_taps(self, text, expected, *flags, warning=None, choice=""):
        taps, remarks = self.read(text, *flags, choice=choice)
        scale = max(map(abs, taps)) / max(map(abs, expected))
        self.assertEqual(len(taps), len(expected), text)
        for tap, right in zip(taps, expected):
            self.assertAlmostEqual(tap / scale, right, 5, text)
        if warning is None:
            self.assertNotIn("warning", remarks, text)
        else:
            self.assertRegex(remarks, "warning: .*" + warning)

    def test_times_and_sample_rates_space_the_taps(self):
        for text in ("v,index,tps\n" + rows("{v},{i},{ps}"), rows("{ps} psec\t{mv} mV"), rows("{ps}p {mv}m"),
                     "# time is in ps\n" + rows("{ps} {v}"), "# voltage versus time in ns\n" + rows("{ns} {v}"),
                     "# fs = 2 GHz\n" + rows("{v}"), "% dt=500ps\n" + rows("{v}"), "h,fs\n" + rows("{v},2e9"),
                     "# 500 ps steps\n" + rows("{v}"), "Sample rate (GSa/s),2\n" + rows("{v}"),
                     "# A cable of 20 dB, sampled every 0.5 ns\n" + rows("{v}"), f"Ts = 1/2e9;\nh = {PULSE};",
                     "X,CH1,Start,Increment,\nSequence,Volt,-6e-09,5e-10\n" + rows("{i},{v},"),
                     f"t = np.array({list(range(11))}) * 5e-10\nh = np.array({PULSE})",
                     json.dumps({"time_ns": {i: i / 2 for i in range(11)}, "h": dict(enumerate(PULSE))}),
                     "# name: Fs\n# type: scalar\n2e9\n\n# name: h\n# type: matrix\n# rows: 11\n# columns: 1\n" + rows("{v}")):
            self.assert_taps(text, TAPS, *RATE)

    def test_a_file_that_knows_its_symbols_needs_no_setting(self):
        for text in ("TimeUI,v\n" + rows("{ns},{v}"), "t/T,h\n" + rows("{ns},{v}"), "# 2 samples per UI\n" + rows("{v}"),
                     "# 1 GBd, 2 GS/s\n" + rows("{v}")):
            self.assert_taps(text, TAPS)
            self.assert_taps(text, TAPS, "--oversampling", 2)
        self.assert_refused([*QUICK, "--oversampling", 3, "--taps", "# sps = 2\n" + rows("{v}")], "2 samples a symbol")

    def test_decibels_and_powers_become_amplitudes(self):
        for text in ("powerdB\n0\n-20\n-40", "0 dB, -20 dB, -40 dB", "h_dB = [0 -20 -40];", "Att. (dB)\n0\n20\n40",
                     "# tap, gain (dB) at 10 GBd\n0,0.0\n1,-20.0\n2,-40.0", '{"unit": "dB", "taps": [20, 0, -20]}',
                     "|h|^2\n1\n0.01\n0.0001", "n,P (mW)\n0,100\n1,1\n2,0.01", "1 V\n100 mV\n10 mV"):
            self.assert_taps(text, [1, 0.1, 0.01])
        powers = self.json("run", "--symbols", 0, "--powers", "0 dB, -10 dB")["settings"]["powers"]
        self.assertAlmostEqual(powers[1] / powers[0], 0.1)

    def test_words_about_other_things_change_nothing(self):
        for title in ("SNR (dB): 20", "20 dB loss channel", "power line channel", "unit power taps", "minimum phase",
                      "linear phase filter", "10 GBd, run 2", "real-time capture", "step 3 of 4"):
            self.assert_taps(f"# {title}\n1\n0.5\n0.1", [1, 0.5, 0.1])
        self.assert_taps("h,note\n0.1,pre\n0.3,main\n0.9,post", [0.1, 0.3, 0.9])

    def test_magnitudes_and_phases_become_complex_taps(self):
        for text in ("Mag.,Ph.\n1,0\n0.1,90\n0.01,180", "(0dB,0°)\n(-20dB,90°)\n(-40dB,180°)", "1∠0°\n0.1∠90°\n0.01∠180°",
                     "# magnitude and phase in degrees\n1 0\n0.1 90\n0.01 180", '{"re": [1, 0, -0.01], "im": [0, 0.1, 0]}'):
            self.assert_taps(text, [1, 0.1j, -0.01])
        self.assert_taps("re1,im1,re2,im2\n1,0,2,1\n3,2,1,4\n1,1,0,1", [2 + 1j, 1 + 4j, 1j], choice=":3")

    def test_delay_profiles(self):
        flags = [*RATE, "--draw", 0]
        scaled = {"scale_delays": True, "delays": [0, 0.2], "powers": [0, -20]}
        rooms = "delay A (ns),power A (dB),delay B (ns),power B (dB)\n0,0,0,0\n1,-3,2,-20"
        for text in (json.dumps({"scale_delays": False, "delays": [0, 2], "powers": [0, -20]}),
                     json.dumps({**scaled, "delay_spread": 1e-8}), "# delay spread = 10 ns\nNormalized delay,Power in dB\n0,0\n0.2,-20",
                     json.dumps({"paths": [{"delay_ns": 0, "power_db": 0}, {"delay_ns": 2, "power_db": -20}]}),
                     "pathDelays = [0 2]*1e-9;\navgPathGains = [0 -20]; % dB", "delay (symbols),power (dB)\n0,0\n2,-20"):
            self.assert_taps(text, [1, 0, 0.1], *flags)
        self.assert_taps(rooms, [1, 0, 0.1], *flags, choice=":4")
        self.assert_refused([*QUICK, *flags, "--taps", rooms], "several delay profiles", "@FILE:2")
        self.assert_refused([*QUICK, *flags, "--taps", json.dumps(scaled)], "delay spread")

    def test_an_ac_analysis_gives_the_taps_of_the_same_touchstone_file(self):
        sweep = [(k * 5e7, cmath.rect(0.97 ** k, -0.6 * k)) for k in range(41)]
        expected, _ = self.read("# Hz S RI R 50\n" + "".join(f"{f} 0 0 {h.real} {h.imag} 0 0 0 0\n" for f, h in sweep), *RATE)
        for cell in (lambda h: f"({20 * math.log10(abs(h)):.9e}dB,{math.degrees(cmath.phase(h)):.9e}°)",
                     lambda h: f"{h.real:.9e},{h.imag:.9e}"):
            text = "Freq.\tV(out)\n" + "".join(f"{f:e}\t{cell(h)}\n" for f, h in sweep)
            self.assert_taps(text, [tap / max(map(abs, expected)) for tap in expected], *RATE)
            self.assert_refused([*QUICK, "--taps", text], "frequency response", "--symbol-rate")

    def test_a_step_and_a_baseline_are_corrected_with_a_warning(self):
        pulse = [0] * 4 + [0.1, 0.6, 0.35, -0.05] + [0] * 8
        step = [round(sum(pulse[:i + 1]), 9) for i in range(len(pulse))]
        self.assert_taps(rows("{v}", step), pulse, warning="step response")
        self.assert_taps(rows("{v}", step), step, "--response", "pulse", warning="never decay")
        self.assert_taps(rows("{v}", [v + 0.25 for v in pulse]), pulse, warning="baseline of 0.25")

    def test_a_binary_file_is_checked_like_text(self):
        header = "{'descr': '<f8', 'fortran_order': False, 'shape': (12,), }".ljust(117) + "\n"
        values = struct.pack("<12d", 0, 0, 0, 0.75, *[1] * 8)
        path = self.write("edge.npy", b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header.encode() + values)
        done = self.call(*QUICK, "--taps", "@" + path, "--format", "json")
        self.assertEqual(json.loads(done.stdout)["settings"]["taps"], [0, 0, 0, 0.75, 0.25] + [0] * 7)
        self.assertRegex(done.stderr, "warning: .*step response")

    def test_what_stays_implausible_draws_a_warning(self):
        chance = random.Random(1)
        for values, warning in (([-14, 0, -4.5, -9, -21], "in dB"), ([1, 2, 4, 7, 11, 16], "only rise"),
                                ([0.9, 0.4] + [0.2] * 12, "baseline"), ([0, 0.9, 1, 0.4, 2, 0.2, 3, 0.1], "every other"),
                                ([chance.gauss(0, 1) for _ in range(64)], "do not decay"),
                                ([math.exp(-(i / 8 - 3) ** 2) for i in range(64)], "oversampled")):
            self.assert_taps(rows("{v}", values), values, warning=warning)
        self.assert_taps("# fs = 2\n" + rows("{v}"), PULSE, warning="no unit")
        self.assert_taps("time,h\n" + rows("{ps},{v}"), PULSE, warning="steps of 500")

    def test_typed_taps_and_presets_are_taken_as_meant(self):
        for taps in "1 1 1 1 1 1 1 1", "1 2 3 4 5 6", "-1 -2 -1", "0 0 1 1 1 1 1 1 1 1":
            self.assertEqual(self.call(*QUICK, "--taps", taps).stderr, "")
        step = [0] * 4 + [1] * 28
        self.write("step.preset", "taps = " + " ".join(map(str, step)))
        self.assertEqual(self.call(*QUICK, "step.preset").stderr, "")
        self.assertEqual(self.json(*QUICK, "step.preset")["settings"]["taps"], step)

    def test_an_axis_that_cannot_be_used_is_not_dropped_silently(self):
        self.assert_refused([*QUICK, "--taps", "time (ns),h\n2,0.1\n1,0.4\n0,1"], "the times go back")
        self.assert_refused([*QUICK, "--taps", "h = [1 .5 .2]; n = [0 4 7];"], "delay (symbols)")
        self.assert_taps(f"t = (0:10) * 5e-10;\nh = {PULSE};", PULSE, *RATE, warning="times")
        self.assert_taps('{"delays": [0, 1, 3], "taps": [1, 0.3]}', [1, 0.3], warning="'delays' is left out")
        self.assert_taps('{"delay_a_ns": [0, 1], "delay_b_ns": [0, 2], "gain_a": [1, 0.3], "gain_b": [1, 0.5]}', [1, 0.3],
                         *RATE, choice=":gain_a")

    def test_integers_beside_a_comma_are_not_taken_for_decimals(self):
        text = "-12,5\n340,1250\n901,477\n15,3\n"
        self.assert_refused([*QUICK, "--taps", text], "two columns")
        self.assert_taps(text, [5, 1250, 477, 3], choice=":2")

    def test_a_lesson_in_a_legacy_code_page_is_read_and_the_guess_is_named(self):
        for encoding, name, caption in (("cp1251", "Windows-1251", "Теперь в канале есть эхо."),
                                        ("koi8-r", "KOI8-R", "Теперь в канале есть эхо."),
                                        ("cp1253", "Windows-1253", "Το κανάλι έχει τώρα ηχώ."),
                                        ("cp1250", "Windows-1250", "Kanał ma teraz większe echo."),
                                        ("cp1252", "Windows-1252", "Größeres Echo, déjà vu."),
                                        ("cp949", "CP949", "이제 채널에 반사파가 있습니다."),
                                        ("cp932", "CP932", "チャネルにエコーがあります。"),
                                        ("gbk", "GBK", "现在信道中有一个回波。"), ("big5", "Big5", "現在通道中有一個回波。")):
            self.write("old.lesson", f"step = {caption}\ntaps = 1 0.5\nsymbols = 0\n".encode(encoding))
            done = self.call("lesson", "old.lesson")
            self.assertIn(caption, done.stdout)
            self.assertRegex(done.stderr, "warning: .*UTF-8.*" + name)
