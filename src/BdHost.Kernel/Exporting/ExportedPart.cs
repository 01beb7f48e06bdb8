namespace BdHost.Kernel;

/// <summary>A model, or the inside of one of its subsystems, made into a diagram that stands alone.</summary>
internal sealed class ExportedPart
{
    private readonly Diagram _top;
    private readonly Diagram _inside;
    private readonly PlacedBlock? _inport;
    private readonly PlacedBlock? _outport;
    private readonly Signal[] _inputs;

    // The outputs of the whole model that feed a subsystem.
    private readonly Port[] _feeders = [];

    /// <param name="top">The whole model.</param>
    /// <param name="subsystem">The full name of a subsystem; null for the whole.</param>
    /// <exception cref="ModelException">There is no such subsystem, or the model around it is at fault.</exception>
    public ExportedPart(Diagram top, string? subsystem)
    {
        _top = top;
        Compilation? whole = subsystem is null ? null : (Whole = new ExportedPart(top, null)).Compile();
        FlatBlock? owner = whole is null ? null : Find(whole, subsystem!);
        _inside = owner?.Placed.Inner ?? top;
        _inport = _inside.Boundary(BlockRole.Inport);
        _outport = _inside.Boundary(BlockRole.Outport);
        if (owner is not null)
        {
            _feeders = owner.Sources!;
            if (whole!.Tracer[owner].Builder!.IsEnabled is not null)
            {
                throw new ModelException(
                    $"'{subsystem}' has an enable input, which is no part of its inner diagram; export a subsystem around it");
            }
        }

        // Nothing says what shape a whole model's inputs have, so each is one number.
        _inputs = whole is null
            ? [.. Enumerable.Repeat((Signal)0, _inport?.OutputCount ?? 0)]
            : Array.ConvertAll(_feeders, feeder => ZerosLike(whole.Tracer.ValueOf(feeder)!, owner!));
        InputNames = Names(_inport, _inport?.OutputNames, owner?.Placed.InputNames, "u");
        OutputNames = _outport is null ? null : Names(_outport, _outport.InputNames, owner?.Placed.OutputNames, "y");
    }

    /// <summary>The model that this is a subsystem of.</summary>
    public ExportedPart? Whole { get; }

    public string[] InputNames { get; }

    /// <summary>Null if the outputs are the results.</summary>
    public string[]? OutputNames { get; }

    /// <summary>The kind and shape of each input.</summary>
    public IReadOnlyList<Signal> Inputs => _inputs;

    /// <summary>The outputs that feed a subsystem, by their names in <see cref="Whole"/>.</summary>
    public IReadOnlyList<object> Feeders => Array.ConvertAll(_feeders, feeder => feeder.OutputName);

    /// <summary>Whether a block is the one that stands in for the <c>INPORT</c>, whose states are the inputs.</summary>
    public static bool IsFeed(FlatBlock block) => block.Placed.Definition is Feed;

    /// <param name="playback">What the inputs are to be. Without it each is a continuous state that stands still.</param>
    /// <param name="results">The names of signals to take in place of the outputs.</param>
    /// <exception cref="DiagnosticException">With every problem that the part has.</exception>
    public Compilation Compile(InputSamples? playback = null, IReadOnlyList<object>? results = null)
    {
        Diagram alone = _inside.CopyWith(_inport, new Feed(_inputs, playback), _top.Parameters);
        alone.Experiment = _top.Experiment;
        if (results is null && _outport is not null)
        {
            // An open input of the outport is reported when the diagram is flattened, which is before these are looked at.
            Wire[] wires = [.. alone.Wires.Where(wire => wire.Target == _outport).DistinctBy(wire => wire.Input)];
            results = [.. wires.OrderBy(wire => wire.Input).Select(wire => new Plug(wire.Source, wire.Output))];
        }

        var compilation = new Compilation(alone, results is null ? null : new AnalysisPoints([], results));

        // A model that asks for no results gets its states, each with a plain zero as its template. Inputs are not among them.
        compilation.Equations.Results.RemoveAll(result => IsFeed(result.Block) && result.Template.IsKnown);
        return compilation;
    }

    private static FlatBlock Find(Compilation whole, string name)
    {
        List<FlatBlock> all = [.. whole.Tracer.Blocks.Select(block => block.Flat)
            .Where(block => block.Placed.Role == BlockRole.Subsystem)];
        return all.FindAll(block => block.Name == name) switch
        {
            [FlatBlock only] => only,
            [] when all.Count == 0 => throw new ModelException($"there is no subsystem '{name}'; the model has none"),
            [] => throw new ModelException(
                $"there is no subsystem '{name}'; the model has {string.Join(", ", all.Select(block => $"'{block.Name}'"))}"),
            var several => throw new ModelException($"{several.Count} subsystems are named '{name}'; give each a name="),
        };
    }

    private static Signal ZerosLike(Signal value, FlatBlock subsystem) => value is ObjectSignal
        ? throw new DiagnosticException([subsystem.Problem($"it takes {value.Describe()}, and only numbers can be exported")])
        : value.WithElements(new Expr[value.Count]);

    /// <summary>A port's own name; else the subsystem's for it; else the block's, if it has one port; else a letter.</summary>
    private static string[] Names(PlacedBlock? block, string?[]? own, string?[]? outside, string letter) =>
    [
        .. (own ?? []).Select((name, port) =>
            name ?? outside?[port] ?? (own!.Length == 1 ? block!.GivenName ?? letter : $"{letter}{port}")),
    ];

    private sealed class Feed(Signal[] inputs, InputSamples? playback) : Block
    {
        protected internal override void Define(BlockBuilder block)
        {
            Expr reading = playback is null ? 0 : block.PeriodsPassed(playback.Period, playback.Start);
            int taken = 0;
            foreach (Signal input in inputs)
            {
                Signal value;
                if (playback is null)
                {
                    ContinuousState state = block.State("input", input);
                    state.Derivative(() => input);
                    value = state.Value;
                }
                else
                {
                    value = input.WithElements(
                        [.. playback.Columns[taken..(taken += input.Count)].Select(column => Expr.Lookup(column, reading))]);
                }

                block.Output(() => value);
            }
        }
    }
}

/// <summary>Readings of some inputs at even intervals: a column for each number.</summary>
internal sealed record InputSamples(double Start, double Period, double[][] Columns);
