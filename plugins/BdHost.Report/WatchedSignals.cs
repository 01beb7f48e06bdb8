namespace BdHost.Report;

/// <summary>Keeps enough of the rows to plot each watched signal of a model that has no display.</summary>
internal sealed class WatchedSignals
{
    private const int MostSignals = 12;
    private const int MostElements = 16;

    private readonly CompiledModel _model;
    private readonly (int Signal, int Column, CurveRecorder Samples)[] _curves;
    private long _rows;

    public WatchedSignals(CompiledModel model)
    {
        _model = model;
        List<(int Signal, int Column)> shown = [];
        foreach ((int index, WatchedSignal signal) in Signals.Take(MostSignals).Index())
        {
            int elements = Math.Min(signal.ColumnCount, MostElements);
            shown.AddRange(Enumerable.Range(signal.FirstColumn, elements).Select(column => (index, column)));
        }

        _curves = [.. shown.Select(curve => (curve.Signal, curve.Column, new CurveRecorder(Thinning.Share(shown.Count))))];
    }

    private IReadOnlyList<WatchedSignal> Signals => _model.Signals;

    public void Add(double time, ReadOnlySpan<double> values)
    {
        _rows++;
        foreach ((_, int column, CurveRecorder samples) in _curves)
        {
            samples.Add(time, values[column]);
        }
    }

    /// <summary>One plot for each signal, since their units differ.</summary>
    public IEnumerable<ReportPlot> Plots() => _curves.Where(_ => _rows > 0).GroupBy(curve => curve.Signal).Select(curves =>
    {
        WatchedSignal signal = Signals[curves.Key];
        var figure = new Figure
        {
            Title = signal.Name,
            XLabel = "Time (s)",
            IsTimePlot = true,
            Curves = [.. curves.Select(curve => curve.Samples.ToCurve() with { Label = _model.Columns[curve.Column] })],
        };
        return new ReportPlot(figure, string.Concat(
            _rows > Thinning.Share(_curves.Length) ? ReportPlot.ThinnedNote : "",
            signal.ColumnCount > MostElements ? $"These are the first {MostElements} of {signal.ColumnCount} elements. " : "",
            curves.Key == MostSignals - 1 && Signals.Count > MostSignals
                ? $"Only the first {MostSignals} of {Signals.Count} watched signals are plotted."
                : ""));
    });
}
