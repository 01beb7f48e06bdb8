const part = id => document.getElementById(id);

function decoded(base64) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64).buffer;
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.buffer;
}

/** Gives the figures their numbers, styles and labels, which are stored once however many curves use them. */
function unpackFigures({ figures, styles, labels, lists }) {
  const numbers = lists.map(list => new Float64Array(decoded(list)));
  const unpack = (packed, group, colorsUsed) => {
    const parts = new Int32Array(decoded(packed));
    return Array.from({ length: parts.length / 4 }, (_, i) => {
      const style = styles[parts[4 * i + 2]];
      return {
        x: numbers[parts[4 * i]],
        y: numbers[parts[4 * i + 1]],
        style,
        label: labels[parts[4 * i + 3]] ?? null,
        key: `${group} ${i}`,
        color: style.color ?? PALETTE[colorsUsed++ % PALETTE.length],
      };
    });
  };
  return figures.map(figure => {
    const curves = unpack(figure.curves, "still", 0);
    const colorsUsed = curves.filter(curve => !curve.style.color).length;
    const frames = figure.frames.map(frame => ({ time: frame.time, curves: unpack(frame.curves, "frame", colorsUsed) }));
    return { ...figure, curves, frames };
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

/** Fills in all that is said of a run in words and tables. */
function showRun(run) {
  part("summary").replaceChildren(run.summary);
  part("problems").replaceChildren();
  showProblems(part("problems"), "error", "The run did not finish, so this report is partial", run.faults);
  showProblems(part("problems"), "error", "The plots could not be drawn", run.plotFaults);
  showProblems(part("problems"), "warning", "Warnings", run.warnings);
  part("tables").replaceChildren(...run.tables.filter(({ rows }) => rows.length)
    .map(({ title, rows }) => html("article", { class: "card" }, html("h3", {}, title), table(rows))));
  document.querySelector("footer").replaceChildren(run.maker);
}
