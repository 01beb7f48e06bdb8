namespace BdHost.Kernel;

internal sealed partial class HostedModel
{
    /// <summary>The signals that <see cref="WithPlots"/> has added, which a model that is built again must plot too.</summary>
    private IReadOnlyList<string> Plotted { get; init; } = [];

    public override CompiledModel WithPlots(params IReadOnlyList<string> signals) =>
        signals.Count == 0 ? this : CompiledFrom(diagram, [.. Plotted, .. signals]);

    /// <summary>The model to run: it also plots the results if that is wanted, unless the displays show them already.</summary>
    public Model ModelFor(bool plotsResults) => plotsResults && !Model.DisplaysShowResults ? Model.WithResultPlots : Model;

    private HostedModel CompiledFrom(Diagram source, IReadOnlyList<string> plotted)
    {
        // Tracing runs the script's functions, which serve one thread at a time.
        lock (source.Watches)
        {
            var compiled = new Model(new Compilation(source, plotted: plotted), source.Experiment, source.Catalog);
            return new HostedModel(compiled, source)
            {
                Origin = Origin,
                FilesRead = FilesRead,
                Rebuild = Rebuild,
                Plotted = plotted,
            };
        }
    }
}
