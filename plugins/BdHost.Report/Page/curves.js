// Draws a curve in any CurveStyle on a canvas. The axes, {x(value), y(value)}, give positions in CSS pixels.

const PALETTE = ["#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd", "#8c564b", "#e377c2", "#7f7f7f", "#bcbd22", "#17becf"];
const DASHES = { Dashed: [4, 2], Dotted: [1, 1.7], DashDot: [6, 1.7, 1, 1.7] };

const SMALL_TEXT = 12;
const SMALL_FONT = `${SMALL_TEXT}px system-ui, sans-serif`;

// A marker is a polygon or a set of spokes: how many corners, and the turn of the first from straight up.
const POLYGONS = { Dot: [16, 0], Circle: [16, 0], Ring: [16, 0], Square: [4, 1 / 8], Diamond: [4, 0], Triangle: [3, 0] };
const SPOKES = { Plus: [4, 0], Cross: [4, 1 / 8], Star: [6, 0] };

// The time that a browser takes to stroke a path grows faster than its length.
const LONGEST_PATH = 500;

// A line that is out of place by this much looks the same.
const UNSEEN_PIXELS = 0.15;

/** Colours are chosen for white paper. On a dark page greys are turned over, and deep colours lightened. */
function ink(color) {
  if (!isDark()) return color;
  const rgb = [1, 3, 5].map(at => parseInt(color.slice(at, at + 2), 16));
  const brightness = 0.3 * rgb[0] + 0.59 * rgb[1] + 0.11 * rgb[2];
  const isGrey = Math.max(...rgb) - Math.min(...rgb) < 32;
  const whiter = Math.max(0, (140 - brightness) / (255 - Math.min(brightness, 140)));
  return `rgb(${rgb.map(part => Math.round(isGrey ? part + 235 - 1.8 * brightness : part + whiter * (255 - part)))})`;
}

/** The position of the first of the ascending values that is above this one. */
function firstAbove(values, value) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The span of a time curve's samples that a range shows, with one more on each side. */
const samplesWithin = (curve, [from, to]) =>
  [Math.max(0, firstAbove(curve.x, from - (to - from) * 1e-9) - 1), Math.min(curve.x.length, firstAbove(curve.x, to) + 1)];

/** The unbroken runs of a curve, each as x, y, x, y… A value that is not finite leaves a gap. */
function pixelRuns({ x: xs, y: ys }, axes, [first, end], stairs) {
  const runs = [];
  let run = null;
  for (let i = first; i < end; i++) {
    if (!Number.isFinite(xs[i]) || !Number.isFinite(ys[i])) {
      run = null;
      continue;
    }
    const x = axes.x(xs[i]);
    if (!run) runs.push(run = []);
    else if (stairs) run.push(x, run[run.length - 1]);
    run.push(x, axes.y(ys[i]));
  }
  return runs;
}

/** Of points that share half a pixel's width, keeps the first, lowest, highest and last, which draw the same line. */
function envelope(run) {
  const kept = [];
  for (let first = 0, next; first < run.length; first = next) {
    let low = first;
    let high = first;
    for (next = first + 2; next < run.length && Math.abs(run[next] - run[first]) < 0.5; next += 2) {
      if (run[next + 1] < run[low + 1]) low = next;
      if (run[next + 1] > run[high + 1]) high = next;
    }
    const earlier = Math.min(low, high);
    const later = Math.max(low, high);
    kept.push(run[first], run[first + 1]);
    if (earlier > first) kept.push(run[earlier], run[earlier + 1]);
    if (later > earlier) kept.push(run[later], run[later + 1]);
    if (next - 2 > later) kept.push(run[next - 2], run[next - 1]);
  }
  return kept;
}

/**
 * Leaves out the points that lie along a straight line, since a browser strokes each segment slowly. As in Reumann and Witkam's
 * method, a line is aimed at the next point and carried on until a point strays from it; here also until a point turns back.
 */
function straightened(run) {
  const kept = [run[0], run[1]];
  for (let from = 0, to; from < run.length - 2; from = to) {
    let alongX = 0;
    let alongY = 0;
    let reach = 0;
    for (to = from; to < run.length - 2; to += 2) {
      const x = run[to + 2] - run[from];
      const y = run[to + 3] - run[from + 1];
      if (reach < UNSEEN_PIXELS) {
        reach = Math.sqrt(x * x + y * y);
        alongX = x / reach;
        alongY = y / reach;
        continue;
      }
      const ahead = x * alongX + y * alongY;
      if (ahead < reach - UNSEEN_PIXELS || Math.abs(x * alongY - y * alongX) > UNSEEN_PIXELS) break;
      reach = Math.max(reach, ahead);
    }
    kept.push(run[to], run[to + 1]);
  }
  return kept;
}

/** Cuts a segment that ends far off the canvas, whose single precision would bend it or drop it. */
function traceSegment(context, x0, y0, x1, y1) {
  const far = 2e4;
  if (Math.max(Math.abs(x0), Math.abs(y0), Math.abs(x1), Math.abs(y1)) < far) return context.lineTo(x1, y1);
  let [enter, exit] = [0, 1];
  for (const [from, along] of [[x0, x1 - x0], [y0, y1 - y0]]) {
    const [a, b] = [(-far - from) / along, (far - from) / along];
    [enter, exit] = [Math.max(enter, Math.min(a, b)), Math.min(exit, Math.max(a, b))];
  }
  if (enter > 0) context.moveTo(x0 + enter * (x1 - x0), y0 + enter * (y1 - y0));
  if (enter < exit) context.lineTo(x0 + exit * (x1 - x0), y0 + exit * (y1 - y0));
}

