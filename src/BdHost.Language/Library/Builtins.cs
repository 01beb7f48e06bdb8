using System.Globalization;
using System.Numerics;
using System.Text;

namespace BdHost.Language;

/// <summary>The names that every script starts with.</summary>
internal static class Builtins
{
    public static Module Instance { get; } = Create();

    /// <summary>A name's value. The two big modules are built only for a script that uses them.</summary>
    public static object? Find(string name) => name switch
    {
        "np" => NumpyModule.Instance,
        "math" => MathModule.Instance,
        _ => Instance.Find(name),
    };

    public static IEnumerable<string> Names => Instance.MemberNames.Concat(["np", "math"]);

    public static object?[] Sort(Call call, int key, int reverse)
    {
        object?[] items = call.Items(0);
        object?[] keys = call[key] is null ? items : Array.ConvertAll(items, item => call.Apply(key, item));
        bool isDescending = call.Flag(reverse);
        string before = isDescending ? ">" : "<";
        if (Array.Exists(keys, Value.IsUndecided))
        {
            return SortByExchanges(items, keys, before, call.CallerIfAny?.Location.Line ?? 0);
        }

        bool IsBefore(int i, int j) => Comparisons.Order(before, keys[i], keys[j]).ToDouble() != 0;
        return Array.ConvertAll(MergeSort([.. Enumerable.Range(0, items.Length)], IsBefore), i => items[i]);
    }

    // Which neighbours are compared does not depend on the outcomes, so the run can decide each. Equal keys keep their order.
    private static object?[] SortByExchanges(object?[] items, object?[] keys, string before, int line)
    {
        object?[][] pairs = [.. keys.Zip(items, (key, item) => new[] { key, item })];
        for (int end = 1; end < pairs.Length; end++)
        {
            for (int i = end; i > 0; i--)
            {
                object?[] left = pairs[i - 1];
                object?[] right = pairs[i];
                Expr swaps = Comparisons.Order(before, right[0], left[0]);
                pairs[i - 1] = (object?[])Branch.Choose(swaps, line, () => right, () => left)!;
                pairs[i] = (object?[])Branch.Choose(swaps, line, () => left, () => right)!;
            }
        }

        return Array.ConvertAll(pairs, pair => pair[1]);
    }

    // .NET's sorts wrap what a comparer throws, which would hide the script's error and the compiler's own signals.
    private static int[] MergeSort(int[] items, Func<int, int, bool> isBefore)
    {
        if (items.Length > 1)
        {
            int[] left = MergeSort(items[..(items.Length / 2)], isBefore);
            int[] right = MergeSort(items[(items.Length / 2)..], isBefore);
            for (int i = 0, j = 0; i + j < items.Length;)
            {
                items[i + j] = i == left.Length || (j < right.Length && isBefore(right[j], left[i])) ? right[j++] : left[i++];
            }
        }

        return items;
    }

    private static Module Create()
    {
        var names = new Module("");
        names.Add("pi", Math.PI);
        names.Add("inf", double.PositiveInfinity);
        AddNumbers(names);
        AddSequences(names);
        names.Add("str", "value=", c => c.IsGiven(0) ? Printer.Str(c[0]) : "");
        names.Add("repr", "value", c => Printer.Repr(c[0]));
        names.Add("format", "value, spec=", c => Formatting.Field(c[0], '\0', c.Text(1, "")));
        names.Add("print", "*values, sep=, end=", Print);
        DiagramFunctions.AddTo(names);
        AnalysisFunctions.AddTo(names);
        EditingFunctions.AddTo(names);
        return names;
    }

    private static void AddNumbers(Module names)
    {
        names.Add("abs", "x", c => c[0] switch
        {
            long whole => whole < 0 ? Operators.Unary("-", whole) : whole,
            Complex or ComplexArray => ComplexArray.Of(c[0]).MapToReal(Complex.Abs),
            var other => Elementwise.Apply(other, Expr.Abs, keepsWholes: true),
        });
        names.Add("min", "*values, key=, default=", c => Extreme(c, "<"));
        names.Add("max", "*values, key=, default=", c => Extreme(c, ">"));
        names.Add("sum", "values, start=", Sum);
        names.Add("float", "x=", c => c[0] is string text ? ParseReal(text) : Value.Of(c.IsGiven(0) ? c.Number(0) : 0));
        names.Add("complex", "real=, imag=", c =>
            Operators.Binary("+", c[0] ?? 0L, Operators.Binary("*", c[1] ?? 0L, Complex.ImaginaryOne)));
        names.Add("int", "x=", c => c[0] switch
        {
            long whole => whole,
            string text =>
                long.TryParse(text, CultureInfo.InvariantCulture, out long whole) ? whole : throw Value.Mismatch("digits", text),
            _ => Numbers.ToInteger(Value.IsBoolean(c[0]) ? c.Number(0) : Numbers.Truncate(c.IsGiven(0) ? c.Number(0) : 0)),
        });
        names.Add("bool", "x=", c => Value.Of(Value.Truth(c[0]), isBoolean: true));
        names.Add("round", "number, ndigits=", Round);
        names.Add("divmod", "a, b", c => new[] { Operators.Binary("//", c[0], c[1]), Operators.Binary("%", c[0], c[1]) });
        names.Add("pow", "base, exp", c => Operators.Binary("**", c[0], c[1], c.CallerIfAny));
    }

