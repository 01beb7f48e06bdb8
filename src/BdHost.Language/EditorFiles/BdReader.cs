using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Adds the blocks and wires of a file from bdsim's editor to the diagram.</summary>
/// <param name="workspace">Holds the diagram.</param>
/// <param name="source">The file.</param>
/// <param name="scope">The names that its expressions see.</param>
internal sealed partial class BdReader(Workspace workspace, Source source, Scope scope)
{
    private const string Bend = "CONNECTOR";
    private const string Driver = "MAIN";

    public void Read(JsonValue model)
    {
        if (model["blocks"] is null || model["wires"] is null)
        {
            throw Error(model,
                $"this is not a model from bdsim's editor: it has no \"{(model["blocks"] is null ? "blocks" : "wires")}\"");
        }

        foreach (JsonValue block in Items(model, "blocks"))
        {
            ReadBlock(block);
        }

        ReadWires(Items(model, "wires"));
        if (model["simulation_time"] is { } time)
        {
            Diagram diagram = Edit(time);
            double end = time.Content is long or double
                ? Value.ToDouble(time.Content)
                : throw Error(time, "simulation_time must be a number");
            diagram.Experiment = diagram.Experiment with { EndTime = diagram.Experiment.EndTime ?? end };
        }
    }

    private void ReadBlock(JsonValue block)
    {
        string type = block["block_type"]?.Content as string ?? throw Error(block, "this block has no \"block_type\"");
        if (type == Driver)
        {
            return;
        }

        PlacedBlock? placed = type == Bend ? null : Place(type, block);
        AddSockets(block, placed);
    }

    private PlacedBlock Place(string type, JsonValue block)
    {
        List<string> problems = [];
        OrderedDictionary<string, object?> keywords = [];
        if (workspace.Diagram.Catalog.Find(type) is BlockType known)
        {
            keywords = ReadParameters(known, block, problems);
        }

        keywords["name"] = block["title"]?.Content is { } title and (string or long or double)
            ? Printer.Str(title)
            : keywords.GetValueOrDefault("name");
        Diagram diagram = Edit(block);
        return problems.Count == 0
            ? diagram.Make(type, [], keywords)
            : diagram.Place(type, () => throw new ModelException(string.Join("; ", problems)), keywords);
    }

    private OrderedDictionary<string, object?> ReadParameters(BlockType type, JsonValue block, List<string> problems)
    {
        OrderedDictionary<string, JsonValue> listed = [];
        foreach (JsonValue pair in Items(block, "parameters"))
        {
            (string name, JsonValue value) = pair.Content is List<JsonValue> and [{ Content: string first }, JsonValue second]
                ? (first, second)
                : throw Error(pair, "a parameter must be [name, value]");
            listed[type.FindParameter(name)?.Name ?? name] = value;
        }

        OrderedDictionary<string, object?> keywords = [];
        foreach ((string name, JsonValue value) in listed.Where(item => !type.Attribute.IgnoredParameters.Contains(item.Key)))
        {
            try
            {
                AddParameter(keywords, name, EvaluateParameter(type, name, value));
            }
            catch (ModelException fault) when (!Execution.Current.IsExhausted)
            {
                problems.Add($"parameter '{name}': {fault.Message}");
            }
        }

        if (type.FindParameter("nin") is not null && block["inputsNum"]?.Content is long count)
        {
            keywords.TryAdd("nin", count);
        }

        return keywords;
    }

    private static void AddParameter(OrderedDictionary<string, object?> keywords, string name, object? value)
    {
        if (name != "blockargs" && value is not null)
        {
            keywords.TryAdd(name, Boundary.Export(value));
        }
        else if (value is not null)
        {
            foreach ((object key, object? item) in (value as ScriptDict ?? throw Value.Mismatch("a dict", value)).Pairs)
            {
                keywords[Value.ToText(key)] = Boundary.Export(item);
            }
        }
    }

    /// <summary>Where a parameter takes text or values, as a scope's scale does, what spells a collection is one.</summary>
    private object? EvaluateParameter(BlockType type, string name, JsonValue value)
    {
        var parameter = type.FindParameter(name);
        if (parameter is { Attribute.TakesText: true } && value.Content is string text
            && text.TrimStart() is ['[' or '(' or '{', ..] or ['n', 'p', '.', ..])
        {
            try
            {
                return Evaluate(text.Trim(), value);
            }
            catch (ModelException) when (!Execution.Current.IsExhausted)
            {
                // A label such as "[m/s]".
                return text;
            }
        }

        return Evaluate(value, parameter?.TakesText ?? name != "blockargs");
    }

    /// <summary>Text inside a list or a dict is text, unless it starts with <c>=</c>.</summary>
    private object? Evaluate(JsonValue value, bool takesText) => value.Content switch
    {
        string text when text.StartsWith('=') => Evaluate(text[1..], value),
        "None" or "none" => null,
        string text when !takesText => string.IsNullOrWhiteSpace(text) ? null : Evaluate(text, value),
        List<JsonValue> items => new ScriptList(items.Select(EvaluateItem)),
        OrderedDictionary<string, JsonValue> items =>
            ScriptDict.Of(items.Select(item => ((object)item.Key, EvaluateItem(item.Value)))),
        var plain => plain,
    };

    private object? EvaluateItem(JsonValue item) =>
        item.Content is "None" or "none" ? item.Content : Evaluate(item, takesText: true);

    private object? Evaluate(string expression, JsonValue place)
    {
        var interpreter = new Interpreter(workspace, source, scope);
        Expression syntax = Parser.ParseExpression(expression, Locate(place));
        workspace.DeclareOverridden(expression, interpreter);
        return interpreter.Run(syntax);
    }

    private List<JsonValue> Items(JsonValue owner, string name) => owner[name] is { } member
        ? member.Content as List<JsonValue> ?? throw Error(member, $"\"{name}\" must be a list")
        : [];

    private SourceLocation Locate(JsonValue value) => new(source.Path, value.Line);

    private Diagram Edit(JsonValue place) => workspace.Edit(Locate(place), source.Folder);

    private ModelException Error(JsonValue place, string message) => new(message) { Location = Locate(place) };
}
