namespace BdHost.Language;

/// <summary>
/// A JSON value and the line that it starts on. Its content is null, a bool, a long, a double, a string, a list of values or a
/// dictionary of them.
/// </summary>
internal sealed record JsonValue(object? Content, int Line)
{
    /// <summary>A member of an object, unless it is absent or null.</summary>
    public JsonValue? this[string name] =>
        (Content as OrderedDictionary<string, JsonValue>)?.GetValueOrDefault(name) is { Content: not null } member
            ? member
            : null;
}
