namespace BdHost.Kernel;

/// <summary>Makes the rows of a run, prints beside them, and checks what the blocks require.</summary>
internal sealed class RowWriter
{
    private readonly RunState _run;
    private readonly RowTimes _times;
    private readonly IReadOnlyList<string> _columns;
    private readonly IRowSink? _sink;
    private readonly TextWriter? _log;
    private readonly Routine _results;
    private readonly Routine? _prints;
    private readonly Routine? _requirements;
    private bool _hasBegun;

    public RowWriter(RunState run, IReadOnlyList<string> columns, RunOptions options)
    {
        _run = run;
        _columns = columns;
        _sink = options.Rows;
        _log = options.Log;
        _times = new RowTimes(run.Settings);
        _results = run.Bind(run.Programs.Results);
        _prints = _log is not null && run.Programs.Equations.Prints.Count > 0 ? run.Bind(run.Programs.Prints) : null;
        _requirements = run.Programs.Requirements.Count > 0 ? run.Bind(run.Programs.Requirements) : null;
        WantsEveryStep = _times.FollowSteps || _requirements is not null;
        Count = 0;
    }

    /// <summary>Whether each step's end must be shown to it, for a row or for the requirements.</summary>
    public bool WantsEveryStep { get; }

    /// <summary>Whether each step gives a row.</summary>
    public bool FollowSteps => _times.FollowSteps;

    /// <summary>How many rows have been made.</summary>
    public long Count
    {
        get;
        set
        {
            field = value;
            Next = _times[value];
        }
    }

    /// <summary>When the next row is due.</summary>
    public double Next { get; private set; }

    /// <summary>Makes the rows that fall within the last step, short of its end.</summary>
    public void WriteBefore(double end)
    {
        for (double latest = end - _run.Settings.Window(end); Next < latest;)
        {
            Write(Next, _run.StateAt(Next));
        }
    }

    /// <summary>Makes the rows of the present, once all that happens at it has happened.</summary>
    public void WriteNow(bool isLast)
    {
        long before = Count;
        for (double latest = _run.Time + _run.Settings.Rounding(_run.Time); Next <= latest;)
        {
            Write(Next, _run.State);
        }

        if (Count == before && (isLast || _times.FollowSteps))
        {
            Write(_run.Time, _run.State);
        }
        else if (Count == before)
        {
            CheckRequirements(_run.Time, _run.State);
        }
    }

    /// <summary>Makes the next row the first that is due after a time.</summary>
    public void SkipPast(double time)
    {
        double reached = double.IsFinite(time) ? time + _run.Settings.Rounding(time) : time;

        // The estimate is one short, in case of rounding.
        double estimate = _run.Settings.OutputInterval is double interval ? (reached - _run.Settings.Start) / interval - 1 : 0;
        Count = (long)Math.Max(0, estimate);
        while (Next <= reached)
        {
            Count++;
        }
    }

    public void Begin()
    {
        if (!_hasBegun)
        {
            _hasBegun = true;
            _sink?.Begin(_columns);
        }
    }

    /// <summary>The results at a point. The array is reused.</summary>
    public double[] Evaluate(double time, ReadOnlySpan<double> state)
    {
        double[] values = _results.Evaluate(time, state);
        return MaxNorm.FirstNotFinite(values) is >= 0 and int bad ? throw NotFinite(bad, time, state) : values;
    }

    public void CheckRequirements(double time, ReadOnlySpan<double> state)
    {
        if (_requirements is not null && Array.IndexOf(_requirements.Evaluate(time, state), 0.0) is var broken and >= 0)
        {
            Requirement requirement = _run.Programs.Equations.Requirements[broken];
            throw RunState.Failure(requirement.Block, time, requirement.Message);
        }
    }

    private DiagnosticException NotFinite(int column, double time, ReadOnlySpan<double> state)
    {
        FlatBlock block = Probe.BlocksOf(_run.Programs.Equations.Results)[column];
        return Blame.NotFinite(_run, _results.Program, column, time, state, block, $"the result '{_columns[column]}'");
    }

    private void Write(double time, ReadOnlySpan<double> state)
    {
        CheckRequirements(time, state);
        double[] values = Evaluate(time, state);
        _sink?.Write(time, values);
        Count++;
        if (_prints is not null)
        {
            Print(time, _prints.Evaluate(time, state));
        }
    }

    private void Print(double time, double[] values)
    {
        int first = 0;
        foreach ((Probe signal, Func<double, Signal, string?> format) in _run.Programs.Equations.Prints)
        {
            double[] own = values[first..(first + signal.Values.Length)];
            first += own.Length;
            string? line;
            try
            {
                line = format(time, signal.Template.WithElements(Array.ConvertAll(own, value => (Expr)value)));
            }
            catch (Exception fault) when (Faults.IsReportable(fault))
            {
                throw RunState.Failure(signal.Block, time, Faults.Describe(fault, signal.Block.Placed.Plugin));
            }

            if (line is not null)
            {
                _log!.WriteLine(line);
            }
        }
    }
}
