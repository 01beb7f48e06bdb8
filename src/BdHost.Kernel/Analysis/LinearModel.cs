namespace BdHost.Kernel;

/// <summary>The equations x' = A x + B u, y = C x + D u of small departures from a point.</summary>
/// <remarks>With a <see cref="SampleTime"/>, the first gives x[k+1], and each sample is taken just after a tick.</remarks>
public sealed class LinearModel
{
    internal LinearModel()
    {
    }

    /// <summary>The state matrix.</summary>
    public required double[,] A { get; init; }

    /// <summary>The input matrix.</summary>
    public required double[,] B { get; init; }

    /// <summary>The output matrix.</summary>
    public required double[,] C { get; init; }

    /// <summary>The feedthrough matrix.</summary>
    public required double[,] D { get; init; }

    /// <summary>The period of a sampled model, or null for a continuous one.</summary>
    public double? SampleTime { get; internal init; }

    /// <summary>The name of each element of x.</summary>
    public required IReadOnlyList<string> States { get; init; }

    /// <summary>The name of each element of u.</summary>
    public required IReadOnlyList<string> Inputs { get; init; }

    /// <summary>The name of each element of y.</summary>
    public required IReadOnlyList<string> Outputs { get; init; }

    /// <summary>What the matrices leave out: corners, jumps, and blocks whose outputs count as constant.</summary>
    public required IReadOnlyList<Diagnostic> Warnings { get; init; }
}
