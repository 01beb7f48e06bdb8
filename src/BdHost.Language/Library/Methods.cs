using System.Numerics;
using System.Text;

namespace BdHost.Language;

/// <summary>The members of lists, tuples, dicts, text and arrays. Each method's first parameter is its owner.</summary>
internal static class Methods
{
    private const string SharedWithNumpy =
        "sum prod mean var std min max argmin argmax any all cumsum cumprod dot trace clip round ravel squeeze transpose copy "
        + "conj conjugate";

    private static Module Tuples => field ??= AddSearches(new Module("tuple"));

    private static Module Lists => field ??= CreateLists();

    private static Module Dicts => field ??= CreateDicts();

    private static Module Texts => field ??= CreateTexts();

    private static Module Arrays => field ??= CreateArrays();

    /// <summary>A number has an array's members, as NumPy's scalars do.</summary>
    public static Module? Of(object? owner) => owner switch
    {
        ScriptList => Lists,
        object?[] => Tuples,
        ScriptDict => Dicts,
        string => Texts,
        NdArray or ComplexArray or long or double or Complex or bool or Formula => Arrays,
        _ => null,
    };

    private static object?[] Pairs(ScriptDict dict) => [.. dict.Pairs.Select(pair => new[] { pair.Key, pair.Value })];

    private static Module AddSearches(Module methods)
    {
        methods.Add("count", "self, value", c =>
            Value.Whole(c.Items(0).Aggregate((Expr)0, (sum, item) => sum + Comparisons.Equal(item, c[1]))));
        methods.Add("index", "self, value", c => (long)IndexOf(c));
        return methods;
    }

    private static int IndexOf(Call call) =>
        Array.FindIndex(call.Items(0), item => Comparisons.Equal(item, call[1]).ToDouble() != 0) is var index and >= 0
        ? index
        : throw new ModelException($"{Value.Describe(call[1])} is not in {Value.Describe(call[0])}");

    private static Module CreateLists()
    {
        Module methods = AddSearches(new Module("list"));
        void Add(string name, string signature, Action<ScriptList, Call> change) =>
            methods.AddAction(name, signature, c => change((ScriptList)c[0]!, c));

        Add("append", "self, item", (list, c) => list.Edit(1).Add(c[1]));
        Add("extend", "self, items", (list, c) => list.Extend(c.Items(1)));
        Add("insert", "self, index, item", (list, c) => Indexing.SetSlice(list, new ScriptSlice(c[1], c[1], null), [c[2]]));
        Add("remove", "self, value", (list, c) => RemoveAt(list, IndexOf(c)));
        Add("clear", "self", (list, _) => list.Edit().Clear());
        Add("reverse", "self", (list, c) => list.Replace([.. Enumerable.Reverse(c.Items(0))]));
        Add("sort", "self, key=, reverse=", (list, c) => list.Replace(Builtins.Sort(c, key: 1, reverse: 2)));
        methods.Add("pop", "self, index=", c => RemoveAt((ScriptList)c[0]!, c.Int(1, -1)));
        methods.Add("copy", "self", c => new ScriptList(c.Items(0)));
        return methods;
    }

    private static object? RemoveAt(ScriptList list, int index)
    {
        int position = Indexing.Position(index, list.Items.Count, list);
        object? item = list.Items[position];
        Execution.Charge((list.Items.Count - position) / PerStep.ListItems);
        list.Edit().RemoveAt(position);
        return item;
    }

