"""Runs the cmocka programs named on the command line and every test_*.py, and adds them up."""

import argparse
import concurrent.futures
import os
import pathlib
import re
import subprocess
import sys

ROOT = pathlib.Path(__file__).resolve().parent.parent
HANG_SECONDS = 500
SLOWEST = "test_combinations", "test_ldpc", "test_lessons", "test_rivals"  # these start first, so that none ends alone


def run(name: str, command: list[str]) -> tuple[int, int]:
    try:
        done = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True, errors="replace",
                              timeout=HANG_SECONDS, check=False)
        output, status = done.stdout, done.returncode
    except subprocess.TimeoutExpired:
        output, status = f"no end after {HANG_SECONDS} s", 1
    counts = re.search(r"^\[=+\] (\d+) test\(s\) run|^Ran (\d+) tests? in", output, re.M)
    total = int(counts[1] or counts[2]) if counts else 0
    failed = len(set(re.findall(r"^(?:\[  FAILED  \]|FAIL:|ERROR:) ([a-z]\w+)", output, re.M)))
    if status != 0 or total == 0:
        failed = max(failed, 1)
        print(f"FAIL {name}\n{output}", flush=True)
    else:
        print(f"ok   {name} ({total})", flush=True)
    return max(total - failed, 0), failed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="run the files with this in their path")
    parser.add_argument("--skip", default="", help="leave out the files with any of these words in their path")
    parser.add_argument("programs", nargs="*")
    arguments = parser.parse_args()
    jobs = {}
    for path in sorted(ROOT.glob("tests/*/test_*.py"), reverse=True):
        name = path.relative_to(ROOT)
        jobs[str(name)] = [sys.executable, "-B", "-m", "unittest", str(name)]
    for program in arguments.programs:
        jobs[program[program.index("tests/"):] + ".c"] = [program]
    chosen = {name: jobs[name] for name in sorted(jobs, key=lambda name: not any(slow in name for slow in SLOWEST))
              if arguments.only in name and not any(word in name for word in arguments.skip.split())}
    with concurrent.futures.ThreadPoolExecutor(min(os.cpu_count() or 1, 4) + 1) as pool:
        results = list(pool.map(run, chosen, chosen.values()))
    passed, failed = sum(r[0] for r in results), sum(r[1] for r in results)
    print(f"{passed} passed, {failed} failed")
    return 0 if passed > 0 and failed == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
