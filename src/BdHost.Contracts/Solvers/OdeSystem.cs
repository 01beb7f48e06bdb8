namespace BdHost;

/// <summary>The differential equations x' = f(t, x) of a diagram, as a <see cref="Solver"/> sees them.</summary>
public abstract class OdeSystem
{
    /// <summary>The number of states; at least one.</summary>
    public abstract int Size { get; }

    /// <summary>Where df/dx can be other than zero. The first use compiles the Jacobian, so ask only when it is needed.</summary>
    public abstract SparsePattern JacobianPattern { get; }

    /// <summary>Computes f. The two spans must not overlap.</summary>
    public abstract void Derivatives(double time, ReadOnlySpan<double> state, Span<double> rates);

    /// <summary>
    /// Computes df/dx, in the order of <see cref="JacobianPattern"/>. An entry may be NaN or infinite where f is finite, as
    /// for a square root at zero.
    /// </summary>
    public abstract void Jacobian(double time, ReadOnlySpan<double> state, Span<double> entries);
}

/// <summary>The places of a square sparse matrix's entries, in compressed rows. The diagonal need not be among them.</summary>
/// <param name="RowStarts">Where each row's entries begin, and lastly how many there are.</param>
/// <param name="Columns">The column of each entry, ascending within a row.</param>
public sealed record SparsePattern(ReadOnlyMemory<int> RowStarts, ReadOnlyMemory<int> Columns);
