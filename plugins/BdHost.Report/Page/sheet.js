// Shows one sheet that has been laid out: the top diagram or the inside of a subsystem. It pans, zooms and gives details.

const SHEET_MARGIN = 16;
const LEAST_SHEET_HEIGHT = 130;
const LEAST_LEGIBLE_SCALE = 0.55;
const LARGEST_FIT = 1.3;
const LARGEST_ZOOM = 4;
const MOST_TIP_ROWS = 20;

// In pixels. A press that moves farther is a drag.
const FARTHEST_CLICK = 4;

const portName = (block, ports, port) => ports.length > 1 ? `${block.name}[${ports[port].name ?? port}]` : block.name;
const netName = ({ source: { block }, output }) => portName(block, block.outputs, output);

class SheetView {
  /**
   * @param onClick Called with a node or a net.
   * @param moreDetails Gives further rows for the details of a block.
   */
  constructor(onClick, moreDetails) {
    this.moreDetails = moreDetails;
    this.scene = svg("g");
    this.drawing = svg("svg", { class: "drawing", "aria-hidden": "true" }, this.scene);
    this.stage = newStage("Diagram", this.drawing);
    this.buttons = addNavigation(this.stage, this, "Fit");
    this.tip = new Tip(this.stage);
    panByDragging(this.drawing, this);
    this.followClicks(onClick);
    followWidth(this.stage, () => this.layout && this.stage.clientWidth && this.resize());
  }

  /** The drawing captures the pointer in order to pan, so a block or a wire never gets the click itself. */
  followClicks(onClick) {
    this.drawing.addEventListener("click", ({ clientX, clientY, detail: clickCount }) => {
      const press = this.press;
      this.press = null;
      if (!press || clickCount > 1) return;
      if (Math.hypot(clientX - press.clientX, clientY - press.clientY) <= FARTHEST_CLICK) onClick(press.item);
    });
  }

  /** Draws {nodes, nets}. With keepsView, a reader who has zoomed or panned stays where they are. */
  draw(layout, keepsView) {
    this.layout = layout;
    this.tour = layout.nodes.toSorted((a, b) => a.x - b.x || a.y - b.y);
    this.chosen = null;
    this.scene.replaceChildren();
    for (const net of layout.nets) this.add(net, drawNet(net), event => this.describeNet(net, event));
    for (const node of layout.nodes) this.add(node, drawBlock(node), event => this.describeBlock(node, event));
    this.bounds = boundsOfLayout(layout);
    if (keepsView && this.isMoved) this.show(this.x, this.y, this.scale);
    else this.resize();
  }

  add(item, shape, describe) {
    const listeners = {
      pointerenter: describe,
      pointerleave: () => this.leave(),
      pointerdown: ({ clientX, clientY }) => { this.press = { item, clientX, clientY }; },
    };
    item.shape = this.scene.appendChild(filled(shape, listeners, []));
  }

  get box() {
    return this.drawing.getBoundingClientRect();
  }

  get fittingScale() {
    const { box, bounds } = this;
    return Math.min(LARGEST_FIT, (box.width - 2 * SHEET_MARGIN) / bounds.width, (box.height - 2 * SHEET_MARGIN) / bounds.height);
  }

  /** Shows everything if the names can then be read, and else the diagram's beginning. */
  resize() {
    const { left, top, width, height } = this.bounds;
    const scale = clamp((this.box.width - 2 * SHEET_MARGIN) / width, LEAST_LEGIBLE_SCALE, LARGEST_FIT);
    this.drawing.style.height = `${Math.max(LEAST_SHEET_HEIGHT, height * scale + 2 * SHEET_MARGIN + 1)}px`;
    this.reset();
    if (this.scale >= LEAST_LEGIBLE_SCALE) return;

    const [across, down] = [this.box.width, this.box.height].map(size => (size - 2 * SHEET_MARGIN) / LEAST_LEGIBLE_SCALE);
    const first = this.tour.filter((node, i) => i === 0 || node.x < left + across);
    const firstTop = smallest(first, node => node.y - node.reach.above);
    const firstHeight = largest(first, node => node.y + node.reach.below) - firstTop;
    const y = height <= down ? top + height / 2 : firstTop + Math.min(firstHeight, down) / 2;
    this.show(left + Math.min(width, across) / 2, y, LEAST_LEGIBLE_SCALE);
    this.isMoved = false;
  }

