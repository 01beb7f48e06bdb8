// Lays a diagram out as its author did. The symbols here are not the editor's, so the whole is scaled to suit them, and blocks
// are nudged to keep straight wires straight. maze.js then routes the wires, along the author's routes where it can.

const SCALES = [0.6, 0.65, 0.7, 0.75, 0.8, 0.9, 1, 1.15, 1.3, 1.5];
const MOST_AUTHORED_BLOCKS = 300;
const ROOM_FOR_WIRE = 28;
const ROOM_BETWEEN_LABELS = 4;
const FARTHEST_NUDGE = 30;
const DISTANCE_TO_ADDED_BLOCK = 60;

// In the author's units: a wire comes straight at a circle if it keeps this near to the circle's level for this long.
const NEARLY_LEVEL = 30;
const SHORTEST_LEVEL_RUN = 100;

/** Blocks keep more room between their bodies, for the wires, than between their labels. */
function areOverlapping(a, b) {
  const [upper, lower] = a.y < b.y ? [a, b] : [b, a];
  if (lower.y - upper.y >= upper.reach.below + lower.reach.above + ROOM_BETWEEN_LABELS) return false;
  const [left, right] = a.x < b.x ? [a, b] : [b, a];
  const forLabels = left.reach.right + right.reach.left + ROOM_BETWEEN_LABELS;
  const forBodies = (a.symbol.width + b.symbol.width) / 2 + ROOM_FOR_WIRE;
  return right.x - left.x < Math.max(forLabels, forBodies);
}

const isClearOf = (node, others) => others.every(other => other === node || !areOverlapping(node, other));

/** How far below a circle a wire comes from, in the author's drawing. One that is level but not behind it counts as far below. */
function approachOf(circle, input, source) {
  const { middle: [x, y], routes } = circle.block.placement;
  const origin = source.block.placement?.middle ?? [x, y];
  const points = [origin, ...routes[input] ?? []];
  const lastOffLevel = points.findLastIndex(point => Math.abs(point[1] - y) > NEARLY_LEVEL);
  const levelFrom = points[lastOffLevel + 1];
  if (levelFrom && (x - levelFrom[0]) * facing(circle) > SHORTEST_LEVEL_RUN) return levelFrom[1] - y;
  return lastOffLevel >= 0 ? points[lastOffLevel][1] - y : Number.MAX_SAFE_INTEGER;
}

function chooseInlets(circle, nets) {
  const arrivals = nets.flatMap(({ source, targets }) => targets.filter(({ node }) => node === circle)
    .map(({ input }) => ({ input, below: circle.block.placement ? approachOf(circle, input, source) : input })));
  arrivals.sort((a, b) => a.below - b.below);
  const [mostLevel] = arrivals.toSorted((a, b) => Math.abs(a.below) - Math.abs(b.below));
  spreadInlets(circle, arrivals.map(({ input }) => input), mostLevel?.input);
}

/** A wire that enters from above or below needs room there. */
function reachWithWires(node) {
  const reach = reachOf(node);
  for (const { y, heading: [, down] } of node.inlets) {
    if (down > 0) reach.above = Math.max(reach.above, ROOM_FOR_WIRE - y);
    if (down < 0) reach.below = Math.max(reach.below, ROOM_FOR_WIRE + y);
  }
  return reach;
}

/** Puts the blocks at the smallest scale that keeps them apart. Returns what scales a point, or null if no scale does. */
function scaleToFit(nodes) {
  const pairs = SCALES.flatMap(across => SCALES.map(down => ({ across, down })));
  for (const { across, down } of pairs.sort((a, b) => a.across * a.down - b.across * b.down)) {
    const scaled = ([x, y]) => [toGrid(x * across), toGrid(y * down)];
    for (const node of nodes) [node.x, node.y] = scaled(node.block.placement.middle);
    if (nodes.every(node => isClearOf(node, nodes))) return scaled;
  }
  return null;
}

/** Puts each block that has no place of its own, such as a scope that a script has added, near one that it is wired to. */
function placeAddedBlocks(nodes, nets) {
  const placed = nodes.filter(node => node.block.placement);
  const joints = nets.flatMap(({ source, targets }) => targets.flatMap(({ node }) =>
    [{ known: source, added: node, side: 1 }, { known: node, added: source, side: -1 }]));
  while (placed.length < nodes.length) {
    const joint = joints.find(({ known, added }) => known.x !== undefined && added.x === undefined);
    const { known, added, side } = joint ?? { known: placed[0], added: nodes.find(node => node.x === undefined), side: 0 };
    added.x = toGrid(known.x + side * facing(known) * ((known.symbol.width + added.symbol.width) / 2 + DISTANCE_TO_ADDED_BLOCK));
    added.y = known.y;
    while (!isClearOf(added, placed)) added.y += 2 * PORT_PITCH;
    placed.push(added);
  }
}

/** Levels the wires that are nearly level, the nearest first. Blocks that a level wire joins move together from then on. */
function straightenWires(nodes, nets) {
  const groups = new Map(nodes.map(node => [node, [node]]));
  const homes = new Map(nodes.map(node => [node, node.y]));
  const tryShift = (group, shift) => {
    for (const node of group) node.y += shift;
    if (group.every(node => Math.abs(node.y - homes.get(node)) <= FARTHEST_NUDGE && isClearOf(node, nodes))) return true;
    for (const node of group) node.y -= shift;
    return false;
  };

  const drop = ({ source, output, node, input }) => node.y + node.inlets[input].y - source.y - outletOf(source, output).y;
  const runsAhead = ({ source, node, input }) =>
    node.inlets[input].heading[0] === facing(source) && (node.x - source.x) * facing(source) > 0;
  const wires = nets.flatMap(({ source, output, targets }) => targets.map(target => ({ source, output, ...target })));
  for (const wire of wires.filter(runsAhead).sort((a, b) => Math.abs(drop(a)) - Math.abs(drop(b)))) {
    const [before, after] = [groups.get(wire.source), groups.get(wire.node)];
    if (before === after) continue;
    const moves = [{ group: after, shift: -drop(wire) }, { group: before, shift: drop(wire) }];
    if (!moves.sort((a, b) => a.group.length - b.group.length).some(({ group, shift }) => tryShift(group, shift))) continue;
    const joined = [...before, ...after];
    for (const node of joined) groups.set(node, joined);
  }
}

/** Returns {nodes, nets}, with all in place; or null if the diagram has no layout of its own that can be used. */
function layOutAsAuthored(blocks, wires) {
  const isMostlyPlaced = blocks.filter(block => block.placement).length >= blocks.length / 2;
  if (!isMostlyPlaced || blocks.length > MOST_AUTHORED_BLOCKS) return null;
  const nodes = blocks.map(block => newNode(block, Boolean(block.placement?.isFlipped)));
  const nets = netsOf(nodes, wires);
  for (const circle of nodes.filter(isCircle)) chooseInlets(circle, nets);
  for (const node of nodes) node.reach = reachWithWires(node);

  const scaled = scaleToFit(nodes.filter(node => node.block.placement));
  if (!scaled || !Maze.canHold(nodes.filter(node => node.block.placement))) return null;
  placeAddedBlocks(nodes, nets);
  straightenWires(nodes, nets);
  for (const target of nets.flatMap(net => net.targets)) {
    target.route = (target.node.block.placement?.routes[target.input] ?? []).map(scaled);
  }
  new Maze(nodes).routeAll(nets);
  return { nodes, nets };
}
