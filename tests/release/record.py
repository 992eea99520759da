"""Records what a released program prints and saves, for test_release.py to hold later ones to.

    python3 -m tests.release.record tests/release/COMMIT

The program is the one that ISILAB names. Lessons that are in the folder already are recorded too.
"""

import json
import pathlib
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from typing import Any

from tests.release.cases import REFUSED, SAVED, TABLES
from tests.release.outputs import DATA, observe
from tests.support.program import ISILAB
from tests.support.terminal import Terminal

# These come from samples even where three seeds happen to agree. Others are found by the seeds.
SIMULATED = {"simulated", "ci95", "fer", "ber", "throughput", "frame_errors", "bit_errors", "first_errors", "received"}
NAMING_THE_SEED = {"settings", "command"}
MOST_ROWS = 24


def marked(value: Any, reseeded: list[Any], key: str = "") -> Any:
    if key in NAMING_THE_SEED:
        return value
    if isinstance(value, dict):
        sampled = "y" if value.get("series") in ("simulated", "measured", "delivered") else "iterations" if "first_errors" in value else None
        return {name: marked(value[name], [other[name] for other in reseeded],
                             "simulated" if name == sampled else name) for name in value}
    if isinstance(value, list):
        every = len(value) // MOST_ROWS + 1
        items = [marked(value[i], [other[i] for other in reseeded]) for i in range(0, len(value), every)]
        return items if every == 1 else {"every": every, "of": items}
    is_simulated = (key in SIMULATED and value is not None) or any(other != value for other in reseeded)
    return {"~": value} if is_simulated else value


def save_preset(name: str, flags: str, home: pathlib.Path, env: dict[str, str]) -> None:
    terminal = Terminal(shlex.split(flags), env)
    terminal.expect(b"quit")
    terminal.send(f":save! ./{name}.preset\rq".encode())
    terminal.finish()
    terminal.close()
    assert (home / f"{name}.preset").exists()


def names(env: dict[str, str]) -> dict[str, list[str]]:
    def output(*words: str) -> str:
        return subprocess.check_output([ISILAB, *words], env=env, text=True)
    return {"presets": re.findall(r"^\S+", output("presets"), re.M),
            "lesson": re.findall(r"^\S+", output("lesson"), re.M),
            "--complete=isilab --": output("--complete=isilab --").split()}


def record(folder: pathlib.Path, home: pathlib.Path) -> None:
    env = {"HOME": str(home), "LANG": "C.UTF-8"}
    shutil.copy(DATA / "hamming.alist", home)
    for name, flags in SAVED.items():
        save_preset(name, flags, home, env)
        shutil.copy(home / f"{name}.preset", folder)
    shutil.copy(home / ".local/state/isilab/resume.preset", folder)
    shutil.copytree(folder, home, dirs_exist_ok=True)

    listed = names(env)
    seeded = [f"{command} --format {form}" for command in TABLES for form in ("json", "csv")]
    plain = [f"run ./{path.name} --symbols 0 --frames 0 --format json" for path in sorted(folder.glob("*.preset"))]
    plain += [f"run {name} --symbols 0 --frames 0 --margin 1 --format json" for name in listed["presets"]]
    plain += [f"lesson ./{path.name} --format json" for path in sorted(folder.glob("*.lesson"))]
    lines = []
    for command in seeded + plain + REFUSED:
        reseeded = [observe([ISILAB], f"{command} --seed {seed}", home, env) for seed in (2, 3) if command in seeded]
        seen = marked(observe([ISILAB], command, home, env), reseeded)
        lines.append(f"{json.dumps(command)}: {json.dumps(seen, ensure_ascii=False)}")
    (folder / "outputs.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    (folder / "names.json").write_text(json.dumps(listed) + "\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="isilab-") as scratch:
        record(pathlib.Path(sys.argv[1]), pathlib.Path(scratch))
