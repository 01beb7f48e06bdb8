namespace BdHost.Fmi;

internal enum QueryKind
{
    Derivatives,
    Indicators,
    Variables,
}

/// <summary>Some numbers that an FMU gives at a point. A point is the time, all the states, and some of the inputs.</summary>
/// <param name="Kind">Which function gives them.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Variables">Their variables, unless they are indicators.</param>
/// <param name="Inputs">Where the point's inputs stand among all the continuous inputs.</param>
internal sealed record Query(QueryKind Kind, int Count, VariableSet Variables, int[] Inputs)
{
    /// <summary>Whether they are all continuous doubles in the model structure, whose slopes the FMU can be asked for.</summary>
    public bool AreUnknowns { get; init; }

    /// <summary>The states and inputs that each number reads, or null for any. Empty if that is not known.</summary>
    public HashSet<Storage>?[] Dependencies { get; init; } = [];
}
