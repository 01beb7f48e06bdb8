// Gives each node of the layers its y. As in Brandes and Köpf (2001), nodes are joined into rigid rows along the links that are
// to be straight, and the rows are then packed.

const GAP_BETWEEN_BLOCKS = 18;
const GAP_BESIDE_WIRE = 16;
const SHORTEST_TAP = 24;
const SETTLING_PASSES = 20;

const NO_REACH = { left: 0, right: 0, above: 0, below: 0 };

const pinY = pin => pin.node.y + pin.offset;

/** The least distance between the middles of two neighbours in a layer. */
function clearance(upper, lower) {
  const isTap = upper.tap?.circle === lower || lower.tap?.circle === upper;
  const gap = isTap ? SHORTEST_TAP : upper.block && lower.block ? GAP_BETWEEN_BLOCKS : GAP_BESIDE_WIRE;
  return upper.reach.below + gap + lower.reach.above;
}

/** Long wires are straightened first, then the wires of the longest chain of blocks, and of those the ones to a middle port. */
function straightness({ from, to }) {
  if (!from.node.block && !to.node.block) return MOST_NODES;
  const keepsDirection = from.node.isFeedback === to.node.isFeedback;
  const chain = from.node.chainBefore + to.node.chainAfter;
  const offCentre = (Math.abs(from.offset) + Math.abs(to.offset)) / PORT_PITCH;
  return (keepsDirection ? chain : -1) + (from.node.block && to.node.block ? 0.5 : 0) - offCentre / 100;
}

/** Chooses links of one channel that can all be straight: no two of them cross or share a node. */
function straightLinks(links) {
  const chosen = [];
  const across = links.filter(link => link.from.side !== link.to.side);
  for (const { from, to } of across.sort((a, b) => straightness(b) - straightness(a))) {
    const [left, right] = from.side ? [from, to] : [to, from];
    const fits = other => (other.left.node.rank - left.node.rank) * (other.right.node.rank - right.node.rank) > 0;
    if (chosen.every(fits)) chosen.push({ left, right });
  }
  return chosen;
}

/** Gives each node a row, and a shift down from it. A row knows the rows above and below it, and how far off they must stay. */
function buildRows({ layers, channels }) {
  const rows = [];
  layers.forEach((layer, number) => {
    for (const { left, right } of straightLinks(channels[number])) {
      right.node.row = left.node.row;
      right.node.shift = left.node.shift + left.offset - right.offset;
    }
    for (const node of layer) {
      if (!node.row) {
        node.row = { nodes: [], above: [], below: [] };
        node.shift = 0;
        rows.push(node.row);
      }
      node.row.nodes.push(node);
      const upper = layer[node.rank - 1];
      if (!upper) continue;
      const gap = upper.shift + clearance(upper, node) - node.shift;
      node.row.above.push({ row: upper.row, gap });
      upper.row.below.push({ row: node.row, gap });
    }
  });
  return rows;
}

/** The rows, each after all those above it. */
function sortDownward(rows) {
  const waitingFor = new Map(rows.map(row => [row, row.above.length]));
  const sorted = rows.filter(row => !row.above.length);
  for (const { below } of sorted) {
    for (const { row } of below) {
      waitingFor.set(row, waitingFor.get(row) - 1);
      if (!waitingFor.get(row)) sorted.push(row);
    }
  }
  return sorted;
}

/** For each wire from a row to another, the y at which the row would make that wire level; in order. */
function wishesOf(row) {
  const wishOf = (own, far) => far.node.row.y + far.node.shift + far.offset - own.node.shift - own.offset;
  const ends = row.nodes.flatMap(node => node.links.map(link => endsAt(node, link)));
  const taps = row.nodes.filter(node => node.tap).map(node => [{ node, offset: 0 }, { node: node.tap.circle, offset: 0 }]);
  return [...ends, ...taps].filter(([, far]) => far.node.row !== row).map(([own, far]) => wishOf(own, far)).sort((a, b) => a - b);
}

function placeNodes(graph) {
  for (const node of graph.layers.flat()) node.reach = node.block ? reachOf(node) : NO_REACH;
  const downward = sortDownward(buildRows(graph));
  const upward = downward.toReversed();
  const highest = row => largest(row.above, ({ row: upper, gap }) => upper.y + gap);
  const lowest = row => smallest(row.below, ({ row: lower, gap }) => lower.y - gap);

  // Each row starts midway between where it would be if all were packed upward, and if all were packed downward.
  for (const row of downward) row.y = row.packedUpward = row.above.length ? highest(row) : 0;
  for (const row of upward) row.y = row.below.length ? lowest(row) : 0;
  for (const row of downward) row.y = Math.floor((row.y + row.packedUpward) / 2);

  // It then moves, as far as its neighbours allow, to where its other wires are shortest, which is the median of its wishes.
  for (let pass = 0; pass < SETTLING_PASSES; pass++) {
    for (const row of pass % 2 ? upward : downward) {
      const wishes = wishesOf(row);
      const againstNeighbour = row.above.length ? -Infinity : row.below.length ? Infinity : row.y;
      const median = wishes[Math.floor((wishes.length - pass % 2) / 2)];
      row.y = clamp(median ?? againstNeighbour, highest(row), lowest(row));
    }
  }
  for (const node of graph.layers.flat()) node.y = node.row.y + node.shift;
}