function paintLine(context, run, style) {
  context.beginPath();
  if (run.length === 2) {
    context.arc(run[0], run[1], context.lineWidth, 0, 2 * Math.PI);
    return context.fill();
  }
  context.moveTo(run[0], run[1]);
  for (let i = 2, length = 0; i < run.length; i += 2) {
    if (style.filled) {
      context.lineTo(run[i], run[i + 1]);
      continue;
    }
    traceSegment(context, run[i - 2], run[i - 1], run[i], run[i + 1]);
    length += Math.hypot(run[i] - run[i - 2], run[i + 1] - run[i - 1]);
    if (i % (2 * LONGEST_PATH) === 0) {
      context.stroke();
      context.beginPath();
      context.lineDashOffset = length;
      context.moveTo(run[i], run[i + 1]);
    }
  }
  if (style.filled) {
    context.closePath();
    context.fill();
  }
  if (style.line !== "None") context.stroke();
  context.lineDashOffset = 0;
}

function paintMarkers(context, points, { marker, markerSize }) {
  const [corners, turn] = POLYGONS[marker] ?? SPOKES[marker];
  const radius = clamp(markerSize, 0, 200) * ({ Dot: 0.3, Circle: 0.5, Ring: 0.5 }[marker] ?? 0.62);
  const taken = new Set();
  context.setLineDash([]);
  context.lineWidth = 1.5;
  for (let i = 0; i < points.length; i += 2) {
    const [x, y] = [points[i], points[i + 1]];
    const pixel = Math.round(x) * 1e4 + Math.round(y);
    if (Math.min(x, y) < -radius || Math.max(x, y) > 5000 || taken.has(pixel)) continue;
    taken.add(pixel);
    context.beginPath();
    for (let corner = 0; corner < corners; corner++) {
      const angle = 2 * Math.PI * (turn + corner / corners);
      if (marker in SPOKES) context.moveTo(x, y);
      context.lineTo(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
    }
    if (marker === "Ring") context.closePath();
    if (marker in SPOKES || marker === "Ring") context.stroke();
    else context.fill();
  }
}

/** With a range of time, the curve's x must ascend, and only what shows is drawn. */
function paintCurve(context, curve, axes, timeRange = null) {
  const { style } = curve;
  const span = timeRange && !style.filled ? samplesWithin(curve, timeRange) : [0, curve.x.length];
  context.save();
  context.strokeStyle = context.fillStyle = ink(curve.color);
  context.globalAlpha = style.opacity;
  context.lineWidth = clamp(style.width, 0.01, 200);
  context.lineJoin = "round";
  context.setLineDash((DASHES[style.line] ?? []).map(length => length * Math.max(1, context.lineWidth)));
  if (style.line !== "None" || style.filled) {
    for (const run of pixelRuns(curve, axes, span, style.stairs)) {
      paintLine(context, straightened(timeRange ? envelope(run) : run), style);
    }
  }
  if (style.marker !== "None") paintMarkers(context, pixelRuns(curve, axes, span, false).flat(), style);
  context.restore();
}

/** Writes the annotations whose points are in view, except any that would cover an earlier one. */
function paintAnnotations(context, annotations, axes, area) {
  if (!annotations.length) return;
  const [gap, taken] = [3, []];
  Object.assign(context, { font: SMALL_FONT, fillStyle: themeColor("muted"), textAlign: "center", textBaseline: "middle" });
  for (const { x, y, text, right, up } of annotations) {
    const point = { x: axes.x(x), y: axes.y(y) };
    if (point.x < 0 || point.x > area.width || point.y < 0 || point.y > area.height) continue;
    const [halfWidth, halfHeight] = [(context.measureText(text).width + gap) / 2, (SMALL_TEXT + gap) / 2];
    const distance = Math.hypot(right, up) || 1;
    const box = { x: point.x + right * (1 + halfWidth / distance), y: point.y - up * (1 + halfHeight / distance), halfWidth };
    const overlaps = other =>
      Math.abs(other.x - box.x) < other.halfWidth + halfWidth && Math.abs(other.y - box.y) < 2 * halfHeight;
    if (taken.some(overlaps)) continue;
    taken.push(box);
    context.fillText(text, box.x, box.y);
  }
}

/** Sizes and clears a canvas, and returns its context, scaled to CSS pixels. */
function freshContext(canvas, width, height) {
  [canvas.width, canvas.height] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

function swatch(curve) {
  const canvas = html("canvas", { class: "swatch", "aria-hidden": "true" });
  const context = freshContext(canvas, 26, 12);
  const axes = { x: value => value, y: value => value };
  const style = { ...curve.style, width: Math.min(curve.style.width, 4), markerSize: Math.min(curve.style.markerSize, 9) };
  const shape = style.filled ? { x: [2, 24, 24, 2], y: [2, 2, 10, 10] } : { x: [0, 26], y: [6, 6] };
  paintCurve(context, { ...curve, ...shape, style: { ...style, marker: "None" } }, axes);
  paintCurve(context, { ...curve, x: [13], y: [6], style: { ...style, line: "None", filled: false } }, axes);
  return canvas;
}
