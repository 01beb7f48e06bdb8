// A range is the values at the two ends of an axis, left to right or bottom to top. It descends for an image.

const LARGEST_VALUE = 1e300;
const lengthOf = ([from, to]) => Math.abs(to - from);
const magnitudeOf = ([from, to]) => Math.max(Math.abs(from), Math.abs(to));
const valueAt = ([from, to], share) => from + share * (to - from);
const shifted = (range, share) => [valueAt(range, share), valueAt(range, 1 + share)];
const zoomed = (range, factor, about = 0.5) =>
  [valueAt(range, about - about / factor), valueAt(range, about + (1 - about) / factor)];

/** Whether a range's ticks can be computed and told apart. */
const isDrawable = range =>
  Boolean(range) && magnitudeOf(range) < 10 * LARGEST_VALUE && lengthOf(range) > Math.max(1e-290, 1e-11 * magnitudeOf(range));

/** The range that holds the finite values of all the lists, with a share of its length to spare at each end. */
function rangeOf(lists, margin) {
  let low = Infinity;
  let high = -Infinity;
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      if (list[i] < low && list[i] > -Infinity) low = list[i];
      if (list[i] > high && list[i] < Infinity) high = list[i];
    }
  }
  if (low > high) return [0, 1];
  [low, high] = [low, high].map(end => clamp(end, -LARGEST_VALUE, LARGEST_VALUE));
  const room = isDrawable([low, high]) ? margin * (high - low) : Math.abs(low) > 1e-280 ? 0.1 * Math.abs(low) : 1;
  return [low - room, high + room];
}

/** uPlot's ticks cover ordinary sizes only, so it is given a range in units of this power of ten. */
function unitOf(range) {
  const power = Math.floor(Math.log10(magnitudeOf(range)));
  return Math.abs(power) < 4 ? 1 : 10 ** power;
}

/** Enough significant digits to tell apart the pixels of a range. */
const digitsFor = range => Math.max(6, 4 + Math.ceil(Math.log10(magnitudeOf(range) / lengthOf(range))));

/** The ticks of a range of logarithms, however far it is zoomed: decades, the digits between them, or even steps. */
function decadeTicks(range) {
  const [low, high] = [...range].sort((a, b) => a - b).map(end => clamp(end, -300, 300));
  const [length, ticks] = [high - low, []];
  if (length < 1) {
    const step = 10 ** Math.floor(Math.log10((10 ** high - 10 ** low) / 2));
    const stride = Math.ceil((10 ** high - 10 ** low) / step / 6);
    for (let i = Math.ceil(10 ** low / step); i * step <= 10 ** high; i++) {
      ticks.push({ position: Math.log10(i * step), isLabelled: i % stride === 0 });
    }
    return ticks;
  }
  for (let decade = Math.floor(low); decade <= high + 1e-9; decade++) {
    for (let digit = 1; digit <= (length <= 9 ? 9 : 1); digit++) {
      const isLabelled = digit === 1 ? decade % Math.ceil(length / 7) === 0 : length < 2 && (digit === 2 || digit === 5);
      ticks.push({ position: decade + Math.log10(digit), isLabelled });
    }
  }
  return ticks.filter(({ position }) => position >= low - 1e-9 && position <= high + 1e-9);
}
