/** Gives the figures their numbers and styles, which are stored once however many curves use them. */
function unpackFigures({ figures, styles, lists }) {
  const numbers = lists.map(list => {
    const text = atob(list);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return new Float64Array(bytes.buffer);
  });
  const unpack = (curves, group, colorsUsed) => curves.map(({ x, y, style, label }, i) => ({
    x: numbers[x],
    y: numbers[y],
    style: styles[style],
    label,
    key: `${group} ${i}`,
    color: styles[style].color ?? PALETTE[colorsUsed++ % PALETTE.length],
  }));
  return figures.map(figure => {
    const colorsUsed = figure.curves.filter(curve => !styles[curve.style].color).length;
    const frames = figure.frames.map(({ time, curves }) => ({ time, curves: unpack(curves, "frame", colorsUsed) }));
    return { ...figure, curves: unpack(figure.curves, "still", 0), frames };
  });
}

function showProblems(parent, tone, title, lines) {
  if (!lines.length) return;
  const list = html("ul", {}, lines.map(line => html("li", {}, line)));
  parent.append(html("div", { class: `notice ${tone}`, role: "note" }, html("h3", {}, title), list));
}

/** The theme follows the system's until the reader chooses. */
function followTheme(redraw) {
  const [system, button] = [matchMedia("(prefers-color-scheme: dark)"), document.getElementById("theme")];
  const apply = dark => button.setAttribute("aria-pressed", document.documentElement.classList.toggle("dark", dark));
  const change = dark => {
    apply(dark);
    redraw();
  };
  apply(system.matches);
  system.addEventListener("change", () => change(system.matches));
  button.addEventListener("click", () => change(!isDark()));
}

function showReport({ run, diagram, plots: packed }) {
  const part = id => document.getElementById(id);
  part("summary").append(run.summary);
  showProblems(part("problems"), "error", "The run did not finish, so this report is partial", run.faults);
  showProblems(part("problems"), "error", "The plots could not be drawn", run.plotFaults);
  showProblems(part("problems"), "warning", "Warnings", run.warnings);
  for (const { title, rows } of run.tables.filter(({ rows }) => rows.length)) {
    part("tables").append(html("article", { class: "card" }, html("h3", {}, title), table(rows)));
  }
  document.querySelector("footer").append(run.maker);

  const plots = unpackFigures(packed).map(figure => new Plot(figure, part("figures")));
  followTheme(() => plots.forEach(plot => plot.build()));
  showDiagram(diagram, part("diagram"));
  for (const plot of plots) followWidth(plot.stage, () => plot.build());
  if (!plots.length) part("plots").querySelector(".hint").replaceChildren("Nothing was recorded. A SCOPE gives a plot.");
}

showReport(JSON.parse(document.getElementById("data").textContent));
