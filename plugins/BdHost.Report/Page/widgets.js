// Text from the model reaches the page only through these, as text nodes and attribute values, and never as markup.
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat()) node.append(child);
  return node;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const table = rows =>
  html("table", {}, rows.map(([name, value]) => html("tr", {}, html("th", { scope: "row" }, name), html("td", {}, value))));

/** A picture that takes the keyboard. */
const newStage = (label, ...children) =>
  html("div", { class: "stage", tabindex: 0, role: "application", "aria-label": label }, children);

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const total = (items, measure) => items.reduce((sum, item) => sum + measure(item), 0);
const largest = (items, measure, least = -Infinity) => items.reduce((most, item) => Math.max(most, measure(item)), least);
const smallest = (items, measure) => -largest(items, item => -measure(item));
const isDark = () => document.documentElement.classList.contains("dark");
const themeColors = { light: {}, dark: {} };
const themeColor = name => themeColors[isDark() ? "dark" : "light"][name] ??=
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

function showNumber(value, digits = 6) {
  const rounded = Number(value.toPrecision(clamp(digits, 1, 16)));
  const isOrdinary = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e7);
  return (isOrdinary ? String(rounded) : rounded.toExponential().replace("+", "")).replaceAll("-", "−");
}

/** Keeps both ends of a long name, since names in a subsystem begin alike. */
function shortened(text, most) {
  const letters = [...text];
  return letters.length <= most ? text : `${letters.slice(0, most / 2 - 2).join("")}…${letters.slice(-most / 2 - 1).join("")}`;
}

/** Details beside a point of a stage, which a screen reader also speaks. */
class Tip {
  constructor(stage) {
    this.stage = stage;
    this.node = stage.appendChild(html("div", { class: "tip", role: "status" }));
  }

  /** The point is in the window's coordinates. */
  show(x, y, ...content) {
    this.node.replaceChildren(...content);
    const stage = this.stage.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = this.node;
    const left = x + 16 + width > stage.right ? x - 16 - width : x + 16;
    const top = y + 16 + height > innerHeight ? Math.max(0, y - 16 - height) : y + 16;
    this.node.style.left = `${Math.max(0, left - stage.left)}px`;
    this.node.style.top = `${top - stage.top}px`;
  }

  hide() {
    this.node.replaceChildren();
  }
}

/**
 * Gives the diagram and the plots the same keys, wheel and buttons, and returns the buttons. The view has zoom(factor, event),
 * pan(right, down) in shares of its size, reset(), step(direction) and leave().
 */
function addNavigation(stage, view, resetLabel) {
  const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const [zoomIn, zoomOut] = [() => view.zoom(1.5), () => view.zoom(1 / 1.5)];
  const [reset, leave] = [() => view.reset(), () => view.leave()];
  const keys = { "+": zoomIn, "=": zoomIn, "-": zoomOut, "0": reset, Escape: leave };
  stage.addEventListener("keydown", event => {
    if (event.target !== stage || event.ctrlKey || event.metaKey || event.altKey) return;
    const [right, down] = arrows[event.key] ?? [];
    if (right !== undefined && event.shiftKey) view.pan(right / 10, down / 10);
    else if (right) view.step(right);
    else if (keys[event.key]) keys[event.key]();
    else return;
    event.preventDefault();
  });

  // Until the stage is chosen, the wheel scrolls the page past it.
  stage.addEventListener("wheel", event => {
    if (!event.ctrlKey && !event.metaKey && document.activeElement !== stage) return;
    event.preventDefault();
    view.zoom(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -150, 150) / 400), event);
  }, { passive: false });
  stage.addEventListener("pointerdown", () => stage.focus({ preventScroll: true }));
  stage.addEventListener("dblclick", reset);
  stage.addEventListener("blur", leave);
  stage.addEventListener("pointerleave", leave);
  return [
    html("button", { type: "button", "aria-label": "Zoom out", click: zoomOut }, "−"),
    html("button", { type: "button", "aria-label": "Zoom in", click: zoomIn }, "+"),
    html("button", { type: "button", click: reset }, resetLabel),
  ];
}

function panByDragging(surface, view, accepts = () => true) {
  let last = null;
  surface.addEventListener("pointerdown", event => {
    if (event.button !== 0 || !accepts(event)) return;
    last = event;
    surface.setPointerCapture(event.pointerId);
  });
  surface.addEventListener("pointermove", event => {
    if (!last) return;
    const { width, height } = surface.getBoundingClientRect();
    view.pan((last.clientX - event.clientX) / width, (last.clientY - event.clientY) / height);
    last = event;
  });
  for (const end of ["pointerup", "pointercancel"]) surface.addEventListener(end, () => { last = null; });
}

/** Calls back now, and whenever the node's width changes. */
function followWidth(node, resize) {
  let width = node.clientWidth;
  resize();
  new ResizeObserver(() => {
    if (node.clientWidth === width) return;
    width = node.clientWidth;
    requestAnimationFrame(resize);
  }).observe(node);
}
