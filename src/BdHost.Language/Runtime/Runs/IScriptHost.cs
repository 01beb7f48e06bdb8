using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>What a program does for a script beyond building its model.</summary>
internal interface IScriptHost
{
    void Warn(Diagnostic warning);

    void Show(Figure figure, string name);

    /// <summary>
    /// Draws a figure into a file. Only the shell writes where it is told; elsewhere the path just names the figure.
    /// </summary>
    void Save(Figure figure, string path, Catalog catalog) => Show(figure, Path.GetFileNameWithoutExtension(path));

    /// <summary>Compiles a diagram and runs it to its end. The diagram may be changed, as it is put back afterwards.</summary>
    /// <exception cref="ModelException">It is at fault, or the run could not go on.</exception>
    FinishedRun Run(RunOrder order);
}

/// <summary>A run that a script asks for.</summary>
/// <param name="Diagram">What to run, with the script's settings and watches.</param>
/// <param name="KeepsStates">Whether the rows are to hold the states too.</param>
/// <param name="Draws">Whether the script wants the figures of its displays.</param>
internal sealed record RunOrder(Diagram Diagram, bool KeepsStates, bool Draws)
{
    public HostedModel Compile(string? origin) => KeepsStates
        ? HostedModel.CompileWithStates(Diagram, origin)
        : new HostedModel(Diagram.Compile(), Diagram) { Origin = origin };
}

/// <summary>
/// Ends a script whose reader wants its model and no run. It is a cancellation, so that plugins let it through.
/// </summary>
internal sealed class ModelReachedException(Diagram model) : OperationCanceledException
{
    public Diagram Model { get; } = model;
}
