namespace BdHost.Control;

/// <summary>How far a loop is from the edge of stability.</summary>
/// <param name="Gain">The factor nearest to 1 that puts a pole of the closed loop on the edge.</param>
/// <param name="Phase">The lag nearest to 0 that does so, in degrees.</param>
/// <param name="PhaseCrossover">The frequency of the gain margin.</param>
/// <param name="GainCrossover">The frequency of the phase margin.</param>
internal sealed record Margins(double Gain, double Phase, double PhaseCrossover, double GainCrossover)
{
    public static Margins Of(ZeroPoleGain loop)
    {
        var crossovers = new Crossovers(loop);
        Crossover[]? ofGain = crossovers.OfGain(1);
        Crossover[]? ofPhase = crossovers.OfPhase();

        // Where one condition holds at every frequency, the nearest approach is where the other does too.
        Crossover[] reversed =
            Array.FindAll([new(0, loop.DcGain), .. ofPhase ?? ofGain ?? [], crossovers.Top], one => one.IsOnNegativeAxis);
        IEnumerable<Crossover> critical =
            reversed.Where(one => ofGain is null || (one.Value + 1).Magnitude <= Rounding.Accumulated);

        // Of several crossovers, each margin is taken at the one that is nearest to instability.
        Crossover? gain = reversed.MinBy(one => Math.Abs(Math.Log(one.Value.Magnitude)));
        Crossover? phase = (ofGain ?? []).Concat(critical).MinBy(one => Math.Abs(Lag(one)));
        return new Margins(
            Gain: gain is null ? double.PositiveInfinity : 1 / gain.Value.Magnitude,
            Phase: phase is null ? double.PositiveInfinity : Lag(phase),
            PhaseCrossover: gain?.Frequency ?? double.NaN,
            GainCrossover: phase?.Frequency ?? double.NaN);
    }

    /// <summary>The first frequency at which the gain has fallen by some decibels from that at rest.</summary>
    public static double Bandwidth(ZeroPoleGain system, double decibels)
    {
        double level = Math.Abs(system.DcGain) * Math.Pow(10, decibels / 20);
        return !double.IsNormal(level) ? double.NaN
            : new Crossovers(system).OfGain(level) is [var first, ..] ? first.Frequency
            : double.PositiveInfinity;
    }

    private static double Lag(Crossover crossover) => double.RadiansToDegrees((-crossover.Value).Phase) + 0.0;
}
