// Gives each node of the layers its x, and each net its path. In a channel a net is one upright trunk, with level branches to
// its pins. A track is a place for trunks across the channel.

const TRACK_PITCH = 10;
const ROOM_BESIDE_OUTPUTS = 11;
const ROOM_FOR_ARROWS = 18;
const GAP_BETWEEN_TRUNKS = 8;

// In crossings, for two branches that would run along each other.
const COST_OF_OVERLAP = 100;

const areLevel = (a, b) => Math.abs(a - b) < TRACK_PITCH / 2;

function trunksOf(links) {
  const trunks = new Map();
  for (const { net, from, to } of links) {
    if (!trunks.has(net)) trunks.set(net, { net, pins: [from], track: 0 });
    trunks.get(net).pins.push(to);
  }
  return [...trunks.values()].map(trunk => ({ ...trunk, top: smallest(trunk.pins, pinY), bottom: largest(trunk.pins, pinY) }));
}

/** The crossings if one trunk is left of another. */
function trunkCost(left, right) {
  const rightward = left.pins.filter(pin => !pin.side).map(pinY);
  const leftward = right.pins.filter(pin => pin.side).map(pinY);
  const through = (heights, { top, bottom }) => heights.filter(y => y >= top && y <= bottom).length;
  const overlaps = rightward.filter(y => leftward.some(other => areLevel(other, y))).length;
  return through(rightward, right) + through(leftward, left) + COST_OF_OVERLAP * overlaps;
}

/** Puts a trunk among the others, which are in order from the left, where it adds the fewest crossings. */
function insertTrunk(order, trunk) {
  let cost = 0;
  let best = { cost, place: 0 };
  order.forEach((other, i) => {
    cost += trunkCost(other, trunk) - trunkCost(trunk, other);
    if (cost <= best.cost) best = { cost, place: i + 1 };
  });
  order.splice(best.place, 0, trunk);
}

/** Numbers the trunks' tracks from the left, and returns how many there are. Trunks that are clear of each other share one. */
function assignTracks(trunks) {
  const order = [];
  const upright = trunks.filter(trunk => trunk.bottom > trunk.top);
  for (const trunk of upright) insertTrunk(order, trunk);

  // Each gets a second chance, now that all the others are there.
  for (const trunk of upright) {
    order.splice(order.indexOf(trunk), 1);
    insertTrunk(order, trunk);
  }
  order.forEach((trunk, i) => {
    const isBeside = other => other.top < trunk.bottom + GAP_BETWEEN_TRUNKS && trunk.top < other.bottom + GAP_BETWEEN_TRUNKS;
    trunk.track = largest(order.slice(0, i).filter(isBeside), other => other.track + 1, 0);
  });
  return largest(order, trunk => trunk.track + 1, 0);
}

/** Where a branch ends: behind the arrowhead of an input, at an output, or in the middle of a passage. */
function endOfBranch(net, { node, offset, input }) {
  if (input !== undefined) return addArrow(net, node, input);
  return [node.block ? node.x + outletOf(node, net.output).x : node.x, node.y + offset];
}

/**
 * The points from a trunk to one of its pins, and the level at which they leave the trunk. Where two wires swap places, no order
 * of trunks keeps their branches apart, so one steps around the other's trunk.
 */
function traceBranch({ net, x }, pin, trunks) {
  const y = pinY(pin);
  const isInTheWay = other => other.net !== net && other.x > x && other.pins.some(its => its.side && areLevel(pinY(its), y));
  const obstacle = pin.side ? null : trunks.find(isInTheWay);
  if (!obstacle) return { level: y, points: [[x, y], endOfBranch(net, pin)] };
  const [level, turn] = [y + TRACK_PITCH, obstacle.x + TRACK_PITCH / 2];
  return { level, points: [[x, level], [turn, level], [turn, y], endOfBranch(net, pin)] };
}

/** Adds a trunk to its net, with a dot wherever three or four ways meet. */
function traceTrunk(trunk, trunks) {
  const branches = trunk.pins.map(pin => traceBranch(trunk, pin, trunks));
  const [driver, ...driven] = branches;
  for (const { points } of driven) trunk.net.lines.push([...driver.points.toReversed(), ...points]);
  const levels = branches.map(branch => branch.level);
  for (const y of new Set(levels)) {
    const ways = levels.filter(level => level === y).length + levels.some(level => level < y) + levels.some(level => level > y);
    if (ways > 2) addDot(trunk.net, trunk.x, y);
  }
}

function traceTap({ net, x, y, links, tap: { circle, input } }) {
  net.lines.push([[x, y], addArrow(net, circle, input)]);
  if (links.length > 1) addDot(net, x, y);
}

function routeNets(graph) {
  let x = 0;
  graph.channels.forEach((links, number) => {
    const trunks = trunksOf(links);
    const tracks = assignTracks(trunks);
    x += links.some(link => link.to.node.isFlipped) ? ROOM_FOR_ARROWS : ROOM_BESIDE_OUTPUTS;
    for (const trunk of trunks) trunk.x = x + trunk.track * TRACK_PITCH;
    x += Math.max(0, tracks - 1) * TRACK_PITCH + ROOM_FOR_ARROWS;

    const layer = graph.layers[number] ?? [];
    x += largest(layer, node => node.reach.left, 0);
    for (const node of layer) node.x = x;
    x += largest(layer, node => node.reach.right, 0);
    for (const trunk of trunks) traceTrunk(trunk, trunks);
  });
  graph.layers.flat().filter(node => node.tap).forEach(traceTap);
}

/** Returns {nodes, nets}, with all in place; or null if the diagram is too large to draw. */
function layOutInLayers(blocks, wires) {
  const graph = buildLayers(blocks, wires);
  if (!graph) return null;
  orderLayers(graph);
  arrangeJunctions(graph);
  placeNodes(graph);
  routeNets(graph);
  return { nodes: graph.nodes, nets: graph.nets };
}
