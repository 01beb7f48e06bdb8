const PINNED_OPACITY = 0.45;
const PINNED_ENTRY = { key: "pinned", label: "pinned run", color: "#555555" };

// A plot that is off the screen is redrawn once the slider has rested so long, so that those in view do not wait for it.
const OFF_SCREEN_PAUSE_MS = 100;

/** A plot whose figure can be replaced without losing the reader's zoom. */
class LivePlot extends Plot {
  constructor(figure, parent) {
    super(figure, parent);
    this.isOnScreen = true;
    new IntersectionObserver(changes => {
      this.isOnScreen = changes.at(-1).isIntersecting;
      this.catchUp();
    }).observe(this.card);
  }

  /** The pinned run has one entry for all its curves. */
  get legendEntries() {
    const own = super.legendEntries.filter(curve => !curve.isPinned);
    const pinned = this.figure.curves.find(curve => curve.isPinned);
    return pinned ? [...own, { ...pinned, ...PINNED_ENTRY }] : own;
  }

  get legendContents() {
    return JSON.stringify(this.legendEntries.map(({ key, label, color, style }) => [key, label, color, style]));
  }

  isShown(curve) {
    return super.isShown(curve) && !(curve.isPinned && this.hidden.has(PINNED_ENTRY.key));
  }

  update(figure) {
    this.next = figure;
    clearTimeout(this.updating);
    if (this.isOnScreen) this.catchUp();
    else this.updating = setTimeout(() => this.catchUp(), OFF_SCREEN_PAUSE_MS);
  }

  catchUp() {
    const figure = this.next;
    this.next = null;
    if (!figure || !this.card.isConnected) return;
    const isAtEnd = this.frame === this.figure.frames.at(-1);
    const [time, legend] = [this.frame.time, this.legendContents];
    if (figure.title !== this.figure.title) this.card.querySelector("h3").textContent = figure.title;
    this.figure = figure;
    const index = isAtEnd ? figure.frames.length - 1 : figure.frames.findLastIndex(frame => frame.time <= time);
    this.frame = figure.frames[Math.max(0, index)] ?? { curves: [] };
    this.player?.follow(Math.max(0, index));
    this.cursor.clear();
    const { width, height } = this.fit();
    if (width !== this.chart.width || height !== this.chart.height) return this.build();
    if (legend !== this.legendContents) this.fillLegend();
    if (this.isZoomed) this.show(this.view.x, this.isYFree ? null : this.view.y);
    else this.show(this.home.x, this.home.y);
  }
}

/** The plots of the latest run, with those of a pinned run behind them. */
class Gallery {
  constructor(parent) {
    this.parent = parent;
    this.plots = new Map();
    this.figures = new Map();
    this.pinned = new Map();
  }

  /** The plots of clicked wires come first, where they are seen. */
  show(figures, probes) {
    this.figures = new Map();
    for (const figure of figures.toSorted((a, b) => probes.has(b.name) - probes.has(a.name))) {
      // A figure takes the place of the one that had its name and its axes. Names need not differ.
      let key = JSON.stringify([figure.name, figure.isTimePlot, figure.showAxes, figure.isLog]);
      while (this.figures.has(key)) key += "+";
      this.figures.set(key, figure);
    }
    this.draw();
  }

  pin(isPinned) {
    this.pinned = isPinned ? this.figures : new Map();
    this.draw();
  }

  rebuild() {
    for (const plot of this.plots.values()) plot.build();
  }

  draw() {
    for (const [key, plot] of this.plots) {
      if (this.figures.has(key) && cardOf(this.figures.get(key)) === cardOf(plot.figure)) continue;
      plot.player?.pause();
      plot.chart.destroy();
      plot.card.remove();
      this.plots.delete(key);
    }
    const added = [];
    for (const [key, figure] of this.figures) {
      const shown = { ...figure, curves: withPinned(figure, this.pinned.get(key)) };
      if (this.plots.has(key)) this.plots.get(key).update(shown);
      else added.push(this.plots.set(key, new LivePlot(shown, this.parent)).get(key));
    }
    [...this.figures.keys()].forEach((key, place) => {
      const { card } = this.plots.get(key);
      if (this.parent.children[place] !== card) this.parent.insertBefore(card, this.parent.children[place]);
    });
    for (const plot of added) followWidth(plot.stage, () => plot.card.isConnected && plot.build());
  }
}

/** What is built into a plot's card, which must be made anew if any of it changes. */
const cardOf = ({ xLabel, yLabel, showGrid, legendLocation, note, frames }) =>
  JSON.stringify([xLabel, yLabel, showGrid, legendLocation, note, frames.length > 1]);

/** Of a scene in space only the named curves are pinned, over the new scene's floor; the rest is scenery. */
function withPinned(figure, pinned) {
  if (!pinned) return figure.curves;
  if (figure.showAxes) return [...pinned.curves.map(faded), ...figure.curves];
  return [...figure.curves, ...pinned.curves.filter(curve => curve.label).map(faded)];
}

const faded = curve => ({
  ...curve,
  isPinned: true,
  label: curve.label && `${curve.label} (pinned)`,
  style: { ...curve.style, opacity: curve.style.opacity * PINNED_OPACITY, line: curve.style.line === "None" ? "None" : "Dashed" },
});
