namespace BdHost.Kernel;

/// <summary>Takes a diagram to one optimised expression graph: flatten, check, trace, optimise.</summary>
internal sealed class Compilation
{
    private const int MostTraces = 64;

    private readonly List<Diagnostic> _problems = [];
    private readonly Dictionary<Port, Signal?> _disturbed = [];

    /// <param name="diagram">What to compile.</param>
    /// <param name="cuts">For analysis: the outputs to add disturbances to, and the outputs to take as the results.</param>
    /// <exception cref="DiagnosticException">With every problem that the diagram has.</exception>
    public Compilation(Diagram diagram, (IReadOnlyList<object> Inputs, IReadOnlyList<object> Outputs)? cuts = null)
    {
        var flat = new FlatDiagram(diagram, _problems);
        List<NamedOutput> watched = ResultChooser.Watched(flat, _problems);
        Port[] inputs = [.. cuts?.Inputs.Select(signal => Find(flat, signal)) ?? []];
        Array.ForEach(inputs, port => _disturbed[port] = null);
        List<NamedOutput> results = cuts?.Outputs.Select(signal => new NamedOutput($"{signal}", Find(flat, signal))).ToList() ?? watched;

        LoopTears? tears = diagram.Experiment.SolveAlgebraicLoops == true ? new LoopTears() : null;
        Tracer = Trace(flat, tears);
        Equations = EquationCollector.Collect(Tracer);
        if (cuts is not null)
        {
            Equations.WatchedByBlocks.Clear();
        }

        ResultChooser.Choose(Equations, Tracer, results);
        if (_problems.Exists(problem => problem.Severity == Severity.Error))
        {
            throw new DiagnosticException([.. _problems.Distinct()]);
        }

        Warnings = [.. _problems, .. ResultChooser.OpenOutputs(flat, watched.Concat(results).Select(signal => signal.Source))];
        Disturbances = [.. inputs.Select((port, i) => new Probe($"{cuts!.Value.Inputs[i]}", port.Block, _disturbed[port]!, [.. _disturbed[port]!.Elements]))];
        Parameters = new OrderedDictionary<string, Signal>(diagram.Parameters);
        Tunable = [.. Parameters.Values.Select(VariablesOf).Where(all => !Array.Exists(all, one => one.IsPinned)).SelectMany(all => all)];

        AlgebraicLoops.Solve(Equations, tears?.Tears ?? []);
        DelayReader.Install(Equations);
        TimeDerivatives.Expand(Equations);
        Equations.Rewrite(Optimiser.Create(Tunable.Contains));
    }

    public Tracer Tracer { get; }

    public Equations Equations { get; }

    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>The variables added to the inputs of an analysis. They are zero in a run.</summary>
    public IReadOnlyList<Probe> Disturbances { get; }

    public OrderedDictionary<string, Signal> Parameters { get; }

    /// <summary>The numbers of the params that do not shape the diagram.</summary>
    public HashSet<ParameterVariable> Tunable { get; }

    public static ParameterVariable[] VariablesOf(Signal parameter) => [.. parameter.Elements.ToArray().Select(e => (ParameterVariable)e.Node!)];

    private static Port Find(FlatDiagram flat, object signal) => signal is Plug plug
        ? FlatDiagram.OutputOf(flat.Top.Blocks.GetValueOrDefault(plug.Block) ?? throw new ModelException($"'{plug}' is not in this diagram"), plug.Selector)
        : flat.FindOutput($"{signal}");

    private Tracer Trace(FlatDiagram flat, LoopTears? tears)
    {
        List<Diagnostic>? firstFaults = null;
        int known = _problems.Count;
        for (int attempt = 1; ; attempt++)
        {
            tears?.StartTrace();
            var tracer = new Tracer(flat, _problems, tears, _disturbed);
            firstFaults ??= _problems[known..];
            if (tears is { GuessesChanged: true } && attempt < MostTraces)
            {
                _problems.RemoveRange(known, _problems.Count - known);
                continue;
            }

            if (attempt > 1 && tracer.Blocks.FirstOrDefault(block => Array.Exists(block.Outputs, output => output.Value is null)) is { } failed)
            {
                _problems.AddRange(_problems.Count > known ? firstFaults : [failed.Flat.Problem("no shape fits the signals of its algebraic loop")]);
            }

            return tracer;
        }
    }
}
