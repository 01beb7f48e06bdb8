// Gives each node its height, y. As in Brandes and Köpf (2001), nodes are joined into rigid rows along links that are to be
// straight, and the rows are then packed.

const pinY = pin => pin.node.y + pin.offset;
const clearance = (upper, lower) => (upper.height + lower.height) / 2 + (upper.block && lower.block ? 22 : 16);

/** Long wires are straightened first, then wires between blocks, and of those the ones to a middle port. */
function straightLinks(links) {
  const priority = ({ from, to }) => (from.node.block || to.node.block ? 0 : 1000) + (from.node.block && to.node.block ? 100 : 0)
    + (to.node.block?.outputs.length === 0 ? 0 : 200) + (from.node.block?.inputs.length === 0 ? 0 : 50)
    - Math.abs(from.offset) / PORT_PITCH - Math.abs(to.offset) / PORT_PITCH;
  const chosen = [];
  for (const { from, to } of links.filter(link => link.from.side !== link.to.side).sort((a, b) => priority(b) - priority(a))) {
    const [left, right] = from.side ? [from, to] : [to, from];
    const fits = other => (other.left.node.rank - left.node.rank) * (other.right.node.rank - right.node.rank) > 0;
    if (chosen.every(fits)) chosen.push({ left, right });
  }
  return chosen;
}

/** Returns the rows, each after all those above it. A node's y is its row's plus its shift. */
function buildRows({ layers, channels }) {
  const rows = [];
  layers.forEach((layer, number) => {
    for (const { left, right } of straightLinks(channels[number])) {
      Object.assign(right.node, { row: left.node.row, shift: left.node.shift + left.offset - right.offset });
    }
    for (const node of layer) {
      if (!node.row) rows.push(Object.assign(node, { row: { nodes: [], above: [], below: [] }, shift: 0 }).row);
      node.row.nodes.push(node);
      const upper = layer[node.rank - 1];
      if (!upper) continue;
      const gap = upper.shift + clearance(upper, node) - node.shift;
      node.row.above.push({ row: upper.row, gap });
      upper.row.below.push({ row: node.row, gap });
    }
  });

  const waiting = new Map(rows.map(row => [row, row.above.length]));
  const sorted = rows.filter(row => !row.above.length);
  for (const { below } of sorted) {
    for (const { row } of below) if (waiting.set(row, waiting.get(row) - 1).get(row) === 0) sorted.push(row);
  }
  return sorted;
}

function placeNodes(graph) {
  const rows = buildRows(graph);
  const highest = row => largest(row.above, ({ row: upper, gap }) => upper.y + gap);
  const lowest = row => smallest(row.below, ({ row: lower, gap }) => lower.y - gap);
  const upward = [...rows].reverse();
  for (const row of rows) row.packed = row.y = row.above.length ? highest(row) : 0;
  for (const row of upward) row.y = row.below.length ? lowest(row) : 0;
  for (const row of rows) row.y = Math.floor((row.y + row.packed) / 2);

  // Each row then moves, as far as its neighbours allow, to where its other wires are shortest.
  for (let pass = 0; pass < 20; pass++) {
    for (const row of pass % 2 ? upward : rows) {
      const wishes = row.nodes.flatMap(node => node.links.map(link => endsAt(node, link)))
        .filter(([, far]) => far.node.row !== row)
        .map(([own, far]) => far.node.row.y + far.node.shift + far.offset - own.node.shift - own.offset)
        .sort((a, b) => a - b);
      const snug = row.above.length ? -Infinity : row.below.length ? Infinity : row.y;
      row.y = clamp(wishes[(wishes.length - pass % 2) >> 1] ?? snug, highest(row), lowest(row));
    }
  }
  for (const node of graph.layers.flat()) node.y = node.row.y + node.shift;
}
