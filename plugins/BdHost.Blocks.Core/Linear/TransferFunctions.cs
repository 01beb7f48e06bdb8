namespace BdHost.Blocks.Core;

/// <summary>What continuous and sampled transfer functions share.</summary>
public abstract class TransferFunctionBlock : Block
{
    private protected TransferFunctionBlock()
    {
    }

    [Parameter("N", "The numerator: coefficients from the highest power down, or a list of such factors, as [2, [1, 3]].")]
    public object Numerator { get; init; } = 1L;

    [Parameter("D", "The denominator, in the same way.")]
    public object Denominator { get; init; } = new List<object?> { 1L, 1L };

    [Parameter("x0", "The initial state, in the chosen form and order. By default it is zero.")]
    public Signal? X0 { get; init; }

    [Parameter("form", "\"ccf\" for controller canonical form, or \"ocf\" for observer canonical form.")]
    public CanonicalForm Form { get; init; } = CanonicalForm.Ccf;

    [Parameter("order", "\"backward\" puts the denominator in the first row or column of A, and \"forward\" in the last.")]
    public StateOrder Order { get; init; } = StateOrder.Backward;

    [Parameter("verbose", "Whether to print A, B, C and D when a run starts.")]
    public bool Verbose { get; init; }

    [Script("A")]
    internal Signal StateMatrix => Model.Matrices().A;

    [Script("B")]
    internal Signal InputMatrix => Model.Matrices().B;

    [Script("C")]
    internal Signal OutputMatrix => Model.Matrices().C;

    [Script("D")]
    internal Signal? FeedthroughMatrix => Model.FeedthroughMatrix();

    private CanonicalModel Model => new(Polynomial(Numerator, "N"), Polynomial(Denominator, "D"), Form, Order);

    private protected BlockLook LookIn(string variable) =>
        BlockLook.TransferFunction(Polynomial(Numerator, "N"), Polynomial(Denominator, "D"), variable);

    private protected void Declare(BlockBuilder block, Clock? clock)
    {
        block.Check(!!Polynomial(Denominator, "D")[0], "the leading coefficient of D must not be zero");
        Model.Declare(block, X0, clock, Verbose);
    }

    /// <summary>The coefficients, without leading zeros. A list that holds any list or array is a list of factors.</summary>
    private static Expr[] Polynomial(object given, string name)
    {
        Signal[] parts = Arguments.Items(given) is { } items
            ? [.. items.Select(item => Signal.From(item).RequireArray())]
            : [Arguments.Numbers(given, name)];
        Signal[] factors = parts switch
        {
            [{ Shape.Rank: 2 } rows] => [.. Enumerable.Range(0, rows.Shape.Rows).Select(rows.Row)],
            _ when Array.TrueForAll(parts, part => part.Shape.Rank == 0) => [Signal.Concatenate(parts)],
            _ => parts,
        };
        if (factors.Length == 0 || Array.Exists(factors, factor => factor.Count == 0 || factor.Shape.Rank == 2))
        {
            throw new ModelException($"{name} must be a number, a list of coefficients, or a list of such factors");
        }

        Expr[] product = factors.Skip(1).Aggregate(factors[0].Elements.ToArray(), Convolve);
        int leading = Array.FindIndex(product, coefficient => !coefficient.IsZero());
        return leading < 0 ? [0] : product[leading..];
    }

    private static Expr[] Convolve(Expr[] a, Signal b)
    {
        var product = new Expr[a.Length + b.Count - 1];
        for (int i = 0; i < a.Length; i++)
        {
            for (int j = 0; j < b.Count; j++)
            {
                product[i + j] += a[i] * b[j];
            }
        }

        return product;
    }
}

[Block("LTI_SISO", "A transfer function in s.", Category = Categories.Continuous, Example = "LTI_SISO([1, 2], [1, 3, 4])",
    Details = "Y(s) = N(s) / D(s) U(s). The degree of N must not pass that of D; where they are equal there is feedthrough.")]
public sealed class TransferFunction : TransferFunctionBlock
{
    protected override BlockLook DiagramLook => LookIn("s");

    protected override void Define(BlockBuilder block) => Declare(block, clock: null);
}

[Block("LTI_SISO_S", "A transfer function in z.", Category = Categories.Sampled,
    Example = "LTI_SISO_S(clock(0.1), 0.2, [1, -0.8])",
    Details = "Y(z) = N(z) / D(z) U(z). Where the degrees are equal, the input is latched at the start and after each tick, "
        + "and the output held in between. Otherwise the state takes the input at the tick.")]
public sealed class SampledTransferFunction : TransferFunctionBlock
{
    [Parameter("clock", "When the state changes.", Position = 0)]
    public required Clock Clock { get; init; }

    protected override BlockLook DiagramLook => LookIn("z");

    protected override void Define(BlockBuilder block) => Declare(block, Clock);
}
