namespace BdHost.Kernel;

/// <summary>The one loop that advances continuous, sampled and hybrid diagrams alike.</summary>
/// <remarks>
/// <code>
/// repeat:
///     let the solver take a step, no further than the next known instant
///     cut the step short at its first event, if it has one
///     record what falls within the step: rows, displays, delays
///     pass the instant at its end, if there is one, and restart the solver
///     record the present
/// </code>
/// </remarks>
internal sealed class Stepper
{
    private const int StepsBetweenReports = 256;
    private const int StepsInLongRun = 10_000;

    private readonly RunState _run;
    private readonly ModelSystem _system;
    private readonly Timetable _timetable;
    private readonly Instants _instants;
    private readonly CrossingSearch? _search;
    private readonly DelayRecorder? _delays;
    private readonly BoundUpdate? _afterStep;
    private readonly BoundUpdate? _beforeInstant;
    private readonly IProgress<double>? _progress;
    private readonly CrawlMonitor? _crawl;
    private readonly bool _wantsEveryStep;
    private TickRunner? _tickRunner;
    private long _steps, _nextReport;

    public Stepper(RunState run, IReadOnlyList<string> columns, RunOptions options)
    {
        ModelPrograms programs = run.Programs;
        (_run, _progress) = (run, options.Progress);
        _crawl = options.Warn is null ? null : new CrawlMonitor(run, options.Warn);
        _system = new ModelSystem(programs, run.Memory);
        _instants = new Instants(run);
        _timetable = _instants.Timetable;
        _search = _instants.Events?.Guards is { Flows: true } guards ? new CrossingSearch(run, guards) : null;
        _delays = programs.DelaySources.Length > 0 ? new DelayRecorder(run) : null;
        _afterStep = programs.AfterStep.Program.Count > 0 ? new BoundUpdate(programs.AfterStep, run) : null;
        _beforeInstant = programs.BeforeInstant.Program.Count > 0 ? new BoundUpdate(programs.BeforeInstant, run) : null;
        Rows = new RowWriter(run, columns, options);
        Recorder = options.Recorder?.Invoke(run)
            ?? (options.RecordFigures && programs.Equations.Displays.Count > 0 ? new DisplayRecorder(run) : null);
        _wantsEveryStep = Rows.WantsEveryStep || _search is not null || _delays is not null || _afterStep is not null
            || _beforeInstant is not null || Recorder is not null || run.Resources is not null;
    }

    public RowWriter Rows { get; }

    public IRecorder? Recorder { get; }

    public EventHandlers? Events => _instants.Events;

    /// <summary>Is called with the time at the end of each step, before anything happens there.</summary>
    public Action<double>? Pace { get; set; }

    /// <summary>Whether the start has been recorded.</summary>
    public bool HasAdvanced { get; set; }

    public RunStatistics Statistics =>
        new(_steps, _system.Evaluations, _system.Jacobians, Events?.Count ?? 0, _instants.TickCount, Rows.Count);

    /// <summary>Puts the run at its start, for the params that it now has.</summary>
    public void Initialise()
    {
        (Rows.Count, HasAdvanced) = (0, false);
        _instants.Begin(_delays);
        Rows.CheckRequirements(_run.Time, _run.State);
        NewSolver();
        _tickRunner ??= _wantsEveryStep || Events is not null ? null : TickRunner.For(_run, _timetable);
    }

    /// <summary>Lets blocks note how things stand, before an instant or a param changes them.</summary>
    public void BeginInstant()
    {
        _beforeInstant?.Read(mustBeFinite: false);
        _beforeInstant?.Write();
    }

    /// <summary>Takes up params that have changed in mid-run, which is a discontinuity.</summary>
    public void ChangeParameters()
    {
        _instants.ApplyParameters();
        Events?.Settle();
        _delays?.MarkInstant(0);
        _run.Solver.Restart(_run.Time, _run.State);
        Recorder?.RecordNow();
    }

    /// <summary>Goes on from a time and values that have been put into the run from outside.</summary>
    public void Resume()
    {
        _timetable.Seek();
        NewSolver();
        Recorder?.Rewind();
    }

    public void AdvanceTo(double end, CancellationToken cancellation)
    {
        Rows.Begin();
        if (!HasAdvanced)
        {
            HasAdvanced = true;
            _crawl?.CheckClocks(_timetable);
            Recorder?.RecordNow();
            Rows.WriteNow(isLast: Events?.StoppedBy is not null);
        }

        while (_run.Time < end && Events?.StoppedBy is null)
        {
            if (_steps >= _nextReport || _wantsEveryStep)
            {
                Report(cancellation);
            }

            if (Pace is null && _tickRunner?.Run(Math.Min(end, Rows.Next), 16 * StepsBetweenReports) is int ticks)
            {
                _steps += ticks;
                _instants.TickCount += ticks;
                _system.Evaluations += ticks * StepProgram.Tableau.Stages;
            }

            Step(end, cancellation);
        }

        _progress?.Report(_run.Time);
    }

