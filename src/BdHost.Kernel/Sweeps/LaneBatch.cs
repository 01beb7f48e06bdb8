using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace BdHost.Kernel;

/// <summary>
/// Integrates several runs at once, each in a SIMD lane with its own time and step size. A lane takes the next run as soon as
/// its own ends. A run that fails or turns out stiff is handed back, to be made alone by the full solver.
/// </summary>
internal sealed unsafe class LaneBatch
{
    private const int Width = MachineCode.Lanes;
    private const int AttemptsBetweenLooks = 1000;
    private const int MostWarnings = 3;
    private const double StiffSign = 1.5;
    private const double StuckShare = 1e-7;

    private readonly StepProgram _step;
    private readonly Method[] _methods;
    private readonly Action<SweepRow, RunState> _setParameters;
    private readonly Lane[] _lanes;
    private readonly LaneControl _control;
    private readonly AlignedVectors _buffers;
    private readonly double* _inputs, _outputs, _held, _scratch, _limits, _taken, _attemptsLeft;
    private readonly List<SweepRow> _handedBack = [];
    private readonly bool _watchesStiffness;

    private LaneBatch(Model model, RunOptions options, Action<SweepRow, RunState> setParameters, LaneCode lanes)
    {
        (StepProgram step, GraphProgram program, MachineCode code) = lanes;
        (_step, _methods, _setParameters) = (step, code.Methods, setParameters);
        _lanes = [.. Enumerable.Range(0, Width).Select(_ => new Lane(model, options))];
        RunSettings settings = _lanes[0].Run.Settings;
        _control = new LaneControl(settings.Options.MaxStep);
        _watchesStiffness = settings.Solver.Name == "auto";
        int slots = Math.Max(Math.Max(program.Layout.StateCount, program.Layout.HeldCount), program.Count);
        _buffers = new AlignedVectors(5, Math.Max(slots * Width, code.Scratch.Length));
        _inputs = _buffers[0];
        _outputs = _buffers[1];
        _held = _buffers[2];
        _scratch = _buffers[3];
        _limits = _buffers[4];
        _taken = _limits + Width;
        _attemptsLeft = _taken + Width;
        code.Scratch.CopyTo(_buffers.AsSpan(_scratch));
        var tolerance = new Tolerance(settings.Options);
        Slot(_inputs, step.Time + 2).Fill(tolerance.Relative);
        Slot(_inputs, step.Time + 3).Fill(tolerance.Absolute);
    }

