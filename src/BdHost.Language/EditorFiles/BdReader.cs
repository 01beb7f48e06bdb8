using System.Globalization;

namespace BdHost.Language;

/// <summary>Adds the blocks and wires of a file from bdsim's editor to a diagram.</summary>
internal sealed partial class BdReader(string path, DiagramBuilder diagram)
{
    private const string Bend = "CONNECTOR";
    private const string Driver = "MAIN";
    private const string MoreArguments = "blockargs";

    /// <summary>Why the first expression of the parameter being read has no value; null while all have one.</summary>
    private string? _problem;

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
            double end = time.Content is long or double
                ? Convert.ToDouble(time.Content, CultureInfo.InvariantCulture)
                : throw Error(time, "simulation_time must be a number");
            At(time).SuggestSettings(new ExperimentSettings { EndTime = end });
        }
    }

    private static string? Title(JsonValue block) => block["title"]?.Content switch
    {
        string text => text,
        long whole => whole.ToString(CultureInfo.InvariantCulture),
        double number => number.ToString(double.IsInteger(number) ? "0.0" : "R", CultureInfo.InvariantCulture),
        _ => null,
    };

    private void ReadBlock(JsonValue block)
    {
        string type = block["block_type"]?.Content as string ?? throw Error(block, "this block has no \"block_type\"");
        if (type == Bend)
        {
            AddSockets(block, null);
        }
        else if (type != Driver)
        {
            AddedBlock added = Place(type, block);
            added.SetPlacement(() => PlacementOf(block, added));
            AddSockets(block, added);
        }
    }

    private AddedBlock Place(string type, JsonValue block)
    {
        List<string> problems = [];
        OrderedDictionary<string, object?> keywords =
            diagram.FindBlockType(type) is { } known ? ReadParameters(known, block, problems) : [];
        keywords["name"] = Title(block) ?? keywords.GetValueOrDefault("name");
        return problems.Count == 0
            ? At(block).Add(type, keywords)
            : At(block).AddPlaceholder(type, keywords["name"] as string, string.Join("; ", problems));
    }

    private OrderedDictionary<string, object?> ReadParameters(BlockSignature type, JsonValue block, List<string> problems)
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
        foreach ((string name, JsonValue value) in listed.Where(item => !type.Declaration.IgnoredParameters.Contains(item.Key)))
        {
            _problem = null;
            AddParameter(keywords, name, EvaluateParameter(type, name, value));
            if (_problem is not null)
            {
                problems.Add($"parameter '{name}': {_problem}");
            }
        }

        if (type.FindParameter("nin") is not null && block["inputsNum"]?.Content is long count)
        {
            keywords.TryAdd("nin", count);
        }

        return keywords;
    }

    private void AddParameter(OrderedDictionary<string, object?> keywords, string name, object? value)
    {
        if (value is null)
        {
            return;
        }

        if (name != MoreArguments)
        {
            keywords.TryAdd(name, value);
        }
        else if (value is IReadOnlyDictionary<string, object?> more)
        {
            foreach ((string keyword, object? item) in more)
            {
                keywords[keyword] = item;
            }
        }
        else
        {
            _problem ??= "expected a dict";
        }
    }

    /// <summary>Where a parameter takes text or values, as a scope's scale does, what spells a collection is one.</summary>
    private object? EvaluateParameter(BlockSignature type, string name, JsonValue value)
    {
        ParameterAttribute? parameter = type.FindParameter(name);
        if (parameter is { TakesText: true } && value.Content is string text
            && text.TrimStart() is ['[' or '(' or '{', ..] or ['n', 'p', '.', ..])
        {
            // What has no value is a label, such as "[m/s]".
            return At(value).TryEvaluate(text.Trim(), out object? collection, out _) ? collection : text;
        }

        return Evaluate(value, parameter is null ? name != MoreArguments : type.TakesText(name));
    }

    /// <summary>Text inside a list or a dict is text, unless it starts with <c>=</c>.</summary>
    private object? Evaluate(JsonValue value, bool takesText) => value.Content switch
    {
        string text when text.StartsWith('=') => Evaluate(text[1..], value),
        "None" or "none" => null,
        string text when !takesText => string.IsNullOrWhiteSpace(text) ? null : Evaluate(text, value),
        List<JsonValue> items => items.ConvertAll(EvaluateItem),
        OrderedDictionary<string, JsonValue> items =>
            new OrderedDictionary<string, object?>(items.Select(item => KeyValuePair.Create(item.Key, EvaluateItem(item.Value)))),
        var plain => plain,
    };

    private object? EvaluateItem(JsonValue item) =>
        item.Content is "None" or "none" ? item.Content : Evaluate(item, takesText: true);

    private object? Evaluate(string expression, JsonValue place)
    {
        if (!At(place).TryEvaluate(expression, out object? value, out string problem))
        {
            _problem ??= problem;
        }

        return value;
    }

    private List<JsonValue> Items(JsonValue owner, string name) => owner[name] is { } member
        ? member.Content as List<JsonValue> ?? throw Error(member, $"\"{name}\" must be a list")
        : [];

    private DiagramBuilder At(JsonValue place)
    {
        diagram.Line = place.Line;
        return diagram;
    }

    private ModelException Error(JsonValue place, string message) =>
        new(message) { Location = new SourceLocation(path, place.Line) };
}
