namespace BdHost.Kernel;

/// <summary>A diagram held still at one time, with disturbances on some signals, so that its equations can be probed.</summary>
internal sealed class FrozenDiagram : IDisposable
{
    /// <summary>Analysis works on dense matrices.</summary>
    private const int MaxUnknowns = 4000;

    private readonly Simulation _simulation;

    /// <param name="diagram">The diagram.</param>
    /// <param name="inputs">The outputs to disturb, as plugs or by name.</param>
    /// <param name="outputs">The outputs to observe, likewise.</param>
    /// <param name="time">When to read the sources; by default at the start.</param>
    public FrozenDiagram(Diagram diagram, IReadOnlyList<object> inputs, IReadOnlyList<object> outputs, double? time)
        : this(diagram, new AnalysisPoints(inputs, outputs) { DisturbsDelays = true }, time)
    {
    }

    public FrozenDiagram(Diagram diagram, AnalysisPoints points, double? time)
    {
        var compilation = new Compilation(diagram, points);
        Compilation = compilation;

        // The run is only started, to set up its memory, and takes no step. So the cheapest solver will do.
        Experiment settings = diagram.Experiment with { Solver = "euler", OutputTimes = null, OutputInterval = null };
        settings = settings with { StartTime = time ?? settings.StartTime };
        settings = settings with { EndTime = Math.Max(settings.StartTime ?? 0, settings.EndTime ?? RunSettings.DefaultEndTime) };
        _simulation = new Model(compilation, settings, diagram.Catalog).Start(new RunOptions { Interpret = true });
        Inputs = compilation.Disturbances;
        Outputs = points.Outputs.Count > 0 ? Equations.Results : [];
        Sampled = Assignment.Join(Equations.Clocks.SelectMany(clock => clock.Ticks));
        Latched = Assignment.Join(Equations.Clocks.SelectMany(clock => clock.Latches));
        States = [.. Equations.ContinuousStates, .. Sampled.Targets, .. Latched.Targets];
        if (States.Length > MaxUnknowns)
        {
            Dispose();
            throw new ModelException($"the diagram has {States.Length} states, past the limit of {MaxUnknowns} for analysis");
        }
    }

    public Compilation Compilation { get; }

    public RunState Run => _simulation.Run;

    public Equations Equations => Run.Programs.Equations;

    public IReadOnlyList<Probe> Inputs { get; }

    public IReadOnlyList<Probe> Outputs { get; }

    public Assignment Sampled { get; }

    public Assignment Latched { get; }

    /// <summary>The continuous states, the sampled ones and the latches.</summary>
    public StateElement[] States { get; }

    /// <summary>The states that only events change.</summary>
    public IEnumerable<StateElement> Held => Equations.DiscreteStates.Except(Sampled.Targets);

    /// <summary>
    /// All that the diagram remembers: the <see cref="States"/>, the held ones, and what is added to the delays.
    /// </summary>
    public Variable[] Memory =>
        [.. States.Concat(Held).Select(state => state.Variable), .. VariablesOf(Compilation.Taps!.Delays)];

    public static Variable[] VariablesOf(IEnumerable<Probe> inputs) =>
        [.. inputs.SelectMany(input => input.Values).Select(value => (Variable)value.Node!)];

    public static string[] NamesOf(IEnumerable<Probe> signals) =>
        [.. signals.SelectMany(signal => signal.Template.ColumnNames(signal.Name))];

    public void Dispose() => _simulation.Dispose();

    public double[] Get(Variable[] variables) => Array.ConvertAll(variables, variable => Run[Run.Programs.Layout[variable]]);

    public void Set(IEnumerable<Variable> variables, IEnumerable<double> values)
    {
        foreach ((Variable variable, double value) in variables.Zip(values))
        {
            Run[Run.Programs.Layout[variable]] = value;
        }

        _simulation.RefreshModes();
    }

    /// <summary>A function that gives some values wherever the diagram then is.</summary>
    public Func<double[]> Values(GraphProgram program)
    {
        InterpretedRoutine routine = program.Interpret(Run.Memory);
        return () =>
        {
            try
            {
                return [.. routine.Evaluate(Run.Time, Run.State)];
            }
            catch (OpaqueFault fault)
            {
                throw Blame.Thrown(fault, Run.Time);
            }
        };
    }

    /// <summary>The same, for values that are not yet a program.</summary>
    public Func<double[]> Values(Expr[] values) => Values(new GraphProgram(values, Run.Programs.Layout));
}
