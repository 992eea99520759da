"""Prints those of the C files named that a change touches, directly or through their headers.

    python3 -m tests.lint.changed BASE FILE...

The change is all that differs from the commit where this branch left BASE. Every file counts as
touched if git cannot tell, or if the rules of the checks have changed.
"""

import pathlib
import re
import subprocess
import sys

RULES = {".clang-tidy", "Makefile"}


def git(*words: str) -> list[str]:
    return subprocess.run(["git", *words], capture_output=True, text=True, check=True, timeout=60).stdout.splitlines()


def changed_since(base: str) -> set[str] | None:
    try:
        return {*git("diff", "--name-only", "--relative", *git("merge-base", base, "HEAD")),
                *git("ls-files", "--others", "--exclude-standard")}
    except (OSError, subprocess.CalledProcessError):
        return None


def touched(includes: dict[str, set[str]], changed: set[str]) -> set[str]:
    """`includes` gives the headers that each file names."""
    found = set(changed)
    while more := {name for name, headers in includes.items() if headers & found} - found:
        found |= more
    return found


def main(base: str, *names: str) -> None:
    changed = changed_since(base)
    includes = {name: set(re.findall(r'^#include "(.*)"', pathlib.Path(name).read_text(encoding="utf-8"), re.M))
                for name in names}
    chosen = set(names) if changed is None or changed & RULES else touched(includes, changed)
    print(*(name for name in names if name in chosen and name.endswith(".c")))


if __name__ == "__main__":
    main(*sys.argv[1:])
