// The diagram of a model, of which one sheet is open at a time. DiagramData.cs makes its data. symbols.js draws the blocks,
// authored.js or the steps from layers.js on lay a sheet out, and sheet.js shows it.

const DIAGRAM_KEY = {
  continuous: "continuous state",
  discrete: "discrete state",
  terminal: "source or sink",
  subsystem: "subsystem: click to open",
  wide: "not a scalar",
};

// A param that is longer than this, as an array may be, is shown only in a block's details.
const LONGEST_NOTED_VALUE = 13;

// A diagram that a slider has changed is laid out again once the slider has rested so long, so that the plots do not wait for it.
const PAUSE_MS = 120;

/** An output's signal, as --watch names it. */
const signalOf = (block, output) => block.outputs.length > 1 ? `${block.uniqueName}[${output}]` : block.uniqueName;

const blocksOf = sheet => sheet.whole?.blocks ?? [];

/** Lays out every block of a sheet or, if they are too many, one box for each type. */
function layOutSheet({ whole, byType }) {
  const layout = whole && (layOutAsAuthored(whole.blocks, whole.wires) ?? layOutInLayers(whole.blocks, whole.wires));
  return layout ? { ...layout, isWhole: true } : layOutInLayers(byType.blocks, byType.wires);
}

class Diagram {
  /** @param onProbe If given, a wire can be clicked, and this is called whenever that has changed the probes. */
  constructor(parent, onProbe = null) {
    this.onProbe = onProbe;

    /** The signals of the wires that have been clicked. */
    this.probes = new Set();

    // The subsystems that are open, from the outermost in.
    this.opened = [];
    this.paramValues = new Map();
    this.problems = [];

    this.view = new SheetView(item => this.click(item), block => this.paramRows(block));
    this.view.stage.addEventListener("keydown", event => this.pressKey(event));
    this.heading = html("h3", { class: "trail" });
    this.key = html("div", { class: "key" });
    this.card = html("article", { class: "card", hidden: "" },
      html("div", { class: "bar" }, this.heading, this.view.buttons), this.view.stage, this.key);
    parent.append(this.card);
  }

  /** Shows a model that has been loaded. What was open or probed stays so, if it is still there. */
  show(diagram) {
    clearTimeout(this.redrawing);
    this.loaded = diagram;
    const signals = diagram.sheets.flatMap(blocksOf).flatMap(block => block.outputs.map((_, output) => signalOf(block, output)));
    this.probes = new Set(signals.filter(signal => this.probes.has(signal)));
    this.adopt(diagram);
  }

  /** Shows the params of a run, and its own diagram if they have shaped one. */
  showRun({ params, rebuilt }) {
    this.paramValues = new Map(params);
    this.fillNotes();
    clearTimeout(this.redrawing);
    const diagram = rebuilt ?? this.loaded;
    if (diagram.sheets === this.sheets) return;
    this.redrawing = setTimeout(() => {
      if (JSON.stringify(diagram.sheets) !== JSON.stringify(this.sheets)) this.adopt(diagram);
    }, PAUSE_MS);
  }

  /** Lights the blocks that problems name, and the closed subsystems that hold them. */
  blame(problems) {
    this.problems = problems;
    for (const { block, shape } of this.view.layout?.nodes ?? []) shape.classList.toggle("faulty", this.isFaulty(block));
  }

  /** A mistake that names no block, as one of syntax does not, blames those that were written on its line. */
  isFaulty(block) {
    const isNamed = problem => problem.block === block.name || (block.inside && problem.block.startsWith(`${block.name}.`));
    const isBlamed = problem => problem.block ? isNamed(problem) : problem.place && problem.place === block.place;
    return this.problems.some(isBlamed) || this.blocksInside(block).some(inner => this.isFaulty(inner));
  }

  blocksInside(block) {
    return block.inside ? blocksOf(this.sheets[block.inside.sheet]) : [];
  }

