namespace BdHost.Report;

/// <summary>A figure in a report, and what the reader should know of what it leaves out.</summary>
internal sealed record ReportPlot(Figure Figure, string Note)
{
    private const string ThinnedNote = "Thinned to keep the page small; the peaks are kept.";

    /// <summary>A plot for each panel of each of a run's figures.</summary>
    public static IEnumerable<ReportPlot> Of(RunRecord run)
    {
        Figure[] panels = [.. run.Figures.SelectMany(drawn => PanelsOf(drawn.Figure))];
        int curveCount = panels.Where(panel => panel.IsTimePlot).Sum(panel => panel.Curves.Count);
        Curve Thinned(Curve curve) => Thinning.Apply(curve, curveCount);
        return panels.Select(panel => panel.IsTimePlot && panel.Curves.Any(curve => curve.X.Count > Thinning.Share(curveCount))
            ? new ReportPlot(panel with { Curves = [.. panel.Curves.Select(Thinned)] }, ThinnedNote)
            : new ReportPlot(panel, ""));
    }

    private static IEnumerable<Figure> PanelsOf(Figure figure) => figure.Panels().Select(panel =>
        LogAxis.ToLogarithms(panel) with { Title = string.IsNullOrEmpty(panel.Title) ? figure.Title : panel.Title });
}
