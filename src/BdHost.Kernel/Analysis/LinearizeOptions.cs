namespace BdHost.Kernel;

/// <summary>Where and how a diagram is linearised.</summary>
public sealed record LinearizeOptions
{
    /// <summary>A point from <see cref="Diagram.Trim"/>; by default the initial state.</summary>
    public SteadyState? At { get; init; }

    /// <summary>When to read the sources; by default when that point did, or at the start.</summary>
    public double? Time { get; init; }

    /// <summary>
    /// Outputs whose wires are cut, once the point is found. An input there feeds the blocks beyond the cut, and an output there
    /// is what comes up to it.
    /// </summary>
    public IReadOnlyList<Plug> Openings { get; init; } = [];

    /// <summary>
    /// The order of the Pade approximant that stands for each delay. By default a delay's output counts as constant.
    /// </summary>
    public int? PadeOrder { get; init; }

    /// <summary>
    /// Whether the model stays continuous where it passes through sampled blocks, whose outputs then count as constant.
    /// </summary>
    public bool ForceContinuous { get; init; }

    /// <summary>More openings, as plugs or by name.</summary>
    internal IReadOnlyList<object> OpenSignals { get; init; } = [];
}
