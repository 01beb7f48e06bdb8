namespace BdHost.Kernel;

internal sealed partial class HostedModel
{
    private const int MostPlotted = 12;
    private const int MostCurvesInPlot = 16;

    public override CompiledModel WithPlots(params IReadOnlyList<string> signals)
    {
        string[] added = [.. signals];
        Model Compile(Diagram source) => CompileWithPlots(source, added);
        return new HostedModel(Compile(diagram), diagram)
        {
            Origin = Origin,
            FilesRead = FilesRead,
            Rebuild = Rebuild,
            CompileRebuilt = Compile,
        };
    }

    private static Model CompileWithPlots(Diagram source, string[] added)
    {
        Compilation compilation;
        bool watchesAny;
        lock (source.Watches)
        {
            int own = source.Watches.Count;
            watchesAny = own > 0;
            source.Watches.AddRange(added.Select(signal => new WatchRequest(signal, null, signal, null)));
            try
            {
                compilation = new Compilation(source);
            }
            finally
            {
                source.Watches.RemoveRange(own, added.Length);
            }
        }

        // Where nothing is watched, the results are what the scopes show already.
        Equations equations = compilation.Equations;
        int most = watchesAny || equations.Displays.Count == 0 ? MostPlotted : 0;
        equations.Displays.AddRange(
            equations.Results.Where((signal, place) => place < most || added.Contains(signal.Name)).Select(PlotOf));
        return new Model(compilation, source.Experiment, source.Catalog);
    }

    private static Display PlotOf(Probe signal)
    {
        string[] labels = [.. signal.Template.ColumnNames(signal.Name).Take(MostCurvesInPlot)];
        Expr[] values = signal.Values[..labels.Length];
        return new Display(signal with { Template = Signal.Vector(values), Values = values }, recording => new Figure
        {
            Title = values.Length < signal.Values.Length
                ? $"{signal.Name}: the first {values.Length} of {signal.Values.Length} elements"
                : signal.Name,
            XLabel = "Time (s)",
            IsTimePlot = true,
            Curves = [.. labels.Select((label, i) => new Curve(recording.Times, recording.Element(i)) { Label = label })],
        });
    }
}
