"""Parity-check matrices in each format, and the columns of them that are not sent."""

import math
import random

from tests.support.files import mat, matrix, npy, npz, sparse
from tests.support.program import ProgramTest

LIFT = 8
BASE = [[0, 3, 5, 0, -1, -1], [1, -1, 2, 0, 0, -1], [4, 6, -1, -1, 0, 0]]
ROWS = [[int(shift >= 0 and (row + shift) % LIFT == column) for shift in shifts for column in range(LIFT)]
        for shifts in BASE for row in range(LIFT)]
ONES = [(r, c) for r, row in enumerate(ROWS) for c, value in enumerate(row) if value]
BY_ROWS = [value for row in ROWS for value in row]
BY_COLUMNS = [value for column in zip(*ROWS) for value in column]
RUN = ["run", "--taps", 1, "--layers", 1, "--symbols", 0, "--snr", 3, "--frames", 200]


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def market(field, value):
    entries = [(r + 1, c + 1, value) for r, c in random.Random(1).sample(ONES, len(ONES))]
    return f"%%MatrixMarket matrix coordinate {field} general\n% a comment\n24 48 {len(ONES)}\n" + lines(entries)


def scipy_sparse(**parts):
    return npz(shape=npy([24, 48], "<i8"), data=npy([1] * len(ONES)), **{name: npy(part, "<i8") for name, part in parts.items()})


QC = "6 3 8\n" + lines(BASE)
FORMS = {
    "pattern.mtx": market("pattern", ""),
    "integer.txt": market("integer", 1).replace("\n", "\r\n"),
    "real.mtx": market("real", "1.000e+00"),
    "array.mtx": "%%MatrixMarket matrix array real general\n24 48\n" + lines(zip(BY_COLUMNS)),
    "full.mat": mat(matrix("n", [48]), matrix("checks", BY_COLUMNS, (24, 48))),
    "sparse.mat": mat(sparse("G", ROWS[:4]), sparse("H", ROWS), compressed=True),
    "logical.mat:b": mat(sparse("a", ROWS[:4]), sparse("b", ROWS, logical=True)),
    "rows.npy": npy(BY_ROWS, "|u1", (24, 48)).replace(b"|u1", b"|b1"),
    "columns.npz": npz(H=npy(BY_COLUMNS, "<i8", (24, 48), fortran=True)),
    "coo.npz": scipy_sparse(row=[r for r, _ in ONES], col=[c for _, c in ONES]),
    "csr.npz": scipy_sparse(indices=[c for _, c in ONES], indptr=[sum(r < end for r, _ in ONES) for end in range(25)]),
    "bare.txt:8": lines(BASE),
}
REFUSED = {
    "cut.mtx": ("".join(market("integer", 1).splitlines(True)[:-1]), "cut short"),
    "long.mtx": (market("pattern", "") + "1 2\n", "more entries"),
    "field.mtx": (market("integer", 3), "only 0s and 1s"),
    "zero.mtx": ("%%MatrixMarket matrix coordinate pattern general\n2 4 1\n0 1\n", "counted from 1"),
    "twice.mtx": ("%%MatrixMarket matrix coordinate pattern general\n2 4 2\n1 1\n1 1\n", "twice"),
    "two.mat": (mat(sparse("a", ROWS), sparse("b", ROWS)), "b (24x48)"),
    "turned.mat": (mat(matrix("H", BY_ROWS, (48, 24))), "transposed"),
    "bare.txt": (lines(BASE), "no lifting size"),
}


class Matrices(ProgramTest):
    def code(self, name, content, *flags):
        self.write(name.split(":")[0], content)
        return [*RUN, "--code", name, *flags]

    def coded(self, *arguments):
        return self.json(*self.code(*arguments))["coded"]

    def test_every_form_is_the_same_code(self):
        right = self.coded("h.qc", QC)
        self.assertTrue(0 < right["fer"] < 1)
        for name, content in FORMS.items():
            with self.subTest(name):
                self.assertEqual(self.coded(name, content), right)

    def test_each_fault_is_named(self):
        for name, (content, words) in REFUSED.items():
            with self.subTest(name):
                self.assert_refused(self.code(name, content), words)

    def test_a_5g_table_needs_its_lifting_size(self):
        """The table has the shape of base graph 2, with made-up shifts that are 10 times the set's index."""
        blocks = [(row, column) for row in range(42) for column in (row % 10, 10 + row)]
        table = "Row index;Column index;Set index;;;;;;;\n;;0;1;2;3;4;5;6;7\n" + "".join(
            f"{row if column < 10 else ''};{column};" + ";".join(str(10 * index + row) for index in range(8)) + "\n"
            for row, column in blocks)
        self.assert_refused(self.code("bg2.csv", table), "5G base graph", "no lifting size", "FILE:384")
        self.assert_refused(self.code("bg2.csv:17", table), "not a lifting size")
        base = [[20 + row if (row, column) in blocks else -1 for column in range(52)] for row in range(42)]
        self.assertEqual(self.coded("bg2.csv:10", table, "--snr", -3), self.coded("h.qc", "52 42 10\n" + lines(base), "--snr", -3))

    def test_punctured_columns_are_not_sent(self):
        whole = self.coded("h.qc", QC)
        right = self.coded("p.qc", QC + "1 0 1 1 1 1\n")
        self.assertEqual((whole["rate"], right["rate"]), (24 / 48, 24 / 40))
        self.assertAlmostEqual(right["ebn0_db"], 3 - 10 * math.log10(2 * 24 / 40))
        self.assertGreater(right["fer"], whole["fer"])
        for text in "9-16", "9:16", "[16, 9 10..15]", "9 - 12,11-16":
            result = self.json(*self.code("h.mtx", FORMS["pattern.mtx"], "--puncture", text))
            self.assertEqual((result["coded"], result["settings"]["puncture"]), (right, "9-16"))
        self.assertEqual(self.coded("p.qc", QC + "1 0 1 1 1 1\n", "--puncture", "16-17"),
                         self.coded("h.qc", QC, "--puncture", "9-17"))
        swept = self.json("sweep", *self.code("h.qc", QC)[1:], "--over", "puncture=9-16,none")
        self.assertEqual([each["coded"] for each in swept], [right, whole])
        sigmas = [self.json("threshold", "--code", "h.qc", "--puncture", text)["sigma"] for text in ("9-16", "none")]
        self.assertLess(*sigmas)

    def test_puncture_is_refused_or_said_not_to_apply(self):
        for text, words in ("0-7", "from 1"), ("8-1", "from 1"), ("1-", "from 1"), ("49", "no column 49"), ("1-25", "only 23"), ("1-48", "only 0"):
            self.assert_refused(self.code("h.qc", QC, "--puncture", text), "--puncture", words)
        self.assertIn("no effect", self.call(*RUN, "--puncture", 1).stderr)
