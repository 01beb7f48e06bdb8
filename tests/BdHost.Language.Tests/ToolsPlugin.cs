namespace BdHost.Language.Tests;

/// <summary>One of each thing that a plugin can offer to scripts.</summary>
public sealed class ToolsPlugin : Plugin
{
    public override string Name => "tools";
}

[Script]
public sealed class Turn : Signal
{
    [Script]
    public Turn(Expr angle = default) : base(Shape.Scalar, [angle])
    {
    }

    [Script("angle")]
    public Expr Angle => this[0];

    [Script]
    public static Turn Half() => new(Math.PI);

    public override Signal WithElements(ReadOnlySpan<Expr> elements) => new Turn(elements[0]);

    public override string Describe() => "a turn";

    protected override Signal? Operate(char symbol, Signal left, Signal right) =>
        (symbol, left, right) is ('*', Turn a, Turn b) ? new Turn(a.Angle + b.Angle) : null;
}

[ScriptGlobals]
public static class Tools
{
    [Script("answer")]
    public static int Answer => 42;

    [Script("kind")]
    public static string Kind(int whole) => $"int {whole}";

    [Script("kind")]
    public static string Kind(string text, bool loud = false) => loud ? text.ToUpperInvariant() : text;

    [Script("kind")]
    public static string Kind(params double[] numbers) => $"{numbers.Length} numbers";

    [Script("options")]
    public static Dictionary<string, object?> Options(double size, Keywords others) => new(others.Values) { ["size"] = size };

    [Script("pair")]
    public static (Signal, string) Pair(Signal x) => (x * 2.0, "twice");

    [Script("slope")]
    public static Signal Slope(ModelFunction f, Signal x)
    {
        Signal symbols = Symbolic.SymbolsLike(x);
        return Symbolic.Substitute(Symbolic.Jacobian(f.Evaluate(symbols), symbols), symbols, x);
    }

    [Script("seven")]
    public static Block Seven() => new SevenBlock();

    [Script("broken")]
    public static void Broken() => throw new InvalidOperationException("out of order");

    public static string Hidden() => "secret";

    private sealed class SevenBlock : Block
    {
        protected override void Define(BlockBuilder block) => block.Outputs(1, _ => 7.0);
    }
}
