// The diagram is drawn in layers, after Sugiyama, Tagawa and Toda (1981): layers.js, ordering.js, placement.js and routing.js
// are the steps. Small layout libraries know nothing of ports, which decide most of a block diagram's crossings.
//
// A node is a block, or a place where a net passes through a layer. A pin is {node, side, offset}: side 1 is the node's
// right, and the offset is down from its middle. A link joins two pins in one channel, the space to the left of a layer.

const PORT_PITCH = 20;
const MOST_NODES = 20000;

const portOffset = (port, count) => (port - (count - 1) / 2) * PORT_PITCH;
const netKey = wire => `${wire.source} ${wire.output}`;

/** The wires at one end, "source" or "target", of each block. */
function wiresAt(end, blocks, wires) {
  const lists = blocks.map(() => []);
  for (const wire of wires) lists[wire[end]].push(wire);
  return lists;
}

/** Searches depth first from each root. Returns the wires that close loops, and an order in which the rest run forward. */
function breakLoops(roots, leaving) {
  const [isOpen, feedback, finished] = [new Map(), new Set(), []];
  for (const root of roots) {
    if (isOpen.has(root)) continue;
    isOpen.set(root, true);
    for (const path = [{ block: root, next: 0 }]; path.length;) {
      const top = path.at(-1);
      const wire = leaving[top.block][top.next++];
      if (!wire) {
        isOpen.set(top.block, false);
        finished.push(path.pop().block);
      } else if (isOpen.get(wire.target)) {
        feedback.add(wire);
      } else if (!isOpen.has(wire.target)) {
        isOpen.set(wire.target, true);
        path.push({ block: wire.target, next: 0 });
      }
    }
  }
  return { feedback, order: finished.reverse() };
}

/** Lets each wire in turn run forward, unless it would close a loop. Returns the same as breakLoops. */
function keepInTurn(blocks, wires) {
  const [leaving, feedback] = [blocks.map(() => []), new Set()];
  for (const wire of wires) {
    const reached = new Set([wire.target]);
    for (const block of reached) for (const { target } of leaving[block]) reached.add(target);
    if (reached.has(wire.source)) feedback.add(wire);
    else leaving[wire.source].push(wire);
  }
  return { feedback, order: breakLoops(blocks.keys(), leaving).order };
}

/** Cuts the loops at few nets, and by choice just after a state, as people draw them. */
function chooseFeedback(blocks, wires, leaving) {
  const price = wire => ({ continuous: 1, discrete: 2 })[blocks[wire.source].kind] ?? 5;
  const cost = ({ feedback }) => total([...new Map([...feedback].map(wire => [netKey(wire), wire])).values()], price);
  const cheaper = (best, cut) => cost(cut) < cost(best) ? cut : best;
  const roots = [...blocks.keys()].sort((a, b) => Boolean(blocks[a].inputs.length) - Boolean(blocks[b].inputs.length));
  const searched = roots.slice(0, 60).map(first => breakLoops([first, ...roots], leaving)).reduce(cheaper);
  const dearestFirst = searched.order.flatMap(block => leaving[block]).sort((a, b) => price(b) - price(a));
  return cheaper(searched, keepInTurn(blocks, dearestFirst));
}

/** Numbers each block after the first that it is joined to, by any wires, so that separate diagrams stay apart. */
function findParts(blocks, wires) {
  const parts = [...blocks.keys()];
  const find = block => parts[block] === block ? block : parts[block] = find(parts[block]);
  for (const { source, target } of wires) {
    const joined = [find(source), find(target)];
    parts[Math.max(...joined)] = Math.min(...joined);
  }
  return blocks.map((_, block) => find(block));
}

function assignLayers(blocks, wires) {
  const [leaving, entering] = ["source", "target"].map(end => wiresAt(end, blocks, wires));
  const { feedback, order } = chooseFeedback(blocks, wires, leaving);
  const forward = list => list.filter(wire => !feedback.has(wire));
  const layers = [];
  for (const block of order) layers[block] = largest(forward(entering[block]), wire => layers[wire.source] + 1, 0);

  // Each block then moves up to the first that needs it, which keeps sources and side branches near their use.
  for (const block of order.reverse()) {
    const outputs = forward(leaving[block]);
    if (outputs.length) layers[block] = smallest(outputs, wire => layers[wire.target]) - 1;
  }
  return layers;
}

/** Returns {layers, channels, nets, nodes}, whose nodes are the blocks' in order; or null if the layers grow too full. */
function buildLayers(blocks, wires) {
  const [numbers, parts] = [assignLayers(blocks, wires), findParts(blocks, wires)];
  const layers = Array.from({ length: largest(numbers, number => number + 1) }, () => []);
  const channels = [[], ...layers.map(() => [])];
  let count = 0;
  const addNode = (layer, fields) => {
    const node = { layer, width: 0, height: 0, links: [], ...fields };
    layers[layer].push(node);
    count++;
    return node;
  };
  const addLink = (net, from, to) => {
    const link = { net, from, to, channel: from.node.layer + from.side };
    channels[link.channel].push(link);
    for (const node of new Set([from.node, to.node])) node.links.push(link);
  };

  const nodes = blocks.map((block, i) => addNode(numbers[i], { block, part: parts[i], width: block.width, height: block.height }));
  const nets = new Map();
  for (const wire of wires) {
    const key = netKey(wire);
    if (!nets.has(key)) nets.set(key, { source: nodes[wire.source], output: wire.output, targets: [] });
    nets.get(key).targets.push({ node: nodes[wire.target], input: wire.input });
  }
  for (const net of nets.values()) {
    threadNet(net, addNode, addLink);
    if (count > MOST_NODES) return null;
  }
  return { layers, channels, nodes, nets: [...nets.values()] };
}

/** Links an output to its targets through one node in each layer on the way, forward and back, which they all share. */
function threadNet(net, addNode, addLink) {
  const start = net.source.layer + 1;
  const pins = { [start]: { node: net.source, side: 1, offset: portOffset(net.output, net.source.block.outputs.length) } };
  for (const { node: target, input } of net.targets) {
    const isFeedback = target.layer < start;
    const [step, near] = isFeedback ? [-1, 1] : [1, 0];
    for (let channel = start; channel !== target.layer; channel += step) {
      if (pins[channel + step]) continue;
      const node = addNode(channel - near, { net, part: target.part, isFeedback });
      addLink(net, pins[channel], { node, side: near, offset: 0 });
      pins[channel + step] = { node, side: 1 - near, offset: 0 };
    }
    addLink(net, pins[target.layer], { node: target, side: 0, offset: portOffset(input, target.block.inputs.length) });
  }
}
