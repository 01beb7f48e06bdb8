const DIAGRAM_MARGIN = 14;
const LEAST_LEGIBLE_SCALE = 0.6;
const LARGEST_FIT = 1.15;
const KEY = { continuous: "continuous state", discrete: "discrete state", terminal: "source or sink", wide: "not a scalar" };
const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, font) {
  ruler.font = `${font} system-ui, sans-serif`;
  return ruler.measureText(text).width;
}

/** A block with the text that it shows, and the size that this needs. */
function measured(block) {
  const portLabels = ports => ports.map(port => ports.length > 1 ? shortened(port.name ?? "", 10) : "");
  const [name, caption] = [shortened(block.name, 24), shortened(block.caption, 24)];
  const [inputs, outputs] = [portLabels(block.inputs), portLabels(block.outputs)];
  const [left, right] = [inputs, outputs].map(labels => largest(labels, label => label ? textWidth(label, "10px") + 3 : 0, 0));
  const middle = Math.max(textWidth(name, "600 13px"), textWidth(caption, "11px"));
  return {
    ...block,
    labels: { name, caption, inputs, outputs, x: (left - right) / 2 },
    width: 2 * Math.ceil((left + middle + right) / 2) + 18,
    height: Math.max(2, inputs.length, outputs.length) * PORT_PITCH + 4,
  };
}

function drawBlock({ block: { labels, width, height, kind }, x, y }) {
  const ports = (names, style, at) =>
    names.flatMap((name, port) => name ? svg("text", { class: style, x: at, y: portOffset(port, names.length) }, name) : []);
  return svg("g", { class: `block ${kind}`, transform: `translate(${x} ${y})` },
    svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: 6 }),
    svg("text", { x: labels.x, y: -8 }, labels.name),
    svg("text", { class: "type", x: labels.x, y: 9 }, labels.caption),
    ports(labels.inputs, "port", 5 - width / 2),
    ports(labels.outputs, "port out", width / 2 - 5));
}

const drawNet = ({ source, output, line, ends }) =>
  svg("g", { class: source.block.outputs[output].isWide ? "net wide" : "net" },
    svg("path", { class: "reach", d: line }), svg("path", { class: "line", d: line }), svg("path", { class: "ends", d: ends }));

const portName = (block, ports, port) => ports.length > 1 ? `${block.name}[${ports[port].name ?? port}]` : block.name;
const netName = ({ source: { block }, output }) => portName(block, block.outputs, output);

/** A diagram that has been laid out, with pan, zoom and details. */
class DiagramView {
  constructor(graph, title, parent) {
    this.graph = graph;
    this.tour = graph.layers.flat().filter(node => node.block);
    this.scene = svg("g");
    for (const net of graph.nets) this.add(net, drawNet(net), event => this.describeNet(net, event));
    for (const node of graph.nodes) this.add(node, drawBlock(node), event => this.describeBlock(node, event));
    this.drawing = svg("svg", { class: "drawing", "aria-hidden": "true" }, this.scene);
    const stage = newStage(`Diagram: ${title}`, this.drawing);
    const bar = html("div", { class: "bar" }, html("h3", {}, title), addNavigation(stage, this, "Fit"));
    parent.append(html("article", { class: "card" }, bar, stage, this.key()));
    this.tip = new Tip(stage);
    panByDragging(this.drawing, this);
    followWidth(stage, () => stage.isConnected && this.resize());
  }

  add(item, shape, describe) {
    item.shape = this.scene.appendChild(filled(shape, { pointerenter: describe, pointerleave: () => this.leave() }, []));
  }

  key() {
    const used = Object.entries(KEY).filter(([kind]) => this.scene.querySelector(`.${kind}`));
    return html("div", { class: "key" }, used.map(([kind, meaning]) => html("span", { class: kind }, meaning)));
  }

  get box() {
    return this.drawing.getBoundingClientRect();
  }

  get fittingScale() {
    const [{ width, height }, room] = [this.graph, 2 * DIAGRAM_MARGIN];
    return Math.min(LARGEST_FIT, (this.box.width - room) / width, (this.box.height - room) / height);
  }

