const PINNED_OPACITY = 0.45;

/** A plot whose figure can be replaced without losing the reader's zoom. */
class LivePlot extends Plot {
  get legendContents() {
    const labelled = [...this.figure.curves, ...this.frame.curves].filter(curve => curve.label);
    return JSON.stringify(labelled.map(({ key, label, color, style }) => [key, label, color, style]));
  }

  update(figure) {
    const isAtEnd = this.frame === this.figure.frames.at(-1);
    const [time, legend] = [this.frame.time, this.legendContents];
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

  show(figures) {
    // A figure goes to the plot that had its title and its kind. Titles need not differ.
    this.figures = new Map();
    for (const figure of figures) {
      let key = JSON.stringify([figure.title, figure.isTimePlot, figure.frames.length > 1, figure.note]);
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
      if (this.figures.has(key)) continue;
      plot.player?.pause();
      plot.chart.destroy();
      plot.card.remove();
      this.plots.delete(key);
    }
    const added = [];
    for (const [key, figure] of this.figures) {
      const shown = { ...figure, curves: [...(this.pinned.get(key)?.curves ?? []).map(faded), ...figure.curves] };
      if (this.plots.has(key)) this.plots.get(key).update(shown);
      else added.push(this.plots.set(key, new LivePlot(shown, this.parent)).get(key));
    }
    for (const plot of added) followWidth(plot.stage, () => plot.card.isConnected && plot.build());
  }
}

const faded = curve => ({
  ...curve,
  key: `pinned ${curve.key}`,
  label: curve.label && `${curve.label} (pinned)`,
  style: { ...curve.style, opacity: curve.style.opacity * PINNED_OPACITY, line: curve.style.line === "None" ? "None" : "Dashed" },
});
