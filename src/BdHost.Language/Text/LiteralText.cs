namespace BdHost.Language;

/// <summary>Writes data as the text that a script reads back to the same value.</summary>
internal static class LiteralText
{
    /// <exception cref="ModelException">The value is not data.</exception>
    public static string Of(object? value)
    {
        Execution.Descend();
        return value switch
        {
            double number => Of(number),
            null or bool or long or string or IntegerRange => Printer.Repr(value),
            Formula { Expr.IsKnown: true } formula => Of(formula.Peek()),
            NdArray array => $"np.array({Of(Value.ToList(array))})",
            ScriptList list => $"[{string.Join(", ", list.Items.Select(Of))}]",
            object?[] tuple => $"({string.Join(", ", tuple.Select(Of))}{(tuple.Length == 1 ? "," : "")})",
            ScriptDict dict => $"{{{string.Join(", ", dict.Pairs.Select(pair => $"{Of(pair.Key)}: {Of(pair.Value)}"))}}}",
            Signal { Shape.Rank: 2 } pose => $"{pose.GetType().Name}({Of(NdArray.From(pose))})",
            _ => throw Value.Mismatch("a number, text, a pose, or a list, dict or array of them", value),
        };
    }

    public static string Of(double number) => double.IsNaN(number) ? "math.nan" : Printer.Real(number);
}
