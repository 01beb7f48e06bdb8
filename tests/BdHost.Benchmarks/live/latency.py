#!/usr/bin/env python3
"""Time the live page, from the move of a slider to the redrawn picture.

usage: latency.py BDHOST [MODEL ...]      by default, every model in examples/
needs: chromium

Each model gets a new server and a new page, which rests for a moment as it would while a person finds a slider. Then its
sliders are moved in turn, a little each time. The clock runs from the slider's input event until the browser has rendered the
first frame in which the plots in view are new. Exit status 1 if a median is above the target.
"""

import statistics
import subprocess
import sys
from pathlib import Path

from browser import Browser

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"
WINDOW = (1440, 900)
TARGET_MS = 50
MOVES = 20
REST_MS, PAUSE_MS = 1500, 30

MEASURE = """
(async () => {
  const sleep = time => new Promise(wake => setTimeout(wake, time));
  const rendered = () =>
    new Promise(done => requestAnimationFrame(() => scheduler.postTask(done, { priority: "user-blocking" })));
  const redrawn = () => new Promise(done => new MutationObserver((_, observer) => {
    observer.disconnect();
    done();
  }).observe(document.querySelector("#figures .stage"), { attributeFilter: ["data-view"] }));

  while (!document.querySelector("#figures [data-view]")) await sleep(10);
  await sleep(REST_MS);
  const sliders = [...document.querySelectorAll("#params input[type=range]")], moves = [];
  for (let move = 0; move < MOVES && sliders.length; move++) {
    const slider = sliders[move % sliders.length], start = performance.now();
    slider.stepUp();
    slider.dispatchEvent(new Event("input"));
    await redrawn();
    const drawn = performance.now();
    await rendered();
    const { responseEnd } = performance.getEntriesByType("resource").findLast(entry => entry.name.endsWith("/run"));
    moves.push({ total: performance.now() - start, server: responseEnd - start, drawing: drawn - responseEnd });
    await sleep(PAUSE_MS);
  }
  return moves;
})()
""".replace("REST_MS", str(REST_MS)).replace("PAUSE_MS", str(PAUSE_MS)).replace("MOVES", str(MOVES))


def measure(bdhost: str, model: Path, browser: Browser) -> list[dict]:
    command = [bdhost, "serve", str(model), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            browser.open(server.stdout.readline().strip())
            return browser.evaluate(MEASURE)
        finally:
            server.terminate()


def main(bdhost: str, *models: str) -> int:
    is_met = True
    print(f"{'milliseconds':16} {'first':>6} {'median':>6} {'worst':>6}   medians: {'server':>6} {'drawing':>7}")
    with Browser(*WINDOW) as browser:
        for model in [Path(name) for name in models] or sorted(EXAMPLES.glob("*.bds")):
            moves = measure(bdhost, model, browser)
            if not moves:
                print(f"{model.stem:16} has no slider")
                continue
            total, server, drawing = ([move[part] for move in moves] for part in ("total", "server", "drawing"))
            print(f"{model.stem:16} {total[0]:6.0f} {statistics.median(total):6.0f} {max(total):6.0f}"
                  f"{statistics.median(server):19.0f} {statistics.median(drawing):7.0f}", flush=True)
            is_met &= statistics.median(total) <= TARGET_MS
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 1 else __doc__)
