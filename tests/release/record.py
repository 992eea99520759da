"""Records what a released program prints and saves, for test_release.py to hold later ones to.

    python3 -m tests.release.record tests/release/COMMIT

The program is the one that ISILAB names. Lessons that are in the folder already are recorded too.
If the folder has a record, its commands are run again, and nothing is added.
"""

import json
import pathlib
import re
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
from typing import Any

from tests.release.cases import REFUSED, SAVED, SLOW, TABLES
from tests.release.outputs import DATA, is_number, observe
from tests.support.files import echo, touchstone
from tests.support.program import ISILAB, PATIENCE
from tests.support.terminal import Terminal

# These come from samples even where all the seeds happen to agree. Others are found by the seeds.
SIMULATED = {"simulated", "ci95", "fer", "ber", "throughput", "frame_errors", "bit_errors", "first_errors", "received"}
NAMING_THE_SEED = {"settings", "command"}
MOST_ROWS = 24
OTHER_SEEDS = range(2, 17)


def least_width(key: str, mean: float, frames: int) -> float:
    """For events too rare to show in the seeds: any run may lose two more frames than those did."""
    share = 2 / frames if frames else 0
    return {"fer": share, "ber": share / 4, "throughput": share * mean, "frame_errors": share * frames,
            "first_errors": share * frames, "bit_errors": 500 * share * frames,
            "iterations": mean / 4, "ci95": mean / 2}.get(key, 0)


def interval(key: str, values: list[Any], ci95: Any, frames: int) -> dict[str, Any]:
    """Six standard deviations over the seeds, or where the program gives its own interval, five of that."""
    if not all(map(is_number, values)):
        return {"~": values[0]}
    mean = statistics.fmean(values)
    spread = statistics.stdev(values) if len(values) > 1 else 0
    width = 5 * ci95 / 1.96 if is_number(ci95) else max(6 * spread, least_width(key, mean, frames))
    if len(values) == 1:  # the recorded value is then as uncertain as the new one
        width *= 2 ** 0.5
    return {"~": float(f"{mean:.6g}"), "+-": float(f"{width + 1e-5 * abs(mean):.3g}")}


def marked(values: list[Any], frames: int, key: str = "", ci95: Any = None) -> Any:
    """The record of one output, from its `values` with each seed."""
    value = values[0]
    if key in NAMING_THE_SEED:
        return value
    if isinstance(value, dict):
        sampled = "y" if value.get("series") in ("simulated", "measured", "delivered") else "iterations" if "first_errors" in value else None
        own = [each["ci95"] for each in values if is_number(each.get("ci95"))]
        widths = {name: statistics.fmean(own) for name in ("simulated", "rate") if own and not ("simulated" in value and name == "rate")}
        record = {name: marked([each[name] for each in values], frames, name, widths.get(name)) for name in value}
        if sampled and is_number(record[sampled]):
            record[sampled] = interval(sampled, [each[sampled] for each in values], None, frames)
        return record
    if isinstance(value, list):
        every = len(value) // MOST_ROWS + 1
        items = [marked([each[i] for each in values if i < len(each)], frames) for i in range(0, len(value), every)]
        return items if every == 1 else {"every": every, "of": items}
    is_simulated = (key in SIMULATED and value is not None) or any(other != value for other in values)
    return interval(key, values, ci95, frames) if is_simulated else value


def save_preset(name: str, flags: str, home: pathlib.Path, env: dict[str, str]) -> None:
    terminal = Terminal(shlex.split(flags), env)
    terminal.expect("quit")
    terminal.send(f":save! ./{name}.preset\rq".encode())
    terminal.finish()
    terminal.close()
    assert (home / f"{name}.preset").exists()


def names(env: dict[str, str]) -> dict[str, list[str]]:
    def output(*words: str) -> str:
        return subprocess.check_output([ISILAB, *words], env=env, text=True, timeout=PATIENCE)
    return {"presets": re.findall(r"^\S+", output("presets"), re.M),
            "lesson": re.findall(r"^\S+", output("lesson"), re.M),
            "--complete=isilab --": output("--complete=isilab --").split()}


def save_presets(folder: pathlib.Path, home: pathlib.Path, env: dict[str, str]) -> None:
    for sample in "hamming.alist", "seeds/a.qc", "seeds/paths.csv", "seeds/times.csv":
        shutil.copy(DATA / sample, home)
    (home / "thru.s2p").write_text(touchstone(echo, count=120, top=1.5e9))
    for name, flags in SAVED.items():
        save_preset(name, flags, home, env)
        shutil.copy(home / f"{name}.preset", folder)
    shutil.copy(home / ".local/state/isilab/resume.preset", folder)


def commands(folder: pathlib.Path, presets: list[str]) -> list[str]:
    return [*(f"{command} --format {form}" for command in TABLES for form in ("json", "csv")),
            *(f"{command} --format json" for command in SLOW),
            *(f"run ./{path.name} --symbols 0 --frames 0 --format json" for path in sorted(folder.glob("*.preset"))),
            *(f"run {name} --symbols 0 --frames 0 --margin 1 --format json" for name in presets),
            *(f"lesson ./{path.name} --format json" for path in sorted(folder.glob("*.lesson"))), *REFUSED]


def record(folder: pathlib.Path, home: pathlib.Path) -> None:
    env = {"HOME": str(home), "LANG": "C.UTF-8"}
    outputs, listed = folder / "outputs.json", names(env)
    if not outputs.exists():
        save_presets(folder, home, env)
    shutil.copytree(folder, home, dirs_exist_ok=True)
    lines = []
    for command in json.loads(outputs.read_text()) if outputs.exists() else commands(folder, listed["presets"]):
        seeds = OTHER_SEEDS if command.rpartition(" --format")[0] in TABLES + SLOW else ()
        frames = int(found[1]) if (found := re.search(r"--frames (\d+)", command)) else 0
        seen = [observe([ISILAB], command + flag, home, env) for flag in ["", *(f" --seed {seed}" for seed in seeds)]]
        lines.append(f"{json.dumps(command)}: {json.dumps(marked(seen, frames), ensure_ascii=False)}")
    outputs.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    (folder / "names.json").write_text(json.dumps(listed) + "\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="isilab-") as scratch:
        record(pathlib.Path(sys.argv[1]), pathlib.Path(scratch))
