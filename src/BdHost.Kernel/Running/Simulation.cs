namespace BdHost.Kernel;

/// <summary>
/// One run of a <see cref="Model"/>, which can pause, be changed and go on. It serves one thread at a time. Dispose it, since
/// its blocks may hold devices or native memory.
/// </summary>
public sealed class Simulation : IDisposable
{
    private readonly Model _model;
    private readonly Stepper _stepper;
    private bool _hasFailed;
    private bool _isDisposed;

    /// <summary>Makes the parts of a run; <see cref="Restart"/> then starts it.</summary>
    internal Simulation(Model model, RunOptions options)
    {
        _model = model;
        Run = new RunState(model, options);
        _stepper = new Stepper(Run, model.Columns, options);
    }

    /// <summary>The time that has been reached.</summary>
    public double Time => Run.Time;

    /// <summary>The time at which <see cref="Finish"/> ends.</summary>
    public double EndTime => Run.Settings.End;

    /// <summary>The name of the block that has ended the run, as STOP does; or null.</summary>
    public string? StoppedBy => _stepper.Events?.StoppedBy?.Name;

    /// <summary>The work done so far.</summary>
    public RunStatistics Statistics => _stepper.Statistics;

    internal RunState Run { get; }

    /// <summary>The summaries that the run was asked for, so far.</summary>
    internal double[] Summaries => _stepper.Summariser?.Values ?? [];

    /// <summary>Is called with the time at the end of each step, and may hold the run back. It changes no step.</summary>
    internal Action<double>? Pace { get => _stepper.Pace; set => _stepper.Pace = value; }

    /// <summary>The present value of a column of the results.</summary>
    /// <exception cref="ModelException">There is no such column, or its value is not finite.</exception>
    public double this[string column] => _model.Columns.Index()
        .FirstOrDefault(entry => entry.Item == column) is (int index, not null)
        ? CurrentValues()[index]
        : throw new ModelException($"the results have no column {column}{Spelling.Hint(column, _model.Columns)}");

    /// <summary>Runs to <see cref="EndTime"/>, as <see cref="AdvanceTo"/> does.</summary>
    public void Finish(CancellationToken cancellation = default) => AdvanceTo(Math.Max(Time, EndTime), cancellation);

    /// <summary>Runs to a time, which may be past <see cref="EndTime"/>, unless a block ends the run first.</summary>
    /// <exception cref="DiagnosticException">The run cannot go on. The rows so far have been written.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled, between two steps. It can go on from there.</exception>
    public void AdvanceTo(double time, CancellationToken cancellation = default)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (_hasFailed)
        {
            throw new ModelException("the run has failed, and cannot go on");
        }

        if (!double.IsFinite(time) || time < Time - Run.Settings.Rounding(Time))
        {
            throw new ModelException($"the run is at t = {Faults.Show(Time)}, and cannot go on to {Faults.Show(time)}");
        }

        try
        {
            _stepper.AdvanceTo(time, cancellation);
        }
        catch (Exception fault) when (NoteFailure(fault) is { } explained)
        {
            throw explained;
        }
    }

    /// <summary>
    /// Changes a param from now on; this is also how an application feeds inputs in. Before the first advance it acts on
    /// initial values too.
    /// </summary>
    /// <exception cref="ModelException">
    /// There is no such param, or it shapes the diagram, or the value has another shape.
    /// </exception>
    public void Set(string parameter, Signal value)
    {
        Guard(_stepper.BeginInstant);
        _model.Parameters.Set(Run.Held, parameter, value);
        Guard(_stepper.HasAdvanced ? _stepper.ChangeParameters : _stepper.Initialise);
    }

    /// <summary>All that is needed to put this run, or another of the same model, back where this one is now.</summary>
    public Snapshot Save()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        return new Snapshot(_model, Run, _stepper);
    }

    /// <summary>Puts the run back, or forward, to a snapshot. Rows already written stay written.</summary>
    public void Restore(Snapshot snapshot)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        snapshot.CopyTo(_model, Run, _stepper);
        Guard(_stepper.Resume);
    }

    /// <summary>The displays' figures of the run so far; none unless <see cref="RunOptions.RecordFigures"/> was set.</summary>
    public IReadOnlyList<BlockFigure> Figures() => (_stepper.Recorder as DisplayRecorder)?.Draw() ?? [];

    /// <summary>Frees what the blocks hold. The time, the statistics and the figures can still be read.</summary>
    public void Dispose()
    {
        _isDisposed = true;
        Run.Release();
    }

    /// <summary>Puts the run at its start again, with the params that are now in its memory.</summary>
    internal void Restart() => Guard(_stepper.Initialise);

    /// <summary>Brings the frozen switches up to date with states that have been put into the run from outside.</summary>
    internal void RefreshModes()
    {
        _stepper.Events?.RefreshModes();
        Run.Resources?.FollowImposedStates(_stepper.Events!.RefreshModes);
    }

    /// <summary>The present value of every column. The array is reused.</summary>
    internal double[] CurrentValues()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        try
        {
            return _stepper.Rows.Evaluate(Time, Run.State);
        }
        catch (OpaqueFault fault)
        {
            throw Blame.Thrown(fault, Time);
        }
    }

    private void Guard(Action change)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        try
        {
            change();
            _hasFailed = false;
        }
        catch (Exception fault) when (NoteFailure(fault) is { } explained)
        {
            throw explained;
        }
    }

    /// <summary>Notes a failure, and gives a better exception for it if there is one.</summary>
    private ModelException? NoteFailure(Exception fault)
    {
        _hasFailed = fault is not OperationCanceledException;
        return fault is OpaqueFault thrown ? Blame.Thrown(thrown, Time) : null;
    }
}
