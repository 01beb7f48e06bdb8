function decoded(base64) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64).buffer;
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.buffer;
}

function showReport({ run, diagram: sheets, diagramOfRun, plots: packed, numbers }) {
  showRun(run);
  const plots = unpackFigures(packed, new Float64Array(decoded(numbers))).map(figure => new Plot(figure, part("figures")));
  followTheme(() => plots.forEach(plot => plot.build()));
  const diagram = new Diagram(part("diagram"));
  diagram.show(sheets);
  diagram.showRun(diagramOfRun);
  for (const plot of plots) followWidth(plot.stage, () => plot.build());
  if (!plots.length) part("plots").querySelector(".hint").replaceChildren("Use watch() or a SCOPE to get a plot.");
}

showReport(JSON.parse(part("data").textContent));
