using System.Numerics;
using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Arithmetic: Python's on lists and text, NumPy's on arrays, a plugin's on its signals, and wiring on plugs.</summary>
internal static class Operators
{
    /// <param name="symbol">The operator.</param>
    /// <param name="a">The left operand.</param>
    /// <param name="b">The right operand.</param>
    /// <param name="caller">Where blocks are added; null where there can be no wires.</param>
    public static object? Binary(string symbol, object? a, object? b, Interpreter? caller = null)
    {
        if (Value.IsScalar(a) && Value.IsScalar(b))
        {
            return Numbers.Binary(symbol, a!, b!);
        }

        return (a, b) switch
        {
            (string format, _) when symbol == "%" => PercentFormatting.Apply(format, b),
            (Choice, _) or (_, Choice) => Distribute(symbol, a, b, caller),
            (Plug, not (null or string)) or (not (null or string), Plug) when caller is not null => Wire(symbol, a!, b!, caller),
            _ when SpecialMethods.ForBinary(symbol, a, b) is var (method, operand) => method.Call(caller, operand),
            (Complex or ComplexArray, _) or (_, Complex or ComplexArray) => ComplexOperators.Binary(symbol, a, b),
            (NdArray, _) or (_, NdArray) when ComplexArray.IsIn(a) || ComplexArray.IsIn(b) =>
                ComplexOperators.Binary(symbol, a, b),
            (Signal, _) or (_, Signal) => OnSignals(symbol, a, b),
            (NdArray, _) or (_, NdArray) => OnArrays(symbol, NdArray.Of(a), NdArray.Of(b)).Unwrapped,
            (string p, string q) when symbol == "+" => Join(p, q),
            (ScriptList p, ScriptList q) when symbol == "+" => new ScriptList(p.Items.Concat(q.Items)),
            (object?[] p, object?[] q) when symbol == "+" => Value.ToItems(p.Concat(q).ToArray()),
            (string or ScriptList or object?[], long or bool or Formula { Expr.IsKnown: true }) when symbol == "*" =>
                Repeat(a, b),
            (long or bool or Formula { Expr.IsKnown: true }, string or ScriptList or object?[]) when symbol == "*" =>
                Repeat(b, a),
            _ => throw Value.Meaningless(symbol, a, b),
        };
    }

    /// <summary>As <c>a += b</c>, which changes a list or an array itself.</summary>
    public static object? InPlace(string symbol, object? a, object? b, Interpreter caller)
    {
        if (a is ScriptList list && symbol is "+" or "*" && b is not (Plug or Choice))
        {
            Action<object?[]> change = symbol == "+" ? list.Extend : list.Replace;
            change(Value.ToItems(symbol == "+" ? b : Binary(symbol, a, b)));
            return list;
        }

        if (a is Choice choice)
        {
            return choice.Map(side => InPlace(symbol, side, b, caller));
        }

        object? result = Binary(symbol, a, b, caller);
        if (a is NdArray { Shape.Rank: 0 } cell && Value.IsScalar(result))
        {
            cell.Set(0, Value.ToExpr(result), ElementKind.Real);
            return cell;
        }

        if (a is NdArray target && result is NdArray values)
        {
            ArrayIndexing.Set(target, new ScriptSlice(null, null, null), values.Shape == target.Shape
                ? values
                : throw new ModelException($"'{symbol}=' cannot put {values.Shape} into {target.Shape}"));
            return target;
        }

        if (a is ComplexArray or NdArray && result is ComplexArray)
        {
            Indexing.Set(a, new ScriptSlice(null, null, null), result, caller);
            return a;
        }

        return result;
    }

    public static object? Unary(string symbol, object? value, Interpreter? caller = null) => (symbol, value) switch
    {
        ("-", double number) => -number,
        ("-", long or bool) => Numbers.Binary("-", 0L, value),
        ("-", Formula formula) => Value.Of(-formula.Expr),
        ("-", NdArray { Kind: not ElementKind.Boolean } array) => array.Map(x => -x, array.Kind),
        ("-", Complex number) => 0 - number,
        ("-" or "+", ComplexArray array) => array.Map(number => symbol == "-" ? 0 - number : number),
        ("-", Plug) => Binary("*", value, -1.0, caller),
        ("-", Signal signal) => Boundary.Import(-signal),
        ("+", NdArray array) => array.Copy(),
        ("+", bool) => Value.ToLong(value),
        ("+", long or double or Complex or Formula or Plug or Signal) => value,
        ("~", long whole) => ~whole,
        ("~", NdArray { Kind: ElementKind.Boolean } array) => array.Map(x => !x, array.Kind),
        ("~", _) when Value.IsBoolean(value) => Value.Of(!Value.ToExpr(value), isBoolean: true),
        ("~", Formula or double) when Execution.Current.IsTracing => Value.Of(Bits.Not(Value.ToExpr(value))),
        (_, Choice choice) => choice.Map(side => Unary(symbol, side, caller)),
        ("-" or "+", _) when SpecialMethods.Find(value, symbol == "-" ? "neg" : "pos") is { } method => method.Call(caller),
        _ => throw new ModelException($"'{symbol}' has no meaning before {Value.Describe(value)}"),
    };

