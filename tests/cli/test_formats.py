"""Each format gives its values, or a refusal that names the cause."""

import random
import zipfile

from tests.support.files import function_handle, mat, matrix, npy, npz, opaque, sparse, wav
from tests.support.program import ProgramTest

H = [0.5, -0.25, 0.125]
Z = [0.5 + 0.25j, -0.25j, 0.125]

READ = {
    "a.coe": ("; 4 taps, 12 bits\nradix=10;\ncoefdata=900,\n400, -200;\n", [900, 400, -200]),
    "b.coe": ("Radix = 16;\nCoefficient_Width = 12;\nCoefData = FEC, 0A0, 100;", [-20, 160, 256]),
    "c.coe": ("memory_initialization_radix=2;\nmemory_initialization_vector=\n0011 0101;", [3, 5]),
    "octave.txt": ("# name: h\n# type: complex matrix\n# rows: 1\n# columns: 3\n (0.5,0.25) (0,-0.25) (0.125,0)\n", Z),
    "julia.txt": ("ComplexF64[0.5 + 0.25im, 0.0 - 0.25im, 0.125 + 0.0im]", Z),
    "scaled.m": ("h = [1 2 1]/4;", [0.25, 0.5, 0.25]),
    "echoes.csv": ("delay,gain\n2,0.9\n5,-0.3\n6,0.1\n", [0.9, 0, 0, -0.3, 0.1]),
    "named.txt": ("h 0.5\n-0.25\n0.125\n", H),
    "scope.csv": ("Record Length,3,Points,0.0,0.5\nSample Interval,1e-9,s,1e-9,-0.25\n,,,2e-9,0.125\n", H),
    "plain.npy": (npy(H), H),
    "half.npy": (npy(H, ">f2"), H),
    "complex.npy": (npy(Z, "<c8"), Z),
    "whole.npy": (npy([3, -4], "<i2", (2, 1)), [3, -4]),
    "stored.npz": (npz(zipfile.ZIP_STORED, h=npy(H)), H),
    "two.npz:g": (npz(h=npy(H), g=npy(Z, ">c16")), Z),
    "rows.npz:a[1,:]": (npz(a=npy([1, 2, 3, 4, 5, 6], shape=(2, 3))), [4, 5, 6]),
    "columns.npz:a[1,:]": (npz(a=npy([1, 2, 3, 4, 5, 6], shape=(2, 3), fortran=True)), [2, 4, 6]),
    "one.mat": (mat(matrix("fs", [1e9]), matrix("h", H)), H),
    "packed.mat": (mat(matrix("z", Z), compressed=True), Z),
    "struct.mat:link.taps": (mat(matrix("link", {"noise": [1, 2], "taps": H})), H),
    "cube.mat:c(2,1,:)": (mat(matrix("c", list(range(1, 13)), (2, 2, 3))), [2, 6, 10]),
    "sparse.mat": (mat(sparse("h", [[0.5, 0, 0, -0.25]])), [0.5, 0, 0, -0.25]),
    "sparse.mat:s(:,2)": (mat(sparse("s", [[1, 0.5], [2, 0], [0, 0.25]]), compressed=True), [0.5, 0, 0.25]),
    "subsystem.mat": (mat(matrix("h", H), matrix("", [0, 1, 73, 77], (1, 4))), H),
    "object.mat": (mat(opaque("note"), matrix("h", H), matrix("", [0, 1, 73, 77])), H),
    "packed-object.mat": (mat(opaque("note"), function_handle("f"), matrix("h", H), compressed=True), H),
    "handle.mat": (mat(function_handle("f"), matrix("h", H)), H),
    "fields.mat": (mat(matrix("link", {"note": opaque(""), "shape": function_handle(""), "h": H})), H),
    "packed-fields.mat": (mat(matrix("link", {"note": opaque(""), "shape": function_handle(""), "h": H}), compressed=True), H),
    "many.mat": (mat(*(matrix(f"v{i}", [i]) for i in range(4200)), matrix("h", H)), H),
    "wide.mat": (mat(matrix("s", {**{f"v{i}": [i] for i in range(4200)}, "h": H})), H),
    "many.npz": (npz(zipfile.ZIP_STORED, **{f"v{i}": npy([i]) for i in range(4200)}, h=npy(H)), H),
    **{f"{kind}{wide}.wav": (wav([H], kind, extensible=wide), H) for kind in "Bh3ifd" for wide in (False, True)},
    "stereo.wav:2": (wav([[0.25, 0.5, 0], H]), H),
    "twice.wav": (wav([[0, 0, 0], H, H]), H),
}

