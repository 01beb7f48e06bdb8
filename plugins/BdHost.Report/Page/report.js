function showReport({ run, diagram, plots: packed }) {
  showRun(run);
  const plots = unpackFigures(packed).map(figure => new Plot(figure, part("figures")));
  followTheme(() => plots.forEach(plot => plot.build()));
  showDiagram(diagram, part("diagram"));
  for (const plot of plots) followWidth(plot.stage, () => plot.build());
  if (!plots.length) part("plots").querySelector(".hint").replaceChildren("Nothing was recorded. A SCOPE gives a plot.");
}

showReport(JSON.parse(part("data").textContent));
