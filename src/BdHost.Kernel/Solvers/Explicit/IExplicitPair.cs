namespace BdHost.Kernel;

/// <summary>An explicit method whose error estimate chooses the steps.</summary>
internal interface IExplicitPair
{
    StepControl Control { get; }

    /// <summary>The length of the last step.</summary>
    double LastStep { get; }

    /// <summary>
    /// The last step's length times the rate of the fastest mode, judged from its last two stages, which share a time (Hairer
    /// and Wanner, section IV.2). A jump in the equations between those stages also makes it large.
    /// </summary>
    double Stiffness();

    /// <summary>The measure behind <see cref="Stiffness"/>, given the states and slopes of those stages.</summary>
    static double FastestRate(
        Tolerance tolerance, ReadOnlySpan<double> end, ReadOnlySpan<double> lastSlope, ReadOnlySpan<double> inner,
        ReadOnlySpan<double> innerSlope)
    {
        double slopeGap = 0;
        double stateGap = 0;
        for (int i = 0; i < end.Length; i++)
        {
            double weight = 1 / tolerance.At(i, end[i]);
            slopeGap = MaxNorm.Include(slopeGap, weight * (lastSlope[i] - innerSlope[i]));
            stateGap = MaxNorm.Include(stateGap, weight * (end[i] - inner[i]));
        }

        return stateGap > 0 ? slopeGap / stateGap : 0;
    }
}
