namespace BdHost.Kernel;

/// <summary>Makes displays for signals that no block draws, so that they are recorded as finely as a scope's inputs.</summary>
internal static class SignalPlots
{
    private const int MaxSignals = 12;
    private const int MaxElements = 16;

    /// <summary>
    /// A display for each of the first results, beginning with those that no other display shows. A title says if there are more.
    /// </summary>
    public static List<Display> OfResults(IReadOnlyList<Probe> results, IEnumerable<Display> others)
    {
        HashSet<Node?> shown = [.. others.SelectMany(other => other.Signal.Values).Select(value => value.Node)];
        bool IsShown(Probe result) => Array.TrueForAll(result.Values, value => value.Node is { } node && shown.Contains(node));
        List<Probe> plotted = [.. results.Take(MaxSignals).OrderBy(IsShown)];
        string remark =
            results.Count > MaxSignals ? $" (only the first {MaxSignals} of {results.Count} signals are plotted)" : "";
        return plotted.ConvertAll(result => Of(result, result == plotted[^1] ? remark : "") with { IsOfResult = true });
    }

    /// <summary>Plots a signal's first elements against time. Each curve is labelled with the name of its column.</summary>
    public static Display Of(Probe signal, string remark = "")
    {
        string[] labels = [.. signal.Template.ColumnNames(signal.Name).Take(MaxElements)];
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
