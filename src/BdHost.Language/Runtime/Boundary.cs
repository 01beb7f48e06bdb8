using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace BdHost.Language;

/// <summary>Copies values between their script form and the form that <see cref="ModelFunction"/> promises to plugins.</summary>
internal static class Boundary
{
    private static readonly ConditionalWeakTable<Signal, object?> s_nestedArrays = [];

    // Plugins walk what they are given by recursion, so it must be shallow.
    public static object? Export(object? value, int depth = 0)
    {
        Execution.Charge(1);
        if (depth > Limits.Nesting)
        {
            throw new ModelException($"the value contains itself, or is nested past the limit of {Limits.Nesting} levels");
        }

        return value switch
        {
            null or long or double or bool or string => value,
            Formula formula => formula.IsBoolean ? ((Signal)formula.Expr).AsBoolean() : (Signal)formula.Expr,
            NdArray array => depth == 0 ? array.ToSignal() : Remember(array.ToSignal()),
            ComplexArray array => array.Export(),
            ScriptList or IntegerRange or LazySequence => ExportAll(Value.ToItems(value), depth).ToList(),
            object?[] tuple => ExportAll(tuple, depth),
            ScriptDict dict => Export(dict, depth),
            ScriptResults { Table: var table } => new OrderedDictionary<string, object?>(
                table.Columns.Prepend(new ResultColumn("t", table.Times)).DistinctBy(column => column.Name).Select(column =>
                    KeyValuePair.Create(column.Name, (object?)Signal.Vector(table.Rows, row => column.Values[row])))),
            ScriptSlice slice => slice.ToSlice(),
            ForeignFunction foreign => foreign.Function,
            ICallable callable => new TracedFunction(callable),
            Choice choice => Export(choice.Reconciled(), depth),
            not (Kernel.Plug or Signal) when SpecialMethods.Find(value, "fspath") is { } path => path.Call(caller: null),
            _ => value,
        };
    }

    public static object? Import(object? value)
    {
        Execution.Descend();
        return value switch
        {
            null or long or double or bool or string or IScriptObject => value,
            Signal signal => Import(signal.Resolved),
            Expr number => Value.Of(number),
            int or short or byte or uint => Convert.ToInt64(value, CultureInfo.InvariantCulture),
            float number => (double)number,
            Enum word => word.ToString().ToLowerInvariant(),
            double[] or double[,] => Import(Signal.From(value)),
            Complex[] vector => ComplexArray.Create(Shape.Vector(vector.Length), i => vector[i]),
            Complex[,] matrix => ComplexArray.Create(
                Shape.Matrix(matrix.GetLength(0), matrix.GetLength(1)),
                i => matrix[i / matrix.GetLength(1), i % matrix.GetLength(1)]),
            Expr[] vector => Import(Signal.Vector(vector)),
            Slice slice => new ScriptSlice((long?)slice.Start, (long?)slice.Stop, (long?)slice.Step),
            TracedFunction traced => traced.Target,
            ModelFunction function => new ForeignFunction(function),
            IMutableMap map => new ScriptDict(new BlockMemory(map)),
            IDictionary items => ScriptDict.Of(items.Keys.Cast<object>().Select(key => (Import(key)!, Import(items[key])))),
            IReadOnlyDictionary<string, object?> items =>
                ScriptDict.Of(items.Select(item => ((object)item.Key, Import(item.Value)))),
            object?[] tuple when tuple.GetType() == typeof(object[]) => Array.ConvertAll(tuple, Import),
            ITuple tuple => Enumerable.Range(0, tuple.Length).Select(i => Import(tuple[i])).ToArray(),
            IList items => new ScriptList(items.Cast<object?>().Select(Import)),
            _ => value,
        };
    }

    public static Signal ToSignal(object? value) => value as Signal ?? NdArray.Of(value).ToSignal();

    /// <summary>
    /// Whether an argument from a block is a copy of the script's own data, as <c>fargs</c> are, and not a signal.
    /// </summary>
    public static bool IsScriptData(object? value) =>
        value is Signal signal ? s_nestedArrays.TryGetValue(signal, out _) : value is List<object?> or object?[] or IDictionary;

    private static Signal Remember(Signal array)
    {
        s_nestedArrays.AddOrUpdate(array, null);
        return array;
    }

    private static object?[] ExportAll(object?[] items, int depth) => Array.ConvertAll(items, item => Export(item, depth + 1));

    private static OrderedDictionary<string, object?> Export(ScriptDict dict, int depth)
    {
        OrderedDictionary<string, object?> items = [];
        foreach ((object key, object? item) in dict.Pairs)
        {
            if (!items.TryAdd(Printer.Str(key), Export(item, depth + 1)))
            {
                throw new ModelException($"two keys of the dict are both spelled {Printer.Str(key)}");
            }
        }

        return items;
    }

    private static object? Import(Signal signal) => signal switch
    {
        { IsArray: true, Shape.Rank: 0 } => Value.Of(signal[0], signal.IsBoolean),
        { IsArray: true } => NdArray.From(signal),
        DictionarySignal items => ScriptDict.Of(items.Keys.Select(key => ((object)key, Import(items[key])))),
        ObjectSignal { ConstantValue: { } constant } => Import(constant),
        _ => signal,
    };
}
