"""A variable's name, and the variables beside it, give the taps of a MATLAB or NumPy file their meaning."""

import cmath
import math

from tests.support.files import cable, mat, matrix, npy, npz, touchstone
from tests.support.program import ProgramTest

PULSE = [0, 0.1, 0.2, 0.6, 1, 0.7, 0.4, 0.1, -0.1]  # two samples a symbol at 1 GBd
TAPS = [0, 0.2, 1, 0.4, -0.1]
TIMES = [i * 0.5e-9 for i in range(len(PULSE))]
RATE = ["--symbol-rate", "1G"]

READ = [
    ({"h": PULSE, "Fs": [2e9]}, RATE, TAPS),
    ({"h": PULSE, "sampleRate_GHz": [2]}, RATE, TAPS),
    ({"h": PULSE, "dt": [0.5e-9]}, RATE, TAPS),
    ({"h": PULSE, "Ts_ps": [500]}, RATE, TAPS),
    ({"h": PULSE, "Fs": [2e9], "Ts": [1e-9]}, [], TAPS),
    ({"h": PULSE, "Fs": [2e9], "baud": [1e9]}, [], TAPS),
    ({"t": TIMES, "h": PULSE}, RATE, TAPS),
    ({"pulse": PULSE, "time_ns": [time * 1e9 for time in TIMES]}, RATE, TAPS),
    ({"t_ui": [i / 2 for i in range(9)], "y": PULSE}, [], TAPS),
    ({"h": PULSE, "sps": [2]}, [], TAPS),
    ({"h": PULSE, "samples_per_symbol": [2]}, ["--oversampling", 2], TAPS),
    ({"h": PULSE, "Fs": [2e9]}, [], PULSE),
    ({"h": TAPS, "snr_db": [20], "N": [5]}, RATE, TAPS),
    ({"h_time": TAPS, "t": [1, 2, 3, 4, 5]}, [], TAPS),
    ({"h_20dB": TAPS}, [], TAPS),
    ({"h_snr20dB_10GHz": TAPS}, [], TAPS),
    ({"h": TAPS, "n": [0.3, -0.2, 0.1, 0.5, 0]}, [], TAPS),
    ({"h": TAPS, "theta": [0, 1, 2, 3, 4]}, [], TAPS),
    ({"cir": TAPS, "freq": [0, 1, 2, 3, 4]}, [], TAPS),
    ({"min_phase_taps": TAPS}, [], TAPS),
    ({"gain_dB": [0, -20, -40]}, [], [1, 0.1, 0.01]),
    ({"tapPowers": [1, 0.25, 0.04]}, [], [1, 0.5, 0.2]),
    ({"step_response": [0.25, 0.75, 1, 1]}, [], [0.25, 0.5, 0.25, 0]),
    ({"h_re": [1, 0.5, 0], "h_im": [0, 0.25, -0.5]}, [], [1, 0.5 + 0.25j, -0.5j]),
    ({"mag": [1, 0.5, 0.25], "phase_deg": [0, 90, 180]}, [], [1, 0.5j, -0.25]),
    ({"pathDelays": [0, 2e-9], "avgPathGains_dB": [0, -20]}, [*RATE, "--draw", 0], [1, 0, 0.1]),
    ({"loss_Np": [0, 1, 2]}, [], [1, math.exp(-1), math.exp(-2)]),
    ({"LOSS_NP": [0, 1, 2]}, [], [1, math.exp(-1), math.exp(-2)]),
    ({"h_np": TAPS}, [], TAPS),
]

# Strings and flags beside the taps, which Octave's text files can hold too.
DESCRIBED = [
    ({"h": [0, -20, -40], "unit": "dB"}, [], [1, 0.1, 0.01]),
    ({"h": [20, 0], "units": "dB", "author": "lab 3"}, [], [10, 1]),
    ({"h": [0, -20, -40], "is_dB": [1]}, [], [1, 0.1, 0.01]),
    ({"h": TAPS, "is_dB": [0]}, [], TAPS),
    ({"h": TAPS, "gain_dB": [1]}, [], TAPS),
    ({"h": TAPS, "snr_unit": "dB", "note": "measured at 20 dB SNR"}, [], TAPS),
    ({"h": PULSE, "t": [i / 2 for i in range(9)], "time_unit": "ns"}, RATE, TAPS),
    ({"h": PULSE, "Fs": "2 GHz"}, RATE, TAPS),
    ({"h": [0.25, 0.75, 0.875], "type": "step"}, [], [0.25, 0.5, 0.125]),
]


def files(variables):
    """The same variables as a MAT-file and as a NumPy archive."""
    yield "v.mat", mat(*(matrix(name, values) for name, values in variables.items()))
    yield "v.npz", npz(**{name: npy(values, "<c16" if isinstance(values[0], complex) else "<f8")
                          for name, values in variables.items()})


def octave(variables):
    def variable(name, value):
        if isinstance(value, str):
            return f"# name: {name}\n# type: sq_string\n# elements: 1\n# length: {len(value)}\n{value}\n"
        kind = "scalar" if len(value) == 1 else f"matrix\n# rows: 1\n# columns: {len(value)}"
        return f"# name: {name}\n# type: {kind}\n{' '.join(map(str, value))}\n"
    return "v.txt", "\n\n".join(variable(*each) for each in variables.items())


