// The symbol of a block: how large its look makes it, and where its ports and labels lie. shapes.js draws it.
//
// A node is a block in a layout. It has the block's symbol, its middle (x, y), isFlipped if it faces left, and an inlet for each
// input. All else here is measured from that middle.

const PORT_PITCH = 20;
const CIRCLE_RADIUS = 16;
const MOST_INPUTS_OF_CIRCLE = 3;
const BAR_WIDTH = 6;
const BOX_PADDING = 8;
const SMALL_TRIANGLE = { width: 42, height: 40 };
const LARGE_TRIANGLE = { width: 52, height: 52 };
const ICON = { width: 30, height: 22 };
const ICON_BESIDE_TEXT = { width: 20, height: 14 };
const TEXT_HEIGHT = 17;
const CAPTION_HEIGHT = 14;
const CAPTION_GAP = 3;
const CAPTION_LETTERS = 16;
const MOST_CAPTION_LINES = 3;
const MOST_PARAM_NOTES = 4;
const SUPERSCRIPT_SIZE = 0.75;

// These match diagram.css.
const FONTS = { text: "13px", caption: "11.5px", port: "10px", signal: "italic 11.5px" };

// What stands in a closed subsystem: two blocks in a loop.
const SUBSYSTEM_ICON = [
  [[0, 0.75], [0.15, 0.75]], [[0.15, 0.5], [0.15, 1], [0.45, 1], [0.45, 0.5], [0.15, 0.5]], [[0.45, 0.75], [0.6, 0.75]],
  [[0.6, 0.5], [0.6, 1], [0.9, 1], [0.9, 0.5], [0.6, 0.5]], [[0.9, 0.75], [1, 0.75], [1, 0.1], [0.3, 0.1], [0.3, 0.5]],
];

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, font) {
  ruler.font = `${font} system-ui, sans-serif`;
  return ruler.measureText(text).width;
}

/** Splits a formula such as "s^{2} + 1" into runs, of which every second one is a superscript. */
const runsOf = formula => formula.split(/\^\{([^{}]*)\}/);

function formulaWidth(formula) {
  const widths = runsOf(formula ?? "").map((run, i) => textWidth(run, FONTS.text) * (i % 2 ? SUPERSCRIPT_SIZE : 1));
  return total(widths, width => width);
}

