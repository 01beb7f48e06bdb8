const MOST_READINGS = 16;

/** Reads a plot's samples: those of every curve at one time, or else the one nearest to the pointer. */
class Cursor {
  constructor(plot) {
    this.plot = plot;
    this.tip = new Tip(plot.stage);
    this.marks = [];
  }

  /** Where the cursor is within the axes, or null. */
  get position() {
    return this.marks.length ? this.place(this.marks[0]) : null;
  }

  place({ curve, index }, axes = this.plot.axes) {
    return { x: axes.x(curve.x[index]), y: axes.y(curve.y[index]) };
  }

  clear() {
    this.marks = [];
    this.tip.hide();
  }

  point(event) {
    if (event.buttons || event.target.closest(".legend")) return this.plot.leave();
    const box = this.plot.chart.over.getBoundingClientRect();
    const nearest = this.nearest(event.clientX - box.left, event.clientY - box.top);
    if (nearest) this.read(nearest, event.clientY);
    else this.plot.leave();
  }

  /** In a time plot, height decides only among the samples within a pixel or two, so that a spike can be picked. */
  nearest(x, y) {
    const { axes, view, area, figure: { isTimePlot } } = this.plot;
    const times = [x - 2, x + 2].map(pixel => valueAt(view.x, pixel / area.width));
    let [best, least] = [null, isTimePlot ? Infinity : 40];
    for (const curve of this.plot.curves) {
      const [first, end] = isTimePlot ? samplesWithin(curve, times) : [0, curve.x.length];
      for (let index = first; index < end; index++) {
        const [across, down] = [Math.abs(axes.x(curve.x[index]) - x), Math.abs(axes.y(curve.y[index]) - y)];
        const distance = isTimePlot ? Math.max(across, 1) + Math.min(down || 0, 1e4) / 1e4 : Math.hypot(across, down);
        if (distance < least) [best, least] = [{ curve, index }, distance];
      }
    }
    return best;
  }

  /** Moves by a hundredth of the way, and by at least one sample. */
  step(direction) {
    const { curves, view, figure: { isTimePlot } } = this.plot;
    const curve = this.marks[0]?.curve ?? curves.reduce((a, b) => b.x.length > a.x.length ? b : a, curves[0]);
    if (!curve?.x.length) return;
    const [first, end] = isTimePlot ? samplesWithin(curve, view.x) : [0, curve.x.length];
    const from = this.marks[0]?.index;
    let index = direction > 0 ? first : end - 1;
    if (from !== undefined) {
      const stride = isTimePlot ? firstAbove(curve.x, curve.x[from] + direction * lengthOf(view.x) / 100) - 1 - from : end / 100;
      index = from + direction * Math.max(1, Math.round(Math.abs(stride)));
    }
    this.read({ curve, index: clamp(index, first, end - 1) });
  }

  read(mark, pointerY) {
    const { figure, curves, chart, area } = this.plot;
    const [x, y] = [mark.curve.x[mark.index], mark.curve.y[mark.index]];
    const [showX, showY] = ["x", "y"].map(name => value => this.plot.describe(name, value));
    let title, rows;
    if (figure.isTimePlot) {
      const marks = curves.map(curve => ({ curve, index: curve.x === mark.curve.x ? mark.index : firstAbove(curve.x, x) - 1 }))
        .filter(({ curve, index }, order) => index >= 0 && (order < MOST_READINGS || curve === mark.curve));
      // A curve that was thinned has times of its own, and a value is never shown under a time that is not its own.
      const reading = ({ curve, index }) => showY(curve.y[index]) + (curve.x[index] === x ? "" : ` at ${showX(curve.x[index])}`);
      this.marks = [mark, ...marks];
      title = `t = ${showX(x)}`;
      rows = marks.map(each => [[swatch(each.curve), each.curve.label ?? ""], reading(each)]);
    } else {
      this.marks = [mark];
      title = mark.curve.label ?? "";
      rows = [[figure.xLabel || "x", showX(x)], [figure.yLabel || "y", showY(y)]];
    }

    // Without axes the figure is a projection, whose coordinates mean nothing.
    if (!figure.showAxes) return this.clear();
    const [box, at] = [chart.over.getBoundingClientRect(), this.position];
    const [left, top] = [box.left + clamp(at.x || 0, 0, area.width), box.top + clamp(at.y || 0, 0, area.height)];
    this.tip.show(left, pointerY ?? top, html("h3", {}, title), table(rows));
    this.plot.paintOverlay();
  }

  paint(context) {
    if (!this.marks.length) return;
    const [{ x, y }, { width, height }] = [this.position, this.plot.area];
    context.fillStyle = themeColor("muted");
    context.fillRect(x - 0.5, 0, 1, height);
    if (!this.plot.figure.isTimePlot) context.fillRect(0, y - 0.5, width, 1);
    context.strokeStyle = themeColor("card");
    for (const mark of this.marks) {
      const at = this.place(mark);
      context.fillStyle = ink(mark.curve.color);
      context.beginPath();
      context.arc(at.x, at.y, 4.5, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
  }
}
