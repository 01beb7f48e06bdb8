using System.Numerics;
using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Python's comparisons. Their answers may be formulas, and for arrays they are arrays.</summary>
internal static class Comparisons
{
    public static object? Compare(string symbol, object? a, object? b) => (a, b) switch
    {
        (long p, long q) when symbol is "<" or ">" or "<=" or ">=" or "==" or "!=" => Holds(symbol, p.CompareTo(q)),
        (Choice, _) or (_, Choice) => Distribute(symbol, a, b),
        _ when symbol is "is" or "is not" => Boolean(symbol == "is" ? Identical(a, b) : !Identical(a, b)),
        _ when symbol is "in" or "not in" => Boolean(symbol == "in" ? Contains(b, a) : !Contains(b, a)),
        (Complex or ComplexArray, _) or (_, Complex or ComplexArray) => ComplexOperators.Compare(symbol, a, b),
        (NdArray, not (null or string)) or (not (null or string), NdArray) =>
            NdArray.Zip(NdArray.Of(a), NdArray.Of(b), ElementKind.Boolean, (x, y) => OnNumbers(symbol, x, y)),
        (Plug, long or double or Formula) or (long or double or Formula, Plug) =>
            throw new ModelException($"'{symbol}' does not work on wires; use it inside a FUNCTION block"),
        _ when symbol is "==" or "!=" => Boolean(symbol == "==" ? Equal(a, b) : !Equal(a, b)),
        _ => Boolean(Order(symbol, a, b)),
    };

    public static Expr Equal(object? a, object? b)
    {
        Execution.Descend();
        return (a, b) switch
        {
            (long p, long q) => p == q ? 1 : 0,
            _ when Value.IsScalar(a) && Value.IsScalar(b) => Expr.Equal(Value.ToExpr(a), Value.ToExpr(b)),
            _ when ReferenceEquals(a, b) => 1,
            (string p, string q) => CompareText(p, q) == 0 ? 1 : 0,
            (Complex or ComplexArray, _) or (_, Complex or ComplexArray) => Value.Truth(Compare("==", a, b)),
            (Choice, _) or (_, Choice) or (NdArray, not (null or string)) or (not (null or string), NdArray) =>
                Value.Truth(Compare("==", a, b)),
            (ScriptList, ScriptList) or (object?[], object?[]) or (IntegerRange, IntegerRange) =>
                Value.Length(a) == Value.Length(b) ? All(Value.ToItems(a).Zip(Value.ToItems(b), Equal)) : 0,
            (ScriptDict p, ScriptDict q) =>
                p.Count == q.Count
                    ? All(p.Pairs.Select(pair => q.TryGet(pair.Key, out object? other) ? Equal(pair.Value, other) : 0))
                    : 0,
            (Signal p, Signal q) =>
                p.Describe() == q.Describe() ? All(p.Elements.ToArray().Zip(q.Elements.ToArray(), Expr.Equal)) : 0,
            _ => Equals(a, b) ? 1 : 0,
        };
    }

    /// <summary>Whether two values are built of the very same constants and formulas.</summary>
    public static bool AreSame(object? a, object? b)
    {
        Execution.Descend();
        return (a, b) switch
        {
            _ when Value.IsScalar(a) && Value.IsScalar(b) => Value.ToExpr(a).IsSameAs(Value.ToExpr(b)),
            (NdArray p, NdArray q) =>
                p.Shape == q.Shape && p.ToArray().Zip(q.ToArray(), (x, y) => x.IsSameAs(y)).All(same => same),
            (ComplexArray p, ComplexArray q) => AreSame(p.Real, q.Real) && AreSame(p.Imaginary, q.Imaginary),
            (ScriptList, ScriptList) or (object?[], object?[]) =>
                Value.Length(a) == Value.Length(b) && Value.ToItems(a).Zip(Value.ToItems(b), AreSame).All(same => same),
            (ScriptDict p, ScriptDict q) =>
                p.Count == q.Count && p.Pairs.All(pair => q.TryGet(pair.Key, out object? other) && AreSame(pair.Value, other)),
            _ => Equals(a, b),
        };
    }

