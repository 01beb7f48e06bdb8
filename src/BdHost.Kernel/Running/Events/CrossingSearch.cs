namespace BdHost.Kernel;

/// <summary>
/// Finds the first zero crossing on a step's dense output, even one that lasts only briefly. The guards' polynomials are asked
/// first (<see cref="CurveSearch"/>), and where they do not settle the matter the step is sampled (<see cref="SampledSearch"/>).
/// Either way a <see cref="RootBracket"/> then narrows the time down to its last bit.
/// </summary>
internal sealed class CrossingSearch
{
    /// <summary>A bracket is narrow enough at this share of its time or of the step, which is below one bit of either.</summary>
    private const double ResolutionShare = StepControl.Epsilon / 4;

    // A crossing that is taken early moves the states on by this many times the wait for it, and by this share of a window more,
    // so that rounding cannot leave the function short of zero.
    private const double LeadPerWait = 2;
    private const double SpareLeadShare = 1.0 / 16;

    private readonly RunSettings _settings;
    private readonly Guards _guards;
    private readonly RootBracket _root;
    private readonly SampledSearch _samples;
    private CurveSearch? _curves;

    public CrossingSearch(RunSettings settings, Guards guards)
    {
        _settings = settings;
        _guards = guards;
        _root = new RootBracket(guards);
        _samples = new SampledSearch(guards, _root);
    }

    /// <summary>Whether the last step ended within rounding of the change of a frozen switch.</summary>
    public bool SwitchIsImminent { get; private set; }

    /// <summary>
    /// Whether the step is to be taken again, to end at the event that was found. That is done for an event that depends on time
    /// alone, since the end of a step is more accurate than its dense output. Nothing has then been noted of the event.
    /// </summary>
    public bool WantsStepRepeated { get; private set; }

    /// <summary>How far ahead to move the states, so that the handler of an event taken early sees it crossed.</summary>
    public double Lead { get; private set; }

    /// <summary>The time of the first event in a step, or null. The guard has just tripped there.</summary>
    /// <param name="from">Where the step began.</param>
    /// <param name="to">Where it ended.</param>
    /// <param name="watch">What has found the guards' polynomials over it, if anything has.</param>
    public double? First(double from, double to, StepWatch? watch)
    {
        SwitchIsImminent = false;
        WantsStepRepeated = false;
        Lead = 0;
        bool hasGuess = watch is not null && CurvesOf(watch).TryRead(from, to);
        if (hasGuess && _curves!.Trips == 0)
        {
            _guards.EndStep(to);
            return null;
        }

        double scale = Scalars.Max(Math.Abs(to), to - from);
        double window = _settings.Window(scale);
        double resolution = ResolutionShare * scale;

        // A crossing in a direction that no event wants is only noted, and the search goes on from there.
        for (double start = from; start < to; start = _root.After, hasGuess = false)
        {
            bool isNearGuess = hasGuess && _root.TryNear(_curves!.Time, _curves.Uncertainty, from, to, resolution);
            if (!isNearGuess && !_samples.TryFind(start, to, resolution))
            {
                _guards.EndStep(to);
                return CrossesJustAfter(to, window) ? to : null;
            }

            if (!isNearGuess || _curves!.Trips > 1)
            {
                _root.IncludeSimultaneous(Math.Min(to, _root.After + window));
            }

            double time = _root.After;
            WantsStepRepeated = _guards.HasGuardOfTimeAlone && start == from && time > from + window && time < to - window
                && !_settings.Solver.IsFixedStep && _guards.AreOfTimeAlone(_root.AtAfter, time);
            _guards.EndStep(WantsStepRepeated ? from : time);
            if (WantsStepRepeated || _guards.Locate(time, _root.AtBefore, _root.AtAfter))
            {
                return time;
            }
        }

        _guards.EndStep(to);
        return null;
    }

    /// <summary>Does as much of <see cref="First"/> as to find which way the functions that are on zero leave it.</summary>
    public bool TryDepartures(double from, double to, StepWatch watch) => CurvesOf(watch).TryDepartures(from, to);

    private CurveSearch CurvesOf(StepWatch watch) => _curves ??= new CurveSearch(_guards, watch);

    /// <summary>
    /// A crossing that only rounding has put after the end of a step belongs to that step, since a row, a tick or the end of the
    /// run may be there. Says whether there is one.
    /// </summary>
    private bool CrossesJustAfter(double end, double window)
    {
        bool endsOnBoundary = false;
        foreach (int guard in _samples.Suspects)
        {
            (double shortfall, double speed) = _samples.AtEnd(guard);
            double riseInWindow = window * speed;
            if (!(shortfall < riseInWindow && double.IsFinite(riseInWindow)))
            {
                continue;
            }

            if (guard >= _guards.Crossings.Length)
            {
                SwitchIsImminent = true;
                endsOnBoundary |= shortfall == 0;
            }
            else if (_guards.CrossEarly(guard, end, riseInWindow))
            {
                Lead = Math.Max(Lead, window * (LeadPerWait * shortfall / riseInWindow + SpareLeadShare));
            }
        }

        return Lead > 0 || endsOnBoundary;
    }
}
