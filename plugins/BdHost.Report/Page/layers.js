// A diagram that has no layout of its own is drawn in layers, after Sugiyama, Tagawa and Toda (1981). The steps are loops.js,
// layers.js, ordering.js, junctions.js, placement.js and routing.js. Small layout libraries know nothing of ports, which decide
// most of a block diagram's crossings.
//
// A layer is a column of nodes. Besides blocks it holds passages: nodes without a block, where a net passes through. A channel is
// the space to the left of a layer. A pin is {node, side, offset}: side 0 is the node's left and 1 its right, and the offset is
// down from its middle. A link joins two pins of one channel, and runs from the net's source toward a target.

const MOST_NODES = 20000;

/** Numbers each block after the first that it is joined to, by any wires, so that separate diagrams stay apart. */
function findParts({ blocks, wires }) {
  const parts = [...blocks.keys()];
  const find = block => parts[block] === block ? block : parts[block] = find(parts[block]);
  for (const { source, target } of wires) {
    const joined = [find(source), find(target)];
    parts[Math.max(...joined)] = Math.min(...joined);
  }
  return blocks.map((_, block) => find(block));
}

/**
 * Gives each block of the forward paths its layer. It also gets the lengths of the longest chains of blocks before and after it,
 * which tell the main path from side branches. A chain that ends in something shown outweighs any that does not.
 */
function layerForwardPaths({ leaving, entering }, { feedback, shown, flipped, order }, nodes) {
  const forward = wires => wires.filter(wire => !feedback.has(wire) && !flipped.has(wire.target));
  const blocks = order.filter(block => !flipped.has(block));
  for (const block of blocks) {
    nodes[block].chainBefore = largest(forward(entering[block]), wire => nodes[wire.source].chainBefore + 1, 0);
  }

  // A block stands just before the first that needs it, which keeps sources and side branches near their use.
  for (const block of blocks.toReversed()) {
    const targets = forward(leaving[block]).map(wire => nodes[wire.target]);
    nodes[block].layer = targets.length ? smallest(targets, target => target.layer) - 1 : nodes[block].chainBefore;
    nodes[block].chainAfter = largest(targets, target => target.chainAfter + 1, shown.has(block) ? nodes.length : 0);
  }
}

/** Puts the blocks of each return path midway between where it branches off and where it ends. */
function layerReturnPaths({ leaving, entering }, { feedback, flipped, order }, nodes) {
  const blocks = order.filter(block => flipped.has(block));
  const rightmost = [];
  for (const block of blocks) {
    const leftOf = ({ source }) => flipped.has(source) ? rightmost[source] - 1 : nodes[source].layer;
    rightmost[block] = smallest(entering[block], leftOf);
  }

  // A return path rises into a circle from below, so the layers of those circles are kept clear.
  const risingLayers = new Set([...feedback].map(wire => nodes[wire.target]).filter(isCircle).map(circle => circle.layer));
  const leftmost = [];
  const beside = target => nodes[target].layer + Number(flipped.has(target) || isCircle(nodes[target]));
  for (const block of blocks.toReversed()) {
    leftmost[block] = largest(leaving[block], ({ target }) => flipped.has(target) ? leftmost[target] + 1 : beside(target));
    const least = largest(leaving[block], ({ target }) => beside(target));
    let layer = Number.isFinite(rightmost[block]) ? Math.floor((leftmost[block] + rightmost[block]) / 2) : least;
    while (layer > least && risingLayers.has(layer)) layer--;
    Object.assign(nodes[block], { layer: Math.max(layer, least), chainBefore: 0, chainAfter: 0 });
  }
}

/** Inputs that are all labelled can stand in any order. Those that are fed back go last, nearest to the return path. */
function lowerFeedbackInputs(node, fedBack) {
  const { inputLabels } = node.symbol;
  if (!inputLabels.length || !inputLabels.every(Boolean)) return;
  const inputs = [...inputLabels.keys()].sort((a, b) => fedBack.includes(a) - fedBack.includes(b));
  inputs.forEach((input, place) => { node.inlets[input] = inletBehind(node, portOffset(place, inputs.length)); });
}

function addLink(graph, net, from, to) {
  const link = { net, from, to, channel: from.node.layer + from.side };
  graph.channels[link.channel].push(link);
  for (const node of new Set([from.node, to.node])) node.links.push(link);
}

function removeLink(graph, link) {
  for (const list of new Set([graph.channels[link.channel], link.from.node.links, link.to.node.links])) {
    list.splice(list.indexOf(link), 1);
  }
}

const newPassage = (net, layer, target, isFeedback) =>
  ({ net, layer, isFeedback, part: target.part, chainBefore: net.source.chainBefore, chainAfter: target.chainAfter, links: [] });

/** Links an output to its targets through one passage in each layer on the way, forward and back, which they all share. */
function threadNet(graph, net) {
  const { source } = net;
  const outletPin = { node: source, side: source.isFlipped ? 0 : 1, offset: outletOf(source, net.output).y };
  const start = source.layer + outletPin.side;
  const pinsByChannel = { [start]: outletPin };
  for (const { node: target, input } of net.targets) {
    const inletPin = { node: target, side: target.isFlipped ? 1 : 0, offset: target.inlets[input].y, input };
    const end = target.layer + inletPin.side;
    const step = Math.sign(end - start);
    const nearSide = step > 0 ? 0 : 1;
    for (let channel = start; channel !== end; channel += step) {
      if (pinsByChannel[channel + step]) continue;
      const passage = newPassage(net, channel - nearSide, target, step < 0 || target.isFlipped);
      graph.layers[passage.layer].push(passage);
      addLink(graph, net, pinsByChannel[channel], { node: passage, side: nearSide, offset: 0 });
      pinsByChannel[channel + step] = { node: passage, side: 1 - nearSide, offset: 0 };
    }
    addLink(graph, net, pinsByChannel[end], inletPin);
  }
}

/** Returns {layers, channels, nets, nodes}, whose nodes are the blocks' in order; or null if the layers grow too full. */
function buildLayers(blocks, wires) {
  const diagram = { blocks, wires, leaving: wiresAt("source", blocks, wires), entering: wiresAt("target", blocks, wires) };
  const loops = arrangeLoops(diagram);
  const parts = findParts(diagram);
  const nodes = blocks.map((block, i) => {
    const isFlipped = loops.flipped.has(i);
    const node = Object.assign(newNode(block, isFlipped), { isFeedback: isFlipped, part: parts[i], links: [] });
    lowerFeedbackInputs(node, diagram.entering[i].filter(wire => loops.feedback.has(wire)).map(wire => wire.input));
    return node;
  });
  layerForwardPaths(diagram, loops, nodes);
  layerReturnPaths(diagram, loops, nodes);

  const layers = Array.from({ length: largest(nodes, node => node.layer + 1) }, () => []);
  for (const node of nodes) layers[node.layer].push(node);
  const graph = { layers, channels: [[], ...layers.map(() => [])], nodes, nets: netsOf(nodes, wires) };
  for (const net of graph.nets) {
    threadNet(graph, net);
    if (total(layers, layer => layer.length) > MOST_NODES) return null;
  }
  return graph;
}
