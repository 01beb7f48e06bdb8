namespace BdHost.Kernel;

/// <summary>The one loop that advances continuous, sampled and hybrid diagrams alike.</summary>
/// <remarks>
/// <code>
/// repeat:
///     take the steps that need no attention, if the model's step is compiled
///     let the solver take a step, no further than the next known instant
///     cut the step short at its first event, if it has one
///     record what falls within the step: rows, displays, summaries, delays
///     pass the instant at its end, if there is one, and restart the solver
///     record the present
/// </code>
/// </remarks>
internal sealed class Stepper
{
    private const int StepsBetweenReports = 256;

    /// <summary>A run looks for cancellation at least this often.</summary>
    private const int MaxQuietSteps = 1024;

    private const int MaxUndelayedRounds = 200;

    private readonly RunState _run;
    private readonly Timetable _timetable;
    private readonly Instants _instants;
    private readonly SolverChoice _solvers;
    private readonly StepBound _bound;
    private readonly CrossingSearch? _search;
    private readonly DelayRecorder? _delays;
    private readonly BoundUpdate? _afterStep;
    private readonly BoundUpdate? _beforeInstant;
    private readonly IProgress<double>? _progress;
    private readonly CrawlMonitor? _crawl;
    private readonly AccuracyLimits? _limits;
    private readonly bool _mayBeQuiet;
    private QuietSteps? _quiet;
    private long _steps, _nextReport;

    public Stepper(RunState run, IReadOnlyList<string> columns, RunOptions options)
    {
        ModelPrograms programs = run.Programs;
        _run = run;
        _progress = options.Progress;
        _crawl = options.Warn is null ? null : new CrawlMonitor(run, options.Warn);
        _limits = options.Warn is null ? null : new AccuracyLimits(run);
        System = new ModelSystem(run, options.Summaries);
        _solvers = new SolverChoice(run, System);
        _instants = new Instants(run);
        _timetable = _instants.Timetable;
        _search =
            _instants.Events?.Guards is { CanChangeDuringStep: true } guards ? new CrossingSearch(run.Settings, guards) : null;
        _delays = programs.DelaySources.Length > 0 ? new DelayRecorder(run) : null;
        _bound = new StepBound(run, _delays?.LongSteps);
        _afterStep = programs.AfterStep.Program.Count > 0 ? new BoundUpdate(programs.AfterStep, run) : null;
        _beforeInstant = programs.BeforeInstant.Program.Count > 0 ? new BoundUpdate(programs.BeforeInstant, run) : null;
        Rows = new RowWriter(run, columns, options);
        Summariser = options.Summaries.Length > 0 ? new Summariser(run, columns, options.Summaries) : null;
        Recorder = Summariser
            ?? (IRecorder?)(options.RecordFigures && programs.Equations.Displays.Count > 0 ? new DisplayRecorder(run) : null);
        _mayBeQuiet = !Rows.FollowSteps && !programs.SeesEveryStep;
    }

    public ModelSystem System { get; }

    public Timetable Timetable => _timetable;

    public RowWriter Rows { get; }

    public IRecorder? Recorder { get; }

    public Summariser? Summariser { get; }

    public EventHandlers? Events => _instants.Events;

    /// <summary>Is called with the time at the end of each step, before anything happens there.</summary>
    public Action<double>? Pace { get; set; }

    /// <summary>Whether the start has been recorded.</summary>
    public bool HasAdvanced { get; set; }

    /// <summary>Whether the timetable has an instant at the present that is yet to be passed.</summary>
    public bool HasInstantDue => _timetable.Next <= _run.Time + _run.Settings.Rounding(_run.Time);

    public RunStatistics Statistics =>
        new(_steps, System.Evaluations, _run.Jacobians, Events?.Count ?? 0, _instants.TickCount, Rows.Count);

    private double NextInstant => _delays is null ? _timetable.Next : Scalars.Min(_timetable.Next, _delays.NextBreak);

