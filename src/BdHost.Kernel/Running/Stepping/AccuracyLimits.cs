namespace BdHost.Kernel;

/// <summary>Warns where a run's settings leave it less accurate than it would seem to be.</summary>
internal sealed class AccuracyLimits(RunState run)
{
    /// <summary>A period of fewer roundings of time than this has edges that are visibly out of place.</summary>
    private const double MinRoundings = 1e4;

    /// <summary>A state that stays below this many absolute tolerances is not held to a useful accuracy.</summary>
    private const double MinTolerances = 1e4;

    /// <summary>The largest size of each state, where a plugin's solver takes the default tolerance as it is.</summary>
    private readonly double[]? _peaks =
        run.Settings is { ScalesToStates: true, Solver: { IsBuiltIn: false, IsFixedStep: false } }
            ? new double[run.State.Length] : null;

    public void CheckTimes(Timetable timetable)
    {
        double rounding = run.Settings.Rounding(run.Settings.End);
        if (run.Settings.Start != 0 && timetable.BlockFasterThan(MinRoundings * rounding) is { } block)
        {
            run.Warn(block,
                $"times this late are told apart only to {Faults.Show(rounding, digits: 1)} s, which is coarse for its "
                + "period; start the run at t0 = 0, and add the offset to the results");
        }
    }

    public void NoteStep()
    {
        for (int i = 0; i < _peaks?.Length; i++)
        {
            _peaks[i] = Math.Max(_peaks[i], Math.Abs(run.State[i]));
        }
    }

    public void CheckSizes()
    {
        double least = MinTolerances * run.Settings.Options.AbsoluteTolerance;
        if (_peaks is not null && Array.FindIndex(_peaks, peak => peak > 0 && peak < least) is >= 0 and int small)
        {
            StateElement state = run.Programs.Equations.ContinuousStates[small];
            run.Warn(state.Block,
                $"the state '{state.Name}' has stayed below {Faults.Show(_peaks[small], digits: 1)}, and the solver "
                + $"{run.Settings.Solver.Name} has one absolute tolerance for all states; give an atol well below that size");
        }
    }
}
