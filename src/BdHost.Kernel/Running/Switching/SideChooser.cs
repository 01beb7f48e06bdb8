using System.Runtime.InteropServices;

namespace BdHost.Kernel;

/// <summary>
/// Decides how the motion goes on from the boundaries that it is on: to one side of each, or along it. The choices depend on one
/// another, as the contacts of a stack of blocks do, so this is a complementarity problem. It is solved by changing the first
/// choice that contradicts itself until none does (Murty's least-index rule, 1974).
/// </summary>
internal sealed class SideChooser(RunState run, SwitchState[] states, Mixture mixture)
{
    // The search gives up after a fixed number of trials, plus some for each switch.
    private const int SpareTrials = 30;
    private const int TrialsForEach = 20;

    /// <summary>
    /// The solver's error can leave an argument slightly on the other side from the one chosen. Its guard then gets a band of
    /// this many times that error, so that it does not trip at once.
    /// </summary>
    private const double BandFactor = 8;

    /// <summary>
    /// An argument's rounding, as a share of the furthest that the switch's two sides could move it in the run.
    /// </summary>
    private const double NoiseShare = 1e-13;

    private readonly SwitchPrograms _programs = run.Programs.Switches;
    private readonly double[] _noise = new double[states.Length];
    private readonly Side[] _sides = new Side[states.Length];
    private readonly Side[] _tried = new Side[states.Length];
    private readonly (SwitchRole Role, double Mode)[] _before = new (SwitchRole, double)[states.Length];

    [Flags]
    private enum Side : byte
    {
        /// <summary>Exactly on the boundary, with the mode that is written for that.</summary>
        On = 0,
        Below = 1,
        Above = 2,
        Along = 4,
    }

    /// <summary>Whether the last choice found no consistent sides, and left the switches as it last tried them.</summary>
    public bool HasFailed { get; private set; }

    public void Reset() => Array.Clear(_noise);

    /// <summary>Gives the switches on boundaries their roles and modes, and says whether any has changed.</summary>
    public bool Choose(List<int> candidates, ReadOnlySpan<double> arguments)
    {
        foreach (int i in candidates)
        {
            _before[i] = (states[i].Role, Mode(i));
            _tried[i] = Side.On;
            run.Held[_programs.IsHeldSlots[i]] = 1;
            TrySide(i, FirstGuess(i, arguments[i]));
        }

        int trialsLeft = SpareTrials + TrialsForEach * candidates.Count;
        do
        {
            mixture.UpdateRoles(CollectionsMarshal.AsSpan(candidates));
            mixture.FindShares(run.Time, run.State);
        }
        while (ChangeFirstContradiction(candidates) && --trialsLeft > 0);

        HasFailed = trialsLeft == 0 || mixture.IsApproximate;
        if (!HasFailed)
        {
            mixture.ReturnToBoundaries(arguments);
        }

        bool changed = false;
        foreach (int i in candidates)
        {
            Commit(i, arguments[i] - states[i].Boundary);
            changed |= states[i].Role != _before[i].Role || (states[i].Role == SwitchRole.Frozen && Mode(i) != _before[i].Mode);
        }

        mixture.UpdateRoles();
        return changed;
    }

    private ref double Mode(int index) => ref run.Held[_programs.ModeSlots[index]];

    /// <summary>The side that a switch is on now. A redundant one has an argument of mere noise, so its mode tells.</summary>
    private Side FirstGuess(int index, double argument)
    {
        ref SwitchState state = ref states[index];
        if (state.Role == SwitchRole.Sliding)
        {
            return Side.Along;
        }

        double offset = state.IsRedundant
            ? Mode(index) - _programs.All[index].ModeBeside(state.Boundary, above: false) - 0.5
            : argument - state.Boundary;
        return offset switch
        {
            > 0 => Side.Above,
            < 0 => Side.Below,
            _ => Side.On,
        };
    }

