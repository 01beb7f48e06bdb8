namespace BdHost;

/// <summary>Residuals that depend on some unknowns, for <see cref="LevenbergMarquardt"/> to make as small as it can.</summary>
public abstract class LeastSquaresProblem
{
    /// <summary>States the size of the problem.</summary>
    /// <param name="unknowns">How many numbers a step has.</param>
    /// <param name="residuals">How many residuals there are.</param>
    protected LeastSquaresProblem(int unknowns, int residuals)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(unknowns);
        ArgumentOutOfRangeException.ThrowIfNegative(residuals);
        UnknownCount = unknowns;
        ResidualCount = residuals;
    }

    /// <summary>How many numbers a step has.</summary>
    public int UnknownCount { get; }

    /// <summary>How many residuals there are.</summary>
    public int ResidualCount { get; }

    /// <summary>How many numbers a point has. A pose, for one, has more elements than freedoms.</summary>
    public virtual int PointSize => UnknownCount;

    /// <summary>Computes the residuals. If one is not finite the trial has failed, and a shorter step is tried.</summary>
    public abstract void ComputeResiduals(ReadOnlySpan<double> point, Span<double> residuals);

    /// <summary>
    /// Computes the slopes, column by column: that of residual i along unknown j goes in <c>j * ResidualCount + i</c>. It is
    /// called once for each accepted point. An unknown with a slope that is not finite stays where it is for that step.
    /// </summary>
    public abstract void ComputeJacobian(ReadOnlySpan<double> point, Span<double> jacobian);

    /// <summary>Takes a step from a point, by default by adding it. A problem that overrides this can have no bounds.</summary>
    public virtual void Move(ReadOnlySpan<double> point, ReadOnlySpan<double> change, Span<double> moved)
    {
        for (int j = 0; j < moved.Length; j++)
        {
            moved[j] = point[j] + change[j];
        }
    }
}
