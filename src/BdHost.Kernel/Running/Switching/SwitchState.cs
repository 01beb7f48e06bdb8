namespace BdHost.Kernel;

/// <summary>How a run treats a switch for the present.</summary>
internal enum SwitchRole : byte
{
    /// <summary>Its mode is held, and a guard or the timetable says when that must change.</summary>
    Frozen,

    /// <summary>The motion slides along a boundary, under a mixture of the modes on its two sides.</summary>
    Sliding,

    /// <summary>It chatters, so its mode follows its argument at every evaluation and step control deals with it.</summary>
    Free,
}

/// <summary>What a run remembers about one switch.</summary>
internal struct SwitchState
{
    public SwitchRole Role;

    /// <summary>
    /// Whether its argument is on a boundary, to the accuracy of the run: it has just arrived there, or slides.
    /// </summary>
    public bool IsAtBoundary;

    /// <summary>
    /// Whether it keeps to one side's mode and yet stays on the boundary, held there by other switches that slide.
    /// </summary>
    public bool IsRedundant;

    /// <summary>That boundary.</summary>
    public double Boundary;

    /// <summary>How far from it the argument can be and still be on it. Only a jump takes it further at an instant.</summary>
    public double BoundaryTolerance;

    /// <summary>
    /// Whether it slides in the second order: its mode acts on the argument's acceleration, and the motion has spiralled in until
    /// both the argument and its speed are zero (Levant, 1993).
    /// </summary>
    public bool IsOfSecondOrder;

    /// <summary>In second-order sliding, how fast the argument can move and still count as at rest.</summary>
    public double SpeedTolerance;

    /// <summary>Whether second-order sliding has been tried, and has not lasted for a step.</summary>
    public bool HasTriedSecondOrder;

    /// <summary>When its guard last tripped.</summary>
    public double TrippedAt;

    /// <summary>Roughly the furthest that its argument has moved between two trips.</summary>
    public double WidestSwing;

    /// <summary>For a pinned corner, how far its argument was last allowed to stray.</summary>
    public double Allowance;

    /// <summary>How often that allowance has been widened.</summary>

    public int Widenings;

    /// <summary>How many trips in a row have had next to no motion between them.</summary>
    public int IdleTrips;

    /// <summary>While it is free, how many steps have passed with no change of mode.</summary>
    public int SteadySteps;

    public bool HasWarned;
}
