using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>A model's file, with all that the command line changes in it.</summary>
/// <param name="Catalog">What the model may use.</param>
/// <param name="Path">The file.</param>
/// <param name="Overrides">An expression for some of its params.</param>
/// <param name="Experiment">The settings that take the place of its own.</param>
/// <param name="Watches">More signals for its results, each as <c>BLOCK</c> or <c>BLOCK[PORT]</c>.</param>
internal sealed record ModelSource(
    Catalog Catalog, string Path, IReadOnlyDictionary<string, string> Overrides, Experiment Experiment,
    IReadOnlyList<string> Watches)
{
    /// <summary>Ends the reading of a script.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <param name="log">Receives what the script prints.</param>
    /// <param name="values">Values for some params, which take the place of <see cref="Overrides"/> too.</param>
    /// <param name="host">What makes the script's own runs; without one, it ends at the first.</param>
    public Diagram Load(TextWriter log, IReadOnlyDictionary<string, object?>? values = null, IScriptHost? host = null)
    {
        var loader = new ModelLoader(Catalog)
        {
            Log = log,
            Overrides = values is null ? Overrides : Overrides.Where(given => !values.ContainsKey(given.Key)).ToDictionary(),
            Values = values ?? new Dictionary<string, object?>(),
            GivenExperiment = Experiment,
            Host = host,
            Cancellation = Cancellation,
        };
        return Adjust(loader.Load(Path));
    }

    /// <summary>Gives a diagram the command line's settings and watches.</summary>
    public Diagram Adjust(Diagram diagram)
    {
        diagram.Experiment = diagram.Experiment.With(Experiment);
        foreach (string signal in Watches)
        {
            diagram.Watches.Add(new WatchRequest(signal, null, signal, null));
        }

        return diagram;
    }
}
