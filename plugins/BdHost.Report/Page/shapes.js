// Draws a block, as symbols.js has measured it.

const SUPERSCRIPT_RISE = 5;

// How far a sign lies from the middle of a circle toward its input.
const SIGN_PLACE = 0.56;

// From the middle of a line of text down to its baseline.
const BASELINE = 4.5;

function drawFormula(formula, x, y) {
  const drawRun = (run, i) =>
    svg("tspan", i % 2 ? { class: "raised", dy: -SUPERSCRIPT_RISE } : { dy: i ? SUPERSCRIPT_RISE : 0 }, run);
  return svg("text", { class: "formula", x, y: y + BASELINE }, runsOf(formula).map(drawRun));
}

function drawText({ text, denominator }, { x, y, width }) {
  if (!denominator) return [drawFormula(text, x, y)];
  const [distance, halfLine] = [TEXT_HEIGHT / 2 + 1, width / 2 + 2];
  return [
    drawFormula(text, x, y - distance),
    svg("path", { class: "rule", d: `M${x - halfLine} ${y}H${x + halfLine}` }),
    drawFormula(denominator, x, y + distance + 1),
  ];
}

function drawIcon(lines, { x, y, width, height }) {
  const place = ([across, up]) => [x + (clamp(across, 0, 1) - 0.5) * width, y + (0.5 - clamp(up, 0, 1)) * height];
  const strokes = lines.filter(line => line.length).map(line => `M${line.map(place).join(" ")}`);
  return svg("path", { class: "icon", d: strokes.join("") });
}

const drawRectangle = (style, width, height, rounding) =>
  svg("rect", { class: style, x: -width / 2, y: -height / 2, width, height, rx: rounding });

function drawBox(node) {
  const { symbol } = node;
  const { width, height, content: { textAt, iconAt } } = symbol;
  const portLabel = (label, { x, y }, style) => {
    const attributes = { class: `${style} ${x < 0 ? "at-left" : "at-right"}`, x: x - Math.sign(x) * 5, y };
    return label ? svg("text", attributes, label) : [];
  };
  return [
    drawRectangle("body", width, height, 4),
    node.block.inside ? drawRectangle("lining", width - 5, height - 5, 2) : [],
    svg("g", { transform: `translate(${facing(node) * symbol.contentShift} 0)` },
      iconAt ? drawIcon(symbol.icon, iconAt) : [],
      textAt ? drawText(symbol, textAt) : []),
    symbol.inputLabels.map((label, input) => portLabel(label, node.inlets[input], symbol.signs[input] ? "sign" : "port")),
    symbol.outputLabels.map((label, output) => portLabel(label, outletOf(node, output), "port")),
  ];
}

function drawCircle({ symbol, inlets }) {
  return [
    svg("circle", { class: "body", r: CIRCLE_RADIUS }),
    inlets.map(({ x, y }, input) =>
      svg("text", { class: "sign", x: x * SIGN_PLACE, y: y * SIGN_PLACE }, symbol.signs[input] ?? "")),
    symbol.text ? svg("text", { class: "operator" }, symbol.text) : [],
  ];
}

function drawTriangle(node) {
  const { width, height, text } = node.symbol;
  const tip = facing(node) * width / 2;
  return [
    svg("path", { class: "body", d: `M${-tip} ${-height / 2}L${tip} 0L${-tip} ${height / 2}z` }),
    drawFormula(text, -tip + facing(node) * (4 + Math.max(formulaWidth(text), 18) / 2), 0),
  ];
}

function drawBar({ symbol: { width, height } }) {
  return [drawRectangle("body", width, height, 1.5)];
}

/** The notes are left empty, for whoever knows the params' values to fill. */
function drawLabels(node) {
  const { caption, notes } = node.symbol;
  const { left, right, top } = captionBox(node);
  const onLine = line => ({ x: (left + right) / 2, y: top + (line + 0.5) * CAPTION_HEIGHT });
  const middleOf = box => ({ x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 });
  return [
    ...caption.map((text, line) => svg("text", { class: "name", ...onLine(line) }, text)),
    ...notes.map((name, line) => svg("text", { class: "note", "data-param": name, ...onLine(caption.length + line) })),
    ...signalBoxes(node).map(box => svg("text", { class: "signal", ...middleOf(box) }, box.name)),
  ];
}

function drawBlock(node) {
  const { block, symbol, x, y } = node;
  const draw = { box: drawBox, circle: drawCircle, triangle: drawTriangle, bar: drawBar }[symbol.outline];
  const style = `block as-${symbol.outline} ${block.kind} ${block.inside ? "subsystem" : ""}`;
  return svg("g", { class: style, transform: `translate(${x} ${y})` }, draw(node).flat(2), drawLabels(node));
}
