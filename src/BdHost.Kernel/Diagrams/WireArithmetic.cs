namespace BdHost.Kernel;

/// <summary>Spells arithmetic on plugs as blocks, which it asks the catalog for by name like any others.</summary>
internal static class WireArithmetic
{
    private static readonly Dictionary<string, object?> s_premultiply = new() { ["premul"] = true };
    private static readonly Dictionary<string, object?> s_matrix = new() { ["matrix"] = true };
    private static readonly Dictionary<string, object?> s_inverse = new() { ["inverse"] = true };

    /// <param name="symbol">One of <c>+ - * / **</c>.</param>
    /// <param name="left">A plug or a value.</param>
    /// <param name="right">A plug or a value; one of the two is a plug.</param>
    public static PlacedBlock Apply(string symbol, object left, object right)
    {
        Diagram diagram = (left as Plug ?? (Plug)right).Block.Diagram;
        left = left as Plug ?? (object)Signal.From(left);
        right = right as Plug ?? (object)Signal.From(right);
        return (symbol, left, right) switch
        {
            ("+" or "-", _, _) => Feed(diagram.Make("SUM", [symbol == "+" ? "++" : "+-"]), left, right),
            ("*", Signal { IsArray: true }, _) => Feed(diagram.Make("GAIN", [left], s_premultiply), right),
            ("*", _, Signal { IsArray: true }) => Feed(diagram.Make("GAIN", [right]), left),
            ("*", _, _) => Feed(diagram.Make("PROD", ["**"], s_matrix), left, right),
            ("/", _, _) => Feed(diagram.Make("PROD", ["*/"], s_inverse), left, right),
            ("**", _, Signal { Shape.Rank: 0 }) => Feed(diagram.Make("POW", [right]), left),
            ("**", _, _) =>
                Feed(diagram.Make("FUNCTION", [ModelFunction.Of((a, b) => Signal.Zip(a, b, Expr.Pow)), 2L]), left, right),
            _ => throw new ModelException($"'{symbol}' does not work on wires; use it inside a FUNCTION block"),
        };
    }

    public static PlacedBlock Call(ModelFunction function, params Plug[] arguments) =>
        Feed(arguments[0].Block.Diagram.Make("FUNCTION", [function, (long)arguments.Length]), [.. arguments]);

    private static PlacedBlock Feed(PlacedBlock block, params ReadOnlySpan<object> operands)
    {
        for (int port = 0; port < operands.Length; port++)
        {
            block[port] = operands[port] as Plug ?? block.Diagram.Make("CONSTANT", [operands[port]]);
        }

        return block;
    }
}
