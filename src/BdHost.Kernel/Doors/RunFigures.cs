namespace BdHost.Kernel;

/// <summary>The figures of a run so far.</summary>
/// <param name="Displays">What the display blocks drew.</param>
/// <param name="Results">A plot of each of the first results, if the run is of <see cref="Model.WithResultPlots"/>.</param>
internal sealed record RunFigures(IReadOnlyList<BlockFigure> Displays, IReadOnlyList<BlockFigure> Results)
{
    public static RunFigures None { get; } = new([], []);

    /// <exception cref="ModelException">A block could not draw its figure.</exception>
    public static RunFigures Of(Simulation simulation)
    {
        // There is a figure for each display, in their order, or none at all.
        IReadOnlyList<BlockFigure> figures = simulation.Figures();
        int ofBlocks = simulation.Run.Programs.Equations.Displays.Count(display => !display.IsOfResult);
        return new RunFigures([.. figures.Take(ofBlocks)], [.. figures.Skip(ofBlocks)]);
    }

    /// <summary>The results' plots as one figure, each under the one before; null if there are none.</summary>
    public Figure? StackedResults() => Results.Reverse().Aggregate((Figure?)null, (below, plot) => plot.Figure with
    {
        XLabel = below is null ? plot.Figure.XLabel : "",
        Below = below,

        // The title names a lone curve already.
        Curves = plot.Figure.Curves is [Curve only] ? [only with { Label = null }] : plot.Figure.Curves,
    });
}