  /** Puts a point of the diagram in the middle. */
  show(x, y, scale) {
    const { box, bounds: { left, top, width, height } } = this;
    this.x = clamp(x, left, left + width);
    this.y = clamp(y, top, top + height);
    this.scale = scale;
    this.isMoved = true;
    const origin = [box.width / 2 - this.x * scale, box.height / 2 - this.y * scale];
    this.scene.setAttribute("transform", `translate(${origin}) scale(${scale})`);
    this.tip.hide();
  }

  reset() {
    const { left, top, width, height } = this.bounds;
    this.show(left + width / 2, top + height / 2, this.fittingScale);
    this.isMoved = false;
  }

  /** Zooms about the pointer if there is an event, and else about the middle. */
  zoom(factor, event) {
    const { box } = this;
    const scale = clamp(this.scale * factor, this.fittingScale / 2, LARGEST_ZOOM);
    const across = event ? event.clientX - box.left - box.width / 2 : 0;
    const down = event ? event.clientY - box.top - box.height / 2 : 0;
    const change = 1 / this.scale - 1 / scale;
    this.show(this.x + across * change, this.y + down * change, scale);
  }

  pan(right, down) {
    this.show(this.x + right * this.box.width / this.scale, this.y + down * this.box.height / this.scale, this.scale);
  }

  /** Chooses the next block to the right or the left, for the keyboard. */
  step(direction) {
    const place = this.chosen ? this.tour.indexOf(this.chosen) + direction : 0;
    this.choose(this.tour.at(place % this.tour.length));
  }

  choose(node) {
    this.chosen = node;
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
    const kept = MOST_TIP_ROWS - 1;
    const shown = rows.length > MOST_TIP_ROWS ? [...rows.slice(0, kept), ["", `and ${rows.length - kept} more`]] : rows;
    this.tip.show(clientX, clientY, html("h3", {}, title), table(shown));
  }

  describeBlock(node, point) {
    const { name, details, inputs, outputs } = node.block;
    const nets = this.layout.nets.filter(net => net.source === node || net.targets.some(target => target.node === node));
    const label = (side, ports, port) => `${side} ${port}${ports[port].name ? ` (${ports[port].name})` : ""}`;
    const sourceOf = port => {
      const net = nets.find(({ targets }) => targets.some(target => target.node === node && target.input === port));
      return net ? `from ${netName(net)}` : "not connected";
    };
    this.describe([node, ...nets], point, name, [
      ...details,
      ...this.moreDetails(node.block),
      ...inputs.map((_, port) => [label("Input", inputs, port), sourceOf(port)]),
      ...outputs.flatMap(({ carries }, port) => carries ? [[label("Output", outputs, port), carries]] : []),
    ]);
  }

  describeNet(net, point) {
    const { carries, watchedAs } = net.source.block.outputs[net.output];
    this.describe([net], point, netName(net), [
      ...carries ? [["Carries", carries]] : [],
      ...watchedAs ? [["Watched as", watchedAs]] : [],
      ...net.targets.map(({ node: { block }, input }) => ["To", portName(block, block.inputs, input)]),
    ]);
  }
}

/** The rectangle around all the blocks, with their labels, and all the wires. */
function boundsOfLayout({ nodes, nets }) {
  const corners = nodes.flatMap(({ x, y, reach }) => [[x - reach.left, y - reach.above], [x + reach.right, y + reach.below]]);
  const points = [...corners, ...nets.flatMap(net => net.lines.flat())];
  const [left, top] = [smallest(points, ([x]) => x), smallest(points, ([, y]) => y)];
  return { left, top, width: largest(points, ([x]) => x) - left, height: largest(points, ([, y]) => y) - top };
}
