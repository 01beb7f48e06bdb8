// Orders each layer for few crossings: barycentre sweeps, then sifting (Matuszewski, Schönfeld and Molitor, 1999), from
// several starts. A node's rank is its place in its layer, from the top.

// In crossings, for each block that a return path passes over instead of under.
const COST_OF_FEEDBACK_ABOVE = 0.4;

// It only settles ties: a disturbance comes in from above, away from the return path.
const COST_OF_SOURCE_BELOW = 0.01;

const WIDEST_SIFTED = 40;
const SWEEPS = 4;
const MOST_ORDERINGS = 30;

// How many pairs of links may be compared for one measure of the crossings, over all the starts together.
const PAIRS_FOR_ALL_STARTS = 30000;

/** A pin's place down its layer. The pins of one node differ by less than 1. */
const pinRank = ({ node, offset }) => node.rank + (offset ? offset / (node.symbol.height + 1) : 0);

const renumber = layer => layer.forEach((node, rank) => { node.rank = rank; });

/** A link's pin on a node, and its other pin. */
const endsAt = (node, { from, to }) => from.node === node ? [from, to] : [to, from];

/** A channel's pins lie on a ring, down one side and up the other. Two links cross if their ends alternate around it. */
function crosses(a, b) {
  if (a.net === b.net || a.channel !== b.channel) return 0;

  // A circle takes its wires in whatever order they come.
  if (a.to.node === b.to.node && isCircle(a.to.node)) return 0;
  const around = pin => pin.side ? pinRank(pin) : 2 * MOST_NODES - pinRank(pin);
  const [from, to] = [around(a.from), around(a.to)];
  const isBetween = pin => (around(pin) - from) * (around(pin) - to) < 0;
  return Number(isBetween(b.from) !== isBetween(b.to));
}

/** What it costs, apart from crossings, to have one node anywhere above another. */
function stackingCost(upper, lower) {
  if (upper.part !== lower.part || !lower.block || lower.isFeedback) return 0;
  if (upper.isFeedback) return lower.block.inputs.length && lower.block.outputs.length ? COST_OF_FEEDBACK_ABOVE : 0;
  return !lower.block.inputs.length && upper.block?.inputs.length ? COST_OF_SOURCE_BELOW : 0;
}

function overPairs(items, measure) {
  let sum = 0;
  for (let i = 0; i < items.length; i++) {
    for (let j = i + 1; j < items.length; j++) sum += measure(items[i], items[j]);
  }
  return sum;
}

/** Swaps a node with the one under it, and returns what that adds to the cost. */
function swapDown(layer, rank) {
  const cost = (upper, lower) => stackingCost(upper, lower) + total(upper.links, a => total(lower.links, b => crosses(a, b)));
  const [upper, lower] = [layer[rank], layer[rank + 1]];
  const before = cost(upper, lower);
  layer[rank] = lower;
  layer[rank + 1] = upper;
  lower.rank = rank;
  upper.rank = rank + 1;
  return cost(lower, upper) - before;
}

/** Tries each node at every rank, and leaves it at the best. */
function sift(layer) {
  for (const node of [...layer]) {
    const moveTo = rank => {
      layer.splice(node.rank, 1);
      layer.splice(rank, 0, node);
      renumber(layer);
    };
    const firstRank = node.rank;
    moveTo(0);
    const costs = [0];
    while (node.rank < layer.length - 1) costs.push(costs.at(-1) + swapDown(layer, node.rank));
    moveTo(costs.reduce((best, cost, rank) => cost < costs[best] - 1e-9 ? rank : best, firstRank));
  }
}

/** Sorts by the mean rank of the neighbours in another layer. A node that has none there stays where it is. */
function sortByNeighbours(layer, neighbourLayer) {
  const movable = layer.flatMap(node => {
    const pins = node.links.map(link => endsAt(node, link)[1]).filter(pin => pin.node.layer === neighbourLayer);
    return pins.length ? [{ node, middle: total(pins, pinRank) / pins.length }] : [];
  });
  const ranks = movable.map(({ node }) => node.rank);
  movable.sort((a, b) => a.middle - b.middle).forEach(({ node }, i) => { layer[ranks[i]] = node; });
  renumber(layer);
}

/** Gives the layers an order to start from, by a key for each block and each net. */
function shuffleLayers(layers, newKey, isFeedbackLast) {
  const keys = new Map();
  const owner = node => node.net ?? node;
  const isLast = node => isFeedbackLast && node.isFeedback;
  for (const layer of layers) {
    for (const node of layer) {
      if (!keys.has(owner(node))) keys.set(owner(node), newKey());
    }
    renumber(layer.sort((a, b) => a.part - b.part || isLast(a) - isLast(b) || keys.get(owner(a)) - keys.get(owner(b))));
  }
}

function sweepLayers(layers, isLeftward) {
  const numbers = isLeftward ? [...layers.keys()].reverse() : [...layers.keys()];
  for (const number of numbers) sortByNeighbours(layers[number], isLeftward ? number + 1 : number - 1);
  for (const number of numbers) {
    if (layers[number].length <= WIDEST_SIFTED) sift(layers[number]);
  }
}

function orderLayers({ layers, channels }) {
  // Park and Miller's generator, so that a model is always drawn the same.
  let seed = 1;
  const random = () => (seed = seed * 16807 % 2147483647) / 2147483647;

  let best = { cost: Infinity };
  const starts = clamp(PAIRS_FOR_ALL_STARTS / total(channels, links => 1 + links.length ** 2), 1, MOST_ORDERINGS);
  for (let start = 0; start < starts && best.cost >= COST_OF_FEEDBACK_ABOVE; start++) {
    // The first start keeps the order of writing. Every third mixes the feedback in, and every second begins leftward.
    shuffleLayers(layers, start ? random : () => 0, start % 3 < 2);
    for (let sweep = start % 2; sweep < SWEEPS; sweep++) {
      sweepLayers(layers, sweep % 2 === 1);
      const cost = total(channels, links => overPairs(links, crosses)) + total(layers, layer => overPairs(layer, stackingCost));
      if (cost < best.cost - 1e-9) best = { cost, layers: layers.map(layer => [...layer]) };
    }
  }
  best.layers.forEach((layer, number) => renumber(layers[number] = layer));
}
