namespace BdHost.Kernel;

/// <summary>What a run remembers about one crossing function.</summary>
internal struct CrossingState
{
    /// <summary>Firings accumulate once their interval has shrunk to this share of what it was.</summary>
    private const double AccumulatingShare = 1e-4;

    /// <summary>From then on rounding may lengthen an interval by up to this factor.</summary>
    private const double MaxJitter = 4;

    /// <summary>The side of zero that it was last seen on: -1 or 1, or 0 while it is on zero.</summary>
    public int Side;

    /// <summary>How far from zero still counts as on it: the rounding left by locating its last crossing.</summary>
    public double Band;

    /// <summary>Within the present step, the time before which it had not yet left zero.</summary>
    public double LeftAt;

    /// <summary>Its largest size since it last crossed.</summary>
    public double Peak;

    /// <summary>Whether it has crossed in a direction that counts, and its event has yet to be told.</summary>
    public bool IsPending;

    /// <summary>Whether it has crossed at the present instant, so that its side must be found afresh.</summary>
    public bool HasCrossed;

    /// <summary>The side that it came from when it last fired; 0 once it has moved on.</summary>
    public int CameFrom;

    /// <summary>
    /// After the event before last: 1 if it went back the way that it came, -1 if it went on through, 0 if unknown.
    /// </summary>
    public int LastWay;

    /// <summary>How fast it was moving when it last fired, if that event changed a continuous state; otherwise zero.</summary>
    public double ArrivalSpeed;

    /// <summary>Whether the run has warned that it sank through zero.</summary>
    public bool HasSunk;

    public double FiredAt;
    public double Interval;

    /// <summary>The interval between firings when those began to shrink.</summary>
    public double IntervalBeforeShrinking;

    /// <summary>Whether it is firing ever faster, as a ball bounces on the way to its Zeno point.</summary>
    public readonly bool IsAccumulating => LastWay != 0 && Interval < AccumulatingShare * IntervalBeforeShrinking;

    public void Fire(double time)
    {
        double interval = time - FiredAt;
        IntervalBeforeShrinking = interval < Interval || (IsAccumulating && interval < MaxJitter * Interval)
            ? IntervalBeforeShrinking
            : interval;
        Interval = interval;
        FiredAt = time;
        CameFrom = Side;
        IsPending = true;
    }
}
