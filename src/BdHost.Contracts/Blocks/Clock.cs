namespace BdHost;

/// <summary>Ticks at <c>offset + k * period</c>, for k = 1, 2, ...</summary>
public sealed class Clock
{
    /// <summary>Makes a clock. Both times are in seconds, and may depend on params.</summary>
    public Clock(Expr period, Expr offset = default)
    {
        if (!period.IsKnown || !offset.IsKnown)
        {
            throw new ModelException("the period and offset of a clock must be known before the run");
        }

        double[] now = TapeEvaluator.CurrentValues([period, offset], pin: false);
        if (!(now[0] > 0) || !double.IsFinite(now[0]) || !double.IsFinite(now[1]))
        {
            throw new ModelException("a clock needs a finite period above zero and a finite offset");
        }

        Period = period;
        Offset = offset;
    }

    /// <summary>The time between ticks.</summary>
    public Expr Period { get; }

    /// <summary>The time one period before the first tick.</summary>
    public Expr Offset { get; }

    /// <summary>The clock, spelled as in a script.</summary>
    public override string ToString() => Offset.Is(0) ? $"clock({Period})" : $"clock({Period}, offset={Offset})";
}
