namespace BdHost.Export;

/// <summary>A C struct with a member for each of some signals.</summary>
internal sealed class StructMembers
{
    private readonly List<string> _declarations = [];

    public StructMembers(IReadOnlyList<NamedTerms> signals)
    {
        // Names that C takes as they are keep them, whatever the others turn into.
        var names = new Identifiers();
        Dictionary<NamedTerms, string> members = signals.OrderBy(signal => Identifiers.From(signal.Name) != signal.Name)
            .ToDictionary(signal => signal, signal => names.Add(signal.Name));
        foreach (NamedTerms signal in signals.Where(signal => signal.Elements.Count > 0))
        {
            string member = members[signal];
            int count = signal.Elements.Count;
            int columns = signal.Shape.Columns;
            int rank = signal.Shape.Count == count ? signal.Shape.Rank : 1;
            Paths.AddRange(Enumerable.Range(0, count).Select(i =>
                member + rank switch { 0 => "", 1 => $"[{i}]", _ => $"[{i / columns}][{i % columns}]" }));
            bool isPlain = signal.Columns.SequenceEqual(Paths[^count..]);
            string note = signal.Columns.All(column => column.StartsWith($"{signal.Name}[", StringComparison.Ordinal))
                ? signal.Name
                : string.Join(", ", signal.Columns);
            _declarations.Add(member + rank switch { 0 => ";", 1 => $"[{count}];", _ => $"[{count / columns}][{columns}];" }
                + (isPlain ? "" : $" /* {CText.Comment(note)} */"));
        }
    }

    /// <summary>How each number is reached, such as <c>pose[0][3]</c>.</summary>
    public List<string> Paths { get; } = [];

    public string Declare(string type) => string.Join('\n', _declarations.DefaultIfEmpty("unused; /* C has no empty struct */")
        .Select(declaration => $"    {type} {declaration}"));
}
