const MARGINS = { top: 10, right: 18, xTicks: 30, yTicks: 52, label: 20, annotations: 44 };
const LEGEND_PLACE = /^(?:(upper|lower|center) )?(left|right|center)$/;

/** One figure. uPlot draws the axes, the grid and the selection; the curves are painted between its grid and an overlay. */
class Plot {
  constructor(figure, parent) {
    this.figure = figure;
    this.frame = figure.frames.at(-1) ?? { curves: [] };
    this.hidden = new Set();
    this.stage = newStage(`Plot: ${figure.title}`);
    this.legend = html("div", { class: "legend" });
    const bar = html("div", { class: "bar" }, html("h3", {}, figure.title), addNavigation(this.stage, this, "Reset"));
    this.card = parent.appendChild(html("article", { class: "card" }, bar, this.stage, this.legend));
    if (figure.frames.length > 1) this.player = new Player(this);
    if (this.player) this.card.append(this.player.node);
    if (figure.note) this.card.append(html("p", { class: "hint" }, figure.note));
    this.cursor = new Cursor(this);
  }

  get curves() {
    return [...this.figure.curves, ...this.frame.curves].filter(curve => this.isShown(curve));
  }

  /** What the legend lists: each has a key, a label, a colour and a style, as a curve has. */
  get legendEntries() {
    return [...this.figure.curves, ...this.frame.curves].filter(curve => curve.label);
  }

  isShown(curve) {
    return !this.hidden.has(curve.key);
  }

  /** Where values lie, in pixels from the top left of the axes. */
  get axes() {
    const { x: [left, right], y: [bottom, top] } = this.view;
    const { width, height } = this.area;
    const near = share => clamp(share, -1e12, 1e12);
    return {
      x: value => near((value - left) / (right - left)) * width,
      y: value => near((top - value) / (top - bottom)) * height,
    };
  }

  get area() {
    return { width: this.chart.bbox.width / devicePixelRatio, height: this.chart.bbox.height / devicePixelRatio };
  }

  /** Above, right, below and left of the chart. A scene in space has annotations where other figures have their axes. */
  get padding() {
    const isScene = !this.figure.showAxes && this.figure.annotations.length > 0;
    const room = MARGINS.annotations;
    return isScene ? [room / 2, room, room / 2, room] : [MARGINS.top, MARGINS.right, 0, 0];
  }

  /** Builds the chart anew, for the present width and theme. */
  build() {
    // Asking for a width makes the browser lay the page out, so it is not asked for each new run.
    this.stageWidth = this.stage.clientWidth;
    const size = this.fit();
    this.chart?.destroy();
    this.view = this.isZoomed && !this.figure.equalScales ? this.view : this.home;
    this.chart = new uPlot(this.options(size), [null, [[0], [0]]], this.stage);
    this.overlay = this.chart.over.appendChild(html("canvas", { class: "overlay" }));
    this.chart.over.addEventListener("pointermove", event => this.cursor.point(event));
    panByDragging(this.chart.over, this, event => event.shiftKey || event.pointerType === "touch");
    this.fillLegend();
  }

  /** Sets the view that shows everything, and returns the size of the chart. */
  fit() {
    const { xRange, yRange, isTimePlot, equalScales, showAxes, xLabel, yLabel, curves, frames } = this.figure;
    const lists = name => new Set([...curves, ...frames.flatMap(frame => frame.curves)].map(curve => curve[name]));
    let x = isDrawable(xRange) ? xRange : rangeOf(lists("x"), isTimePlot ? 0 : 0.05);
    let y = isDrawable(yRange) ? yRange : rangeOf(lists("y"), 0.05);
    const [top, right, bottom, left] = this.padding;
    const beside = left + right + (showAxes ? MARGINS.yTicks + (yLabel ? MARGINS.label : 0) : 0);
    const below = top + bottom + (showAxes ? MARGINS.xTicks + (xLabel ? MARGINS.label : 0) : 0);
    let width = Math.max(120, this.stageWidth - beside);
    let height = Math.round(clamp(width * (isTimePlot ? 0.55 : showAxes ? 0.65 : 0.9), 220, isTimePlot ? 340 : 480));
    if (equalScales) {
      // A range that was asked for is kept, and its axis shortened; a free one grows to fill the picture.
      const perPixel = Math.max(lengthOf(x) / width, lengthOf(y) / height);
      if (xRange && showAxes) width = Math.max(80, Math.round(lengthOf(x) / perPixel));
      if (yRange) height = Math.max(80, Math.round(lengthOf(y) / perPixel));
      [x, y] = [zoomed(x, lengthOf(x) / (width * perPixel)), zoomed(y, lengthOf(y) / (height * perPixel))];
    }
    this.home = { x, y };
    return { width: width + beside, height: height + below };
  }

