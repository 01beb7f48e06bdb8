namespace BdHost.Cli;

internal enum TopicKind
{
    Block,
    Function,
    Type,
}

/// <summary>All that help says about one name that a plugin offers.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Name">Its own name.</param>
/// <param name="Plugin">The plugin that offers it.</param>
/// <param name="Spelling">How a model writes it: qualified, if another plugin has the plain name.</param>
internal sealed record Topic(TopicKind Kind, string Name, string Plugin, string Spelling)
{
    public required string Category { get; init; }

    public required string Summary { get; init; }

    /// <summary>The ways to call it, with the defaults of the parameters.</summary>
    public required IReadOnlyList<string> Usage { get; init; }

    public string Details { get; init; } = "";

    public string Example { get; init; } = "";

    public IReadOnlyList<string> Aliases { get; init; } = [];

    public IReadOnlyList<ParameterHelp> Parameters { get; init; } = [];

    /// <summary>
    /// The ports of a block as its example makes it; null if the example does not make one. Finding them runs it.
    /// </summary>
    public Lazy<PortNames?> Ports { get; init; } = new((PortNames?)null);

    public IReadOnlyList<MemberHelp> Members { get; init; } = [];
}

/// <param name="Name">The keyword.</param>
/// <param name="Default">The default as a script would write it, or null if the parameter is required.</param>
/// <param name="Help">What it means.</param>
internal sealed record ParameterHelp(string Name, string? Default, string Help);

internal sealed record MemberHelp(string Usage, string Help);

/// <summary>The names of a block's ports, in order; a port that has none is given by its number.</summary>
internal sealed record PortNames(IReadOnlyList<string> Inputs, IReadOnlyList<string> Outputs)
{
    public override string ToString() => $"{Side(Inputs, "input")}; {Side(Outputs, "output")}";

    private static string Side(IReadOnlyList<string> names, string noun) =>
        Kernel.Faults.Count(names.Count, noun)
            + (names.All(name => name.All(char.IsAsciiDigit)) ? "" : $" ({string.Join(", ", names)})");
}
