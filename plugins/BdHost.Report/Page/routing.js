// Gives each node its x, and each net its path. In a channel a net is one upright trunk, with level branches to its pins.

const TRACK_PITCH = 10;
const CHANNEL_MARGIN = 16;

const areLevel = (a, b) => Math.abs(a - b) < 4;

function trunksOf(links) {
  const trunks = new Map();
  for (const { net, from, to } of links) {
    if (!trunks.has(net)) trunks.set(net, { net, pins: [from], track: 0 });
    trunks.get(net).pins.push(to);
  }
  return [...trunks.values()].map(trunk => ({ ...trunk, top: smallest(trunk.pins, pinY), bottom: largest(trunk.pins, pinY) }));
}

/** The crossings if one trunk is left of another. Branches that would run along each other count as many. */
function trunkCost(left, right) {
  const [rightward, leftward] = [left.pins.filter(pin => !pin.side).map(pinY), right.pins.filter(pin => pin.side).map(pinY)];
  const through = (heights, { top, bottom }) => heights.filter(y => y >= top && y <= bottom).length;
  const shared = rightward.filter(y => leftward.some(other => areLevel(other, y))).length;
  return through(rightward, right) + through(leftward, left) + 100 * shared;
}

/** Numbers the trunks' tracks from the left, and returns how many there are. Trunks that are clear of each other share one. */
function assignTracks(trunks) {
  const order = [];
  const insert = trunk => {
    let [cost, least, best] = [0, 0, 0];
    order.forEach((other, i) => {
      cost += trunkCost(other, trunk) - trunkCost(trunk, other);
      if (cost <= least) [least, best] = [cost, i + 1];
    });
    order.splice(best, 0, trunk);
  };
  const upright = trunks.filter(trunk => trunk.bottom > trunk.top);
  upright.forEach(insert);
  for (const trunk of upright) insert(...order.splice(order.indexOf(trunk), 1));
  order.forEach((trunk, i) => {
    const met = order.slice(0, i).filter(other => other.top < trunk.bottom + 8 && trunk.top < other.bottom + 8);
    trunk.track = largest(met, other => other.track + 1, 0);
  });
  return largest(order, trunk => trunk.track + 1, 0);
}

/**
 * Adds a trunk to its net's line, with a dot where the net branches and an arrow at each input. Where two wires swap places no
 * order of trunks keeps their branches apart, so one goes around the other's trunk.
 */
function traceTrunk({ net, pins, x }, trunks) {
  const branches = pins.map(pin => {
    const [edge, y] = [pin.node.x + (pin.side - 0.5) * pin.node.width, pinY(pin)];
    const isInput = pin.node.block && !pin.side;
    const obstacle = pin.side ? null : trunks.find(other => other.net !== net && other.x > x
      && other.pins.some(theirs => theirs.side && areLevel(pinY(theirs), y)));
    const [level, turn] = obstacle ? [y + TRACK_PITCH, obstacle.x + TRACK_PITCH / 2] : [y, x];
    if (isInput) net.ends += `M${edge} ${y}l-8 -4v8z`;
    return { level, points: [[x, level], [turn, level], [turn, y], [isInput ? edge - 6 : edge, y]] };
  });
  const [driver, ...driven] = branches;
  for (const { points } of driven) net.line += `M${driver.points.toReversed().join(" ")} ${points.join(" ")}`;
  const levels = branches.map(branch => branch.level);
  for (const y of new Set(levels)) {
    const ways = levels.filter(level => level === y).length + levels.some(level => level < y) + levels.some(level => level > y);
    if (ways > 2) net.ends += `M${x - 3} ${y}a3 3 0 0 0 6 0a3 3 0 0 0 -6 0z`;
  }
}

/** Lays out blocks that have a width and a height. Returns the graph with its bounds, or null if it is too large to draw. */
function layOut(blocks, wires) {
  const graph = buildLayers(blocks, wires);
  if (!graph) return null;
  orderLayers(graph);
  placeNodes(graph);

  for (const net of graph.nets) net.line = net.ends = "";
  let x = 0;
  graph.channels.forEach((links, number) => {
    const [trunks, layer] = [trunksOf(links), graph.layers[number] ?? []];
    const firstTrack = x + CHANNEL_MARGIN;
    if (links.length) x += 2 * CHANNEL_MARGIN + Math.max(0, assignTracks(trunks) - 0.5) * TRACK_PITCH;
    const width = largest(layer, node => node.width, 0);
    for (const node of layer) node.x = x + width / 2;
    for (const trunk of trunks) trunk.x = firstTrack + trunk.track * TRACK_PITCH;
    for (const trunk of trunks) traceTrunk(trunk, trunks);
    x += width;
  });
  const nodes = graph.layers.flat();
  const top = smallest(nodes, node => node.y - node.height / 2);
  return { ...graph, top, width: x, height: largest(nodes, node => node.y + node.height / 2) - top };
}
