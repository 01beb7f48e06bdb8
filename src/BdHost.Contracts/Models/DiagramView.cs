namespace BdHost;

/// <summary>The blocks and wires of a <see cref="CompiledModel"/>, with subsystems opened out under dotted names.</summary>
public sealed class DiagramView
{
    internal DiagramView(IReadOnlyList<BlockView> blocks, IReadOnlyList<WireView> wires, string summary) =>
        (Blocks, Wires, Summary) = (blocks, wires, summary);

    /// <summary>The blocks, in an order in which their outputs can be computed.</summary>
    public IReadOnlyList<BlockView> Blocks { get; }

    /// <summary>The wires.</summary>
    public IReadOnlyList<WireView> Wires { get; }

    /// <summary>How many blocks, wires and states there are, in words.</summary>
    public string Summary { get; }
}

/// <summary>A block of a <see cref="DiagramView"/>.</summary>
public sealed class BlockView
{
    private readonly Func<IReadOnlyList<BlockArgument>> _readArguments;

    internal BlockView(string name, string typeName, Func<IReadOnlyList<BlockArgument>> readArguments) =>
        (Name, TypeName, _readArguments) = (name, typeName, readArguments);

    /// <summary>Its full name, which need not be unique.</summary>
    public string Name { get; }

    /// <summary>The name of its type, such as <c>GAIN</c>.</summary>
    public string TypeName { get; }

    /// <summary>Where it was written.</summary>
    public SourceLocation? Location { get; internal init; }

    /// <summary>Its inputs.</summary>
    public IReadOnlyList<PortView> Inputs { get; internal init; } = [];

    /// <summary>Its outputs.</summary>
    public IReadOnlyList<PortView> Outputs { get; internal init; } = [];

    /// <summary>How many numbers the solver integrates for it.</summary>
    public int ContinuousStateCount { get; internal init; }

    /// <summary>How many it samples or holds.</summary>
    public int DiscreteStateCount { get; internal init; }

    /// <summary>Its clock, if it has one.</summary>
    public Clock? Clock { get; internal init; }

    /// <summary>The value of each of its parameters, in positional order.</summary>
    public IReadOnlyList<BlockArgument> Arguments => field ??= _readArguments();
}

/// <summary>An input or an output of a <see cref="BlockView"/>.</summary>
public sealed class PortView
{
    internal PortView(string? name, string? signalDescription) => (Name, SignalDescription) = (name, signalDescription);

    /// <summary>Its name, if it has one.</summary>
    public string? Name { get; }

    /// <summary>What an output carries, as <see cref="Signal.Describe"/> words it; null for an input.</summary>
    public string? SignalDescription { get; }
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
    public bool FollowsParameter { get; internal init; }

    /// <summary>What it holds when no value is given.</summary>
    public object? DefaultValue { get; }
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
