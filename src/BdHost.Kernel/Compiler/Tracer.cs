namespace BdHost.Kernel;

/// <summary>
/// Runs each output's equation on symbolic values. Reading an input runs the equation behind it, so the order of evaluation,
/// the shapes and the feedthrough of each port all fall out; an output that is needed while it is being run is in a loop.
/// </summary>
internal sealed class Tracer
{
    // Deeper chains are unwound and taken up again from their far end, so that length is no limit.
    private const int MaxRecursionDepth = 48;
    private const long MaxOperations = 5_000_000;

    private readonly TracedBlock[] _blocks;
    private readonly List<Diagnostic> _problems;
    private readonly LoopTears? _tears;
    private readonly AnalysisTaps? _taps;
    private readonly List<Port> _active = [];
    private readonly GraphWalk _walk = new();
    private readonly Action<Node> _setOwner;
    private readonly EnabledSubsystems _enabled;
    private FlatBlock? _currentOwner;
    private int _depth;
    private long _operations;

    /// <param name="diagram">What to trace.</param>
    /// <param name="problems">Receives every fault.</param>
    /// <param name="tears">Where algebraic loops are cut; null if they are errors.</param>
    /// <param name="taps">Where an analysis gets in; null for a run.</param>
    public Tracer(FlatDiagram diagram, List<Diagnostic> problems, LoopTears? tears, AnalysisTaps? taps)
    {
        _problems = problems;
        _tears = tears;
        _taps = taps;
        _setOwner = SetOwner;
        _enabled = new EnabledSubsystems(this);
        _blocks = [.. diagram.Blocks.Select(Define)];
        foreach (TracedBlock block in _blocks)
        {
            for (int port = 0; port < block.Outputs.Length; port++)
            {
                TraceOutput(new Port(block.Flat, port));
            }
        }

        _enabled.GateStates();
    }

    public IReadOnlyList<TracedBlock> Blocks => _blocks;

    /// <summary>For each block, how many earlier ones have its name.</summary>
    public int[] SameNameIndices => field ??= NumberBlocksWithSameName();

    public TracedBlock this[FlatBlock block] => _blocks[block.Index];

    /// <summary>The signal on an output, or null if it is at fault.</summary>
    public Signal? ValueOf(Port port) => port.Index >= 0 && At(port).Status == TraceStatus.Done ? At(port).Value : null;

    public Signal ReadInput(FlatBlock block, int input)
    {
        Port source = block.Sources[input] is { Index: >= 0 } wired ? wired : throw new AlreadyReported();
        ref TracedOutput output = ref At(source);
        if (output.Status == TraceStatus.Active)
        {
            return CloseLoop(source);
        }

        if (output.Status == TraceStatus.Waiting)
        {
            Activate(source);
            if (_depth >= MaxRecursionDepth)
            {
                throw new TooDeep();
            }

            Evaluate(source);
        }

        if (_active.Count > 0)
        {
            ref int level = ref At(_active[^1]).Level;
            level = Math.Max(level, output.Level + (_active[^1].Block.Placed.Role == BlockRole.Plain ? 1 : 0));
        }

        return output.Status == TraceStatus.Done ? output.Value! : throw new AlreadyReported();
    }

    /// <summary>Runs some of a block's code, and reports what it throws. Says whether it ran to its end.</summary>
    public bool Try(FlatBlock block, Action equations)
    {
        try
        {
            equations();
            return true;
        }
        catch (Exception fault) when (IsBlockError(fault))
        {
            Report(block, fault);
            return false;
        }
    }

    /// <summary>Marks the nodes that a block has just made as its own, so that a NaN can be traced to it.</summary>
    public Expr[] MarkOwner(FlatBlock block, ReadOnlySpan<Expr> values)
    {
        _currentOwner = block;
        Expr[] claimed = [.. values];
        foreach (ref Expr value in claimed.AsSpan())
        {
            if (IsUnownedNonFinite(value))
            {
                // A constant has no node to carry an owner, so it is wrapped in one.
                value = Expr.Of(new Node(Op.Add, [value, 0]));
            }

            if (value.DependsOn(Dependence.Symbol))
            {
                throw new ModelException($"the symbol {Symbolic.FreeSymbols(value)[0]} has no value");
            }

            _walk.Run(value, static node => node.Owner is not null || node is Variable, _setOwner);
        }

        return claimed;
    }

