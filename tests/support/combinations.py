"""Random choices of every setting, for property tests."""

from tests.support.program import ROOT

# Small, so that a run takes milliseconds. None leaves the flag out.
CHOICES = {
    "title": [None, "Mine"],
    "taps": ["1", "-3", "1 1", "0 1 -0.5 0.2", "0.407 0.815 0.407", "1 0.3+0.6j", "1e-9 2e-9 0 -2e-9 -1e-9"],
    "oversampling": [None, None, None, 2],
    "snr": [-25, -5, 0, 7.5, 15, 45],
    "layers": [1, 2, 3, 6],
    "allocation": ["equal-power", "equal-distance", "equal-rate", "optimal"],
    "powers": [None, None, None, None, "5 1 2"],
    "filter-length": [1, 7, 61],
    "delay": [None, None, 0],
    "symbols": [0, 12000, 20000],
    "seed": [1, 2, 3],
    "shaping": ["off", "waterfilling"],
    "signal": [None, "complex"],
    "fading": ["off", "off", "off", "off", "block", "block", "correlated"],
    "coherence": [8, 21],
    "pilots": [0, 1, 3, 6],
    "training": ["layers", "pilots", "genie"],
    "code": ["ideal", "ideal", "ldpc", "ldpc", "uncoded", "random", str(ROOT / "tests/data/hamming.alist")],
    "block": [512, 700],
    "margin": ["auto", 2],
    "code-rate": [None, None, 0.3],
    "frames": [0, 3],
    "iterations": [5, 30],
    "schedule": ["layered", "flooding"],
    "feedback": ["decisions", "genie", "soft"],
    "passes": [None, 1, 8],
    "symbol-rate": [None, None, "2.5G"],
    "response": [None, None, None, "impulse", "step"],
    "ports": [None, "1,2"],
    "draw": [None, 0],
    "fer": [None, 0.1],
    "order": [None, 4],
    "equaliser": ["zf", "mmse", "dfe", "stage"],
    "threads": [1, 3],
    "glyphs": ["ascii", "unicode"],
    "puncture": [None, 1, "2,7"],
    "noise-taps": [None, None, None, "1 0.7", "2 -1 0.5j"],
    "crosstalk": [None, None, None, "0.2", "0.1 -0.2 0.05 | 0 0.1"],
}


def draw(chance, **fixed):
    """Mostly settings that go together, since a refusal shows little."""
    settings = {name: chance.choice(values) for name, values in CHOICES.items()} | fixed
    if settings["fading"] != "off" and chance.random() < 0.9:
        keeps_taps = settings["fading"] == "block" and chance.random() < 0.7
        settings |= {"shaping": "off"} | ({"pilots": chance.choice([5, 7])} if keeps_taps else {"taps": "1"})
    if settings["fading"] != "off" and chance.random() < 0.9:
        settings |= {"noise-taps": None, "crosstalk": None}
    if settings["taps"].startswith("1e-9") and settings["crosstalk"]:
        settings["crosstalk"] = "2e-10 -3e-10"
    if settings["powers"]:
        settings |= {"layers": None, "allocation": None}
    if settings["feedback"] == "soft" and (settings["code"] in ("ideal", "uncoded", "random") or settings["fading"] != "off"):
        settings["feedback"] = "soft" if chance.random() < 0.1 else "decisions"
    if settings["code"] != "ldpc":
        settings["code-rate"] = None
    return settings | fixed


def flags(settings):
    return [f"--{name}={value}" for name, value in settings.items() if value is not None]
