"""Channels as they are measured: times, steps, networks and delay profiles."""

import cmath
import csv
import io
import itertools
import math
import random
import statistics

from tests.support.files import cable, echo, four_port, modes, touchstone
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

    def test_mixed_mode_data_are_not_converted_again(self):
        rate = ["--symbol-rate", "10G"]
        right = self.run_on("c.s2p", touchstone(cable), *rate)["settings"]["taps"]
        heading = "!freq " + " ".join(f"{part}S{row[0]}{column[0]}{row[1]}{column[1]}" for row in ("D1", "C1", "D2", "C2")
                                      for column in ("D1", "C1", "D2", "C2") for part in ("Re", "Im"))
        for name, comment, order, doubted in (
                ("a.s4p", "! Ports: D1 D2 C1 C2", "DDCC", False), ("a.s4p", heading, "DCDC", False),
                ("a.s4p", "! Port[1] = Comm1\n! Port[2] = Comm2\n! Port[3] = Diff1\n! Port[4] = Diff2", "CCDD", False),
                ("a.s4p", "! C1 C2 D1 D2, from single-ended data", "CCDD", False),
                ("a.s4p", "! MIXED MODE", "DCDC", False), ("a_mm.s4p", "", "DDCC", False), ("a.s4p", "", "DDCC", True)):
            with self.subTest(name=name, comment=comment):
                self.assert_taps(self.run_on(name, comment + "\n" + four_port(modes(order)), *rate), right, 1e-6)
                self.assertEqual("warning" in self.said("--taps", "@" + name, *rate), doubted)
        self.assertIn("may be mixed-mode", self.said("--taps", "@a.s4p", *rate, "--ports", "1,3,2,4"))
        self.write("a.s4p", "! D1 D2 C1 C2\n" + four_port(modes("DDCC")))
        self.assert_refused(["run", "--taps", "@a.s4p", *rate, "--ports", "1,3,2,4"], "already differential")
        self.assert_taps(self.json("run", *QUICK, "--taps", "@a.s4p", *rate, "--ports", "1,2"), right, 1e-6)

    def test_single_ended_data_that_mention_modes_are_converted(self):
        rate = ["--symbol-rate", "10G"]
        right = self.run_on("c.s2p", touchstone(cable), *rate)["settings"]["taps"]
        for comment in "! For mixed-mode, SDD21 = (S21 - S23 - S41 + S43) / 2", "! between C1 and C2", "! a differential pair":
            self.assert_taps(self.run_on("c.s4p", comment + "\n" + touchstone(cable, 4), *rate), right, 1e-6)
            self.assertNotIn("warning", self.said("--taps", "@c.s4p", *rate))

    def test_each_port_and_mode_has_its_own_reference(self):
        def shunt(ohms):
            """The Z-parameters of a resistor across a line. Between references of its own size, S21 is 2/3."""
            return [[ohms, ohms], [ohms, ohms]]
        mixed = [row + [0, 0] for row in shunt(150)] + [[0, 0] + row for row in shunt(10)]
        text = four_port(lambda hertz: mixed).replace(
            "# GHz S RI R 50", "[Version] 2.0\n# GHz Z RI R 50\n[Number of Ports] 4\n[Mixed-Mode Order] D1,3 D2,4 C1,3 C2,4\n"
                               "[Reference] 75 75 75 75\n[Network Data]")
        self.assertAlmostEqual(self.run_on("z.ts", text, "--symbol-rate", "1G")["nyquist_loss_db"], 20 * math.log10(1.5))
        self.assertEqual(self.run_on("c.s2p", touchstone(cable).replace("R 50", "R 50 75"), "--symbol-rate", "10G"),
                         self.run_on("c.s2p", touchstone(cable), "--symbol-rate", "10G"))
        self.write("c.s2p", touchstone(cable).replace("R 50", "R 50 75 50"))
        self.assert_refused(["run", "--taps", "@c.s2p", "--symbol-rate", "10G"], "3 reference resistances")

    def test_a_delay_changes_nothing_however_coarse_the_sweep(self):
        def capacity(delay, hertz):
            line = touchstone(lambda f: cmath.exp(-2j * math.pi * f * delay) / (1 + 1j * f / 2e9) ** 2, frequencies=hertz)
            return self.run_on("l.s2p", line, "--symbol-rate", "10G", "--snr", 20)["capacity"]
        right = capacity(0, [1e7 * i for i in range(2001)])
        chance = random.Random(1)
        for _ in range(20):
            first, delay = chance.choice([3e5, 1e7, 3e7, 7e7, 1e8]), chance.uniform(0, 30e-9)
            self.assertAlmostEqual(capacity(delay, [first + 1e8 * i for i in range(201)]), right, delta=0.01, msg=(first, delay))
        self.assertAlmostEqual(capacity(20e-9, [1e5 * 1.02 ** i for i in range(620)]), right, delta=0.01)

    def test_a_sweep_must_suit_the_symbol_rate(self):
        def sweep(through, first, step, rate):
            self.write("n.s2p", touchstone(through, frequencies=[first + step * i for i in range(200)]))
            return ["--taps", "@n.s2p", "--symbol-rate", rate]
        self.assert_refused(["run", *sweep(cable, 1e9, 25e6, "1G")], "starts at 1 GHz", "Nyquist")
        self.assert_refused(["run", *sweep(cable, 1e9, 25e6, "2.2G")], "starts at 1 GHz")
        self.assert_refused(["run", *sweep(cable, 0, 1e6, "10G")], "far below the Nyquist")
        self.assertIn("20 % of the band is a guess", self.said(*sweep(cable, 1e9, 1e8, "10G")))
        self.assertIn("too coarse for a Nyquist", self.said(*sweep(cable, 0, 3e8, "1G")))
        self.assertIn("too coarse or noisy", self.said(*sweep(echo, 0, 3e8, "10G")))
        self.assertNotIn("warning", self.said(*sweep(cable, 0, 1e8, "10G")))
