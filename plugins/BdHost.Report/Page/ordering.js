// Orders each layer for few crossings: barycentre sweeps, then sifting (Matuszewski, Schönfeld and Molitor, 1999), from
// several starts.

// Less than a crossing, so that feedback runs under the blocks when that costs nothing.
const FEEDBACK_ABOVE = 0.02;
const WIDEST_SIFTED = 40;

const pinRank = pin => pin.node.rank + pin.offset / (pin.node.height + 1);
const renumber = layer => layer.forEach((node, rank) => { node.rank = rank; });

/** A link's pin on a node, and its other pin. */
const endsAt = (node, { from, to }) => from.node === node ? [from, to] : [to, from];

/** A channel's pins lie on a ring, down one side and up the other. Two links cross if their ends alternate around it. */
function crosses(a, b) {
  if (a.net === b.net || a.channel !== b.channel) return 0;
  const around = pin => pin.side ? pinRank(pin) : 2 * MOST_NODES - pinRank(pin);
  const [from, to] = [around(a.from), around(a.to)];
  const isBetween = pin => (around(pin) - from) * (around(pin) - to) < 0;
  return Number(isBetween(b.from) !== isBetween(b.to));
}

const feedbackCost = (upper, lower) => upper.isFeedback && lower.block && upper.part === lower.part ? FEEDBACK_ABOVE : 0;

function overPairs(items, measure) {
  let sum = 0;
  for (let i = 0; i < items.length; i++) {
    for (let j = i + 1; j < items.length; j++) sum += measure(items[i], items[j]);
  }
  return sum;
}

/** Swaps a node with the one under it, and returns what that adds to the cost. */
function swapDown(layer, rank) {
  const cost = (upper, lower) => feedbackCost(upper, lower) + total(upper.links, a => total(lower.links, b => crosses(a, b)));
  const [upper, lower] = [layer[rank], layer[rank + 1]];
  const before = cost(upper, lower);
  [layer[rank], layer[rank + 1], lower.rank, upper.rank] = [lower, upper, rank, rank + 1];
  return cost(lower, upper) - before;
}

/** Tries each node at every rank, and leaves it at the best. */
function sift(layer) {
  for (const node of [...layer]) {
    const moveTo = rank => {
      layer.splice(rank, 0, ...layer.splice(node.rank, 1));
      renumber(layer);
    };
    const [first, costs] = [node.rank, [0]];
    moveTo(0);
    while (node.rank < layer.length - 1) costs.push(costs.at(-1) + swapDown(layer, node.rank));
    moveTo(costs.reduce((best, cost, rank) => cost < costs[best] - 1e-9 ? rank : best, first));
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

function orderLayers({ layers, channels }) {
  const cost = () => total(channels, links => overPairs(links, crosses)) + total(layers, layer => overPairs(layer, feedbackCost));
  let best = { cost: Infinity };
  const keepIfBest = () => {
    const now = cost();
    if (now < best.cost - 1e-9) best = { cost: now, layers: layers.map(layer => [...layer]) };
  };

  // Park and Miller's generator, so that a model is always drawn the same.
  let seed = 1;
  const random = () => (seed = seed * 16807 % 2147483647) / 2147483647;
  const starts = clamp(30000 / total(channels, links => 1 + links.length ** 2), 1, 30);
  for (let start = 0; start < starts && best.cost > 0; start++) {
    const keys = new Map();
    for (const layer of layers) {
      const key = node => node.net ?? node;
      for (const node of layer) if (!keys.has(key(node))) keys.set(key(node), start ? random() : 0);
      const isLow = node => start % 3 < 2 && Boolean(node.isFeedback);
      renumber(layer.sort((a, b) => a.part - b.part || isLow(a) - isLow(b) || keys.get(key(a)) - keys.get(key(b))));
    }
    for (let sweep = start % 2; sweep < 4; sweep++) {
      const numbers = sweep % 2 ? [...layers.keys()].reverse() : [...layers.keys()];
      for (const number of numbers) sortByNeighbours(layers[number], number + (sweep % 2 ? 1 : -1));
      for (const number of numbers) if (layers[number].length <= WIDEST_SIFTED) sift(layers[number]);
      keepIfBest();
    }
  }
  best.layers.forEach((layer, number) => renumber(layers[number] = layer));
}
