"""A command's output as data, and what it means for a later one to keep it."""

import csv
import json
import math
import pathlib
import shlex
import subprocess
from collections.abc import Iterator
from typing import Any

DATA = pathlib.Path(__file__).resolve().parents[1] / "data"


def as_cell(text: str) -> object:
    try:
        return float(text)
    except ValueError:
        return text or None


def observe(program: list[str], command: str, home: pathlib.Path, env: dict[str, str]) -> dict[str, Any]:
    """The exit status and the output. A row of CSV becomes an object, with its columns in order."""
    words = [word.replace("DATA", str(DATA)) for word in shlex.split(command)]
    done = subprocess.run([*program, *words], env=env, cwd=home, stdin=subprocess.DEVNULL, capture_output=True,
                          encoding="utf-8", check=False)
    text = (home / "out").read_text() if words[:2] == ["export", "out"] else done.stdout
    text = text.replace(str(DATA), "DATA")
    if "csv" in words:
        header, *rows = csv.reader(text.splitlines())
        return {"status": done.returncode, "output": [dict(zip(header, map(as_cell, row))) for row in rows]}
    return {"status": done.returncode, "output": json.loads(text) if text else None}


def breaches(old: Any, new: Any, place: str = "") -> Iterator[str]:
    """In a record, {"~": x} is a simulated figure, and {"every": n, "of": [...]} a sample of a long list."""
    if isinstance(old, dict) and "~" in old:
        if isinstance(old["~"], str) != isinstance(new, str) or (old["~"] is None) != (new is None):
            yield f"{place}: {new!r} is not of the kind of {old['~']!r}"
    elif isinstance(old, dict) and "every" in old:
        yield from breaches(old["of"], new[::old["every"]], place)
    elif isinstance(old, dict) and isinstance(new, dict):
        if list(new)[:len(old)] != list(old):
            yield f"{place}: {list(new)} does not start with {list(old)}"
        for key in old.keys() & new.keys():
            yield from breaches(old[key], new[key], f"{place}.{key}")
    elif isinstance(old, list) and isinstance(new, list):
        if len(new) < len(old) or (len(new) > len(old) and ".settings." in place):
            yield f"{place}: {len(new)} items, not {len(old)}"
        for index, (before, after) in enumerate(zip(old, new)):
            yield from breaches(before, after, f"{place}[{index}]")
    elif isinstance(old, float) and isinstance(new, (int, float)):
        if not math.isclose(old, new, rel_tol=1e-7, abs_tol=1e-9):  # processors round differently
            yield f"{place}: {new!r}, not {old!r}"
    elif old != new:
        yield f"{place}: {new!r}, not {old!r}"
