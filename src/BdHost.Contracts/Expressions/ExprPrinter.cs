using System.Globalization;
using System.Text;

namespace BdHost;

/// <summary>Writes a formula as a script would, with no more brackets than it needs.</summary>
internal static class ExprPrinter
{
    // Shared subexpressions make the text of a graph exponentially long.
    private const int LongestText = 20_000;
    private const int MaxNesting = 500;

    private enum Binding
    {
        Choice,
        Comparison,
        Sum,
        Product,
        Sign,
        Power,
        Atom,
    }

    public static string Print(Expr value)
    {
        var text = new StringBuilder();
        Write(text, value, Binding.Choice, 0);
        return text.Length > LongestText ? text.ToString(0, LongestText) + "..." : text.ToString();
    }

    private static void Write(StringBuilder text, Expr value, Binding context, int depth)
    {
        if (text.Length > LongestText || depth > MaxNesting)
        {
            text.Append("...");
            return;
        }

        (Binding binding, object[] parts) = value.Node is null
            ? (value.Constant < 0 ? Binding.Sign : Binding.Atom, [Number(value.Constant)])
            : Layout(value.Node);
        text.Append(binding < context ? "(" : "");
        foreach (object part in parts)
        {
            if (part is (Expr operand, Binding needed))
            {
                Write(text, operand, needed, depth + 1);
            }
            else
            {
                text.Append(part);
            }
        }

        text.Append(binding < context ? ")" : "");
    }

    private static (Binding, object[]) Layout(Node node)
    {
        Expr[] x = node.Operands;
        return node.Op switch
        {
            Op.Variable => (Binding.Atom, [((Variable)node).Name]),
            Op.Add when x[1].Node is null && x[1].Constant < 0 =>
                (Binding.Sum, [(x[0], Binding.Sum), " - ", Number(-x[1].Constant)]),
            Op.Add => Infix(" + ", Binding.Sum, Binding.Sum, Binding.Sum),
            Op.Subtract => Infix(" - ", Binding.Sum, Binding.Sum, Binding.Product),
            Op.Multiply when x[0].IsSameAs(x[1]) => (Binding.Power, [(x[0], Binding.Atom), "**2"]),
            Op.Multiply =>
                Infix("*", Binding.Product, Binding.Product, x[1].Node?.Op == Op.Multiply ? Binding.Product : Binding.Power),
            Op.Divide => Infix("/", Binding.Product, Binding.Product, Binding.Power),
            Op.Mod => Infix(" % ", Binding.Product, Binding.Product, Binding.Power),
            Op.Pow => Infix("**", Binding.Power, Binding.Atom, Binding.Power),
            Op.Less => Infix(" < ", Binding.Comparison, Binding.Sum, Binding.Sum),
            Op.LessOrEqual => Infix(" <= ", Binding.Comparison, Binding.Sum, Binding.Sum),
            Op.Equal => Infix(" == ", Binding.Comparison, Binding.Sum, Binding.Sum),
            Op.Negate => (Binding.Sign, ["-", (x[0], Binding.Power)]),
            Op.Select => (Binding.Choice,
                [(x[1], Binding.Comparison), " if ", (x[0], Binding.Comparison), " else ", (x[2], Binding.Choice)]),
            Op.CallOutput => (Binding.Atom, [(x[0], Binding.Atom), $"[{node.Index}]"]),
            Op.Call => Function(node.Payload!.GetType().Name),
            _ => Function(node.Op.ToString().ToLowerInvariant()),
        };

        (Binding, object[]) Infix(string sign, Binding own, Binding left, Binding right) =>
            (own, [(x[0], left), sign, (x[1], right)]);

        (Binding, object[]) Function(string name) =>
            (Binding.Atom,
                [name, "(", .. x.SelectMany((operand, i) => new object[] { i > 0 ? ", " : "", (operand, Binding.Choice) }), ")"]);
    }

    private static string Number(double value) => value switch
    {
        double.NaN => "nan",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => (value + 0.0).ToString(CultureInfo.InvariantCulture).Replace('E', 'e'),
    };
}
