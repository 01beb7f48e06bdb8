#!/usr/bin/env python3
"""Time what each feature adds to a benchmark model, and what a sweep's lanes gain on one thread.

usage: slowdowns.py BDHOST

Each figure is the median of five pairs, taken in turns.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MODELS = Path(__file__).resolve().parent.parent / "models"
PAIRS = 5

# The name of a model, a piece of its text, and what takes the place of that piece.
FEATURES = {
    "a STOP that never fires": [
        ("lorenz", "watch(", "connect(x, STOP(lambda x: abs(x) > 1000))\nwatch("),
        ("chain", "watch(", "connect(x[5], STOP(lambda x: abs(x) > 1000))\nwatch("),
    ],
    "a scope on one signal": [
        ("chain", "watch(", "connect(x[0], SCOPE())\nwatch("),
        ("lorenz", "watch(", "connect(x, SCOPE())\nwatch("),
        ("servo", "watch(", "connect(motor, SCOPE())\nwatch("),
        ("ball", "watch(", "connect(height, SCOPE())\nwatch("),
    ],
    "a row for every step": [("lorenz", "dt=5000, ", "")],
    "a saturation before the delay": [
        ("deadtime", "0.6 * error + 0.3 * integral", "(0.6 * error + 0.3 * integral) >> CLIP(-0.5, 0.5)"),
    ],
    "a delay after the hold": [("servo", "connect(hold, motor)", "connect(hold >> DELAY(0.0125), motor)")],
    "a saturation on every spring": [
        ("chain", "[s + 0.01 * s * s * s for", "[(s + 0.01 * s * s * s) >> CLIP(-50, 50) for"),
    ],
    "sliding throughout": [("lorenz", "+ drive", "+ drive - 50 * ((y - 1) >> FUNCTION(np.sign))")],
}

# The name of a model, the length of each run of its sweep, and how many of those make the model's own run.
SWEEPS = [("lorenz", 10, 5000), ("servo", 1, 1000), ("ball", 20, 5000), ("deadtime", 50, 1000)]
SWEEP_REPEATS = 10


def bdhost(scratch: Path, command: str, text: str, *options: str) -> None:
    (scratch / "model.bds").write_text(text)
    subprocess.run([Path(sys.argv[1]).resolve(), command, "model.bds", "--out", "out.csv", *options],
                   cwd=scratch, check=True, capture_output=True)


def run(text: str) -> dict:
    with tempfile.TemporaryDirectory() as scratch:
        bdhost(Path(scratch), "run", text, "--stats", "stats.json")
        return json.loads((Path(scratch) / "stats.json").read_text())


def sweep_seconds(text: str, length: float, runs: int) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        start = time.perf_counter()
        bdhost(Path(scratch), "sweep", "member = param(0)\n" + text, "-T", str(length),
               "--vary", f"member=range({runs})", "--threads", "1")
        return time.perf_counter() - start


def main() -> None:
    for feature, changes in FEATURES.items():
        for name, old, new in changes:
            text = (MODELS / f"{name}.bds").read_text()
            pairs = [(run(text), run(text.replace(old, new))) for _ in range(PAIRS)]
            ratio = statistics.median(changed["run_s"] / plain["run_s"] for plain, changed in pairs)
            steps = pairs[0][1]["steps"] / pairs[0][0]["steps"]
            print(f"{name} with {feature}: {ratio:.2f} times as long, for {steps:.2f} times the steps")

    for name, length, runs in SWEEPS:
        text = (MODELS / f"{name}.bds").read_text()
        gains = []
        for _ in range(PAIRS):
            swept = sweep_seconds(text, length, SWEEP_REPEATS * runs) - sweep_seconds(text, length, runs=1)
            gains.append(SWEEP_REPEATS * run(text)["run_s"] / swept)
        print(f"{name} in a sweep: {statistics.median(gains):.1f} times as fast as alone")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main()
