"""Holds the program that the command line starts against the one that ISILAB names."""

import pathlib
import sys
import tempfile
from collections.abc import Iterator
from typing import Any

from tests.release.cases import TABLES
from tests.release.outputs import observe
from tests.support.program import ISILAB

EXACT_TOLERANCE = 1e-7
SAMPLED_TOLERANCE = 1e-4  # the same samples, in single precision and rounded another way


def differences(ours: Any, theirs: Any, key: str = "") -> Iterator[tuple[str, float]]:
    if isinstance(ours, dict):
        for name in ours:
            yield from differences(ours[name], theirs[name], name)
    elif isinstance(ours, list):
        for pair in zip(ours, theirs, strict=True):
            yield from differences(pair[0], pair[1], key)
    elif isinstance(ours, (int, float)):
        yield key, abs(ours - theirs) / max(abs(ours), 1)
    else:
        yield key, float(ours != theirs)


def main() -> int:
    failed = 0
    worst = {EXACT_TOLERANCE: 0.0, SAMPLED_TOLERANCE: 0.0}
    commands = [command for command in TABLES if command.split()[0] in ("run", "sweep", "solve", "compare", "send")]
    with tempfile.TemporaryDirectory(prefix="isilab-") as home:
        for command in commands:
            ours, theirs = (observe(program, f"{command} --format json", pathlib.Path(home), {"HOME": home})
                            for program in ([ISILAB], sys.argv[1:]))
            wrong = []
            for key, difference in differences(ours, theirs):
                tolerance = SAMPLED_TOLERANCE if key in ("simulated", "ci95", "rate") else EXACT_TOLERANCE
                worst[tolerance] = max(worst[tolerance], difference)
                wrong += [f"{key} by {difference:.2g}"] if difference > tolerance else []
            if wrong:
                failed += 1
                print(f"FAIL {command}: {', '.join(wrong[:5])}")
    print(f"Largest difference: {worst[EXACT_TOLERANCE]:.1e} if exact, {worst[SAMPLED_TOLERANCE]:.1e} if simulated")
    print(f"{len(commands) - failed} passed, {failed} failed")
    return min(failed, 1)


if __name__ == "__main__":
    sys.exit(main())
