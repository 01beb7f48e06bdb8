using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>How the mode of a <see cref="Switch"/> follows from its argument.</summary>
internal enum SwitchKind
{
    /// <summary>-1, 0 or 1.</summary>
    Sign,
    Floor,
    Round,
}

/// <summary>
/// One place at which the equations jump or turn a corner. Its mode is held during a step, so the solver sees smooth equations,
/// and the step is cut where the argument calls for another mode. All comparisons of one argument share one switch.
/// </summary>
internal sealed class Switch(SwitchKind kind, Expr argument, FlatBlock? block)
{
    public SwitchKind Kind { get; } = kind;

    public Expr Argument { get; set; } = argument;

    /// <summary>The block to name in messages.</summary>
    public FlatBlock? Block { get; set; } = block;

    public Variable Mode { get; } = new ModeVariable();

    /// <summary>
    /// How far the argument may stray past a boundary before that counts. It covers rounding, and is mostly zero.
    /// </summary>
    public Variable Band { get; } = new("band", Dependence.Discrete);

    /// <summary>What <see cref="Expr.IsHeldAtZero"/> reads.</summary>
    public Variable IsHeld { get; } = new ModeVariable();

    /// <summary>The error that the tolerances allow in the argument, as measured when it last reached a boundary.</summary>
    public Variable Resolution { get; } = new("resolution", Dependence.Discrete);

    /// <summary>Whether anything reads <see cref="Resolution"/>.</summary>
    public bool NeedsResolution { get; set; }

    /// <summary>Whether a value can jump here. At a mere corner it is the same on both sides.</summary>
    public bool Jumps { get; set; }

    /// <summary>
    /// Whether a block has marked it as located. The block's handlers may then repeat the comparison, so its mode must never run
    /// ahead of its argument, as a scheduled one does by a rounding.
    /// </summary>
    public bool IsMarked { get; set; }

    /// <summary>
    /// Whether a root of the argument's size is taken, which can bring the motion to rest on zero in a finite time.
    /// </summary>
    public bool HasRoot { get; set; }

    /// <summary>Whether the mode reaches a derivative, or the argument of a switch whose mode does.</summary>
    public bool Drives { get; set; }

    /// <summary>Whether the motion could be pushed back onto a boundary from both sides.</summary>
    public bool CanSlide { get; set; }

    /// <summary>Whether the argument follows from time alone, so that a step can be aimed at its boundary.</summary>
    public bool IsOfTimeAlone { get; set; }

    /// <summary>
    /// If the argument is a straight line in time, its slope. Such a switch is scheduled, and not searched for.
    /// </summary>
    public Expr? Slope { get; set; }

    /// <summary>Functions that turn positive once the mode is out of date. Each is convex in the argument.</summary>
    public Expr[] Guards(Expr argument)
    {
        Expr mode = Expr.Of(Mode);
        Expr band = Expr.Of(Band);
        if (Kind == SwitchKind.Sign)
        {
            return [Expr.Select(mode, -mode * argument, Expr.Abs(argument)) - band];
        }

        Expr lowest = Kind == SwitchKind.Floor ? mode : mode - 0.5;
        return [lowest - argument - band, argument - (lowest + 1) - band];
    }

    /// <summary>The same as <see cref="Guards"/> for a finite argument, and quicker where there are many arguments.</summary>
    public Expr[] BranchlessGuards(Expr argument)
    {
        Expr mode = Expr.Of(Mode);
        return Kind == SwitchKind.Sign
            ? [Expr.Equal(mode, 0) * Expr.Abs(argument) - mode * argument - Expr.Of(Band)]
            : Guards(argument);
    }

    /// <summary>
    /// Whether the argument has turned into a NaN, or back into a number, which also puts the mode out of date.
    /// </summary>
    public Expr ChangesToOrFromNaN() => !Expr.Equal(Expr.Equal(Argument, Argument), Expr.Equal(Expr.Of(Mode), Expr.Of(Mode)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ModeAt(double argument) => Kind switch
    {
        SwitchKind.Sign => argument > 0 ? 1 : argument < 0 ? -1 : argument == 0 ? 0 : double.NaN,
        SwitchKind.Floor => Math.Floor(argument),
        _ => Math.Round(argument),
    };

    /// <summary>The nearest value of the argument at which the mode changes.</summary>
    public double BoundaryNear(double argument) => Kind switch
    {
        SwitchKind.Sign => 0,
        SwitchKind.Floor => Math.Round(argument),
        _ => Math.Floor(argument) + 0.5,
    };

    /// <summary>The mode just above or just below a boundary.</summary>
    public double ModeBeside(double boundary, bool above) => ModeAt(boundary + (above ? 0.5 : -0.5));
}

/// <summary>A held value that a sliding motion mixes, so that programs which read one can be told from the rest.</summary>
internal sealed class ModeVariable() : Variable("mode", Dependence.Discrete);