  /** Takes other sheets, and opens the same subsystems in them, as far as they are there. */
  adopt({ sheets }) {
    this.sheets = sheets;
    const before = this.opened;
    this.opened = [];
    for (const { uniqueName } of before) {
      const subsystem = blocksOf(this.sheet).find(block => block.inside && block.uniqueName === uniqueName);
      if (!subsystem) break;
      this.opened.push(subsystem);
    }
    this.draw(this.opened.length === before.length);
  }

  get sheet() {
    return this.sheets[this.opened.at(-1)?.inside.sheet ?? 0];
  }

  draw(keepsView) {
    const { sheet, view } = this;
    this.card.hidden = false;
    view.stage.hidden = this.key.hidden = !sheet.byType.blocks.length;
    for (const button of view.buttons) button.hidden = view.stage.hidden;
    if (view.stage.hidden) return this.showTrail("There are no blocks.");

    view.draw(layOutSheet(sheet), keepsView);
    const caveat = view.layout.isWhole ? "" : ": too many to draw, so each box stands for all the blocks of one type";
    this.showTrail(sheet.totals + caveat);
    const used = Object.entries(DIAGRAM_KEY).filter(([kind]) => view.scene.querySelector(`.${kind}`));
    this.key.replaceChildren(...used.map(([kind, meaning]) => html("span", { class: kind }, meaning)));
    this.fillNotes();
    this.markProbes();
    this.blame(this.problems);
  }

  /** The heading: a button back to each sheet that the open one lies in, and then its own name and size. */
  showTrail(summary) {
    const names = ["Model", ...this.opened.map(block => block.label ?? block.name.split(".").slice(-2).join("."))];
    const ways = names.slice(0, -1).flatMap((name, depth) =>
      [html("button", { type: "button", click: () => this.closeTo(depth) }, name), " › "]);
    const title = this.opened.length ? `${names.at(-1)}: ${summary}` : summary;
    this.heading.replaceChildren(...ways, title);
    this.view.stage.setAttribute("aria-label", `Diagram: ${title}`);
  }

  open(subsystem) {
    this.opened.push(subsystem);
    this.draw(false);
    if (this.view.stage.hidden) this.heading.lastElementChild.focus();
  }

  /** Goes back out until so many subsystems are open. Returns the node of the one that was left last, if it is drawn. */
  closeTo(depth) {
    const [left] = this.opened.splice(depth);
    this.draw(false);
    this.view.stage.focus({ preventScroll: true });
    return this.view.layout.nodes.find(node => node.block === left);
  }

  click(item) {
    if (item.block?.inside) this.open(item.block);
    else if (item.source) this.toggleProbes([item]);
  }

  pressKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { chosen, layout } = this.view;
    if (event.key === "Enter" && chosen?.block.inside) this.open(chosen.block);
    else if (event.key === "Backspace" && this.opened.length) this.view.choose(this.closeTo(this.opened.length - 1));
    else if (event.key.toLowerCase() === "p" && chosen) this.toggleProbes(layout.nets.filter(net => net.source === chosen));
    else return;
    event.preventDefault();
  }

  get canProbe() {
    return Boolean(this.onProbe && this.view.layout.isWhole);
  }

  toggleProbes(nets) {
    if (!this.canProbe || !nets.length) return;
    for (const { source, output } of nets) {
      const signal = signalOf(source.block, output);
      if (!this.probes.delete(signal)) this.probes.add(signal);
    }
    this.markProbes();
    this.onProbe();
  }

  markProbes() {
    if (!this.canProbe) return;
    for (const { source, output, shape } of this.view.layout.nets) {
      shape.classList.add("clickable");
      shape.classList.toggle("probed", this.probes.has(signalOf(source.block, output)));
    }
  }

  fillNotes() {
    for (const note of this.view.scene.querySelectorAll(".note")) {
      const value = this.paramValues.get(note.dataset.param);
      const text = value ? paramNote(note.dataset.param, value.length > LONGEST_NOTED_VALUE ? "[…]" : value) : "";
      if (note.textContent !== text) note.textContent = text;
    }
  }

  paramRows(block) {
    return block.params.filter(name => this.paramValues.has(name)).map(name => [`Param ${name}`, this.paramValues.get(name)]);
  }
}
