"""What is recorded of a release: its commands, and the settings that it saves as presets."""

SMALL = "--layers 3 --symbols 1e4"
CODED = f"{SMALL} --code ldpc --block 1024 --margin 2 --frames 6"
AUTOMATIC = "--layers 2 --symbols 1e4 --code ldpc --block 512 --frames 40"
PINNED = f"{AUTOMATIC} --margin 3"
FADING = f"fading {SMALL}"

# Each is recorded as JSON and as CSV. DATA stands for the folder tests/data.
TABLES: list[str] = [
    "run",
    f"run paper-h1 {SMALL} --allocation equal-rate --snr 3 --filter-length 21 --delay 0 --seed 7",
    "run --powers 4 2 1 --taps 0 1 3 2 0.5 0.2 --oversampling 2 --symbols 0 --title Mine",
    f"run waterfilling {SMALL}",
    f"run multipath {SMALL} --shaping waterfilling",
    f"run {SMALL} --signal complex",
    f"run {FADING}",
    f"run {FADING} --fading correlated --coherence 20 --pilots 1 --training pilots",
    f"run {CODED}",
    f"run qam16 {CODED} --code-rate 1/2 --schedule flooding --feedback genie --iterations 20",
    f"run {SMALL} --code uncoded --block 512 --frames 2",
    f"run awgn {SMALL} --code DATA/hamming.alist --frames 20",
    "figure convergence",
    "figure equal-power-h1 --symbols 0 --filter-length 31",
    "figure equal-rate-h2 --symbols 1 --filter-length 31",
    f"sweep {SMALL} --over snr=0:10:10 --over allocation=equal-rate,equal-distance",
    f"sweep waterfilling {SMALL} --over snr=0,10",
    f"sweep --taps 1 {SMALL} --over fading=off,block",
    f"sweep {CODED} --over code=ideal,ldpc",
    "solve layers --target 90% --symbols 1e4",
    f"solve snr waterfilling --target 0.5 {SMALL}",
    f"solve snr --target 1 {CODED}",
    f"solve snr --target 9 {SMALL}",
    f"compare paper-h1 {SMALL}",
    f"compare {SMALL} --symbols 0 --shaping waterfilling",
    "threshold --regular 3,6",
    "threshold --lambda 3:0.5,4:0.5 --rho 7:1",
    f"send Hello {CODED}",
    f"pin paper-h1 {SMALL}",
    f"staircase {SMALL}",
    "staircase --snr 30 --layers 1 --symbols 0",
    "constellation ask16 --symbols 0",
    f"stages {SMALL} --layer 2",
    f"view rates {CODED}",
    f"view channel {SMALL}",
    f"view channel waterfilling {SMALL}",
    f"view layer {SMALL} --layer 3",
    f"view table {SMALL}",
    f"view decoder {CODED}",
    f"view fading {FADING}",
    f"export out {SMALL}",
    f"export out --view table {SMALL}",
    f"export out --view decoder {CODED}",
    f"export out --view staircase {SMALL}",
    f"run {PINNED} --symbol-rate 25G",
    f"run multipath {PINNED} --allocation optimal",
    f"run fading {PINNED} --coherence 20",
    "run awgn --layers 1 --snr 1.2 --symbols 1e4 --code ldpc --block 512 --code-rate 1/2 --frames 300",
    "run awgn --layers 1 --snr 4 --symbols 1e4 --code DATA/seeds/a.qc --frames 300",
    f"run {AUTOMATIC} --symbol-rate 25G",
    f"run proakis-a {AUTOMATIC} --snr 18",
    f"run fading {AUTOMATIC} --coherence 20",
    f"run {SMALL} --code random --block 1024",
    f"run {SMALL} --allocation optimal",
    f"run {SMALL} --taps @DATA/seeds/paths.csv --symbol-rate 1G --draw 0",
    f"compare paper-h1 {SMALL} --order 4",
    f"compare paper-h1 {SMALL} --over snr=4,12",
    f"compare multipath {SMALL}",
    f"compare paper-h1 {PINNED} --order 2",
]

# These take seconds, so they are recorded only as JSON.
SLOW: list[str] = [f"compare paper-h1 {AUTOMATIC}", f"compare paper-h1 {AUTOMATIC} --code-rate 1/2 --order 2"]

REFUSED: list[str] = ["run --snr 99", "run no-such-preset", "run --no-such-flag 1", "run --format svg",
                      "sweep", "solve layers", "threshold", "figure none", "export no/folder.txt --symbols 0"]

# The flags of a lab that then saves under this name.
SAVED: dict[str, str] = {
    "defaults": "",
    "titled": "epr4 --title 'Süd #2: \"quoted\" \\ back' --delay 1 --seed 18446744073709551615",
    "custom": "--powers 5 3 1e-3 --taps 1e-3 0.1234567890123456 -7 --filter-length 7 --threads 2 --glyphs ascii",
    "oversampled": "--taps 0 1 3 2 0.5 0.2 --oversampling 2",
    "complex": "multipath --shaping waterfilling --snr -2.5",
    "fading": "fading --fading correlated --coherence 50 --pilots 3 --training pilots",
    "ldpc": "coded --block 600 --margin 1.5 --frames 7 --iterations 9 --schedule flooding --feedback genie",
    "fixed-rate": "--code ldpc --code-rate 1/3 --layers 2",
    "uncoded": "--code uncoded --allocation equal-distance --layers 2",
    "alist": "awgn --layers 1 --code /proc/self/cwd/hamming.alist",
    "lifted": "awgn --layers 1 --code /proc/self/cwd/a.qc",
    "profile": "--taps @paths.csv --symbol-rate 1G --draw 3",
    "step": "--taps @times.csv --symbol-rate 1G",
    "touchstone": "--taps @thru.s2p --symbol-rate 1G",
    "rivals": "--allocation optimal --layers 3 --order 4 --equaliser dfe --fer 0.001 --code random",
}