/** Breaks a name at its spaces, into a few short lines. */
function captionLines(name) {
  const lines = [];
  for (const word of name.split(/\s+/).filter(Boolean)) {
    const fits = lines.length && lines.at(-1).length + word.length < CAPTION_LETTERS;
    if (fits || lines.length === MOST_CAPTION_LINES) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines.map(line => shortened(line, 24));
}

/** The block's own look, completed. One that does not suit the block's ports becomes a box. */
function lookOf(block) {
  if (block.inside) return { outline: "box", icon: SUBSYSTEM_ICON, text: "", signs: [] };
  const { outline, text, denominator, icon = [], signs = "" } = block.look ?? {};
  const [inputs, outputs] = [block.inputs.length, block.outputs.length];
  const suits = {
    circle: inputs <= MOST_INPUTS_OF_CIRCLE && outputs === 1 && [...text ?? ""].length <= 1,
    triangle: inputs === 1 && outputs === 1,
    bar: true,
  };
  const isBlank = !text && !denominator && !icon.length && !signs;
  return {
    outline: suits[outline] ? outline : "box",
    text: isBlank ? shortened(block.type, 24) : text ?? "",
    denominator,
    icon,
    signs: [...signs.replaceAll("-", "−")],
  };
}

/** A port is labelled only where there are several to tell apart. Those of a subsystem are numbered if they have no names. */
function portLabels(block, ports) {
  return ports.map(({ name }, port) => ports.length > 1 ? shortened(name ?? (block.inside ? `${port}` : ""), 12) : "");
}

/** Where the icon and the text lie in a box: the icon above a line of text, or beside a fraction. */
function arrangeContent({ text, denominator, icon }) {
  const width = Math.max(formulaWidth(text), formulaWidth(denominator));
  const height = denominator ? 2 * TEXT_HEIGHT + 2 : text ? TEXT_HEIGHT : 0;
  if (!icon.length) return { width, height, textAt: { x: 0, y: 0, width } };
  if (!height) return { ...ICON, iconAt: { x: 0, y: 0, ...ICON } };
  const small = ICON_BESIDE_TEXT;
  if (denominator) {
    const iconWidth = small.width + BOX_PADDING;
    return {
      width: width + iconWidth,
      height,
      textAt: { x: -iconWidth / 2, y: 0, width },
      iconAt: { x: (width + BOX_PADDING) / 2, y: 0, ...small },
    };
  }
  return {
    width: Math.max(width, ICON.width),
    height: height + small.height + 4,
    textAt: { x: 0, y: small.height / 2 + 4, width },
    iconAt: { x: 0, y: -height / 2, width: ICON.width, height: small.height },
  };
}

/** The size of the outline, and what is written inside it. */
function bodyOf(block, look) {
  const portsHeight = Math.max(block.inputs.length, block.outputs.length) * PORT_PITCH;
  const noLabels = { inputLabels: [], outputLabels: [] };
  if (look.outline === "circle") return { ...noLabels, width: 2 * CIRCLE_RADIUS, height: 2 * CIRCLE_RADIUS };
  if (look.outline === "bar") return { ...noLabels, width: BAR_WIDTH, height: Math.max(portsHeight, PORT_PITCH) + 4 };
  if (look.outline === "triangle") {
    // The text lies against the base, and must end where the triangle is still as tall as it.
    const text = formulaWidth(look.text);
    const { width, height } = text > SMALL_TRIANGLE.width / 2 ? LARGE_TRIANGLE : SMALL_TRIANGLE;
    return { ...noLabels, width: Math.max(width, Math.ceil((text + 5) / (1 - (TEXT_HEIGHT - 2) / height))), height };
  }

  const inputLabels = portLabels(block, block.inputs).map((label, port) => look.signs[port] ?? label);
  const outputLabels = portLabels(block, block.outputs);
  const room = labels => largest(labels, label => label ? textWidth(label, FONTS.port) + 3 : 0, 0);
  const content = arrangeContent(look);
  return {
    inputLabels,
    outputLabels,
    content,
    contentShift: (room(inputLabels) - room(outputLabels)) / 2,
    width: Math.max(30, 2 * Math.ceil((room(inputLabels) + content.width + room(outputLabels)) / 2 + BOX_PADDING)),
    height: Math.max(portsHeight + 4, content.height + 12),
  };
}

/** The names to write on the wires that leave a block: what they are watched as, or what a bar has no room for. */
function signalNames(block, outline) {
  return block.outputs.map(({ name, watchedAs }) => {
    const label = watchedAs ?? (outline === "bar" ? name : null) ?? "";
    return label === block.label ? "" : shortened(label, 16);
  });
}

function symbolOf(block) {
  const look = lookOf(block);
  return {
    ...look,
    ...bodyOf(block, look),
    caption: captionLines(block.label ?? ""),
    notes: block.params.slice(0, MOST_PARAM_NOTES),
    signalNames: signalNames(block, look.outline),
  };
}

const isCircle = node => node.symbol?.outline === "circle";

/** 1 if a node faces right, and -1 if it faces left. */
const facing = node => node.isFlipped ? -1 : 1;

const portOffset = (port, count) => (port - (count - 1) / 2) * PORT_PITCH;

/** An inlet is where a wire ends, and the heading, [right, down], with which it arrives. */
const inletBehind = (node, y) => ({ x: -facing(node) * node.symbol.width / 2, y, heading: [facing(node), 0] });

/** An inlet of a circle: -1 is its top, 0 its back and 1 its bottom. */
const inletOfCircle = (node, where) => where ? { x: 0, y: where * CIRCLE_RADIUS, heading: [0, -where] } : inletBehind(node, 0);

/**
 * Gives a circle its inlets.
 * @param wired The inputs that have wires, in the order in which those come from top to bottom.
 * @param main The one of them that is to run straight in.
 */
function spreadInlets(node, wired, main = 0) {
  const inputs = [...new Set([...wired, ...node.inlets.keys()])];
  const straight = inputs.length === MOST_INPUTS_OF_CIRCLE ? 1 : inputs.indexOf(main);
  inputs.forEach((input, place) => { node.inlets[input] = inletOfCircle(node, place - straight); });
}

function outletOf(node, output) {
  return { x: facing(node) * node.symbol.width / 2, y: portOffset(output, node.block.outputs.length) };
}

function newNode(block, isFlipped) {
  const node = { block, symbol: symbolOf(block), isFlipped };
  node.inlets = block.inputs.map((_, input) => inletBehind(node, isCircle(node) ? 0 : portOffset(input, block.inputs.length)));
  return node;
}

const boxAround = (x, y, width, height) =>
  ({ left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 });

const bodyBox = ({ symbol }) => boxAround(0, 0, symbol.width, symbol.height);

/** The name and the notes on params go under a block, unless a wire comes in there. */
function captionBox(node) {
  const { caption, notes, height: bodyHeight } = node.symbol;
  const roomiest = [...caption, ...notes.map(name => paramNote(name, "0.000"))];
  const width = largest(roomiest, line => textWidth(line, FONTS.caption), 0);
  const height = roomiest.length * CAPTION_HEIGHT;
  const distance = height ? (bodyHeight + height) / 2 + CAPTION_GAP : 0;
  const isEntered = heading => node.inlets.some(inlet => inlet.heading[1] === heading);
  if (!isEntered(-1)) return boxAround(0, distance, width, height);
  if (!isEntered(1)) return boxAround(0, -distance, width, height);
  return boxAround(facing(node) * (width / 2 + BOX_PADDING), distance, width, height);
}

const paramNote = (name, value) => `${shortened(name, 16)} = ${value}`;

/** Where the name of each output's signal is written: just above the start of its wire. */
function signalBoxes(node) {
  return node.symbol.signalNames.flatMap((name, output) => {
    if (!name) return [];
    const [outlet, width] = [outletOf(node, output), textWidth(name, FONTS.signal)];
    return [{ name, ...boxAround(outlet.x + facing(node) * (width / 2 + 5), outlet.y - 9, width, 12) }];
  });
}

/** How far a node reaches on each side, with all its labels. */
function reachOf(node) {
  const boxes = [bodyBox(node), captionBox(node), ...signalBoxes(node)];
  const farthest = measure => Math.ceil(largest(boxes, measure));
  return {
    left: farthest(box => -box.left),
    right: farthest(box => box.right),
    above: farthest(box => -box.top),
    below: farthest(box => box.bottom),
  };
}
