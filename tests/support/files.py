"""Writers of the files that engineers have, from each format's published description."""

import cmath
import io
import math
import struct
import zipfile
import zlib


def npy(values, kind="<f8", shape=None, fortran=False):
    if isinstance(values, str):
        header = f"{{'descr': '<U{len(values)}', 'fortran_order': False, 'shape': (), }}\n"
        return b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header.encode() + values.encode("utf-32le")
    code = {"f8": "d", "f4": "f", "f2": "e", "i2": "h", "i8": "q", "u1": "B", "c16": "d", "c8": "f"}[kind[1:]]
    parts = [part for value in values for part in ((value.real, value.imag) if kind[1] == "c" else (value,))]
    header = f"{{'descr': '{kind}', 'fortran_order': {fortran}, 'shape': {shape or (len(values),)}, }}\n"
    return (b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header.encode()
            + struct.pack(f"{kind[0].replace('|', '<')}{len(parts)}{code}", *parts))


def npz(method=zipfile.ZIP_DEFLATED, **arrays):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in arrays.items():
            archive.writestr(f"{name}.npy", content)
    return stream.getvalue()


def element(kind, content):
    return struct.pack("<II", kind, len(content)) + content + bytes(-len(content) % 8)


def matrix(name, value, shape=None):
    """A list in column order, a string, or a dict for a struct. Bytes are a finished element."""
    if isinstance(value, bytes):
        return value
    is_struct = isinstance(value, dict)
    is_complex = not is_struct and any(isinstance(each, complex) for each in value)
    shape = shape or (1, 1 if is_struct else len(value))
    body = (element(6, struct.pack("<II", 2 if is_struct else 4 if isinstance(value, str) else 6 | is_complex << 11, 0))
            + element(5, struct.pack(f"<{len(shape)}i", *shape)) + element(1, name.encode()))
    if isinstance(value, str):
        return element(14, body + element(4, value.encode("utf-16le")))
    if is_struct:
        body += struct.pack("<HHi", 5, 4, 32) + element(1, b"".join(key.encode().ljust(32, b"\0") for key in value))
        return element(14, body + b"".join(matrix("", each) for each in value.values()))
    for part in ("real", "imag")[:1 + is_complex]:
        body += element(9, struct.pack(f"<{len(value)}d", *(getattr(each, part) for each in value)))
    return element(14, body)


def sparse(name, rows, logical=False):
    columns = list(zip(*rows))
    places = [(row, value) for column in columns for row, value in enumerate(column) if value]
    starts = [sum(value != 0 for column in columns[:end] for value in column) for end in range(len(columns) + 1)]
    values = [value for _, value in places]
    return element(14, element(6, struct.pack("<II", 5 | logical << 9, len(places)))
                   + element(5, struct.pack("<2i", len(rows), len(columns))) + element(1, name.encode())
                   + element(5, struct.pack(f"<{len(places)}i", *(row for row, _ in places)))
                   + element(5, struct.pack(f"<{len(starts)}i", *starts))
                   + (element(2, bytes(values)) if logical else element(9, struct.pack(f"<{len(values)}d", *values))))


def opaque(name):
    """An object such as a string or a table, which only points into the file's unnamed last variable."""
    return element(14, element(6, struct.pack("<II", 17, 0)) + element(1, name.encode()) + element(1, b"MCOS")
                   + element(1, b"string") + matrix("", [7, 2, 1, 1, 1, 1], (6, 1)))


def function_handle(name):
    return element(14, element(6, struct.pack("<II", 16, 0)) + element(5, struct.pack("<2i", 1, 1))
                   + element(1, name.encode()) + matrix("", {"workspace": opaque(""), "sentinel": [64]}))


def wav(channels, kind="h", rate=48000, extensible=False):
    """Samples between -1 and 1. The kind is B, h, 3 or i for PCM of 8 to 32 bits, or f or d."""
    size = 3 if kind == "3" else struct.calcsize(kind)

    def sample(value):
        if kind in "fd":
            return struct.pack("<" + kind, value)
        whole = round(value * 2 ** (8 * size - 1))
        return bytes([whole + 128]) if kind == "B" else whole.to_bytes(size, "little", signed=True)
    data = b"".join(sample(value) for frame in zip(*channels) for value in frame)
    tag, step = 3 if kind in "fd" else 1, size * len(channels)
    form = struct.pack("<HHIIHH", 0xFFFE if extensible else tag, len(channels), rate, rate * step, step, 8 * size)
    if extensible:
        form += struct.pack("<HHII", 22, 8 * size, 0, tag) + bytes.fromhex("00001000800000aa00389b71")
    body = b"WAVE" + b"".join(name + struct.pack("<I", len(chunk)) + chunk + bytes(len(chunk) % 2)
                              for name, chunk in ((b"fmt ", form), (b"data", data)))
    return b"RIFF" + struct.pack("<I", len(body)) + body


def mat(*matrices, compressed=False):
    packed = [struct.pack("<II", 15, len(each)) + each for each in map(zlib.compress, matrices)]
    return b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM" + b"".join(packed if compressed else matrices)


def pair(value, form):
    if form == "RI":
        return f"{value.real:.9g} {value.imag:.9g}"
    size = 20 * math.log10(abs(value) + 1e-30) if form == "DB" else abs(value)
    return f"{size:.9g} {math.degrees(cmath.phase(value)):.9g}"


def touchstone(through, ports=2, unit="GHz", form="RI", wires=((1, 2), (3, 4)), count=400, top=40e9, frequencies=None):
    """Version 1. A two-port passes nothing backwards, and a four-port's wires couple a little."""
    lines = ["! a test", f"# {unit} S {form} R 50"]
    for hertz in frequencies or (top * (i + 1) / count for i in range(count)):
        start = f"{hertz / 1000 ** ('Hz', 'kHz', 'MHz', 'GHz').index(unit):.12g}"
        if ports == 2:
            lines.append(" ".join([start, *(pair(value, form) for value in (0.01, through(hertz), 0, 0.01))]))
            continue
        (a, b), (c, d) = wires
        shares = {(a, b): 0.9, (c, d): 0.9, (a, d): -0.1, (c, b): -0.1}
        for row in range(1, 5):
            lines.append(" ".join([start if row == 1 else " ", *(
                pair(shares.get((column, row), shares.get((row, column), 0)) * through(hertz), form)
                for column in range(1, 5))]))
    return "\n".join(lines) + "\n"


def four_port(matrix_at):
    """Version 1, from a function that gives the rows at a frequency."""
    return "# GHz S RI R 50\n" + "".join(
        f"{step / 10}" + "".join(" " + " ".join(pair(value, "RI") for value in row) + "\n" for row in matrix_at(step * 1e8))
        for step in range(1, 401))


def modes(order):
    """A cable's mixed-mode matrix, with the ports in an order such as DDCC. The common mode is slower and mismatched."""
    def entry(row, column, hertz):
        if order[row] != order[column]:
            return 0
        if row == column:
            return 0.01 if order[row] == "D" else 0.3
        return cable(hertz) if order[row] == "D" else 0.9 * cable(1.2 * hertz)
    return lambda hertz: [[entry(row, column, hertz) for column in range(4)] for row in range(4)]


def echo(hertz):
    """At 1 GBd its taps are 0.8 and 0.3."""
    return sum(size * cmath.exp(-2j * math.pi * hertz * delay) for size, delay in ((0.8, 2e-9), (0.3, 3e-9)))


def cable(hertz):
    return cmath.exp(-(1 + 1j) * math.sqrt(hertz / 5e9) - 2j * math.pi * hertz * 1e-9)