class Variables(ProgramTest):
    def flags(self, name, content, *flags):
        self.write(name.split(":")[0], content)
        return ["run", "--symbols", 0, "--layers", 1, "--filter-length", 5, "--taps", f"@{name}", *flags]

    def assert_taps(self, flags, expected):
        taps = [complex(tap) for tap in self.json(*flags)["settings"]["taps"]]
        self.assertEqual(len(taps), len(expected), taps)
        self.assertTrue(all(cmath.isclose(a, b, abs_tol=1e-9) for a, b in zip(taps, expected)), taps)

    def test_each_meaning_is_used(self):
        for variables, flags, taps in READ:
            for name, content in files(variables):
                with self.subTest(name=name, variables=list(variables)):
                    self.assert_taps(self.flags(name, content, *flags), taps)

    def test_strings_and_flags_are_used(self):
        for variables, flags, taps in DESCRIBED:
            for name, content in *files(variables), octave(variables):
                with self.subTest(name=name, variables=list(variables)):
                    self.assert_taps(self.flags(name, content, *flags), taps)
        name, content = octave({"h": [20, 0], "unit": "dB"})
        self.assert_taps(self.flags(name, content.replace("\n", "  \n")), [10, 1])
        for name, content in files({"h": PULSE, "Fs": [2000], "Fs_unit": "MHz"}):
            self.assert_taps(self.flags(name, content, *RATE), TAPS)
        self.assert_taps(self.flags("v.json", '{"type": "step", "h": [0.25, 0.75, 0.875]}'), [0.25, 0.5, 0.125])
        for name, content in *files({"h": [1, 0.25], "quantity": "power"}), ("v.json", '{"quantity": "power", "h": [1, 0.25]}'):
            self.assertRegex(self.call(*self.flags(name, content)).stderr, "warning: .*mentions power")

    def test_the_unit_of_another_struct_is_not_applied(self):
        links = mat(matrix("a", {"h": [20, 0], "unit": "dB"}), matrix("b", {"h": [1, 0.5]}), matrix("plot", {"unit": "dB"}))
        self.assert_taps(self.flags("v.mat:a.h", links), [10, 1])
        self.assert_taps(self.flags("v.mat:b.h", links), [1, 0.5])

    def test_the_advice_for_a_long_name_works(self):
        name = "measurement_" * 5 + "abc"
        content = mat(matrix(name, [1, 0.5, 0.25] * 3, (3, 3)), matrix("other", [1, 2]))
        self.assert_refused(self.flags("v.mat", content), f"{name} (3x3)")
        advice = self.call(*self.flags(f"v.mat:{name}", content)).stderr.split("'@FILE")[1].rstrip("'\n")
        self.assert_taps(self.flags("v.mat" + advice, content), [1, 0.5, 0.25])
        self.assertIn(f"from {name}(:,1),", self.call(*self.flags("v.mat" + advice, content)).stderr)

    def test_the_nearest_variable_counts(self):
        links = mat(matrix("a", {"h": PULSE, "fs": [2e9]}), matrix("b", {"h": PULSE, "fs": [1e9]}), matrix("c", {"h": PULSE}))
        for field, taps in ("a.h", TAPS), ("b.h", PULSE), ("c.h", PULSE):
            self.assert_taps(self.flags(f"v.mat:{field}", links, *RATE), taps)
        self.assert_taps(self.flags("v.mat", mat(matrix("h", PULSE), matrix("config", {"Fs": [2e9]})), *RATE), TAPS)
        columns = mat(matrix("t", TIMES), matrix("y", [1] * 9 + PULSE, (9, 2)))
        self.assert_taps(self.flags("v.mat:y(3:9,2)", columns, *RATE), TAPS[1:])

    def test_a_long_capture_keeps_its_times(self):
        steps = range(160001)
        capture = npz(t_ps=npy([step / 80 for step in steps]), v=npy([1 - abs(step / 80000 - 1) for step in steps]))
        self.assert_taps(self.flags("v.npz", capture, "--symbol-rate", "2G"), [0, 0.5, 1, 0.5, 0])

    def test_what_cannot_be_used_is_said(self):
        for variables, words in (({"h": PULSE, "Fs": [16]}, "Fs = 16"), ({"h": PULSE, "Fs": [2e9], "dt": [1e-10]}, "disagrees"),
                                 ({"h": PULSE, "t": TIMES[:5]}, "t has 5 times")):
            self.assertRegex(self.call(*self.flags(*next(files(variables)), *RATE)).stderr, "warning: .*" + words)

    def test_a_frequency_response_is_not_taken_for_taps(self):
        hertz = [1e8 * i for i in range(1, 401)]
        right = self.json(*self.flags("c.s2p", touchstone(cable), "--symbol-rate", "10G"))["capacity"]
        for variables in {"f": hertz, "H": list(map(cable, hertz))}, {"freq_GHz": [f / 1e9 for f in hertz], "sdd21": list(map(cable, hertz))}:
            for name, content in files(variables):
                self.assertTrue(math.isclose(self.json(*self.flags(name, content, "--symbol-rate", "10G"))["capacity"], right, rel_tol=1e-6))
        for variables in {"freq_response": TAPS}, {"Hf": TAPS}, {"f": [1, 2, 3, 4, 5], "H": TAPS}:
            self.assert_refused(self.flags(*next(files(variables))), "frequency response")
