namespace BdHost.Language;

/// <summary>Something that a script can call.</summary>
internal interface ICallable : IDescribed
{
    string Name { get; }

    string IDescribed.Description => $"the function {Name}";

    string? IDescribed.Repr => $"<function {Name}>";

    /// <summary>The names of the parameters, for completion.</summary>
    IEnumerable<string> Keywords => [];

    object? Call(Arguments arguments);
}

/// <summary>The arguments of one call, as written.</summary>
/// <param name="caller">The code that makes the call, or null if that is a block.</param>
internal sealed class Arguments(Interpreter? caller)
{
    private static readonly OrderedDictionary<string, object?> s_none = [];

    private OrderedDictionary<string, object?>? _keywords;

    public Interpreter? Caller { get; } = caller;

    public List<object?> Positional { get; init; } = [];

    public IReadOnlyDictionary<string, object?> Keywords => _keywords ?? s_none;

    /// <summary>The variable that the result is assigned to, if it goes straight there.</summary>
    public string? Variable { get; init; }

    public void Add(string keyword, object? value)
    {
        if (!(_keywords ??= []).TryAdd(keyword, value))
        {
            throw new ModelException($"the argument '{keyword}' is given twice");
        }
    }

    public object?[] ExportPositional() => [.. Positional.Select(value => Boundary.Export(value))];

    public OrderedDictionary<string, object?>? ExportKeywords() =>
        _keywords is null ? null : new(_keywords.Select(item => KeyValuePair.Create(item.Key, Boundary.Export(item.Value))));
}