    private static void AddSequences(Module names)
    {
        names.Add("len", "value", c => Value.Length(c[0]));
        names.Add("range", "start, stop=, step=", c => c[2] is not null && Value.ToLong(c[2]) == 0
            ? throw new ModelException("the step of a range cannot be zero")
            : new IntegerRange(c[1] is null ? 0 : Value.ToLong(c[0]), Value.ToLong(c[1] ?? c[0]), Value.ToLong(c[2] ?? 1L)));
        names.Add("slice", "start, stop=, step=", c =>
            c.IsGiven(1) ? new ScriptSlice(c[0], c[1], c[2]) : new ScriptSlice(null, c[0], null));
        names.Add("list", "items=", c => new ScriptList(c.IsGiven(0) ? c.Items(0) : []));
        names.Add("tuple", "items=", c => c.IsGiven(0) ? c.Items(0) : []);
        names.Add("dict", "*sources, **items", c => c.Items(0).Append(c[1]).Aggregate(new ScriptDict(), ScriptDict.Update));
        names.Add("enumerate", "items, start=", c =>
            new LazySequence("enumerate", [new IntegerRange(c.Int(1, 0), long.MaxValue, 1), c[0]], row => row));
        names.Add("zip", "*sources", c => new LazySequence("zip", c.Items(0), row => row));
        names.Add("map", "function, *sources", c =>
            new ScriptList(Value.ToItems(new LazySequence("map", c.Items(1), row => c.Apply(0, row)))));
        names.Add("reversed", "items", c => new ScriptList(Enumerable.Reverse(c.Items(0))));
        names.Add("sorted", "items, key=, reverse=", c => new ScriptList(Sort(c, key: 1, reverse: 2)));
        names.Add("any", "items", c => Value.Of(Comparisons.Any(c.Items(0).Select(Value.Truth)), isBoolean: true));
        names.Add("all", "items", c => Value.Of(Comparisons.All(c.Items(0).Select(Value.Truth)), isBoolean: true));
    }

    private static object? Print(Call call)
    {
        var text = new StringBuilder(Execution.Current.IsTracing ? "(while compiling) " : "");
        object?[] values = call.Items(0);
        for (int i = 0; i < values.Length; i++)
        {
            string shown = values[i] as string ?? Printer.Echo(Value.ToList(values[i]));
            Printer.Append(text, (i > 0 ? call.Text(1, " ") : "") + shown);
        }

        Printer.Append(text, call.Text(2, "\n"));
        const int StepsPerLine = 100;
        Execution.Charge(StepsPerLine + text.Length);
        call.Caller.Workspace.Log.Write(text.ToString());
        return null;
    }

    private static object? Sum(Call call)
    {
        object?[] items = call.Items(0);

        // Starting a sum of wires from zero would add a block for nothing.
        return call[1] is null && items is [Kernel.Plug, ..]
            ? items.Aggregate((sum, item) => Operators.Binary("+", sum, item, call.CallerIfAny))
            : items.Aggregate((object?)(call[1] ?? 0L), (sum, item) => Operators.Binary("+", sum, item, call.CallerIfAny));
    }

    private static object? Extreme(Call call, string better)
    {
        object?[] items = call.Items(0) is [var only] ? Value.ToItems(only) : call.Items(0);
        if (items.Length == 0)
        {
            return call.IsGiven(2) ? call[2] : throw new ModelException("there is no smallest or largest of nothing");
        }

        if (call[1] is null && Array.TrueForAll(items, Value.IsScalar) && Array.Exists(items, item => item is Formula))
        {
            return Value.Of(items.Select(Value.ToExpr).Aggregate(better == "<" ? Expr.Min : Expr.Max));
        }

        object?[] Keyed(object? item) => [call[1] is null ? item : call.Apply(1, item), item];
        object?[] best = Keyed(items[0]);
        foreach (object?[] next in items.Skip(1).Select(Keyed))
        {
            int line = call.CallerIfAny?.Location.Line ?? 0;
            best = (object?[])Branch.Choose(Comparisons.Order(better, next[0], best[0]), line, () => next, () => best)!;
        }

        return best[1];
    }

    private static object Round(Call call)
    {
        if (call[1] is null)
        {
            return call[0] as long? ?? Numbers.ToInteger(Expr.Round(call.Number(0)));
        }

        // Doubles have no digits beyond about these places.
        const int MinDigits = -300;
        const int MaxDigits = 400;
        int digits = Math.Clamp(call.Int(1), MinDigits, MaxDigits);
        return call[0] switch
        {
            long whole when digits >= 0 => whole,

            // Through its exact decimal digits, as Python does: round(2.675, 2) is 2.67.
            double real when digits >= 0 && double.IsFinite(real) =>
                ParseReal(real.ToString($"F{digits}", CultureInfo.InvariantCulture)),
            _ => Elementwise.Apply(call[0], x => Elementwise.Round(x, digits), keepsWholes: true),
        };
    }

    private static double ParseReal(string text) => text.Trim().ToUpperInvariant() switch
    {
        "INF" or "+INF" => double.PositiveInfinity,
        "-INF" => double.NegativeInfinity,
        var digits => double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double real)
            ? real
            : throw Value.Mismatch("the digits of a number", text),
    };
}