    public static NdArray OnArrays(string symbol, NdArray a, NdArray b)
    {
        ElementKind kind = NdArray.Wider(a.Kind, b.Kind);
        if (symbol == "@")
        {
            Limits.CheckElements((a.Shape.Rank == 2 ? a.Shape.Rows : 1L) * b.Shape.Columns);
            Execution.Charge((long)a.Count * b.Shape.Columns / PerStep.MultiplyAdds);
            var product = NdArray.From(LinearAlgebra.Multiply(a.ToSignal(), b.ToSignal()), kind);
            return kind == ElementKind.Boolean ? product.Map(Value.NonZero, kind) : product;
        }

        if (kind == ElementKind.Boolean && Numbers.Logic(symbol switch { "+" => "|", "*" => "&", _ => symbol }) is { } logic)
        {
            return NdArray.Zip(a, b, kind, logic);
        }

        if (symbol is "&" or "|" or "^" or "<<" or ">>")
        {
            return kind != ElementKind.Real || Execution.Current.IsTracing
                ? NdArray.Zip(a, b, NdArray.Wider(kind, ElementKind.Integer), (x, y) =>
                    Value.ToExpr(Numbers.Binary(symbol, Value.Whole(x), Value.Whole(y))))
                : throw Value.Meaningless(symbol, a.Unwrapped, b.Unwrapped);
        }

        bool leavesWholes = symbol == "/"
            || (symbol == "**" && b.ToArray().Any(power => !power.TryGetConstant(out double p) || p < 0));
        kind = leavesWholes ? ElementKind.Real : NdArray.Wider(kind, ElementKind.Integer);
        return NdArray.Zip(a, b, kind, (x, y) => Numbers.Apply(symbol, x, y));
    }

    private static object? Distribute(string symbol, object? a, object? b, Interpreter? caller) => a is Choice left
        ? left.Map(side => Binary(symbol, side, b, caller))
        : ((Choice)b!).Map(side => Binary(symbol, a, side, caller));

    private static object Wire(string symbol, object a, object b, Interpreter caller)
    {
        Diagram diagram = caller.DiagramOf(b as Plug ?? a);
        if (symbol == ">>")
        {
            diagram.Connect(Wiring.ToSource(a, diagram), Wiring.ToPlug(b));
            return b;
        }

        object Operand(object value) => value is Plug plug ? Wiring.Own(plug, diagram) : Boundary.Export(value)!;
        return WireArithmetic.Apply(symbol == "@" ? "*" : symbol, Operand(a), Operand(b));
    }

    private static object? OnSignals(string symbol, object? a, object? b)
    {
        Signal p = Boundary.ToSignal(a);
        Signal q = Boundary.ToSignal(b);
        return Boundary.Import(PluginCode.Guard(symbol, () => symbol switch
        {
            "+" => p + q,
            "-" => p - q,
            "*" or "@" => p * q,
            "/" => p / q,
            _ => throw Value.Meaningless(symbol, a, b),
        }));
    }

    private static string Join(string a, string b)
    {
        Execution.Charge(Limits.CheckCharacters((long)a.Length + b.Length) / PerStep.CharactersCopied);
        return a + b;
    }

    private static object Repeat(object sequence, object? times)
    {
        long length = Value.Length(sequence);
        int count = length == 0 ? 0 : (int)Math.Clamp(Value.ToLong(times), 0, int.MaxValue);
        if (sequence is string text)
        {
            Execution.Charge(Limits.CheckCharacters(length * count) / PerStep.CharactersFormatted);
            return string.Concat(Enumerable.Repeat(text, count));
        }

        Execution.Charge(Limits.CheckItems(length * count));
        object?[] items = [.. Enumerable.Repeat(Value.ToItems(sequence), count).SelectMany(once => once)];
        return sequence is ScriptList ? new ScriptList(items) : items;
    }
}
