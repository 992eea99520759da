"""Holds the program that the command line starts against the one that ISILAB names."""

import concurrent.futures
import pathlib
import sys
import tempfile
from collections.abc import Iterator
from typing import Any

from tests.release.cases import TABLES
from tests.release.outputs import observe
from tests.support.program import ISILAB

EXACT_TOLERANCE = 1e-7

# Both programs draw the same samples, but in single precision, and each rounds its own way. That moves
# a mean very little. It can also tip a decision, and each of those moves a share of 1e4 symbols by 1e-4.
SAMPLED_TOLERANCE = 1e-4
COUNTED_TOLERANCE = 5e-4
# A decoder whose input is rounded the other way may take a few more iterations, or fail with other bits wrong.
DECODED_TOLERANCE = 0.02
TOLERANCES = {**dict.fromkeys(("simulated", "ci95", "rate", "one_pass_rate", "one_pass_ci95", "papr_db", "bit_rate"),
                              SAMPLED_TOLERANCE),
              **dict.fromkeys(("ser", "plotted_ser", "ber"), COUNTED_TOLERANCE),
              **dict.fromkeys(("iterations", "bit_errors", "decoder_operations"), DECODED_TOLERANCE)}


def differences(ours: Any, theirs: Any, key: str = "") -> Iterator[tuple[str, float]]:
    if isinstance(ours, dict):
        counts_passes = ours.get("name") in ("turbo", "soft-layers")  # the cost then follows from the decoding
        for name in ours:
            yield from differences(ours[name], theirs[name], "iterations" if counts_passes and name.endswith("operations") else name)
    elif isinstance(ours, list):
        for pair in zip(ours, theirs, strict=True):
            yield from differences(pair[0], pair[1], key)
    elif isinstance(ours, (int, float)):
        yield key, abs(ours - theirs) / max(abs(ours), 1)
    else:
        yield key, float(ours != theirs)


def main() -> int:
    failed = 0
    worst = dict.fromkeys((EXACT_TOLERANCE, *TOLERANCES.values()), 0.0)
    commands = [command for command in TABLES if command.split()[0] in ("run", "sweep", "solve", "compare", "send")]
    with tempfile.TemporaryDirectory(prefix="isilab-") as home, concurrent.futures.ThreadPoolExecutor() as pool:
        def observe_both(command: str) -> list[Any]:
            return [observe(program, f"{command} --format json", pathlib.Path(home), {"HOME": home})
                    for program in ([ISILAB], sys.argv[1:])]

        for command, (ours, theirs) in zip(commands, pool.map(observe_both, commands)):
            wrong = []
            for key, difference in differences(ours, theirs):
                tolerance = TOLERANCES.get(key, EXACT_TOLERANCE)
                worst[tolerance] = max(worst[tolerance], difference)
                wrong += [f"{key} by {difference:.2g}"] if difference > tolerance else []
            if wrong:
                failed += 1
                print(f"FAIL {command}: {', '.join(wrong[:5])}")
    print(f"Largest difference: {worst[EXACT_TOLERANCE]:.1e} if exact, {worst[SAMPLED_TOLERANCE]:.1e} if simulated, "
          f"{worst[COUNTED_TOLERANCE]:.1e} if counted, {worst[DECODED_TOLERANCE]:.1e} if decoded")
    print(f"{len(commands) - failed} passed, {failed} failed")
    return min(failed, 1)


if __name__ == "__main__":
    sys.exit(main())
