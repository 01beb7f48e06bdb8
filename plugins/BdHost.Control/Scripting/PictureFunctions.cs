namespace BdHost.Control;

/// <summary>The functions that draw. Each takes a system, a list of them, or a dict whose keys go into the legend.</summary>
[ScriptGlobals]
internal static class PictureFunctions
{
    [Script("bode", "Draws gain and phase against frequency, and the margins of a lone system.")]
    public static Figure Bode(object G, Signal? omega = null, bool Hz = false, bool? margins = null, string? title = null)
    {
        Shown[] systems = Channels(G);
        return Titled(BodePlot.Of(systems, Frequencies(omega), Hz, margins ?? systems.Length == 1), title);
    }

    [Script("nyquist", "Draws an open loop's path around -1.")]
    public static Figure Nyquist(object G, Signal? omega = null, string? title = null) =>
        Titled(NyquistPlot.Of(Channels(G), Frequencies(omega)), title);

    [Script("root_locus", "Draws where the closed loop's poles go as its gain rises.")]
    public static Figure RootLocus(object G, string? title = null) =>
        Titled(RootPlots.Locus(LinearSystem.From(G).Factors), title);

    [Script("pzmap", "Draws poles and zeros.")]
    public static Figure PolesAndZeros(object G, string? title = null)
    {
        (LinearSystem System, string? Label)[] systems = Systems(G);
        bool isSampled = systems[0].System.Period is not null;
        if (Array.Exists(systems, one => one.System.Period is null == isSampled))
        {
            throw new ModelException("continuous and sampled systems have their roots in different planes");
        }

        var roots = Array.ConvertAll(systems, one => (one.System.Poles(), one.System.Zeros(), one.Label));
        return Titled(RootPlots.PolesAndZeros(roots, isSampled), title);
    }

    [Script("step", "Draws the response to a unit step, until the time T or at the times T.")]
    public static Figure Step(object G, Signal? T = null, string? title = null) =>
        Titled(SignalPlots.Step(Channels(G), T), title);

    [Script("spectrum", "Draws the amplitude at each frequency in a run's signals, which must have been given a dt.")]
    public static Figure Spectrum(IReadOnlyDictionary<string, object?> results, string[]? names = null, string? title = null)
    {
        double[] Column(string name) => Signal.From(results.GetValueOrDefault(name) ?? throw Missing(name)).ToArray();
        ModelException Missing(string name) =>
            new($"the results have no '{name}'; they have {string.Join(", ", results.Keys.Take(20))}");
        IEnumerable<string> Columns(string name) =>
            results.Keys.Where(key => key.StartsWith(name + "[", StringComparison.Ordinal)).DefaultIfEmpty(name);
        IEnumerable<string> columns = names?.SelectMany(Columns) ?? results.Keys.Where(key => key != "t");
        return Titled(SignalPlots.Spectrum(Column("t"), [.. columns.Select(name => (name, Column(name)))]), title);
    }

    [Script("spectrum", "The same for values y at evenly spaced times t.")]
    public static Figure Spectrum(double[] t, double[] y, string? title = null) =>
        Titled(SignalPlots.Spectrum(t, [(null, y)]), title);

    private static Figure Titled(Figure figure, string? title) => figure with { Title = title ?? figure.Title };

    private static double[]? Frequencies(Signal? omega) => omega is null ? null : Arguments.Frequencies(omega);

    private static (LinearSystem System, string? Label)[] Systems(object given) => given switch
    {
        IReadOnlyList<object?> { Count: > 0 } list =>
            [.. list.Select((system, i) => (LinearSystem.From(system), list.Count > 1 ? $"{i}" : null))],
        IReadOnlyDictionary<string, object?> { Count: > 0 } named when named.GetValueOrDefault("A") is not Signal =>
            [.. named.Select(entry => (LinearSystem.From(entry.Value), entry.Key))],
        _ => [(LinearSystem.From(given), null)],
    };

    /// <summary>A system with several inputs or outputs has a curve for each pair.</summary>
    private static Shown[] Channels(object given) =>
    [
        .. from one in Systems(given)
           from output in Enumerable.Range(0, one.System.Outputs)
           from input in Enumerable.Range(0, one.System.Inputs)
           select new Shown(
               one.System.Channel(output, input), one.System.IsSiso ? one.Label : $"{one.Label}[{output}, {input}]"),
    ];
}
