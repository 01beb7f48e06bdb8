// One wire runs straight into a circle, and the others come in from above and below. Each of those leaves its channel for a
// passage in the circle's own layer, and turns there toward the circle. That turn is a tap.

/** Orders the links that end on a circle from top to bottom. Those that turn back in the channel are outermost. */
function placeAround({ from, to }) {
  if (from.side !== to.side) return pinRank(from);
  return (from.node.rank < to.node.rank ? -2 : 2) * MOST_NODES - pinRank(from);
}

/** The link that is most a part of the main path: one that does not turn back, from the longest chain of blocks. */
function mainLink(links) {
  const weight = ({ from, to, net }) => from.side === to.side ? -1 : net.source.chainBefore + 1 / (2 + to.input);
  return links.reduce((best, link) => weight(link) > weight(best) ? link : best, links[0]);
}

/** Whether a passage can be joined to a circle by an upright line, which may cross wires but no block. */
function isInSight(passage, circle, layer) {
  const between = layer.slice(Math.min(passage.rank, circle.rank) + 1, Math.max(passage.rank, circle.rank));
  return !passage.block && passage.layer === circle.layer && between.every(node => !node.block && !node.tap);
}

function tapIntoCircle(graph, link) {
  const { net, from, to: { node: circle, side, input } } = link;
  const layer = graph.layers[circle.layer];
  const isFromBelow = circle.inlets[input].y > 0;
  removeLink(graph, link);
  let passage = from.node;
  if (passage.tap || !isInSight(passage, circle, layer) || passage.rank > circle.rank !== isFromBelow) {
    passage = newPassage(net, circle.layer, circle, from.node.isFeedback);
    layer.splice(isFromBelow ? circle.rank + 1 : circle.rank, 0, passage);
    renumber(layer);
    addLink(graph, net, from, { node: passage, side, offset: 0 });
  }
  passage.tap = { circle, input };
}

function arrangeJunctions(graph) {
  for (const circle of graph.nodes.filter(isCircle)) {
    const links = circle.links.filter(link => link.to.node === circle).sort((a, b) => placeAround(a) - placeAround(b));
    spreadInlets(circle, links.map(link => link.to.input), mainLink(links)?.to.input);
    for (const link of links) {
      if (circle.inlets[link.to.input].y) tapIntoCircle(graph, link);
    }
  }
}
