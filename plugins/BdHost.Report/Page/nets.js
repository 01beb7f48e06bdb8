// A net is an output with all the wires that leave it. A layout gives it its lines, each a list of points, and its
// ends, which are the arrowheads and the dots as an SVG path.

const ARROW_LENGTH = 8;

/** Adds an arrowhead at an inlet, and returns the point at which the wire itself is to stop. */
function addArrow(net, node, input) {
  const { x, y, heading: [right, down] } = node.inlets[input];
  const behindTip = (length, aside) => [node.x + x - length * right - aside * down, node.y + y - length * down + aside * right];
  net.ends += `M${behindTip(0, 0)} ${behindTip(ARROW_LENGTH, -3.5)} ${behindTip(ARROW_LENGTH, 3.5)}z`;
  return behindTip(ARROW_LENGTH - 2, 0);
}

function addDot(net, x, y) {
  net.ends += `M${x - 3} ${y}a3 3 0 0 0 6 0a3 3 0 0 0 -6 0z`;
}

/** Gathers the wires into nets. An output that is watched and feeds nothing gets a short wire too, to carry its name. */
function netsOf(nodes, wires) {
  const nets = new Map();
  const netAt = (source, output) => {
    const key = `${source} ${output}`;
    if (!nets.has(key)) nets.set(key, { source: nodes[source], output, targets: [], lines: [], ends: "" });
    return nets.get(key);
  };
  for (const wire of wires) netAt(wire.source, wire.output).targets.push({ node: nodes[wire.target], input: wire.input });
  nodes.forEach(({ block }, source) => block.outputs.forEach(({ watchedAs }, output) => watchedAs && netAt(source, output)));
  return [...nets.values()];
}

function addLooseEnd(net) {
  const { source } = net;
  const [outlet, name] = [outletOf(source, net.output), source.symbol.signalNames[net.output]];
  const length = Math.max(12, textWidth(name, FONTS.signal) + 5);
  const [x, y] = [source.x + outlet.x, source.y + outlet.y];
  net.lines.push([[x, y], [x + facing(source) * length, y]]);
}

function drawNet(net) {
  if (!net.targets.length) addLooseEnd(net);
  const path = net.lines.map(points => `M${points.join(" ")}`).join("");
  return svg("g", { class: net.source.block.outputs[net.output].isWide ? "net wide" : "net" },
    svg("path", { class: "reach", d: path }),
    svg("path", { class: "line", d: path }),
    svg("path", { class: "ends", d: net.ends }));
}
