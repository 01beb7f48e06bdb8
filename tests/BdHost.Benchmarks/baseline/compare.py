#!/usr/bin/env python3
"""Time bdhost beside hand-written C++ on the same models, turn about, and check that the answers agree.

usage: compare.py BDHOST [NAME ...]
needs: apt-get install g++ libboost-dev libsundials-dev libeigen3-dev liborocos-kdl-dev

The ratio is bdhost's `run_s` over the baseline's integration time, the median of five pairs; for a
sweep it is the whole bdhost process. Exit status 1 if a ratio is above its target or an answer is off.
"""

import csv
import hashlib
import json
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
MODELS = HERE.parent / "models"
PAIRS = 5
CLASSIC, EVERYDAY = HERE / "baseline.cpp", HERE / "everyday.cpp"


@dataclass(frozen=True)
class Benchmark:
    source: Path  # the C++
    model: str
    size: int
    target: float
    tolerance: float
    swept: str = ""  # for a sweep, the column whose mean is the answer
    baseline: str = ""  # the model's name in the C++, where that differs


BENCHMARKS = {
    "lorenz": Benchmark(CLASSIC, "lorenz", 0, 1.0, 1e-5),
    "servo": Benchmark(CLASSIC, "servo", 0, 1.0, 1e-5),
    "chain": Benchmark(CLASSIC, "chain", 1000, 1.0, 1e-4),
    "chain-10x": Benchmark(CLASSIC, "chain", 10000, 1.0, 1e-4),
    "brusselator": Benchmark(CLASSIC, "brusselator", 500, 0.3, 1e-3),
    "sweep": Benchmark(CLASSIC, "oscillator", 400000, 0.33, 1e-6, swept="x"),
    "ball": Benchmark(EVERYDAY, "ball", 0, 1.0, 1e-2),
    "deadtime": Benchmark(EVERYDAY, "deadtime", 0, 1.0, 1e-5),
    "relays": Benchmark(EVERYDAY, "relays", 0, 1.0, 1e-3),
    "planets": Benchmark(EVERYDAY, "planets", 0, 1.0, 1e-3),
    "arm": Benchmark(EVERYDAY, "arm", 0, 0.33, 1e-5),
    "network": Benchmark(EVERYDAY, "network", 500, 0.5, 1e-4),
    "dense": Benchmark(EVERYDAY, "dense", 200, 1.0, 1e-6),
    "rows": Benchmark(EVERYDAY, "rows", 0, 1.0, 1e-3),
    "peaks": Benchmark(EVERYDAY, "oscillator", 200000, 0.5, 1e-6, swept="max(x)", baseline="peaks"),
}


def output(*command: object) -> str:
    run = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if run.returncode:
        sys.exit(f"{Path(str(command[0])).name} failed: {run.stderr.strip()[-300:]}")
    return run.stdout


def build_baseline(source: Path) -> Path:
    digest = hashlib.sha256(source.read_bytes() + (HERE / "common.hpp").read_bytes()).hexdigest()[:12]
    binary = Path(tempfile.gettempdir()) / f"bd-baseline-{digest}"
    if not binary.exists():
        output("g++", "-O3", "-march=native", "-DNDEBUG", "-fopenmp", "-std=c++20", "-I/usr/include/eigen3", source,
               "-o", binary, "-lsundials_cvode", "-lsundials_nvecserial", "-lorocos-kdl")
    return binary


def run_single(bdhost: str, bench: Benchmark, scratch: Path) -> tuple[float, list[float], str]:
    size = ["--set", f"N={bench.size}"] if bench.size else []
    table = scratch / "rows.csv"
    output(bdhost, "run", MODELS / f"{bench.model}.bds", *size, "--out", table, "--no-plots",
           "--stats", scratch / "stats.json")
    stats = json.loads((scratch / "stats.json").read_text())
    detail = (f"load {stats['load_s']:.2f} s, compile {stats['compile_s']:.2f} s, "
              f"{stats['steps']} steps, {stats['run_allocated_bytes']} bytes allocated")
    last_row = table.read_bytes()[-4096:].split()[-1]
    return stats["run_s"], [float(cell) for cell in last_row.split(b",")[1:]], detail


def run_sweep(bdhost: str, bench: Benchmark, scratch: Path) -> tuple[float, list[float], str]:
    table = scratch / "sweep.csv"
    summary = ["--max", "x"] if bench.swept == "max(x)" else []
    start = time.perf_counter()
    output(bdhost, "sweep", MODELS / f"{bench.model}.bds",
           "--vary", f"mu=np.linspace(0.5, 2, {bench.size})", *summary, "--out", table, "--no-plots")
    seconds = time.perf_counter() - start
    with table.open() as file:
        values = [float(row[bench.swept]) for row in csv.DictReader(file)]
    return seconds, [sum(values) / bench.size], f"{len(values)} runs"


def measure(name: str, bench: Benchmark, bdhost: str) -> bool:
    baseline, ratios = build_baseline(bench.source), []
    for _ in range(PAIRS):
        with tempfile.TemporaryDirectory() as scratch:
            seconds, got, detail = (run_sweep if bench.swept else run_single)(bdhost, bench, Path(scratch))
        base_seconds, *want = map(float, output(baseline, bench.baseline or bench.model, bench.size).split())
        if len(got) != len(want) or not all(abs(g - w) <= bench.tolerance for g, w in zip(got, want)):
            print(f"{name}: answer {got}, baseline {want}")
            return False
        ratios.append(seconds / base_seconds)
    ratio = statistics.median(ratios)
    print(f"{name}: {ratio:.2f} of C++ (target {bench.target}); {seconds:.3f} s against {base_seconds:.3f} s; {detail}")
    return ratio <= bench.target


def main(benchmarks: dict[str, Benchmark]) -> int:
    names = sys.argv[2:] or list(benchmarks)
    if len(sys.argv) < 2 or not set(names) <= set(benchmarks):
        sys.exit(f"{__doc__}\nnames: {' '.join(benchmarks)}")
    return 0 if all([measure(name, benchmarks[name], sys.argv[1]) for name in names]) else 1


if __name__ == "__main__":
    sys.exit(main(BENCHMARKS))
