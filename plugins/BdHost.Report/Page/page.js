const part = id => document.getElementById(id);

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
