namespace BdHost;

/// <summary>
/// One real number in an equation: a constant, or a formula in time, states, inputs, params and symbols. Arithmetic on
/// constants is done at once, so one piece of code serves both for numbers and for tracing. The default is zero.
/// </summary>
public readonly partial struct Expr
{
    private Expr(Node? node, double constant)
    {
        Node = node;
        Constant = constant;
    }

    /// <summary>Whether the value is known before a run: it depends on nothing but constants and params.</summary>
    public bool IsKnown => Node is null || Node.IsFixed;

    /// <summary>Whether this is a free symbol.</summary>
    public bool IsSymbol => Node is Variable && DependsOn(Dependence.Symbol);

    /// <summary>The payload that tells <see cref="IsHeldAtZero"/> from a plain test for zero.</summary>
    internal static object HeldAtZeroMark { get; } = new();

    internal Node? Node { get; }

    internal double Constant { get; }

    internal Dependence Dependence => Node?.Dependence ?? Dependence.None;

    /// <summary>A constant.</summary>
    public static implicit operator Expr(double value) => new(null, value);

    /// <summary>A free symbol. Symbols of one name are the same symbol; one with no name is like no other.</summary>
    public static Expr Symbol(string? name = null) =>
        Of(name is null ? new Variable("_", Dependence.Symbol | Dependence.Flow) : new NamedSymbol(name));

    /// <summary>
    /// Element <paramref name="index"/> of a table, or the nearer end. The table is not copied: leave it unchanged.
    /// </summary>
    public static Expr Lookup(double[] table, Expr index)
    {
        ArgumentOutOfRangeException.ThrowIfZero(table.Length);
        return Simplifier.Lookup(table, index);
    }

    /// <summary>
    /// The same value, but its switching instants become events: the outermost comparisons and roundings in
    /// <paramref name="stepwise"/> are frozen during each step, and the solver stops where one of them changes. Adaptive solvers
    /// do that unasked for all that reaches a derivative, so this matters for fixed-step solvers and for other signals.
    /// </summary>
    public static Expr Locate(Expr stepwise) => Locator.Apply(stepwise);

    /// <summary>
    /// 1 while the motion slides along <paramref name="x"/> = 0, or is being tested for whether it can, and otherwise 0. With it
    /// a force can hold more than it resists, as static friction does. Where nothing slides it is <c>x == 0</c>.
    /// </summary>
    public static Expr IsHeldAtZero(Expr x) =>
        x.Node is null ? Equal(x, 0) : Locate(Of(new Node(Op.Equal, [x, 0], HeldAtZeroMark)));

    /// <summary>The rate of change of a signal between its jumps, exactly, by the chain rule through the diagram.</summary>
    public static Expr TimeDerivative(Expr x) => Simplifier.Unary(Op.TimeDerivative, x);

    /// <summary>Gives the value if this is a plain constant, which no param can change.</summary>
    public bool TryGetConstant(out double value)
    {
        value = Constant;
        return Node is null;
    }

    /// <summary>
    /// The value, where <see cref="IsKnown"/>. Any param that it depends on then shapes the diagram, and changing that param
    /// means building the diagram again.
    /// </summary>
    /// <exception cref="ModelException">The value is not known before a run.</exception>
    public double ToDouble() => Node switch
    {
        null => Constant,
        { IsFixed: true } => TapeEvaluator.CurrentValues([this], pin: true)[0],
        _ => throw new ModelException(DependsOn(Dependence.Symbol)
            ? "a number is needed here, but this value is a formula in symbols"
            : "a number known before the run is needed here, but this value changes during the run"),
    };

    /// <summary>Whether the two are the same constant, the same symbol, or the very same formula object.</summary>
    public bool IsSameAs(Expr other) => Node is Variable mine && other.Node is Variable theirs
        ? mine.Identity.Equals(theirs.Identity)
        : Node == other.Node && Constant.Equals(other.Constant);

    /// <summary>The formula, spelled as in a script.</summary>
    public override string ToString() => ExprPrinter.Print(this);

    internal static Expr Of(Node node) => new(node, 0);

    internal bool Is(double value) => Node is null && Constant == value;

    internal bool DependsOn(Dependence kinds) => (Dependence & kinds) != 0;
}