  /** Shows everything if the names can then be read, and else the diagram's beginning. */
  resize() {
    const { width, height, nodes } = this.graph;
    const scale = clamp((this.box.width - 2 * DIAGRAM_MARGIN) / width, LEAST_LEGIBLE_SCALE, LARGEST_FIT);
    this.drawing.style.height = `${Math.max(150, height * scale + 2 * DIAGRAM_MARGIN + 1)}px`;
    this.reset();
    if (this.scale >= LEAST_LEGIBLE_SCALE) return;
    const [across, down] = [this.box.width, this.box.height].map(size => (size - 2 * DIAGRAM_MARGIN) / LEAST_LEGIBLE_SCALE);
    const first = nodes.filter(node => node.x < across || node.layer === 0);
    const [top, bottom] = [smallest(first, node => node.y - node.height / 2), largest(first, node => node.y + node.height / 2)];
    this.show(Math.min(width, across) / 2, height <= down ? this.y : top + Math.min(bottom - top, down) / 2, LEAST_LEGIBLE_SCALE);
  }

  /** Puts a point of the diagram in the middle. */
  show(x, y, scale) {
    const [{ width, height, top }, box] = [this.graph, this.box];
    [this.x, this.y, this.scale] = [clamp(x, 0, width), clamp(y, top, top + height), scale];
    const origin = [box.width / 2 - this.x * scale, box.height / 2 - this.y * scale];
    this.scene.setAttribute("transform", `translate(${origin}) scale(${scale})`);
    this.tip.hide();
  }

  reset() {
    this.show(this.graph.width / 2, this.graph.top + this.graph.height / 2, this.fittingScale);
  }

  zoom(factor, event) {
    const [box, scale] = [this.box, clamp(this.scale * factor, this.fittingScale / 2, 4)];
    const [across, down] = event ? [event.clientX - box.left - box.width / 2, event.clientY - box.top - box.height / 2] : [0, 0];
    const change = 1 / this.scale - 1 / scale;
    this.show(this.x + across * change, this.y + down * change, scale);
  }

  pan(right, down) {
    this.show(this.x + right * this.box.width / this.scale, this.y + down * this.box.height / this.scale, this.scale);
  }

  step(direction) {
    this.stop = this.stop === undefined ? 0 : (this.stop + direction + this.tour.length) % this.tour.length;
    const node = this.tour[this.stop];
    const [at, box] = [node.shape.getBoundingClientRect(), this.box];
    const isCut = at.left < box.left || at.right > box.right || at.top < box.top || at.bottom > box.bottom;
    if (isCut) this.show(node.x, node.y, this.scale);
    const { right: clientX, bottom: clientY } = node.shape.getBoundingClientRect();
    this.describeBlock(node, { clientX, clientY });
  }

  leave() {
    for (const shape of this.scene.querySelectorAll(".lit")) shape.classList.remove("lit");
    this.tip.hide();
  }

  describe(items, { clientX, clientY }, title, rows) {
    this.leave();
    for (const { shape } of items) shape.classList.add("lit");
    const shown = rows.length > 20 ? [...rows.slice(0, 19), ["", `and ${rows.length - 19} more`]] : rows;
    this.tip.show(clientX, clientY, html("h3", {}, title), table(shown));
  }

  describeBlock(node, point) {
    const { name, details, inputs, outputs } = node.block;
    const nets = [...new Set(node.links.map(link => link.net))];
    const label = (side, ports, port) => `${side} ${port}${ports[port].name ? ` (${ports[port].name})` : ""}`;
    const feeding = port => nets.filter(net => net.targets.some(target => target.node === node && target.input === port));
    this.describe([node, ...nets], point, name, [
      ...details,
      ...inputs.map((_, port) => [label("Input", inputs, port), `from ${feeding(port).map(netName).join(", ")}`]),
      ...outputs.flatMap(({ carries }, port) => carries ? [[label("Output", outputs, port), carries]] : []),
    ]);
  }

  describeNet(net, point) {
    const { carries } = net.source.block.outputs[net.output];
    this.describe([net], point, netName(net), [
      ...carries ? [["Carries", carries]] : [],
      ...net.targets.map(({ node: { block }, input }) => ["To", portName(block, block.inputs, input)]),
    ]);
  }
}

/** Draws every block or, if they are too many, one box for each type. Returns the view, if there is one. */
function showDiagram({ totals, whole, byType }, parent) {
  if (!byType.blocks.length) return parent.append(html("p", { class: "card" }, "The model has no blocks."));
  const graph = whole && layOut(whole.blocks.map(measured), whole.wires);
  const title = graph ? totals : `${totals}: too many to draw, so each box stands for all the blocks of one type`;
  const view = new DiagramView(graph ?? layOut(byType.blocks.map(measured), byType.wires), title, parent);
  return Object.assign(view, { isWhole: Boolean(graph) });
}
