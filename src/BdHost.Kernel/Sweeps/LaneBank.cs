using System.Numerics;

namespace BdHost.Kernel;

/// <summary>
/// The runs in the lanes of one <see cref="LaneFrame"/>. A lane takes the next run as soon as its own ends. A run that fails,
/// slides or turns out to be stiff is handed back, to be made alone by the full solver.
/// </summary>
/// <param name="code">The compiled step.</param>
/// <param name="createLane">Makes the run for a lane, when that is first needed.</param>
/// <param name="watchesStiffness">Whether the solver that was asked for has a stiff method to change to.</param>
/// <param name="handedBack">Takes the rows that are handed back.</param>
internal sealed class LaneBank(LaneCode code, Func<Lane> createLane, bool watchesStiffness, List<SweepRow> handedBack)
{
    private const uint AllLanes = (1u << LaneFrame.Width) - 1;
    private const int AttemptsBetweenLooks = 1000;

    /// <summary>A run is handed back when this many looks in a row have found it stiff or stuck.</summary>
    private const int MaxBadLooks = 3;

    /// <summary>A run looks stiff if its step times its fastest rate is above this.</summary>
    private const double StiffSign = 1.5;

    /// <summary>It looks stuck if it has covered no more than this share of the run since the last look.</summary>
    private const double StuckShare = 1e-7;

    private readonly Lane?[] _lanes = new Lane[LaneFrame.Width];
    private LaneFrame? _frame;

    /// <summary>A bit for each lane that has a run.</summary>
    private uint _busy;

    public bool IsBusy => _busy != 0;

    public bool HasRoom => _busy != AllLanes;

    /// <summary>Starts a run in a free lane.</summary>
    public void Start(SweepRow row)
    {
        int index = BitOperations.TrailingZeroCount(~_busy);
        Lane lane = _lanes[index] ??= createLane();
        try
        {
            lane.Begin(row);
            _frame ??= new LaneFrame(code, lane);
            _frame.AttemptsLeft(index) = AttemptsBetweenLooks;
            GoOn(index, lane);
        }
        catch (ModelException)
        {
            HandBack(index, row);
        }
    }

    public void Attempt()
    {
        if (IsBusy)
        {
            _frame!.Attempt();
        }
    }

    /// <summary>Completes the step, and lets each run that waits do its own work. Says whether there was one.</summary>
    public bool Conclude()
    {
        uint waiting = IsBusy ? _frame!.Conclude() & _busy : 0;
        for (uint left = waiting; left != 0; left &= left - 1)
        {
            Serve(BitOperations.TrailingZeroCount(left));
        }

        return waiting != 0;
    }

    /// <summary>Empties the lanes, and frees what their runs hold.</summary>
    public void Release()
    {
        _busy = 0;
        Array.ForEach(_lanes, lane => lane?.Run.Release());
    }

    private void Serve(int index)
    {
        Lane lane = _lanes[index]!;
        try
        {
            _frame!.Unload(index, lane);
            if (_frame.AttemptsLeft(index) <= 0)
            {
                Look(index, lane);
            }

            if (_frame.NeedsAttention(index))
            {
                lane.TakeOwnStep();
            }

            GoOn(index, lane);
        }
        catch (ModelException)
        {
            HandBack(index, lane.Row);
        }
    }

    /// <summary>Loads a lane with its run's next stretch, or frees it.</summary>
    private void GoOn(int index, Lane lane)
    {
        if (!lane.PassInstants())
        {
            _busy &= ~(1u << index);
        }
        else if (lane.BadLooks >= MaxBadLooks || lane.Run.Switches is { Mixture.IsActive: true })
        {
            HandBack(index, lane.Row);
        }
        else
        {
            _frame!.Load(index, lane);
            _busy |= 1u << index;
        }
    }

    /// <summary>Does now and then what a run's own solver would: looks for stiffness, and reviews the tolerances.</summary>
    private void Look(int index, Lane lane)
    {
        RunState run = lane.Run;
        bool isStuck = !(run.Time - lane.TimeAtLastLook > StuckShare * run.Settings.Span);
        bool isStiff = watchesStiffness && _frame!.Stiffness(index, run.Tolerance) > StiffSign;
        lane.BadLooks = isStuck || isStiff ? lane.BadLooks + 1 : 0;
        lane.TimeAtLastLook = run.Time;
        _frame!.AttemptsLeft(index) = AttemptsBetweenLooks;

        double limit = lane.Stepper.NextLimit(run.Settings.End);
        double step = Math.Min(lane.Control.Step, limit - run.Time);
        run.Tolerance.Scales?.Review(lane.Stepper.System, run.Time, run.State, step, limit);
    }

    private void HandBack(int index, SweepRow row)
    {
        handedBack.Add(row);
        _busy &= ~(1u << index);
    }
}