    /// <summary>
    /// Null unless the model is smooth between instants that are known beforehand, and is run by Dormand-Prince.
    /// </summary>
    public static LaneBatch? For(Model model, RunOptions options, Action<SweepRow, RunState> setParameters)
    {
        ModelPrograms programs = model.Programs;
        SolverType solver = model.SettingsWith(options.Experiment).Solver;
        bool isSuited = RuntimeFeature.IsDynamicCodeCompiled && Vector128.IsHardwareAccelerated
            && solver is { Name: "rk45" or "auto", Plugin: "kernel" }
            && programs.Events.Length + programs.Modes.Length + programs.DelaySources.Length
            + programs.AfterStep.Program.Count + programs.BeforeInstant.Program.Count
            + programs.Equations.Resources.Count == 0
            && !Array.Exists(programs.Requirements.Results, condition => condition.DependsOn(Dependence.Continuous));
        return isSuited && programs.Inlined.Lanes is { } lanes ? new LaneBatch(model, options, setParameters, lanes) : null;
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
            for (int lane = 0; lane < Width; lane++)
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
            for (ulong waiting = Integrate(busy); waiting != 0; waiting &= waiting - 1)
            {
                Attend(BitOperations.TrailingZeroCount(waiting));
            }
        }
    }

    private static Span<double> Slot(double* buffer, int index) => new(buffer + index * Width, Width);

    /// <summary>Steps all lanes until some busy one reaches its limit or is due for a look, and says which.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong Integrate(ulong busy)
    {
        double* inputs = _inputs, outputs = _outputs, time = inputs + _step.Time * Width, error = outputs + _step.Error * Width;
        while (true)
        {
            Lanes start = Vector512.Load(time), end = _control.PlanEnd(start, Vector512.Load(_limits));
            end.Store(time + Width);
            (end - start).Store(_taken);
            foreach (Method method in _methods)
            {
                method(0, ref *inputs, ref *_held, ref *outputs, ref *_scratch, []);
            }

            _control.Update(_taken, error);
            Lanes isAccepted = Vector512.LessThanOrEqual(Vector512.Load(error), Lanes.One);
            for (nint i = 0; inputs + i < time; i += Width)
            {
                Vector512.ConditionalSelect(isAccepted, Vector512.Load(outputs + i), Vector512.Load(inputs + i))
                    .Store(inputs + i);
            }

            Lanes now = Vector512.ConditionalSelect(isAccepted, Vector512.Load(time + Width), Vector512.Load(time));
            Lanes left = Vector512.Load(_attemptsLeft) - Lanes.One;
            now.Store(time);
            left.Store(_attemptsLeft);
            Lanes isWaiting = Vector512.Equals(now, Vector512.Load(_limits)) | Vector512.LessThanOrEqual(left, Lanes.Zero);
            ulong waiting = isWaiting.ExtractMostSignificantBits();
            if ((waiting & busy) != 0)
            {
                return waiting & busy;
            }
        }
    }

    private void Attend(int lane)
    {
        Lane own = _lanes[lane];
        own.Run.Time = Slot(_inputs, _step.Time)[lane];
        if (_attemptsLeft[lane] <= 0)
        {
            RunSettings settings = own.Run.Settings;
            bool isStuck = !(own.Run.Time - own.TimeAtLastLook > StuckShare * (settings.End - settings.Start));
            own.Warnings = isStuck || (_watchesStiffness && Stiffness(lane) > StiffSign) ? own.Warnings + 1 : 0;
            (own.TimeAtLastLook, _attemptsLeft[lane]) = (own.Run.Time, AttemptsBetweenLooks);
        }

        if (own.Warnings >= MostWarnings)
        {
            HandBack(own);
        }
        else if (own.Run.Time == _limits[lane])
        {
            for (int i = 0; i < _step.Size; i++)
            {
                own.Run.State[i] = Slot(_inputs, i)[lane];
            }

            Serve(lane, isNew: false);
        }
    }

    /// <summary>As <see cref="AdaptiveRungeKutta.Stiffness"/>, from the last attempt.</summary>
    private double Stiffness(int lane)
    {
        (double slopeGap, double stateGap) = (0, 0);
        for (int i = 0; i < _step.Size; i++)
        {
            stateGap = MaxNorm.Include(stateGap, Slot(_outputs, i)[lane] - Slot(_outputs, _step.InnerStages + i)[lane]);
            slopeGap = MaxNorm.Include(
                slopeGap, Slot(_outputs, _step.Size + i)[lane] - Slot(_outputs, _step.InnerStages + _step.Size + i)[lane]);
        }

        return _taken[lane] * slopeGap / stateGap;
    }

    /// <summary>Does a lane's scalar work, and loads it with the next stretch if there is one.</summary>
    private void Serve(int lane, bool isNew)
    {
        Lane own = _lanes[lane];
        try
        {
            if (isNew)
            {
                _setParameters(own.Row!, own.Run);
                own.Begin();
            }

            if (!own.GoOn())
            {
                own.Row = null;
                return;
            }
        }
        catch (ModelException)
        {
            HandBack(own);
            return;
        }

        if (isNew)
        {
            _control.Reset(lane, own.ChooseFirstStep());
            _attemptsLeft[lane] = AttemptsBetweenLooks;
        }

        (Slot(_inputs, _step.Time)[lane], _limits[lane]) = (own.Run.Time, own.Limit);
        Scatter(own.Run.State, _inputs, lane);
        Scatter(own.Slope, _inputs + _step.Size * Width, lane);
        Scatter(own.Run.Held, _held, lane);
    }

    private void HandBack(Lane lane)
    {
        _handedBack.Add(lane.Row!);
        lane.Row = null;
    }

    private static void Scatter(double[] values, double* buffer, int lane)
    {
        for (int i = 0; i < values.Length; i++)
        {
            buffer[i * Width + lane] = values[i];
        }
    }
}