  options(size) {
    const { isTimePlot, equalScales, xLabel, yLabel } = this.figure;
    const scale = name => ({
      time: false,
      dir: Math.sign(this.home[name][1] - this.home[name][0]),
      range: () => this.view[name].map(end => end / unitOf(this.view[name])).sort((a, b) => a - b),
    });
    const widest = labels => equalScales ? 0 : largest(labels ?? [], label => 7.5 * label.length + 14);
    return {
      ...size,
      mode: 2,
      padding: this.padding,
      legend: { show: false },
      series: [{}, { paths: () => null, facets: [{ scale: "x" }, { scale: "y" }] }],
      scales: { x: scale("x"), y: scale("y") },
      axes: [
        { ...this.axis("x", xLabel), size: MARGINS.xTicks, space: () => 14 + 10 * digitsFor(this.view.x) },
        { ...this.axis("y", yLabel), size: (_, labels) => Math.max(MARGINS.yTicks, widest(labels)), space: 40 },
      ],
      cursor: {
        x: false,
        y: false,
        points: { show: false },
        dataIdx: () => null,
        drag: { x: true, y: true, dist: 5, uni: isTimePlot ? 40 : null, setScale: false },
        bind: {
          mousedown: (_, __, select) => event => event.button === 0 && !event.shiftKey && select(event),
          dblclick: () => null,
        },
      },
      hooks: { draw: [() => this.paint()], setSelect: [chart => this.zoomToSelection(chart.select)] },
    };
  }

  axis(name, label) {
    return {
      show: this.figure.showAxes,
      label: shortened(label, name === "x" ? 80 : 40) || null,
      labelSize: MARGINS.label,
      font: SMALL_FONT,
      labelFont: "13px system-ui, sans-serif",
      stroke: themeColor("muted"),
      grid: { show: this.figure.showGrid, stroke: themeColor("grid"), width: 1 },
      ticks: { stroke: themeColor("edge"), width: 1, size: 5 },
      border: { show: true, stroke: themeColor("edge"), width: 1 },
      values: (_, ticks) => ticks.map(tick => showNumber(tick * unitOf(this.view[name]), 14)),
      ...(this.figure.isLog[name] && {
        splits: () => decadeTicks(this.view[name]).map(tick => tick.position / unitOf(this.view[name])),
        values: () => decadeTicks(this.view[name]).map(tick => tick.isLabelled ? showNumber(10 ** tick.position, 10) : ""),
      }),
    };
  }

  /** The number that a coordinate stands for, as text. A logarithmic axis holds powers of ten. */
  describe(name, coordinate) {
    return showNumber(this.figure.isLog[name] ? 10 ** coordinate : coordinate, digitsFor(this.view[name]));
  }

  /** A legend with no place of its own goes under the axes, where it hides nothing. */
  fillLegend() {
    const labelled = this.legendEntries;
    this.legend.replaceChildren(...labelled.map(curve => {
      const click = event => {
        const wasHidden = this.hidden.delete(curve.key);
        if (!wasHidden) this.hidden.add(curve.key);
        event.currentTarget.setAttribute("aria-pressed", wasHidden);
        this.show(this.view.x, this.isYFree ? null : this.view.y);
      };
      return html("button", { type: "button", "aria-pressed": !this.hidden.has(curve.key), click }, swatch(curve), curve.label);
    }));
    const [, row, column] = LEGEND_PLACE.exec(this.figure.legendLocation.toLowerCase()) ?? [];
    if (!column || !labelled.length) return;
    const [across, down] = [{ left: 0, right: 100 }[column] ?? 50, { upper: 0, lower: 100 }[row] ?? 50];
    const inset = percent => `calc(${percent}% + ${(50 - percent) / 6}px)`;
    Object.assign(this.legend.style, { left: inset(across), top: inset(down), translate: `${-across}% ${-down}%` });
    this.legend.classList.add("inside");
    this.chart.over.append(this.legend);
  }