    private void TrySide(int index, Side side)
    {
        Switch one = _programs.All[index];
        _sides[index] = side;
        _tried[index] |= side;
        states[index].Role = side == Side.Along ? SwitchRole.Sliding : SwitchRole.Frozen;
        double boundary = states[index].Boundary;
        Mode(index) = side == Side.On ? one.ModeAt(boundary) : one.ModeBeside(boundary, above: side == Side.Above);
    }

    private bool ChangeFirstContradiction(List<int> candidates)
    {
        foreach (int i in candidates)
        {
            if (states[i].IsOfSecondOrder && _sides[i] == Side.Along && !mixture.Follows(i) && mixture.ActsOnSpeed(i))
            {
                states[i].IsOfSecondOrder = false;
                return true;
            }

            if (states[i].IsOfSecondOrder && LeavesSecondOrder(i))
            {
                states[i].IsOfSecondOrder = false;
                TrySide(i, mixture.SpeedOf(i) > 0 ? Side.Above : Side.Below);
                return true;
            }

            if (mixture.Follows(i))
            {
                continue;
            }

            Side wanted = _sides[i] == Side.Along ? AfterSliding(i) : AfterSide(i);
            if (wanted != _sides[i])
            {
                TrySide(i, wanted);
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether something has jolted the argument's speed. At the first look, it notes what counts as no speed.</summary>
    private bool LeavesSecondOrder(int index)
    {
        ref double reach = ref states[index].SpeedTolerance;
        double speed = Math.Abs(mixture.SpeedOf(index));
        reach = double.IsNaN(reach) ? 2 * speed : reach;
        return !(speed <= reach);
    }

    /// <summary>Where a switch that was tried as sliding wants to go. It stays if its share is between 0 and 1.</summary>
    private Side AfterSliding(int index)
    {
        int position = mixture.Sliding.BinarySearch(index);
        double share = mixture.ShareAt(position);
        _noise[index] = NoiseShare * Math.Abs(mixture.GripAt(position)) * run.Settings.Span;
        return share switch
        {
            < -Mixture.ShareMargin / 2 => Side.Below,
            <= 1 + Mixture.ShareMargin / 2 => Side.Along,
            _ => Side.Above,
        };
    }

    /// <summary>Where a switch that was tried on one side wants to go. If each side sends it to the other, it slides.</summary>
    private Side AfterSide(int index)
    {
        double rate = mixture.RateOf(index);
        if (rate == 0 && _programs.All[index].HasRoot && states[index].IsAtBoundary && (_tried[index] & Side.Along) == 0)
        {
            return Side.Along;
        }

        Side heading = rate > 0 ? Side.Above : rate < 0 ? Side.Below : _sides[index];
        return heading != _sides[index] && (_tried[index] & heading) != 0 ? Side.Along : heading;
    }

    /// <summary>Writes the side that was chosen into the switch's state and the run's held values.</summary>
    private void Commit(int index, double offset)
    {
        ref SwitchState state = ref states[index];
        if (mixture.Follows(index) || (_sides[index] != Side.Along && !state.IsAtBoundary))
        {
            // One that merely happens to be exactly on its boundary shows the value written for that, until it moves off.
            state.Role = SwitchRole.Frozen;
            Mode(index) = _programs.All[index].ModeAt(state.Boundary + offset);
        }

        bool slides = state.Role == SwitchRole.Sliding;
        bool isAgainstSign = !slides && (_sides[index] == Side.Above ? offset < 0 : offset > 0);
        state.IsAtBoundary |= slides;
        state.IsOfSecondOrder &= slides;
        run.Held[_programs.IsHeldSlots[index]] = slides || (_sides[index] == Side.On && offset == 0) ? 1 : 0;
        state.IsRedundant = !slides && state.IsAtBoundary && mixture.Sliding.Count > 0 && mixture.RateOf(index) == 0;
        double band = isAgainstSign || state.IsRedundant ? BandFactor * Math.Abs(offset) : 0;
        band = state.IsRedundant ? Math.Max(band, _noise[index]) : band;
        state.BoundaryTolerance = Math.Max(state.BoundaryTolerance, state.IsRedundant ? band : 0);
        run.Held[_programs.BandSlots[index]] = band;
    }
}
