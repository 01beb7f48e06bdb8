namespace BdHost;

/// <summary>What a node's value depends on, gathered from its operands when it is made.</summary>
[Flags]
internal enum Dependence : byte
{
    None = 0,

    /// <summary>A <c>param</c>.</summary>
    Parameter = 1,

    /// <summary>Something that changes only at instants.</summary>
    Discrete = 2,

    /// <summary>Time or a continuous state.</summary>
    Continuous = 4,

    /// <summary>As <see cref="Continuous"/>, and not only through comparisons and roundings.</summary>
    Smooth = 8,

    /// <summary>A free symbol.</summary>
    Symbol = 16,

    /// <summary>A time derivative that is not yet expanded.</summary>
    TimeDerivative = 32,

    Flow = Continuous | Smooth,
}

/// <summary>One operation in the expression graph. Nodes belong to no particular diagram and are shared freely.</summary>
internal class Node
{
    public Node(Op op, Expr[] operands, object? payload = null, int index = 0, Dependence own = Dependence.None)
    {
        Op = op;
        Operands = operands;
        Payload = payload;
        Index = index;
        for (int i = 0; i < operands.Length; i++)
        {
            bool onlyChooses = op == Op.Select && i == 0;
            own |= onlyChooses ? operands[i].Dependence & ~Dependence.Smooth : operands[i].Dependence;
        }

        Dependence = IsStep(op) ? own & ~Dependence.Smooth : own;
    }

    public Op Op { get; }

    public Expr[] Operands { get; }

    public object? Payload { get; }

    /// <summary>For a call, how many outputs it has; for a call's output, which one.</summary>
    public int Index { get; }

    public Dependence Dependence { get; }

    /// <summary>The block whose equations made this node, so that an error can name it. Set by the compiler.</summary>
    public object? Owner { get; set; }

    public bool IsFixed => (Dependence & ~Dependence.Parameter) == 0;

    public static bool IsStep(Op op) => op is Op.Floor or Op.Round or Op.Less or Op.LessOrEqual or Op.Equal;
}

/// <summary>A leaf of the graph: time, a state, a parameter or a symbol.</summary>
internal class Variable(string name, Dependence dependence) : Node(Op.Variable, [], own: dependence)
{
    public static Variable Time { get; } = new("t", Dependence.Flow);

    /// <summary>When the run is planned to end.</summary>
    public static Variable EndTime { get; } = new("T", Dependence.Discrete);

    public string Name { get; } = name;

    /// <summary>What makes two variables the same: symbols of one name are one symbol.</summary>
    public virtual object Identity => this;
}

internal sealed class NamedSymbol(string name) : Variable(name, Dependence.Symbol | Dependence.Flow)
{
    public override object Identity => Name;
}

/// <summary>One number of a <c>param</c>.</summary>
internal sealed class ParameterVariable(string name, double value) : Variable(name, Dependence.Parameter)
{
    /// <summary>The name of the whole param, which is this one's without its subscript.</summary>
    public string ParamName { get; init; } = name;

    /// <summary>How many numbers the whole param has.</summary>
    public int ParamSize { get; init; } = 1;

    /// <summary>The default for models yet to be compiled. The shell changes it, while it is not pinned.</summary>
    public double Value { get; set; } = value;

    /// <summary>Whether the value was read while the diagram was built, so that it cannot change without a rebuild.</summary>
    public bool IsPinned { get; set; }
}
