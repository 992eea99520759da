"""Channels as they are measured: times, steps, networks and delay profiles."""

import csv
import io
import itertools
import math
import statistics

from tests.support.files import cable, echo, touchstone
from tests.support.program import ProgramTest

QUICK = ["--symbols", 0, "--layers", 2]


class Measured(ProgramTest):
    def run_on(self, name, content, *flags):
        return self.json("run", *QUICK, "--taps", "@" + self.write(name, content), *flags)

    def said(self, *flags):
        done = self.call("run", *QUICK, *flags)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stderr

    def assert_taps(self, result, expected, delta=1e-9):
        self.assertEqual(len(result["settings"]["taps"]), len(expected))
        for tap, value in zip(result["settings"]["taps"], expected):
            self.assertAlmostEqual(complex(tap), value, delta=delta)

    def test_with_plain_taps_the_rate_sets_the_units_only(self):
        plain = self.json("run", *QUICK)
        self.assertEqual([plain[key] for key in ("symbol_rate", "bit_rate", "loss_db")], [None] * 3)
        for text, rate in ("10G", 1e10), ("26.5625e9", 26.5625e9), ("1.5 MBd", 1.5e6), ("9,600", 9600), ("1.1g", 1.1e9):
            result = self.json("run", *QUICK, "--symbol-rate", text)
            self.assertEqual((result["symbol_rate"], result["total"]), (rate, plain["total"]))
            self.assertAlmostEqual(result["bit_rate"] / rate, plain["total"]["exact"])
        for text in "-1G", "10 Gbit/s", "fast", "1e99":
            self.assert_refused(["run", "--symbol-rate", text], "symbol-rate")

    def test_times_are_resampled(self):
        triangle = "time (ns),v\n0,0\n0.7,0.35\n2,1\n2.4,0.9\n6,0\n"
        self.assert_taps(self.run_on("t.csv", triangle, "--symbol-rate", "1G"), [0, 0.5, 1, 0.75, 0.5, 0.25, 0])
        self.assert_taps(self.run_on("t.csv", triangle, "--symbol-rate", "500M"), [0, 1, 0.5, 0])
        self.assert_refused(["run", "--taps", "@t.csv", "--symbol-rate", "1M"], "less than a symbol")
        self.assert_refused(["run", "--taps", "@t.csv", "--symbol-rate", "1T"], "limit is 2048")
        self.assert_refused(["run", "--taps", "@t.csv", "--symbol-rate", "1G", "--oversampling", 7], "oversampling")

    def test_steps_and_impulses_give_the_pulse(self):
        self.assert_taps(self.run_on("s.csv", "step\n0.1\n0.9\n1.2\n1\n"), [0.1, 0.8, 0.3, -0.2])
        self.assert_taps(self.run_on("s.csv", "step\n0.1\n0.9\n1.2\n1\n", "--response", "pulse"), [0.1, 0.9, 1.2, 1])
        spikes = ["--taps", "1 0 0 0 0 0.95 0 0", "--oversampling", 4]
        self.assertIn("warning: an echo of 95 %", self.said(*spikes))
        self.assertIn(0.95, self.json("run", *QUICK, *spikes, "--response", "impulse")["settings"]["taps"])
        self.assertNotIn("warning", self.said("--taps", "0 0.3 0.7 0.9 1 0.9 0.7 0.3 0 -0.3 -0.1", "--oversampling", 4))
        self.assertIn("header says impulse", self.said("--taps", "impulse\n0.5\n1\n0.5\n0.1", "--oversampling", 2))

    def test_every_form_of_a_network_gives_its_taps(self):
        for ports, unit, form in zip(itertools.cycle((2, 4)), ("Hz", "kHz", "MHz", "GHz") * 2, ("RI", "MA", "DB") * 2):
            result = self.run_on(f"n.s{ports}p", touchstone(echo, ports, unit, form), "--symbol-rate", "1G")
            taps = sorted(result["settings"]["taps"], key=abs)
            self.assertAlmostEqual(taps[-2] / taps[-1], 0.3 / 0.8, delta=0.06)  # the peak is the edge's overshoot
            self.assertAlmostEqual(result["nyquist_loss_db"], -20 * math.log10(0.5), places=5)
        wire = self.run_on("wire.s2p", touchstone(lambda hertz: 1), "--symbol-rate", "1G")
        self.assertAlmostEqual(wire["loss_db"], 0, delta=0.1)

    def test_the_port_order_is_found_and_said(self):
        rate = ["--symbol-rate", "10G"]
        plain = self.run_on("c.s2p", touchstone(cable), *rate)
        self.assertAlmostEqual(plain["nyquist_loss_db"], 20 / math.log(10), places=5)
        for wires, words, other in (((1, 2), (3, 4)), "1,3 in and 2,4", "12-34"), (((1, 3), (2, 4)), "1,2 in and 3,4", "1,3,2,4"):
            self.assert_taps(self.run_on("c.s4p", touchstone(cable, 4, wires=wires), *rate), plain["settings"]["taps"], 1e-6)
            self.assertIn(words, self.said("--taps", "@c.s4p", *rate))
            self.assertNotIn(words, self.call("run", *QUICK, "--taps", "@c.s4p", *rate, "--ports", other).stderr)
        self.assertIn("below the Nyquist", self.said("--taps", "@c.s2p", "--symbol-rate", "100G"))
        self.assert_refused(["run", "--taps", "@c.s2p"], "--symbol-rate")
        self.assert_refused(["run", "--taps", "@c.s2p", *rate, "--ports", "1,3"], "no port 3")
        self.assert_refused(["run", "--taps", "@c.s2p", *rate, "--response", "step"], "response")
        self.assert_refused(["run", "--powers", "@c.s2p"], "channel")

    def test_version_two_says_its_own_order(self):
        first = touchstone(cable)
        rows = [row.split() for row in first.splitlines()[2:]]
        second = ("[Version] 2.0\n# GHz S RI R 50\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n"
                  "[Number of Frequencies] 400\n[Network Data]\n"
                  + "".join(" ".join(row[:3] + row[5:7] + row[3:5] + row[7:]) + "\n" for row in rows) + "[End]\n")
        self.assertEqual(self.run_on("c.ts", second, "--symbol-rate", "10G"), self.run_on("c.s2p", first, "--symbol-rate", "10G"))
        for name, text in ("cut.ts", second[:second.index("\n30 ")]), ("cut.s2p", first[:-20]):
            self.assert_refused(["run", "--taps", "@" + self.write(name, text), "--symbol-rate", "10G"], "cut short")

    def test_a_profile_has_its_powers_on_average(self):
        for table in "delay (ns),power (dB)\n0,0\n20,-10\n", "# tau [us], linear power\n0, 1\n0.02, 0.1\n":
            self.assert_taps(self.run_on("p.csv", table, "--symbol-rate", "100M", "--draw", 0), [1, 0, 0.1 ** 0.5])
        draws = self.json("sweep", *QUICK, "--taps", "@p.csv", "--symbol-rate", "100M", "--filter-length", 5, "--over", "draw=1:1:400")
        for place, power in (0, 1), (2, 0.1):
            powers = [abs(complex(each["settings"]["taps"][place])) ** 2 / power for each in draws]
            self.assertAlmostEqual(statistics.mean(powers), 1, delta=0.15)
            self.assertAlmostEqual(statistics.median(powers), math.log(2), delta=0.15)

    def test_the_shipped_channels_follow_rate_and_draw(self):
        for name in "epa", "eva", "etu", "backplane":
            over = "symbol-rate=1G:4G:13G" if name == "backplane" else "draw=1:1:4"
            rows = list(csv.DictReader(io.StringIO(self.output("sweep", name, *QUICK, "--over", over, "--format", "csv"))))
            self.assertEqual(len({row["capacity"] for row in rows}), 4)
            self.assertEqual(len({row["bit_rate"] for row in rows}), 4)