    /// <summary>Puts the run at its start, for the params that it now has.</summary>
    public void Initialise()
    {
        Rows.Count = 0;
        HasAdvanced = false;
        Summariser?.Rewind();
        _instants.Begin(_delays);
        if (_delays is { HasBreakDue: true } or { HasVaryingDelay: true })
        {
            MarkDelays(0, isScheduled: true);
        }

        Rows.CheckRequirements(_run.Time, _run.State);
        _solvers.Reset();
        if (_mayBeQuiet && _quiet is null && System.QuietSolver is { } solver)
        {
            _quiet = new QuietSteps(
                _run, solver, System.Watch, _bound, _instants, _search, _delays, Summariser, Recorder as DisplayRecorder);
        }

        _quiet?.ChooseClock();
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
        _delays?.RequireSameDelays();
        Events?.Settle();
        MarkDelays(0, isScheduled: true);
        _solvers.Restart();
        Recorder?.RecordNow();
    }

    /// <summary>Goes on from a time and values that have been put into the run from outside.</summary>
    public void Resume()
    {
        _instants.ApplyParameters();
        _run.Switches?.Resume();
        _delays?.LongSteps.Reset();
        _solvers.Reset();
        Recorder?.Rewind();
    }

    public void AdvanceTo(double end, CancellationToken cancellation)
    {
        Rows.Begin();
        if (!HasAdvanced)
        {
            HasAdvanced = true;
            _crawl?.CheckClocks(_timetable);
            _limits?.CheckTimes(_timetable);
            Recorder?.RecordNow();
            Rows.WriteNow(isLast: Events?.StoppedBy is not null);
        }

        while (_run.Time < end && Events?.StoppedBy is null)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_steps >= _nextReport)
            {
                _nextReport = _steps + StepsBetweenReports;
                _progress?.Report(_run.Time);
                _crawl?.Note(_steps - _instants.TickCount);
            }

            if (_quiet is not null && Pace is null && _solvers.IsPlain)
            {
                _steps += _quiet.Run(end, Rows.Next, MaxQuietSteps);
            }