    private void SetOwner(Node node)
    {
        node.Owner = _currentOwner;
        _operations += Math.Max(1, node.Operands.Length / 2);
        if (_operations > MaxOperations)
        {
            throw new DiagnosticException([.. _problems.Distinct(), _currentOwner!.Problem(
                $"with this block the diagram's equations are past the limit of {MaxOperations} operations")]);
        }
    }

    /// <summary>Whether a fault is one block's, so that the trace can go on to find the others.</summary>
    private bool IsBlockError(Exception fault) =>
        fault is not TooDeep && Faults.IsReportable(fault) && _operations <= MaxOperations;

    private static bool IsUnownedNonFinite(Expr value) => value.Node is null && !double.IsFinite(value.Constant);

    private ref TracedOutput At(Port port) => ref _blocks[port.Block.Index].Outputs[port.Index];

    private int[] NumberBlocksWithSameName()
    {
        Dictionary<string, int> seen = [];
        var indices = new int[_blocks.Length];
        for (int i = 0; i < indices.Length; i++)
        {
            indices[i] = seen.GetValueOrDefault(_blocks[i].Name);
            seen[_blocks[i].Name] = indices[i] + 1;
        }

        return indices;
    }

    private void Report(FlatBlock block, Exception fault)
    {
        if (fault is not AlreadyReported)
        {
            _problems.Add(block.Problem(fault));
        }
    }

    private TracedBlock Define(FlatBlock flat)
    {
        var block = new TracedBlock(flat, this);
        if (flat.Placed.Definition is { } definition)
        {
            Try(flat, () =>
            {
                var builder = new BlockBuilder(block);
                definition.Define(builder);
                block.Builder = builder.InputPorts.Count == flat.Placed.InputCount
                    && builder.OutputPorts.Count == flat.Placed.OutputCount
                    ? builder
                    : throw new InvalidOperationException("Define must declare the same ports each time");
            });
        }

        return block;
    }

    private void TraceOutput(Port port)
    {
        if (At(port).Status == TraceStatus.Waiting)
        {
            Activate(port);
        }

        while (_active.Count > 0)
        {
            try
            {
                _depth = 0;
                Evaluate(_active[^1]);
            }
            catch (TooDeep)
            {
                // The abandoned outputs are still active, with the one that they wait for on top.
            }
        }
    }

    private void Activate(Port port)
    {
        At(port).Status = TraceStatus.Active;
        _active.Add(port);
    }

    private void Evaluate(Port port)
    {
        _depth++;
        Signal? value = null;
        try
        {
            value = Compute(port);
        }
        catch (Exception fault) when (IsBlockError(fault))
        {
            Report(port.Block, fault);
        }

        _depth--;
        _active.RemoveAt(_active.Count - 1);
        value = _tears is null ? value : _tears.Finish(port, value);
        At(port).Value = value;
        At(port).Status = value is null ? TraceStatus.Failed : TraceStatus.Done;
    }

    private Signal Compute(Port port)
    {
        FlatBlock block = port.Block;
        Signal value = this[block].Builder?.OutputPorts[port.Index].Equation is { } equation
            ? equation().Resolved
            : _enabled.Output(block, ReadInput(block.ForwardsFrom ?? throw new AlreadyReported(), port.Index));
        value = _taps?.Apply(port, value) ?? value;
        Expr[] claimed = MarkOwner(block, value.Elements);
        foreach (Expr element in value.Elements)
        {
            if (IsUnownedNonFinite(element))
            {
                return value.WithElements(claimed);
            }
        }

        return value;
    }

    /// <summary>Handles an output that needs itself: cuts the algebraic loop if it is to be solved, or else reports it.</summary>
    private Signal CloseLoop(Port start)
    {
        List<FlatBlock> all = [.. _active.Skip(_active.LastIndexOf(start)).Select(port => port.Block).Reverse()];
        List<FlatBlock> plain = all.FindAll(block => block.Placed.Role == BlockRole.Plain);
        List<FlatBlock> loop = plain.Count > 0 ? plain : all;

        // The loop is listed from its earliest block, wherever the trace happened to enter it.
        int first = loop.IndexOf(loop.MinBy(block => block.Index)!);
        loop = [.. loop[first..], .. loop[..first]];
        if (_tears is not null)
        {
            return _tears.Cut(start, loop);
        }

        _problems.Add(loop[0].Problem(
            $"algebraic loop: {LoopTears.Describe(loop)}; break it with a state, such as an INTEGRATOR or a ZOH, " +
            "or have it solved with experiment(algebraic_loops=\"solve\")"));
        throw new AlreadyReported();
    }

    private sealed class TooDeep : Exception;
}
