"""A command's output as data, and what it means for a later one to keep it."""

import csv
import json
import math
import pathlib
import shlex
import subprocess
from collections.abc import Iterator
from typing import Any

from tests.release.corrections import ANY_VALUE, NOT_MUCH_WORSE, rule_for
from tests.support.program import PATIENCE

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
                          encoding="utf-8", timeout=5 * PATIENCE, check=False)
    text = (home / "out").read_text() if words[:2] == ["export", "out"] else done.stdout
    text = text.replace(str(DATA), "DATA")
    if "csv" in words:
        header, *rows = csv.reader(text.splitlines())
        return {"status": done.returncode, "output": [dict(zip(header, map(as_cell, row))) for row in rows]}
    return {"status": done.returncode, "output": json.loads(text) if text else None}


def is_number(value: Any) -> bool:
    return isinstance(value, (int, float)) and not isinstance(value, bool)


def figure_breach(old: Any, new: Any, may_improve: bool) -> str | None:
    """In a record, {"~": x, "+-": d} is a simulated figure, which lies within d of x whatever the seed.
    Without "+-" it is no number, or not always one."""
    value, width = (old["~"], old.get("+-")) if isinstance(old, dict) else (old, 0)
    if width is None:
        is_kept = isinstance(value, str) == isinstance(new, str)
    elif not is_number(value) or not is_number(new):
        is_kept = value == new
    elif may_improve:
        is_kept = 0.9 * value - width <= new <= 1.5 * value + width
    else:  # processors round differently
        is_kept = abs(new - value) <= width or (isinstance(value, float) and math.isclose(value, new, rel_tol=1e-7, abs_tol=1e-9))
    return None if is_kept else f"{new!r}, not {value!r}" + (f" +- {width}" if width else "")


def breaches(old: Any, new: Any, command: str = "", place: str = "") -> Iterator[str]:
    """In a record, {"every": n, "of": [...]} is a sample of a long list."""
    if isinstance(old, dict) and "every" in old:
        yield from breaches(old["of"], new[::old["every"]], command, place)
    elif isinstance(old, dict) and "~" not in old:
        if not isinstance(new, dict) or list(new)[:len(old)] != list(old):
            yield f"{place}: {list(new) if isinstance(new, dict) else new!r} does not start with {list(old)}"
            return
        for key in old:
            yield from breaches(old[key], new[key], command, f"{place}.{key}")
    elif isinstance(old, list) and isinstance(new, list):
        if len(new) < len(old) or (len(new) > len(old) and ".settings." in place):
            yield f"{place}: {len(new)} items, not {len(old)}"
        for index, (before, after) in enumerate(zip(old, new)):
            name = before.get("name") if isinstance(before, dict) else None
            yield from breaches(before, after, command, f"{place}[{name if isinstance(name, str) else index}]")
    elif (rule := rule_for(command, place, old)) is not ANY_VALUE:
        if breach := figure_breach(old if rule is NOT_MUCH_WORSE else rule, new, rule is NOT_MUCH_WORSE):
            yield f"{place}: {breach}"
