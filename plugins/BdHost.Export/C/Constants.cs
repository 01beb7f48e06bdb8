using System.Globalization;
using System.Text;

namespace BdHost.Export;

/// <summary>Spells a model's numbers in the export's precision, and gathers its tables.</summary>
internal sealed class Constants(bool isSingle)
{
    private const double SmallestNormalSingle = 1.1754943508222875e-38;

    private readonly Identifiers _names = new();
    private readonly Dictionary<string, string> _tables = [];
    private readonly StringBuilder _definitions = new();

    public bool IsSingle => isSingle;

    /// <summary>The definitions of the tables so far.</summary>
    public string Tables => _definitions.ToString();

    /// <summary>Whether an operation only compares or picks numbers, so that the nearest in range will do.</summary>
    public static bool OnlyOrders(Term operation) =>
        operation.Kind is TermKind.Select or TermKind.Less or TermKind.LessOrEqual or TermKind.Min or TermKind.Max;

    public static bool OverflowsSingle(double value) => double.IsFinite(value) && float.IsInfinity((float)value);

    public static bool UnderflowsSingle(double value) => value != 0 && Math.Abs(value) < SmallestNormalSingle;

    public string Number(double value) => CText.Number(value, isSingle);

    /// <summary>A constant operand. A limit or a nudge beyond the range of single precision stays finite and not zero.</summary>
    public CExpression Operand(double value, Term? operation) => CExpression.Constant(
        isSingle && operation is not null && OnlyOrders(operation) && (OverflowsSingle(value) || UnderflowsSingle(value))
            ? Math.CopySign(Math.Clamp(Math.Abs(value), SmallestNormalSingle, float.MaxValue), value)
            : value,
        isSingle);

    /// <summary>The name of a table of these numbers, which is defined once however often it is asked for.</summary>
    public string Table(IEnumerable<double> values, BlockOrigin? block)
    {
        string items = CText.List(values.Select(Number), "    ");
        if (!_tables.TryGetValue(items, out string? name))
        {
            name = $"{_names.Add(block?.Name ?? "constant").TrimEnd('_')}_table";
            _tables[items] = name;
            _definitions.Append(block is null ? "" : $"/* {CText.Cite(block)} */\n")
                .Append(CultureInfo.InvariantCulture, $"static const real {name}[] = {{\n{items}\n}};\n\n");
        }

        return name;
    }
}
