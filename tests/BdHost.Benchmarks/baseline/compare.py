#!/usr/bin/env python3
"""Times a published bdhost beside baseline.cpp, in turns, and checks that both give the same answers.

usage: compare.py PATH/TO/bdhost
Needs g++, Boost and SUNDIALS (on Debian: g++ libboost-dev libsundials-dev).
"""

import csv
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROUNDS = 5
SWEEP_RUNS = 400_000
CASES = [("lorenz", 0, 1e-5), ("servo", 0, 1e-5), ("chain", 1000, 1e-4), ("chain", 10000, 1e-4),
         ("brusselator", 500, 1e-3), ("oscillator", SWEEP_RUNS, 1e-6)]


def call(*words):
    return subprocess.run(list(map(str, words)), check=True, capture_output=True, text=True).stdout


def time_bdhost(bdhost, name, size, folder):
    """The seconds and the final values: of the integration for a run, and of the whole process for the sweep."""
    model, table, stats = HERE.parent / "models" / f"{name}.bds", folder / "out.csv", folder / "stats.json"
    if size == SWEEP_RUNS:
        began = time.perf_counter()
        call(bdhost, "sweep", model, "--vary", f"mu=np.linspace(0.5, 2, {size})", "--out", table)
        seconds = time.perf_counter() - began
        with table.open() as rows:
            return seconds, [statistics.fmean(float(row["x"]) for row in csv.DictReader(rows))]
    call(bdhost, "run", model, *(["--set", f"N={size}"] if size else []), "--out", table, "--stats", stats)
    last_row = table.read_text().split()[-1].split(",")
    return json.loads(stats.read_text())["run_s"], [float(cell) for cell in last_row[1:]]


def main(bdhost):
    with tempfile.TemporaryDirectory() as scratch:
        baseline = Path(scratch) / "baseline"
        call("g++", "-O3", "-march=native", "-fopenmp", "-std=c++17", HERE / "baseline.cpp", "-o", baseline,
             "-lsundials_cvode", "-lsundials_nvecserial")
        for name, size, tolerance in CASES:
            ours, theirs = [], []
            for _ in range(ROUNDS):
                seconds, answer = time_bdhost(bdhost, name, size, Path(scratch))
                reference_seconds, *reference = map(float, call(baseline, name, size).split())
                if any(not abs(a - b) <= tolerance for a, b in zip(answer, reference, strict=True)):
                    sys.exit(f"{name}: bdhost gives {answer}, the baseline {reference}")
                ours.append(seconds)
                theirs.append(reference_seconds)
            ratio = statistics.median(a / b for a, b in zip(ours, theirs))
            print(f"{name} {size or ''}: {statistics.median(ours):.3f} s, C++ {statistics.median(theirs):.3f} s, ratio {ratio:.2f}")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) == 2 else sys.exit(__doc__))
