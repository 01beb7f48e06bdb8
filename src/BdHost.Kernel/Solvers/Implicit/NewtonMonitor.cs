namespace BdHost.Kernel;

/// <summary>Where an iteration for an implicit step stands.</summary>
internal enum NewtonStatus
{
    Iterating,
    Converged,
    TooSlow,
    NotFinite,
    Singular,
}

/// <summary>
/// Judges Newton's method with a frozen matrix from the sizes of its corrections (Hairer and Wanner, Solving Ordinary
/// Differential Equations II, section IV.8). The rate seen in one step lets the next ones stop after a single correction.
/// </summary>
/// <param name="goal">The error that may be left, in tolerances.</param>
/// <param name="maxIterations">How many corrections a step may take.</param>
internal sealed class NewtonMonitor(double goal, int maxIterations)
{
    // A correction is noise if it is this many rounding errors of its state, or this share of the tolerance.
    private const double RoundingUlps = 16;
    private const double NegligibleShare = 0.01;

    // With each step that does not measure the rate, it is assumed worse by this factor, starting from no less than the floor.
    private const double RateAgeing = 1.3;
    private const double RateFloor = 1e-4;

    private double _lastSize;
    private int _iterations;

    /// <summary>The factor by which each correction is expected to shrink; 1 or more if that is not known.</summary>
    public double Rate { get; private set; } = 1;

    /// <summary>
    /// Whether an iteration that does not contract has already arrived: each correction is lost in rounding, or each residual
    /// would move its state by a small share of the tolerance over the step.
    /// </summary>
    public static bool IsNoise(double correction, double residualOverStep, double state, double allowed) =>
        Math.Abs(correction) <= RoundingUlps * StepControl.Epsilon * Math.Abs(state)
        || Math.Max(Math.Abs(correction), Math.Abs(residualOverStep)) <= NegligibleShare * allowed;

    /// <summary>Distrusts the rate, as the matrix or the equations have changed.</summary>
    public void Forget() => Rate = 1;

    /// <summary>Starts a step. A rate that is not measured again is trusted less each time.</summary>
    public void Begin()
    {
        _iterations = 0;
        Rate = Math.Min(1, RateAgeing * Math.Max(Rate, RateFloor));
    }

    /// <summary>Takes the size of a correction, in tolerances.</summary>
    public NewtonStatus Judge(double size)
    {
        if (++_iterations > 1)
        {
            Rate = size / _lastSize;
        }

        _lastSize = size;
        if (size == 0 || (Rate < 1 && size * Rate <= goal * (1 - Rate)))
        {
            return NewtonStatus.Converged;
        }

        bool canArrive = _iterations == 1
            ? double.IsFinite(size)
            : Rate < 1 && size * Math.Pow(Rate, maxIterations - _iterations + 1) <= goal * (1 - Rate);
        return canArrive && _iterations < maxIterations ? NewtonStatus.Iterating : NewtonStatus.TooSlow;
    }
}
