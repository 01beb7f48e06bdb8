namespace BdHost.Kernel;

/// <summary>
/// Notices when a switch chatters: its guard trips again and again with next to no motion in between, because the motion spirals
/// in on the boundary or the argument is nothing but rounding. The remedies, in order, are:
/// <list type="number">
/// <item>to let it slide in the second order;</item>
/// <item>for a corner, to "pin" it: hold its mode at zero while its argument stays within a small band;</item>
/// <item>to "free" it: stop locating it, and leave it to step control until its mode stops changing.</item>
/// </list>
/// </summary>
internal sealed class ChatterMonitor(RunState run, SwitchState[] states)
{
    private const int MaxIdleTrips = 40;
    private const int SteadyStepsNeeded = 8;

    // A trip is idle if it follows the last within this share of the run, or if the swing between them was this share of the
    // widest.
    private const double IdleTime = 1e-10;
    private const double IdleSwing = 1e-9;

    // How often, and by what factor, the room that a pinned corner is given may grow.
    private const int MaxWidenings = 3;
    private const double Widening = 4;

    private readonly List<int> _suspects = [];

    public void NoteTrip(int index, double slope, double time)
    {
        ref SwitchState state = ref states[index];
        double interval = time - Math.Max(state.TrippedAt, run.Settings.Start);
        double swing = slope * interval;
        state.WidestSwing = double.IsFinite(swing) ? Math.Max(state.WidestSwing, swing) : state.WidestSwing;
        bool isIdle = swing < IdleSwing * state.WidestSwing
            || interval < IdleTime * run.Settings.Span + MaxIdleTrips * run.Settings.Rounding(time);
        state.IdleTrips = isIdle ? state.IdleTrips + 1 : Math.Max(0, state.IdleTrips - 1);
        state.TrippedAt = time;
        if (state.IdleTrips > 0 && !_suspects.Contains(index))
        {
            _suspects.Add(index);
        }
    }

    public void ClearIdleTrips()
    {
        foreach (int index in _suspects)
        {
            states[index].IdleTrips = 0;
        }

        _suspects.Clear();
    }

    /// <summary>Says whether any switch has been given another role.</summary>
    public bool ApplyRemedies(ReadOnlySpan<double> arguments)
    {
        bool any = false;
        foreach (int index in _suspects)
        {
            ref SwitchState state = ref states[index];
            any |= state.IdleTrips > MaxIdleTrips;
            if (state is { IdleTrips: > MaxIdleTrips, IsAtBoundary: true, HasTriedSecondOrder: false, Role: SwitchRole.Frozen })
            {
                state.Role = SwitchRole.Sliding;
                state.IsOfSecondOrder = true;
                state.HasTriedSecondOrder = true;
                state.SpeedTolerance = double.NaN;
                state.IdleTrips = 0;
            }
            else if (state.IdleTrips > MaxIdleTrips && CornerBehind(index) is >= 0 and int corner)
            {
                Pin(corner, arguments[corner]);
            }
            else if (state.IdleTrips > MaxIdleTrips)
            {
                Free(index);
            }
        }

        return any;
    }

    /// <summary>A chattering corner that can be pinned, and that is this switch or lies beneath it; or -1.</summary>
    private int CornerBehind(int index)
    {
        SwitchPrograms programs = run.Programs.Switches;
        foreach (int suspect in _suspects)
        {
            if (states[suspect] is { IdleTrips: > 0, Widenings: < MaxWidenings, Role: SwitchRole.Frozen }
                && !programs.All[suspect].Jumps
                && (suspect == index || programs.FollowersOf(suspect).Contains(index)))
            {
                return suspect;
            }
        }

        return -1;
    }

    /// <summary>
    /// A corner has one value on both sides, so the motion may count as on it for as long as it stays very near.
    /// </summary>
    private void Pin(int index, double argument)
    {
        ref SwitchState state = ref states[index];
        state.Allowance =
            Widening * Math.Max(Math.Max(Math.Abs(argument), state.Allowance), IdleSwing * state.WidestSwing / Widening);
        state.IdleTrips = 0;
        state.Widenings++;
        run.Held[run.Programs.Switches.ModeSlots[index]] = 0;
        run.Held[run.Programs.Switches.BandSlots[index]] = state.Allowance;
        foreach (int follower in run.Programs.Switches.FollowersOf(index))
        {
            // Without the corner, a switch that slides may no longer act on the speed of its own argument.
            ref SwitchState next = ref states[follower];
            next.IdleTrips = 0;
            next.HasTriedSecondOrder = false;
            next.IsOfSecondOrder = next.Role == SwitchRole.Sliding;
            next.SpeedTolerance = double.NaN;
        }
    }

    public void Free(int index)
    {
        ref SwitchState state = ref states[index];
        state.Role = SwitchRole.Free;
        state.IsAtBoundary = false;
        state.IdleTrips = 0;
        state.SteadySteps = 0;
        state.IsOfSecondOrder = false;
        state.IsRedundant = false;
        run.Held[run.Programs.Switches.BandSlots[index]] = 0;
        run.Held[run.Programs.Switches.IsHeldSlots[index]] = 0;

        // Step control loses nothing at a corner that the motion keeps to, unless a jump follows from it.
        SwitchPrograms programs = run.Programs.Switches;
        Switch? jump =
            Array.Find(Array.ConvertAll([index, .. programs.FollowersOf(index)], i => programs.All[i]), one => one.Jumps);
        int jumpIndex = Array.IndexOf(programs.All, jump);
        if (jump is { Block: { } block } && !states[jumpIndex].HasWarned)
        {
            states[jumpIndex].HasWarned = true;
            run.Warn(block, "a switch in it chatters, and no sliding motion was found to take its place. Step control follows it "
                + "from here, which is slow, and its signals show the chatter; hysteresis or smoothing avoids that");
        }
    }

    /// <summary>After a step, says whether any free switch has been frozen again.</summary>
    public bool FreezeSteadyOnes(List<int> following)
    {
        bool any = false;
        foreach (int index in following)
        {
            if (states[index].Role == SwitchRole.Free && ++states[index].SteadySteps > SteadyStepsNeeded)
            {
                states[index].Role = SwitchRole.Frozen;
                any = true;
            }
        }

        return any;
    }
}
