using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>Passes rows on, and keeps enough of them to plot each watched signal of a model that has no display.</summary>
internal sealed class WatchedSignals : IRowSink
{
    private const int MostSignals = 12;
    private const int MostElements = 16;

    private readonly Model _model;
    private readonly IRowSink _next;
    private readonly (int Signal, int Column, Thinning Samples)[] _curves;
    private long _rows;

    public WatchedSignals(Model model, IRowSink next)
    {
        (_model, _next) = (model, next);
        List<(int Signal, int Column)> shown = [];
        for (int signal = 0, column = 0; signal < Math.Min(Signals.Count, MostSignals); column += Signals[signal++].Values.Length)
        {
            int elements = Math.Min(Signals[signal].Values.Length, MostElements);
            shown.AddRange(Enumerable.Range(column, elements).Select(i => (signal, i)));
        }

        _curves = [.. shown.Select(curve => (curve.Signal, curve.Column, new Thinning(shown.Count)))];
    }

    private List<Probe> Signals => _model.Programs.Equations.Results;

    public void Begin(IReadOnlyList<string> columns) => _next.Begin(columns);

    public void Write(double time, ReadOnlySpan<double> values)
    {
        _rows++;
        foreach ((_, int column, Thinning samples) in _curves)
        {
            samples.Add(time, values[column]);
        }

        _next.Write(time, values);
    }

    /// <summary>One plot for each signal, since their units differ.</summary>
    public IEnumerable<ReportPlot> Plots() => _curves.Where(_ => _rows > 0).GroupBy(curve => curve.Signal).Select(curves =>
    {
        Probe signal = Signals[curves.Key];
        var figure = new Figure
        {
            Title = signal.Name,
            XLabel = "Time (s)",
            IsTimePlot = true,
            Curves = [.. curves.Select(curve => curve.Samples.ToCurve() with { Label = _model.Columns[curve.Column] })],
        };
        return new ReportPlot(figure, string.Concat(
            _rows > Thinning.Share(_curves.Length) ? ReportPlot.ThinnedNote : "",
            signal.Values.Length > MostElements ? $"These are the first {MostElements} of {signal.Values.Length} elements. " : "",
            curves.Key == MostSignals - 1 && Signals.Count > MostSignals
                ? $"Only the first {MostSignals} of {Signals.Count} watched signals are plotted."
                : ""));
    });
}
