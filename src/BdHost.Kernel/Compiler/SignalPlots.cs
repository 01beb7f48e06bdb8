namespace BdHost.Kernel;

/// <summary>Makes displays for signals that no block draws, so that they are recorded as finely as a scope's inputs.</summary>
internal static class SignalPlots
{
    private const int MostSignals = 12;
    private const int MostElements = 16;

    /// <summary>A display for each of the first results. The last one's title says so if there are more.</summary>
    public static IEnumerable<Display> OfResults(IReadOnlyList<Probe> results)
    {
        for (int i = 0; i < Math.Min(results.Count, MostSignals); i++)
        {
            bool isLastOfMany = i == MostSignals - 1 && results.Count > MostSignals;
            string remark = isLastOfMany ? $" (only the first {MostSignals} of {results.Count} signals are plotted)" : "";
            yield return Of(results[i], remark) with { IsOfResult = true };
        }
    }

    /// <summary>Plots a signal's first elements against time. Each curve is labelled with the name of its column.</summary>
    public static Display Of(Probe signal, string remark = "")
    {
        string[] labels = [.. signal.Template.ColumnNames(signal.Name).Take(MostElements)];
        Expr[] values = signal.Values[..labels.Length];
        string title = values.Length < signal.Values.Length
            ? $"{signal.Name}: the first {values.Length} of {signal.Values.Length} elements"
            : signal.Name;
        return new Display(signal with { Template = Signal.Vector(values), Values = values }, recording => new Figure
        {
            Title = title + remark,
            XLabel = "Time (s)",
            IsTimePlot = true,
            Curves = [.. labels.Select((label, i) => new Curve(recording.Times, recording.Element(i)) { Label = label })],
        });
    }
}