    private void Step(double end, CancellationToken cancellation)
    {
        Remember();
        double instant = _delays is null ? _timetable.Next : Math.Min(_timetable.Next, _delays.NextBreak);
        (double from, double limit) = (_run.Time, LimitOfStep(instant, end));
        bool isLocated = false;
        bool moves = limit - from > _run.Settings.Rounding(limit);
        if (moves)
        {
            Solve(limit, cancellation);
            double? crossing = _search?.First(from, _run.Solver.Time);
            isLocated = crossing is not null;
            RecordStep(from, crossing ?? _run.Solver.Time);
            Pace?.Invoke(_run.Time);
        }
        else
        {
            _run.Time = limit;
        }

        bool isScheduled = instant <= _run.Time + _run.Settings.Rounding(_run.Time);
        isScheduled |= moves && _run.Resources?.AcceptStep() == true;
        if (isLocated || isScheduled || !moves)
        {
            PassInstant(isLocated);
        }

        bool hasStopped = Events?.StoppedBy is not null;
        if (_search is { SwitchIsImminent: true } && moves && !hasStopped && _run.Time < end && double.IsFinite(Rows.Next))
        {
            // A row here is on that switch's discontinuity, and waits for the values after it.
            return;
        }

        if (_wantsEveryStep || hasStopped || Rows.Next <= _run.Time + _run.Settings.Rounding(_run.Time))
        {
            Rows.WriteNow(hasStopped);
        }
    }

    /// <summary>Of times that differ by rounding alone, the end wins, so that a run ends exactly where it was asked to.</summary>
    private double LimitOfStep(double instant, double end)
    {
        double limit = _delays is null ? end : Math.Min(end, _run.Time + _delays.ShortestDelay);
        if (instant < limit - _run.Settings.Rounding(limit))
        {
            return instant;
        }

        return limit >= end - _run.Settings.Rounding(end) ? end : limit;
    }

    /// <summary>Takes one step; or, where nothing needs to see them, all the steps up to the next row.</summary>
    private void Solve(double limit, CancellationToken cancellation)
    {
        Solver solver = _run.Solver;
        double quietUntil = _wantsEveryStep || Pace is not null ? _run.Time : double.MinNative(limit, Rows.Next);
        StepOutcome outcome;
        do
        {
            if (_steps > StepsInLongRun && !_wantsEveryStep)
            {
                _steps += (solver as InlinedRungeKutta)?.Cruise(limit, quietUntil, StepsBetweenReports)
                    ?? (solver as AutoSolver)?.Cruise(limit, quietUntil, StepsBetweenReports) ?? 0;
            }

            outcome = solver.Advance(limit);
        }
        while (outcome == StepOutcome.Accepted && ++_steps < _nextReport
            && solver.Time < quietUntil && !cancellation.IsCancellationRequested);

        _nextReport = cancellation.IsCancellationRequested ? 0 : _nextReport;
        if (outcome != StepOutcome.Accepted)
        {
            _run.Time = solver.Time;
            solver.State.CopyTo(_run.State);
            throw Blame.Step(_run, outcome);
        }
    }

    private void RecordStep(double from, double to)
    {
        Recorder?.RecordStep(from, to);
        if (Rows.Next < to)
        {
            Rows.WriteBefore(to);
        }

        _delays?.RecordStep(from, to);
        _run.StateAt(to).CopyTo(_run.State);
        _run.Time = to;
        if (_search is { Lead: > 0 and var lead })
        {
            // By reflection, since a solver need not interpolate beyond its step.
            ReadOnlySpan<double> behind = _run.StateAt(Math.Max(from, to - lead));
            for (int i = 0; i < behind.Length; i++)
            {
                _run.State[i] += _run.State[i] - behind[i];
            }
        }
    }

    private void PassInstant(bool isLocated)
    {
        BeginInstant();
        bool isScheduled = _timetable.Next <= _run.Time + _run.Settings.Rounding(_run.Time);
        if (isLocated)
        {
            Events!.SettleLocated();
        }

        int generation = _delays?.PassBreaks() ?? 0;
        if (isScheduled)
        {
            _instants.PassScheduled();
        }
        else if (_delays is not null)
        {
            Events?.Settle();
        }

        _delays?.MarkInstant(isLocated || isScheduled ? 0 : generation);
        _run.Solver.Restart(_run.Time, _run.State);
        Recorder?.RecordNow();
    }

    /// <summary>Commits what blocks remember from step to step.</summary>
    private void Remember()
    {
        _afterStep?.Read(mustBeFinite: false);
        if (_afterStep?.Write() == true && _run.Programs.AfterStepDisturbs)
        {
            Events?.Settle();
            _run.Solver.Restart(_run.Time, _run.State);
        }
    }

    private void Report(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_steps >= _nextReport)
        {
            _nextReport = _steps + StepsBetweenReports;
            _progress?.Report(_run.Time);
            _crawl?.Note(_steps - _instants.TickCount);
        }
    }

    private void NewSolver()
    {
        RunSettings settings = _run.Settings;
        _run.Solver = _system.Size == 0
            ? new TimeOnlySolver(settings.Options.MaxStep)
            : settings.Solver.Create(_system, settings.Options);
        _run.Solver.Restart(_run.Time, _run.State);
    }
}
