// Reads the plots as PlotData.cs packs them.

const NUMBERS_IN_CURVE = 5;
const NUMBERS_IN_FRAME = 3;

/** The figures, whose curves are views of the pool of numbers. */
function unpackFigures({ figures, styles, labels }, numbers) {
  // Curves that share their times get the same view, by which the cursor knows that they do.
  const views = new Map();
  const view = (start, length) => {
    if (views.get(start)?.length !== length) views.set(start, numbers.subarray(start, start + length));
    return views.get(start);
  };
  const records = ([start, count], size) =>
    Array.from({ length: count }, (_, i) => numbers.subarray(start + i * size, start + (i + 1) * size));
  const unpackCurves = (table, group, colorsUsed) => records(table, NUMBERS_IN_CURVE).map(([x, y, length, style, label], i) => ({
    x: view(x, length),
    y: view(y, length),
    style: styles[style],
    label: labels[label] ?? null,
    key: `${group} ${i}`,
    color: styles[style].color ?? PALETTE[colorsUsed++ % PALETTE.length],
  }));

  return figures.map(figure => {
    const curves = unpackCurves(figure.curves, "still", 0);
    const colorsUsed = curves.filter(curve => !curve.style.color).length;
    const frames = records(figure.frames, NUMBERS_IN_FRAME)
      .map(record => new Frame(record[0], () => unpackCurves(record.subarray(1), "frame", colorsUsed)));
    return { ...figure, curves, frames };
  });
}

/** One frame of an animation. Most are never shown, so its curves are unpacked when they are first wanted. */
class Frame {
  #unpack;
  #curves;

  constructor(time, unpack) {
    this.time = time;
    this.#unpack = unpack;
  }

  get curves() {
    return this.#curves ??= this.#unpack();
  }
}