    public static Expr Order(string symbol, object? a, object? b)
    {
        Execution.Descend();
        return (a, b) switch
        {
            (long p, long q) => Holds(symbol, p.CompareTo(q)) ? 1 : 0,
            _ when Value.IsScalar(a) && Value.IsScalar(b) => OnNumbers(symbol, Value.ToExpr(a), Value.ToExpr(b)),
            (string p, string q) => Holds(symbol, CompareText(p, q)) ? 1 : 0,
            (ScriptList, ScriptList) or (object?[], object?[]) => OrderItems(symbol, Value.ToItems(a), Value.ToItems(b)),
            (NdArray, _) or (_, NdArray) or (Choice, _) or (_, Choice) => Value.Truth(Compare(symbol, a, b)),
            _ => throw Value.Meaningless(symbol, a, b),
        };
    }

    public static Expr All(IEnumerable<Expr> truths) => Fold(truths, decisive: 0);

    public static Expr Any(IEnumerable<Expr> truths) => Fold(truths, decisive: 1);

    private static Expr Fold(IEnumerable<Expr> truths, double decisive)
    {
        Expr result = 1 - decisive;
        foreach (Expr truth in truths)
        {
            if (truth.TryGetConstant(out double value) && value == decisive)
            {
                return decisive;
            }

            result = decisive == 0 ? result & truth : result | truth;
        }

        return result;
    }

    private static object Boolean(Expr truth) => Value.Of(truth, isBoolean: true);

    private static object? Distribute(string symbol, object? a, object? b) =>
        a is Choice left ? left.Map(side => Compare(symbol, side, b)) : ((Choice)b!).Map(side => Compare(symbol, a, side));

    private static Expr Identical(object? a, object? b) =>
        (Value.IsScalar(a) && Value.IsScalar(b) && Value.IsBoolean(a) == Value.IsBoolean(b)) || (a is string && b is string)
            ? Equal(a, b)
            : ReferenceEquals(a, b) ? 1 : 0;

    private static int CompareText(string a, string b)
    {
        Execution.Charge(Math.Min(a.Length, b.Length) / PerStep.CharactersCompared);
        return string.CompareOrdinal(a, b);
    }

    private static bool Holds(string symbol, int order) => OnNumbers(symbol, order, 0).ToDouble() != 0;

    private static Expr OnNumbers(string symbol, Expr a, Expr b) => symbol switch
    {
        "<" => a < b,
        ">" => a > b,
        "<=" => a <= b,
        ">=" => a >= b,
        "==" => Expr.Equal(a, b),
        _ => !Expr.Equal(a, b),
    };

    private static Expr OrderItems(string symbol, object?[] a, object?[] b)
    {
        List<(Expr Same, Expr Order)> steps = [];
        Expr result = Holds(symbol, a.Length.CompareTo(b.Length)) ? 1 : 0;
        foreach ((object? p, object? q) in a.Zip(b))
        {
            Expr same = Equal(p, q);
            if (!same.TryGetConstant(out double constant))
            {
                steps.Add((same, Order(symbol, p, q)));
            }
            else if (constant == 0)
            {
                result = Order(symbol, p, q);
                break;
            }
        }

        return Enumerable.Reverse(steps).Aggregate(result, (rest, step) => Expr.Select(step.Same, rest, step.Order));
    }

    private static Expr Contains(object? container, object? item)
    {
        switch (container)
        {
            case string text:
                Execution.ChargeSearch(text, item as string);
                return text.Contains(Value.ToText(item), StringComparison.Ordinal) ? 1 : 0;
            case ScriptDict dict when !Value.IsUndecided(item):
                return dict.Contains(item) ? 1 : 0;
            case NdArray array:
                return Any(NdArray.Zip(array, NdArray.Of(item), ElementKind.Boolean, Expr.Equal).ToArray());
            default:
                return Any(Value.Iterate(container).Select(other => Equal(item, other)));
        }
    }
}