    private static Module CreateDicts()
    {
        var methods = new Module("dict");
        methods.Add("keys", "self", c => new ScriptList(c.Dict(0).Keys));
        methods.Add("values", "self", c => new ScriptList(c.Dict(0).Pairs.Select(pair => pair.Value)));
        methods.Add("items", "self", c => new ScriptList(Pairs(c.Dict(0))));
        methods.Add("copy", "self", c => ScriptDict.Of(c.Dict(0).Pairs));
        methods.Add("get", "self, key, default=", c => c.Dict(0).TryGet(c[1], out object? value) ? value : c[2]);
        methods.Add("setdefault", "self, key, default=", c =>
            c.Dict(0).TryGet(c[1], out object? value) ? value : c.Dict(0)[c[1]] = c[2]);
        methods.AddAction("update", "self, *sources, **items", c =>
            _ = c.Items(1).Append(c[2]).Aggregate(c.Dict(0), ScriptDict.Update));
        methods.Add("pop", "self, key, default=", c =>
        {
            object? value = c.IsGiven(2) && !c.Dict(0).Contains(c[1]) ? c[2] : c.Dict(0)[c[1]];
            c.Dict(0).Remove(c[1]);
            return value;
        });
        return methods;
    }

    private static Module CreateTexts()
    {
        var methods = new Module("str");
        void Add(string name, string signature, Func<string, Call, object?> body) => methods.Add(name, signature, c =>
        {
            Execution.ChargeSearch(c.Text(0), signature == "self" ? null : c[1] as string);
            return body(c.Text(0), c);
        });

        Add("format", "self, *values, **named", (text, c) => Formatting.Format(text, c.Items(1), c.Dict(2)));
        Add("join", "self, items", (text, c) => Join(text, c.Items(1).Select(Value.ToText)));
        Add("upper", "self", (text, _) => text.ToUpperInvariant());
        Add("lower", "self", (text, _) => text.ToLowerInvariant());
        Add("strip", "self, chars=", (text, c) => c[1] is "" ? text : text.Trim(c.Text(1, "").ToCharArray()));
        Add("startswith", "self, prefix", (text, c) => text.StartsWith(c.Text(1), StringComparison.Ordinal));
        Add("endswith", "self, suffix", (text, c) => text.EndsWith(c.Text(1), StringComparison.Ordinal));
        Add("find", "self, sub", (text, c) => (long)text.IndexOf(c.Text(1), StringComparison.Ordinal));
        Add("count", "self, sub", (text, c) => Split(text, c.Text(1)).Length - 1L);
        Add("replace", "self, old, new", (text, c) => Join(c.Text(2), Split(text, c.Text(1))));
        Add("split", "self, sep=", (text, c) =>
            new ScriptList(
                c[1] is null ? text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) : Split(text, c.Text(1))));
        return methods;
    }

    private static string[] Split(string text, string separator) =>
        separator.Length > 0 ? text.Split(separator) : throw new ModelException("the text to look for is empty");

    private static string Join(string separator, IEnumerable<string> parts)
    {
        var text = new StringBuilder();
        string before = "";
        foreach (string part in parts)
        {
            Printer.Append(text, before + part);
            before = separator;
        }

        return text.ToString();
    }

    private static Module CreateArrays()
    {
        var methods = new Module("array");
        foreach (string name in SharedWithNumpy.Split(' '))
        {
            methods.Add(name, NumpyModule.Instance.Find(name));
        }

        foreach (string name in (string[])["T", "shape", "size", "ndim", "real", "imag"])
        {
            var function = (ICallable)NumpyModule.Instance.Find(name == "T" ? "transpose" : name)!;
            methods.Add(name, new Property(owner => function.Call(caller: null, owner)));
        }

        methods.Add("flatten", "self, order=", c => NumpyModule.Ravel(c.Array(0), c[1]).Copy());
        methods.Add("reshape", "self, *shape, order=", c =>
            NumpyModule.Reshape(c.Array(0), c.Items(1) is [var only] ? only : c[1], c[2]));
        methods.Add("astype", "self, dtype", c => NumpyModule.Convert(c.Array(0), c[1]).Unwrapped);
        methods.Add("item", "self", c =>
            c.Array(0).Count == 1 ? c.Array(0).Number(0) : throw Value.Mismatch("one element", c[0]));
        methods.Add("tolist", "self", c => Value.ToList(c[0]));
        methods.AddAction("fill", "self, value", c => ArrayIndexing.Set(c.Array(0), Array.Empty<object?>(), c[1]));
        NumpyModule.ExtendLinear(methods, "flatten reshape astype item", 0);
        return methods;
    }
}
