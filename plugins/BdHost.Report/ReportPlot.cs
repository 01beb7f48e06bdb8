namespace BdHost.Report;

/// <summary>One pair of axes in a report.</summary>
/// <param name="Name">The block, signal or function that drew it. Unlike a title, it is the same in every run.</param>
/// <param name="Figure">What it shows.</param>
/// <param name="Note">What the reader should know of what it leaves out.</param>
internal sealed record ReportPlot(string Name, Figure Figure, string Note = "")
{
    /// <summary>A plot for each panel of each of a run's figures.</summary>
    public static IEnumerable<ReportPlot> Of(RunRecord run)
    {
        ReportPlot[] plots = [.. run.Figures.SelectMany(drawn => PanelsOf(drawn.Block, drawn.Figure))];
        int curveCount = plots.Where(plot => plot.Figure.IsTimePlot).Sum(plot => plot.Figure.Curves.Count);
        return plots.Select(plot => plot.Thinned(curveCount));
    }

    private static IEnumerable<ReportPlot> PanelsOf(string name, Figure figure) => figure.Panels().Select(panel => new ReportPlot(
        name, LogAxis.ToLogarithms(panel) with { Title = string.IsNullOrEmpty(panel.Title) ? figure.Title : panel.Title }));

    private ReportPlot Thinned(int curvesInPage) =>
        Figure.IsTimePlot && Figure.Curves.Any(curve => curve.X.Count > Thinning.Share(curvesInPage))
            ? this with
            {
                Figure = Figure with { Curves = [.. Figure.Curves.Select(curve => Thinning.Apply(curve, curvesInPage))] },
                Note = "Thinned to keep the page small; the peaks are kept.",
            }
            : this;
}
