namespace BdHost.Kernel;

/// <summary>
/// Tells when located events are closing in on a time that the run cannot pass, whichever guards they come from.
/// </summary>
internal sealed class ZenoMonitor(RunSettings settings)
{
    // This many events within this share of the time so far are not going to let the run advance.
    private const int PileUpCount = 1000;
    private const double PileUpShare = 1e-8;

    // Nor are handlers whose cycle has kept shrinking, until it lasts only this many roundings of time.
    private const int ShrinkingCount = 8;
    private const double ShortestCycle = 1e3;

    /// <summary>The cycle is measured over this many firings, so that up to as many guards may take turns.</summary>
    private const int FiringsInCycle = 4;

    private readonly double[] _firings = new double[FiringsInCycle];
    private (double Time, int Count) _pile;
    private (double Length, int Shrinkings) _cycle;
    private int _oldest;

    public void Reset(double time)
    {
        _pile = (time, 0);
        _cycle = (0, 0);
        Array.Fill(_firings, double.NegativeInfinity);
    }

    /// <param name="time">A located instant.</param>
    /// <param name="hasChangedState">Whether a handler changed a state there.</param>
    public bool PilesUp(double time, bool hasChangedState)
    {
        const double MinShareOfStep = 1e-3;
        double elapsed = Scalars.Max(time - settings.Start, MinShareOfStep * settings.Options.MaxStep);
        bool isClose = Math.Abs(time - _pile.Time) <= PileUpShare * elapsed + settings.Window(time);
        _pile = isClose ? (_pile.Time, _pile.Count + 1) : (time, 0);
        if (hasChangedState)
        {
            double length = time - _firings[_oldest];
            _cycle = (length, length < _cycle.Length ? _cycle.Shrinkings + 1 : 0);
            _firings[_oldest] = time;
            _oldest = (_oldest + 1) % FiringsInCycle;
        }

        double shortest = Scalars.Min(ShortestCycle * settings.Rounding(time), PileUpShare * elapsed);
        return _pile.Count > PileUpCount || (hasChangedState && _cycle.Shrinkings >= ShrinkingCount && _cycle.Length < shortest);
    }
}
