namespace BdHost.Kernel;

/// <summary>Takes a diagram to one optimised expression graph: flatten, check, trace, optimise.</summary>
internal sealed class Compilation
{
    private const int MaxTraces = 64;

    private readonly List<Diagnostic> _problems = [];

    // Callers add results of their own after these, such as the states.
    private readonly int _chosenResults;

    /// <param name="diagram">What to compile.</param>
    /// <param name="points">Null unless the diagram is to be analysed.</param>
    /// <param name="plotted">Signals to plot as a scope would, each as <c>BLOCK</c> or <c>BLOCK[PORT]</c>.</param>
    /// <exception cref="DiagnosticException">With every problem that the diagram has.</exception>
    public Compilation(Diagram diagram, AnalysisPoints? points = null, IReadOnlyList<string>? plotted = null)
    {
        var flat = new FlatDiagram(diagram, _problems);
        List<NamedOutput> watched = ResultChooser.Watched(flat, _problems);
        NamedOutput Named(object signal) => new($"{signal}", Find(flat, signal));
        List<NamedOutput> inputs = [.. points?.Inputs.Select(Named) ?? []];
        List<NamedOutput> results = points is null ? watched : [.. points.Outputs.Select(Named)];
        List<NamedOutput> openings = [.. points?.Openings.Select(Named) ?? []];
        Taps = points is null ? null : new(inputs.Select(input => input.Source), openings.Select(opening => opening.Source));

        LoopTears? tears = diagram.Experiment.SolveAlgebraicLoops == true ? new LoopTears() : null;
        Tracer = Trace(flat, tears);
        Equations = EquationCollector.Collect(Tracer);
        if (points is not null)
        {
            Equations.WatchedByBlocks.Clear();
        }
        else
        {
            Equations.Rests.Clear();
        }

        bool watchesAny = ResultChooser.Choose(Equations, Tracer, results);
        DisplaysShowResults = !watchesAny && Equations.Displays.Count > 0;
        _chosenResults = Equations.Results.Count;
        foreach ((string name, Port source) in plotted?.Select(Named) ?? [])
        {
            if (Tracer.ValueOf(source) is { } value)
            {
                Equations.Displays.Add(SignalPlots.Of(new Probe(name, source.Block, value, [.. value.Elements])));
            }
        }

        if (_problems.Exists(problem => problem.Severity == Severity.Error))
        {
            throw new DiagnosticException([.. _problems.Distinct()]);
        }

        Warnings = [.. _problems, .. ResultChooser.OpenOutputs(flat, watched.Concat(results).Select(signal => signal.Source))];
        Disturbances = inputs.ConvertAll(input => Taps!.DisturbanceOf(input.Source) with { Name = input.Name });
        StandIns = openings.ConvertAll(opening => Taps!.StandInOf(opening.Source) with { Name = opening.Name });
        Parameters = new OrderedDictionary<string, Signal>(diagram.Parameters);
        Tunable = [.. Parameters.Values.Select(VariablesOf).Where(all => !Array.Exists(all, one => one.IsPinned))
            .SelectMany(all => all)];

        if (points is { DisturbsDelays: true })
        {
            Taps!.DisturbDelays(Equations);
        }

        AlgebraicLoops.Solve(Equations, tears?.Tears ?? []);
        DelayedSignals.Install(Equations);
        TimeDerivatives.Expand(Equations, Taps?.Rates);
        Equations.Rewrite(Optimiser.Create(Tunable.Contains));
    }

    public Tracer Tracer { get; }

    public Equations Equations { get; private set; }

    /// <summary>Whether nothing is watched and there are displays, so that the results need no plots of their own.</summary>
    public bool DisplaysShowResults { get; }

    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>The variables added to the inputs of an analysis. They are zero in a run.</summary>
    public IReadOnlyList<Probe> Disturbances { get; }

    /// <summary>The variables that stand in for the openings of an analysis.</summary>
    public IReadOnlyList<Probe> StandIns { get; }

    public AnalysisTaps? Taps { get; }

    public OrderedDictionary<string, Signal> Parameters { get; }

    /// <summary>The numbers of the params that do not shape the diagram.</summary>
    public HashSet<ParameterVariable> Tunable { get; }

    public static ParameterVariable[] VariablesOf(Signal parameter) =>
        [.. parameter.Elements.ToArray().Select(e => (ParameterVariable)e.Node!)];

    /// <summary>A copy that also has a display for each of the first results.</summary>
    public Compilation WithResultPlots()
    {
        Compilation copy = Copy();
        copy.Equations.Displays.AddRange(SignalPlots.OfResults(Equations.Results[.._chosenResults], Equations.Displays));
        return copy;
    }

    /// <summary>A copy in which the jumps and waves of some columns count as those of the derivatives do.</summary>
    public Compilation WithSummarised(int[] columns)
    {
        Compilation copy = Copy();
        copy.Equations.SummarisedColumns = columns;
        return copy;
    }

    private static Port Find(FlatDiagram flat, object signal) =>
        signal is Plug plug ? flat.Top.OutputOf(plug) : flat.FindOutput($"{signal}");

    private Compilation Copy()
    {
        var copy = (Compilation)MemberwiseClone();
        copy.Equations = EquationsCopy.Of(Equations);
        return copy;
    }

    private Tracer Trace(FlatDiagram flat, LoopTears? tears)
    {
        List<Diagnostic>? firstFaults = null;
        int known = _problems.Count;
        for (int attempt = 1; ; attempt++)
        {
            tears?.StartTrace();
            var tracer = new Tracer(flat, _problems, tears, Taps);
            firstFaults ??= _problems[known..];
            if (tears is { GuessesChanged: true } && attempt < MaxTraces)
            {
                _problems.RemoveRange(known, _problems.Count - known);
                continue;
            }

            TracedBlock? failed = attempt == 1
                ? null
                : tracer.Blocks.FirstOrDefault(block => Array.Exists(block.Outputs, output => output.Value is null));
            if (failed is not null)
            {
                Diagnostic noShape = failed.Flat.Problem("no shape fits the signals of its algebraic loop");
                _problems.AddRange(_problems.Count > known ? firstFaults : [noShape]);
            }

            return tracer;
        }
    }
}
