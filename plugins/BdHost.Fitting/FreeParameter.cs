namespace BdHost.Fitting;

/// <summary>A param whose value is to be found, starting from the one that it has.</summary>
/// <param name="name">Its name; or for one element of an array, such as <c>k[1]</c>.</param>
public sealed class FreeParameter(string name)
{
    /// <summary>Its name.</summary>
    public string Name { get; } = name;

    /// <summary>The least value that may be tried.</summary>
    public double Lower { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest value that may be tried.</summary>
    public double Upper { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Whether each measurement has a value of its own, as of an initial state. They are named <c>x0@1</c> and so on.
    /// </summary>
    public bool IsPerMeasurement { get; init; }
}
