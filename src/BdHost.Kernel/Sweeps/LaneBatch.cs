using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>
/// Integrates several runs at once, each in a lane of a <see cref="LaneFrame"/>. A lane takes the next run as soon as its own
/// ends. A run that fails, slides or turns out stiff is handed back, to be made alone by the full solver.
/// </summary>
internal sealed class LaneBatch
{
    private const int AttemptsBetweenLooks = 1000;

    // A run is handed back after this many looks in a row find its step times its fastest rate above the second number, or find
    // that it has covered no more than the third as a share of the run.
    private const int MostWarnings = 3;
    private const double StiffSign = 1.5;
    private const double StuckShare = 1e-7;

    private readonly Action<SweepRow, RunState> _setParameters;
    private readonly Lane[] _lanes = new Lane[LaneFrame.Width];
    private readonly LaneFrame _frame;
    private readonly List<SweepRow> _handedBack = [];
    private readonly bool _watchesStiffness;

    private LaneBatch(Model model, RunOptions options, Action<SweepRow, RunState> setParameters, LaneCode code)
    {
        _setParameters = setParameters;
        _watchesStiffness = model.SettingsWith(options.Experiment).Solver.Name == "auto";
        RunOptions explicitOnly = options with { Experiment = (options.Experiment ?? new()) with { Solver = "rk45" } };
        for (int lane = 0; lane < _lanes.Length; lane++)
        {
            _lanes[lane] = new Lane(model, explicitOnly);
        }

        _frame = new LaneFrame(code, _lanes[0].Run);
    }

    /// <summary>Null unless the model's step can be compiled for lanes, and is Dormand-Prince.</summary>
    public static LaneBatch? For(Model model, RunOptions options, Action<SweepRow, RunState> setParameters)
    {
        bool isSuited = RuntimeFeature.IsDynamicCodeCompiled && Vector128.IsHardwareAccelerated
            && model.SettingsWith(options.Experiment).Solver is { Name: "rk45" or "auto", IsBuiltIn: true }
            && !model.Programs.SeesEveryStep;
        return isSuited && model.Programs.Steps.LanesWith(options.Summaries) is { } code
            ? new LaneBatch(model, options, setParameters, code)
            : null;
    }

    /// <summary>Completes the rows, but for those that it gives back.</summary>
    public List<SweepRow> Run(List<SweepRow> rows, CancellationToken cancellation)
    {
        try
        {
            return RunAll(rows, cancellation);
        }
        finally
        {
            Array.ForEach(_lanes, lane => lane.Run.Release());
        }
    }

    private List<SweepRow> RunAll(List<SweepRow> rows, CancellationToken cancellation)
    {
        _handedBack.Clear();
        for (int next = 0; ;)
        {
            ulong busy = 0;
            for (int lane = 0; lane < _lanes.Length; lane++)
            {
                while (_lanes[lane].Row is null && next < rows.Count)
                {
                    _lanes[lane].Row = rows[next++];
                    Serve(lane, isNew: true);
                }

                busy |= _lanes[lane].Row is null ? 0 : 1UL << lane;
            }

            if (busy == 0)
            {
                return _handedBack;
            }

            cancellation.ThrowIfCancellationRequested();
            for (ulong waiting = _frame.Integrate(busy); waiting != 0; waiting &= waiting - 1)
            {
                Serve(BitOperations.TrailingZeroCount(waiting), isNew: false);
            }
        }
    }

    /// <summary>Lets a lane's run do its own work, and loads the lane with the next stretch if there is one.</summary>
    private void Serve(int lane, bool isNew)
    {
        Lane own = _lanes[lane];
        try
        {
            if (isNew)
            {
                _setParameters(own.Row!, own.Run);
                own.Begin();
                _frame.AttemptsLeft(lane) = AttemptsBetweenLooks;
            }
            else
            {
                Attend(lane, own);
            }

            if (!own.GoOn())
            {
                own.Row = null;
            }
            else if (own.Warnings >= MostWarnings || own.Run.Switches is { Mixture.IsActive: true })
            {
                HandBack(own);
            }
            else
            {
                _frame.Load(lane, own);
            }
        }
        catch (ModelException)
        {
            HandBack(own);
        }
    }

    private void Attend(int lane, Lane own)
    {
        RunState run = own.Run;
        _frame.Unload(lane, own);
        if (_frame.AttemptsLeft(lane) <= 0)
        {
            bool isStuck = !(run.Time - own.TimeAtLastLook > StuckShare * run.Settings.Span);
            own.Warnings =
                isStuck || (_watchesStiffness && _frame.Stiffness(lane, run.Tolerance) > StiffSign) ? own.Warnings + 1 : 0;
            own.TimeAtLastLook = run.Time;
            _frame.AttemptsLeft(lane) = AttemptsBetweenLooks;
            double step = Math.Min(own.Control.Step, own.Limit - run.Time);
            run.Tolerance.Scales?.Review(own.Stepper.System, run.Time, run.State, step, own.Limit);
        }

        if (_frame.NeedsAttention(lane))
        {
            own.Stepper.Step(run.Settings.End);
        }
    }

    private void HandBack(Lane lane)
    {
        _handedBack.Add(lane.Row!);
        lane.Row = null;
    }
}
