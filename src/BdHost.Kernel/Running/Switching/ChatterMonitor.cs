namespace BdHost.Kernel;

/// <summary>
/// Notices when locating a switch gets nowhere: the motion spirals in on its boundary, or its argument is nothing but rounding.
/// It then tries sliding in the second order, and failing that leaves the switch to step control until its mode stops changing.
/// </summary>
internal sealed class ChatterMonitor(RunState run, SwitchState[] states)
{
    private const int MostIdleTrips = 40;
    private const int SteadyStepsNeeded = 8;

    // A trip is idle if it follows the last within this share of the run, or if the swing between them was this share of the widest.
    private const double IdleTime = 1e-10;
    private const double IdleSwing = 1e-9;

    private readonly List<int> _suspects = [];

    public void NoteTrip(int index, double slope, double time)
    {
        ref SwitchState state = ref states[index];
        double interval = time - Math.Max(state.TrippedAt, run.Settings.Start), swing = slope * interval;
        state.WidestSwing = double.IsFinite(swing) ? Math.Max(state.WidestSwing, swing) : state.WidestSwing;
        bool isIdle = swing < IdleSwing * state.WidestSwing
            || interval < IdleTime * run.Settings.Span + MostIdleTrips * run.Settings.Rounding(time);
        state.IdleTrips = isIdle ? state.IdleTrips + 1 : Math.Max(0, state.IdleTrips - 1);
        state.TrippedAt = time;
        if (state.IdleTrips > 0 && !_suspects.Contains(index))
        {
            _suspects.Add(index);
        }
    }

    public void Forgive()
    {
        foreach (int index in _suspects)
        {
            states[index].IdleTrips = 0;
        }

        _suspects.Clear();
    }

    /// <summary>Says whether any switch has been given another role.</summary>
    public bool RelieveChatterers()
    {
        bool any = false;
        foreach (int index in _suspects)
        {
            ref SwitchState state = ref states[index];
            any |= state.IdleTrips > MostIdleTrips;
            if (state is { IdleTrips: > MostIdleTrips, IsAtBoundary: true, HasTriedSecondOrder: false, Role: SwitchRole.Frozen })
            {
                (state.Role, state.IsOfSecondOrder, state.HasTriedSecondOrder) = (SwitchRole.Sliding, true, true);
                (state.SpeedReach, state.IdleTrips) = (double.NaN, 0);
            }
            else if (state.IdleTrips > MostIdleTrips)
            {
                Free(index);
            }
        }

        return any;
    }

    public void Free(int index)
    {
        ref SwitchState state = ref states[index];
        (state.Role, state.IsAtBoundary, state.IdleTrips, state.SteadySteps) = (SwitchRole.Free, false, 0, 0);
        (state.IsOfSecondOrder, state.IsRedundant) = (false, false);
        run.Held[run.Programs.Switches.BandSlots[index]] = 0;
        run.Held[run.Programs.Switches.IsHeldSlots[index]] = 0;

        // Step control loses nothing at a corner that the motion keeps to.
        if (!state.HasWarned && run.Programs.Switches.All[index] is { Jumps: true, Block: { } block })
        {
            state.HasWarned = true;
            run.Warn(block, "a switch in it chatters, and no sliding motion was found to take its place. Step control follows it "
                + "from here, which is slow, and its signals show the chatter; hysteresis, or a smooth form such as tanh, avoids that");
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
