namespace BdHost;

/// <summary>
/// The blocks and wires of a <see cref="CompiledModel"/>. Its own view is flat: subsystems are opened out under dotted names.
/// </summary>
public sealed class DiagramView
{
    private readonly Func<DiagramView>? _readAsWritten;

    internal DiagramView(
        IReadOnlyList<BlockView> blocks, IReadOnlyList<WireView> wires, string summary, Func<DiagramView>? readAsWritten)
    {
        Blocks = blocks;
        Wires = wires;
        Summary = summary;
        _readAsWritten = readAsWritten;
    }

    /// <summary>The diagram as it was written, where a subsystem is one block with an <see cref="BlockView.Inside"/>.</summary>
    public DiagramView AsWritten => field ??= _readAsWritten?.Invoke() ?? this;

    /// <summary>The blocks: if flat, in an order in which their outputs can be computed, and else as they were added.</summary>
    public IReadOnlyList<BlockView> Blocks { get; }

    /// <summary>The wires.</summary>
    public IReadOnlyList<WireView> Wires { get; }

    /// <summary>How many blocks and wires there are, and in a flat view how many states, in words.</summary>
    public string Summary { get; }
}

/// <summary>A block of a <see cref="DiagramView"/>.</summary>
public sealed class BlockView
{
    private readonly Func<IReadOnlyList<BlockArgument>> _readArguments;
    private readonly Func<BlockLook?> _readLook;

    internal BlockView(string name, string typeName, Func<IReadOnlyList<BlockArgument>> readArguments, Func<BlockLook?> readLook)
    {
        Name = name;
        TypeName = typeName;
        _readArguments = readArguments;
        _readLook = readLook;
    }

    /// <summary>Its full name, which need not be unique.</summary>
    public string Name { get; }

    /// <summary>Its full name, then <c>#1</c>, <c>#2</c> and so on if others share it. It can be watched by this.</summary>
    public string UniqueName { get; internal init; } = "";

    /// <summary>The name that its author gave it, without those of the subsystems around it; null if it was given none.</summary>
    public string? GivenName { get; internal init; }

    /// <summary>The name of its type, such as <c>GAIN</c>.</summary>
    public string TypeName { get; }

    /// <summary>Where it was written.</summary>
    public SourceLocation? Location { get; internal init; }

    /// <summary>Where its file says to draw it, if anywhere.</summary>
    public BlockPlacement? Placement { get; internal init; }

    /// <summary>How it asks to be drawn; null for a plain box.</summary>
    public BlockLook? Look => field ??= _readLook();

    /// <summary>What it holds, if it is a subsystem.</summary>
    public DiagramView? Inside { get; internal init; }

    /// <summary>Its inputs.</summary>
    public IReadOnlyList<PortView> Inputs { get; internal init; } = [];

    /// <summary>Its outputs.</summary>
    public IReadOnlyList<PortView> Outputs { get; internal init; } = [];

    /// <summary>How many numbers the solver integrates for it, and for any blocks inside it.</summary>
    public int ContinuousStateCount { get; internal init; }

    /// <summary>How many it samples or holds.</summary>
    public int DiscreteStateCount { get; internal init; }

    /// <summary>Its clock, if it has one.</summary>
    public Clock? Clock { get; internal init; }

    /// <summary>The value of each of its parameters, in positional order.</summary>
    public IReadOnlyList<BlockArgument> Arguments => field ??= _readArguments();

    /// <summary>The names of the model's params that appear in its arguments or in its transfer function.</summary>
    public IReadOnlyList<string> FollowedParameters => field ??=
    [
        .. new Tape([.. Arguments.SelectMany(argument => argument.Formulas), .. Look?.Numbers ?? []]).Code
            .Select(step => step.Node).OfType<ParameterVariable>().Select(variable => variable.ParamName).Distinct(),
    ];
}

/// <summary>An input or an output of a <see cref="BlockView"/>.</summary>
public sealed class PortView
{
    internal PortView(string? name, string? signalDescription)
    {
        Name = name;
        SignalDescription = signalDescription;
    }

    /// <summary>Its name, if it has one.</summary>
    public string? Name { get; }

    /// <summary>What an output carries, as <see cref="Signal.Describe"/> words it; null for an input.</summary>
    public string? SignalDescription { get; }

    /// <summary>Whether this is an output that keeps one value throughout a run.</summary>
    public bool IsConstant { get; internal init; }

    /// <summary>The name under which the model watches this output, if it does.</summary>
    public string? WatchedAs { get; internal init; }
}

/// <summary>The value of a parameter of a <see cref="BlockView"/>.</summary>
public sealed class BlockArgument
{
    internal BlockArgument(string name, object? value, object? defaultValue)
    {
        Name = name;
        Value = value;
        DefaultValue = defaultValue;
    }

    /// <summary>The parameter's name.</summary>
    public string Name { get; }

    /// <summary>What the block's property holds, with the model's own value for each param in it.</summary>
    public object? Value { get; }

    /// <summary>Whether it is made of params, so that a run which gives them other values changes it.</summary>
    public bool FollowsParameter => Formulas.Count > 0;

    /// <summary>What it holds when no value is given.</summary>
    public object? DefaultValue { get; }

    /// <summary>The formulas in params that <see cref="Value"/> gives as numbers.</summary>
    internal IReadOnlyList<Expr> Formulas { get; init; } = [];
}

/// <summary>A wire of a <see cref="DiagramView"/>.</summary>
/// <param name="source">The position, among the blocks, of the one that it starts from.</param>
/// <param name="output">The port there.</param>
/// <param name="target">The position of the block that it ends on.</param>
/// <param name="input">The port there.</param>
public sealed class WireView(int source, int output, int target, int input)
{
    /// <summary>The position, in <see cref="DiagramView.Blocks"/>, of the block that it starts from.</summary>
    public int Source { get; } = source;

    /// <summary>The output port of that block.</summary>
    public int Output { get; } = output;

    /// <summary>The position of the block that it ends on.</summary>
    public int Target { get; } = target;

    /// <summary>The input port of that block.</summary>
    public int Input { get; } = input;
}
