namespace BdHost.Kernel;

/// <summary>
/// One run in a <see cref="LaneBatch"/>. Its start, instants and end are scalar work, done as in any other run.
/// </summary>
internal sealed class Lane
{
    private readonly Instants _instants;
    private readonly ModelSystem _system;
    private readonly RowWriter _rows;
    private readonly double[] _probe;
    private readonly double[] _probeSlope;

    public Lane(Model model, RunOptions options)
    {
        Run = new RunState(model, options);
        _instants = new Instants(Run);
        _system = new ModelSystem(model.Programs, Run.Memory);
        _rows = new RowWriter(Run, model.Columns, options);
        (Slope, _probe, _probeSlope) = (new double[_system.Size], new double[_system.Size], new double[_system.Size]);
    }

    public RunState Run { get; }

    /// <summary>Null while the lane is empty.</summary>
    public SweepRow? Row { get; set; }

    /// <summary>The derivative at the start of the present stretch.</summary>
    public double[] Slope { get; }

    /// <summary>Where the present stretch ends.</summary>
    public double Limit { get; private set; }

    /// <summary>How many looks in a row have found the run stiff, or all but stuck.</summary>
    public int Warnings { get; set; }

    public double TimeAtLastLook { get; set; }

    public void Begin()
    {
        _instants.Begin();
        (Warnings, TimeAtLastLook) = (0, Run.Time);
    }

    /// <summary>
    /// Passes the instants of the present. Says whether there is more to integrate; if not, the row is complete.
    /// </summary>
    public bool GoOn()
    {
        RunSettings settings = Run.Settings;
        while (true)
        {
            if (_instants.Timetable.Next <= Run.Time + settings.Rounding(Run.Time))
            {
                _instants.PassScheduled();
            }

            _rows.CheckRequirements(Run.Time, Run.State);
            if (Run.Time >= settings.End)
            {
                Row!.Values = _rows.Evaluate(Run.Time, Run.State).ToArray();
                return false;
            }

            Limit = _instants.Timetable.Next < settings.End - settings.Rounding(settings.End)
                ? _instants.Timetable.Next
                : settings.End;
            if (Limit - Run.Time > settings.Rounding(Limit))
            {
                _system.Derivatives(Run.Time, Run.State, Slope);
                return true;
            }

            Run.Time = Limit;
        }
    }

    public double ChooseFirstStep() => new FirstStep(_system, new Tolerance(Run.Settings.Options), _probe, _probeSlope)
        .Choose(Run.Time, Limit, Run.State, Slope, StepProgram.Tableau.Order);
}
