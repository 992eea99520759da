"""Values that were computed independently of the lab."""

import json

from tests.support.program import ROOT

REFERENCE = json.loads((ROOT / "tests/data/more.json").read_text())
WIDER = json.loads((ROOT / "tests/data/wider.json").read_text())


def flags(settings):
    return [f"--{name}={' '.join(map(str, value)) if isinstance(value, list) else value}" for name, value in settings.items()]