REFUSED = {
    "cut.coe": ("radix=10;\ncoefdata=900,400,-2", "cut short"),
    "digits.coe": ("radix=2;\ncoefdata=0011,0121;", "line 2"),
    "lists.txt": ("[1 0.5 0.2]\n[0.4 0.9 0.6]\n", "line"),
    "response.txt": ("# frequency (Hz), gain\n1e9, 0.9\n2e9, 0.5\n3e9, 0.2\n", "frequency"),
    "hole.csv": ("time (ns),v\n0,0.1\n1,0.9\n3,0.2\n4,0.1\n", "symbol-rate"),
    "profile.csv": ("delay (ns),power (dB)\n0,0\n100,-3\n", "symbol-rate"),
    "two.npz": (npz(a=npy(H), b=npy([1, 2, 3, 4])), "b (4)"),
    "two.mat": (mat(matrix("a", H), matrix("b", [1, 2, 3, 4])), "b (1x4)"),
    "cube.mat": (mat(matrix("c", list(range(27)), (3, 3, 3))), "c(:,1,1)"),
    "far.mat:c(4,1,:)": (mat(matrix("c", list(range(27)), (3, 3, 3))), "3x3x3"),
    "stereo.wav": (wav([[0.25, 0.5, 0], H]), "2 channels"),
    "mono.wav:2": (wav([H]), "1 channel"),
    "cut.wav": (wav([H])[:-2], "cut short"),
    "nan.wav": (wav([[1, float("nan")]], "f"), "sample 2"),
    "nan.npy": (npy([1, float("nan")]), "value 2"),
    "object.npy": (npy(H).replace(b"<f8", b"|O "), "type"),
    "vast.npy": (npy(H, shape=(10 ** 12,)), "cut short"),
}


class Formats(ProgramTest):
    def flags(self, name, content):
        self.write(name.split(":")[0], content)
        return ["run", "--symbols", 0, "--layers", 1, "--taps", f"@{name}"]

    def taps(self, flags):
        return [complex(tap) for tap in self.json(*flags)["settings"]["taps"]]

    def test_each_is_read(self):
        for name, (content, taps) in READ.items():
            with self.subTest(name):
                self.assertEqual(self.taps(self.flags(name, content)), taps)

    def test_each_fault_is_named(self):
        for name, (content, words) in REFUSED.items():
            with self.subTest(name):
                self.assert_refused(self.flags(name, content), words)

    def test_the_labs_own_exports_give_the_channel_back(self):
        for view, taps in ("channel", H), ("channel", Z), ("rates", H):
            self.output("export", "out.csv", "--view", view, "--taps", " ".join(map(str, taps)), "--symbols", 0)
            self.assertEqual(self.taps(self.flags("own.csv", (self.home / "out.csv").read_text())), taps)
            (self.home / "out.csv").unlink()

    def test_a_binary_file_cut_anywhere_is_refused(self):
        chance = random.Random(1)
        for name in "plain.npy", "two.npz:g", "packed.mat", "struct.mat:link.taps":
            content = READ[name][0]
            for length in [len(content) - 8, *chance.sample(range(8, len(content) - 8), 4)]:
                with self.subTest(name=name, length=length):
                    self.assert_refused(self.flags(name, content[:length]))

    def test_what_unpacks_to_too_much_is_refused(self):
        zeros = bytes(129 << 20)
        self.assert_refused(self.flags("bomb.npz", npz(h=npy([], "|u1", (len(zeros),)) + zeros)), "limit")

    def test_a_sound_files_rate_is_a_time_axis(self):
        flags = self.flags("pulse.wav", wav([[0, 0.25, 0.5, 0.375, 0.25, 0.125, 0]], rate=8000))
        self.assertEqual(self.taps([*flags, "--symbol-rate", "4k"]), [0, 0.5, 0.25, 0])
        flags = self.flags("iq.wav", wav([[tap.real for tap in Z], [tap.imag for tap in Z]]))
        self.assertEqual(self.taps([*flags, "--signal", "complex"]), Z)

    def test_a_library_that_fails_to_load_is_not_called_absent(self):
        self.write("broken/libsndfile.so.1", "not a library")
        self.assert_refused(self.flags("h.wav", wav([H])), "cannot be loaded", status=1,
                            env={"LD_LIBRARY_PATH": str(self.home / "broken")})
