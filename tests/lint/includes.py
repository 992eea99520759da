"""Fails if includes run in a circle, between files or between folders, or from a lower tier to a higher."""

import graphlib
import pathlib
import re
import sys
from collections.abc import Callable

TIERS = ["models", "src", "ui"]
Edge = tuple[pathlib.PurePath, pathlib.PurePath]


def circle(edges: list[Edge], node: Callable[[pathlib.PurePath], object]) -> list[str]:
    graph: dict[str, set[str]] = {}
    for source, header in edges:
        graph.setdefault(str(node(source)), set()).update({str(node(header))} - {str(node(source))})
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return ["a circle: " + " <- ".join(error.args[1])]
    return []


def faults(root: pathlib.Path) -> list[str]:
    edges: list[Edge] = [(path.relative_to(root), pathlib.PurePath(header))
                         for tier in TIERS for path in sorted((root / tier).rglob("*.[ch]"))
                         for header in re.findall(r'^#include "(.*)"', path.read_text(), re.M)
                         if path != root / "src/main.c"]
    upwards = [f"{source} includes {header}" for source, header in edges
               if TIERS.index(header.parts[0]) > TIERS.index(source.parts[0])]
    return upwards + circle(edges, lambda path: path.with_suffix("")) + circle(edges, lambda path: path.parent)


if __name__ == "__main__":
    sys.exit("\n".join(faults(pathlib.Path())) or 0)