            Step(end);
            _limits?.NoteStep();
        }

        if (end >= _run.Settings.End)
        {
            _limits?.CheckSizes();
        }

        _progress?.Report(_run.Time);
    }

    /// <summary>Where the present stretch ends: at the next known instant, or at the end.</summary>
    public double NextLimit(double end) => _run.Settings.Earlier(NextInstant, end);

    /// <summary>The present value of every column, and then of every summary.</summary>
    public double[] FinalValues() => [.. Rows.Evaluate(_run.Time, _run.State), .. Summariser?.Values ?? []];

    /// <summary>Takes one step, unless an instant is due first, and passes the instant at its end if there is one.</summary>
    public void Step(double end)
    {
        CommitStepMemory();
        double instant = NextInstant;
        double limit = _run.Settings.Earlier(instant, end);
        bool moves = limit - _run.Time > _run.Settings.Rounding(limit);
        bool isLocated = false;
        bool isAsked = false;
        if (moves)
        {
            isLocated = TakeStep(limit);
            Pace?.Invoke(_run.Time);
            isAsked = _run.Resources?.AcceptStep() == true;
            isAsked |= _run.Switches is { Mixture.IsActive: true } switches && switches.EndStep();
        }
        else
        {
            _run.Time = limit;
        }

        if (isLocated || isAsked || !moves || instant <= _run.Time + _run.Settings.Rounding(_run.Time))
        {
            PassInstant(isLocated);
        }

        bool hasStopped = Events?.StoppedBy is not null;
        if (_search is { SwitchIsImminent: true } && moves && !hasStopped && _run.Time < end && double.IsFinite(Rows.Next))
        {
            // A row here is on that switch's discontinuity, and waits for the values after it.
            return;
        }

        if (Rows.WantsEveryStep || hasStopped || Rows.Next <= _run.Time + _run.Settings.Rounding(_run.Time))
        {
            Rows.WriteNow(hasStopped);
        }
    }

    private void Solve(double limit)
    {
        Solver solver = _run.Solver;
        _run.Frame?.IsTaken = false;
        for (double reach = _bound.Limit(_run.Time, _run.State, limit); ; reach = _bound.Limit(_run.Time, _run.State, reach))
        {
            StepOutcome outcome = solver.Advance(reach);
            if (outcome != StepOutcome.Accepted)
            {
                throw Blame.Step(_run, outcome);
            }

            if (_delays?.LongSteps.Accept(_run.Time, solver.Time) != false)
            {
                return;
            }

            reach = solver.Time;
            _run.RestartSolver();
        }
    }

    /// <summary>
    /// Moves the run to the end of the solver's next step, or to that step's first event. Says whether there was one.
    /// </summary>
    private bool TakeStep(double limit)
    {
        while (true)
        {
            Solve(limit);
            StepWatch? watch = WatchStep();
            double? crossing = _search?.First(_run.Time, _run.Solver.Time, watch);
            if (_search is not { WantsStepRepeated: true })
            {
                _steps++;
                FinishStep(crossing, watch);
                return crossing is not null;
            }

            limit = crossing!.Value;
            _run.RestartSolver();
        }
    }

    /// <summary>Runs the watch over the step just taken; null if there is no watch, or the solver left no frame.</summary>
    private StepWatch? WatchStep()
    {
        if (System.Watch is not { } watch || !_run.Frame!.IsTaken)
        {
            return null;
        }

        if (!_run.Frame.IsWatched)
        {
            watch.Load(Events?.Guards, Summariser);
            watch.Run();
        }

        return watch;
    }

    private void FinishStep(double? crossing, StepWatch? watch)
    {
        double from = _run.Time;
        double to = crossing ?? _run.Solver.Time;

        // Delays come first, as a row may read a part of this very step through one that is shorter than the step.
        _delays?.RecordStep(from, to, crossing is null ? watch : null);
        if (watch is null || Summariser?.TryAdopt(watch.Results, isCutShort: crossing is not null) != true)
        {
            Recorder?.RecordStep(from, to);
        }

        if (Rows.Next < to)
        {
            Rows.WriteBefore(to);
        }

        _run.MoveTo(to);
        if (_search is { Lead: > 0 and var lead })
        {
            // A solver need not interpolate beyond its step, so the states go on by as much as they moved just before its end.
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
        bool isScheduled = HasInstantDue;
        if (isLocated)
        {
            Events!.SettleLocated();
        }

        int generation = _delays?.PassBreaks() ?? 0;
        if (isScheduled)
        {
            _instants.PassScheduled();
        }
        else if (_delays is not null || !isLocated)
        {
            Events?.Settle();
        }

        MarkDelays(isLocated || isScheduled ? 0 : generation, isScheduled);
        _solvers.Restart();
        Recorder?.RecordNow();
    }

    /// <summary>
    /// Tells the delays of an instant. A jump comes straight out of one that is zero, and may cause more events.
    /// </summary>
    private void MarkDelays(int generation, bool isScheduled)
    {
        _delays?.MarkInstant(generation, isScheduled);
        for (int round = 0; _delays is { HasBreakDue: true }; round++)
        {
            if (round > MaxUndelayedRounds)
            {
                throw RunState.Failure(
                    _delays.BlockWithBreakDue, _run.Time, "algebraic loop: its delay is zero, and does not break the loop");
            }

            generation = _delays.PassBreaks();
            Events?.Settle();
            _delays.MarkInstant(generation, isScheduled: false);
        }
    }

    /// <summary>Commits what blocks remember from step to step.</summary>
    private void CommitStepMemory()
    {
        _afterStep?.Read(mustBeFinite: false);
        if (_afterStep?.Write() == true && _run.Programs.AfterStepDisturbs)
        {
            Events?.Settle();
            _solvers.Restart();
        }
    }
}