  paint() {
    const { ctx: context, bbox } = this.chart;
    context.save();
    context.beginPath();
    context.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    context.clip();
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, bbox.left, bbox.top);
    for (const curve of this.figure.curves.filter(curve => this.isShown(curve))) {
      paintCurve(context, curve, this.axes, this.figure.isTimePlot ? this.view.x : null);
    }
    context.restore();
    context.save();
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, bbox.left, bbox.top);
    paintAnnotations(context, this.figure.annotations, this.axes, this.area);
    context.restore();
    this.stage.dataset.view = [...this.view.x, ...this.view.y].join(" ");
    this.paintOverlay();
  }

  /** What moves has a canvas of its own, so that long curves are not drawn again for each frame. */
  paintOverlay() {
    this.overlay.hidden = !this.frame.curves.length && !this.cursor.position;
    if (this.overlay.hidden) return;
    const context = freshContext(this.overlay, this.area.width, this.area.height);
    for (const curve of this.frame.curves.filter(curve => this.isShown(curve))) paintCurve(context, curve, this.axes);
    this.cursor.paint(context);
  }

  showFrame(index) {
    this.frame = this.figure.frames[index];
    this.paintOverlay();
  }

  /** Whether the vertical range follows the data in view, as it does in a time plot until the reader sets it. */
  get isYFree() {
    return this.figure.isTimePlot && !this.figure.yRange && !this.figure.equalScales && !this.isYChosen;
  }

  /** Shows these ranges; with no y, whatever the curves need within x. */
  show(x, y) {
    y ??= rangeOf(this.curves.map(curve => curve.y.subarray(...samplesWithin(curve, x))), 0.05);
    if (!isDrawable(x) || !isDrawable(y)) return;
    this.view = { x, y };
    this.isZoomed = x !== this.home.x;
    this.cursor.clear();
    this.chart.setData(this.chart.data);
  }

  /** Shows a range of time, moved and cut to lie within the run. */
  showTimes([from, to]) {
    const [first, last] = this.home.x;
    const length = Math.min(to - from, last - first);
    const start = clamp(from, first, last - length);
    this.show([start, start + length], this.isYFree ? null : this.view.y);
  }

  zoomToSelection({ left, top, width, height }) {
    if (width < 3 || height < 3) return;
    this.chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    const [{ x, y }, area] = [this.view, this.area];
    let [across, down] = [width / area.width, height / area.height];
    if (this.figure.equalScales) across = down = Math.max(across, down);
    const part = (range, middle, share) => [valueAt(range, middle - share / 2), valueAt(range, middle + share / 2)];
    this.isYChosen ||= down < 0.99;
    this.show(
      part(x, (left + width / 2) / area.width, across),
      this.isYFree ? null : part(y, 1 - (top + height / 2) / area.height, down));
  }

  zoom(factor, event) {
    const [{ x, y }, box] = [this.view, this.chart.over.getBoundingClientRect()];
    const about = event ? { x: event.clientX - box.left, y: event.clientY - box.top } : this.cursor.position;
    const [across, up] = about ? [about.x / box.width, 1 - about.y / box.height] : [0.5, 0.5];
    if (this.figure.isTimePlot) this.showTimes(zoomed(x, factor, across));
    else this.show(zoomed(x, factor, across), zoomed(y, factor, up));
  }

  pan(right, down) {
    const { x, y } = this.view;
    if (!this.isYFree) this.show(shifted(x, right), shifted(y, -down));
    else this.showTimes(shifted(x, right));
  }

  reset() {
    this.isYChosen = false;
    this.show(this.home.x, this.isYFree ? null : this.home.y);
  }

  step(direction) {
    this.cursor.step(direction);
  }

  leave() {
    this.cursor.clear();
    this.paintOverlay();
  }
}
