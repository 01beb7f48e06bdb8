namespace BdHost.Kernel;

/// <summary>One block's resource in a run: makes it, passes numbers to and from it, and puts its faults in words.</summary>
internal sealed class BoundResource
{
    // Initial values that other resources feed back count as settled when they change by less than this share.
    private const double SettledShare = 1e-13;

    private readonly RunState _run;
    private readonly RunOptions _options;
    private readonly ResourceEquations _equations;
    private readonly InterpretedRoutine _parameters;
    private readonly Address[] _addresses;
    private readonly double[] _inputs;
    private readonly double[] _states;
    private BlockResource? _resource;

    public BoundResource(RunState run, RunOptions options, ResourceEquations equations)
    {
        _run = run;
        _options = options;
        _equations = equations;
        _parameters = new GraphProgram(equations.Parameters, run.Programs.Layout).Interpret(run.Memory);
        _addresses = Array.ConvertAll(equations.States, state => run.Programs.Layout[state]);
        _inputs = new double[equations.Inputs.Length];
        _states = new double[_addresses.Length];
    }

    public FlatBlock Block => _equations.Block;

    public int InputCount => _inputs.Length;

    /// <summary>Made on first use, since another resource's inputs may need this one's equations.</summary>
    public BlockResource Resource => _resource ??= Create();

    public double NextEventTime { get; private set; } = double.PositiveInfinity;

    public bool IsTimeEvent => NextEventTime <= _run.Time + _run.Settings.Rounding(_run.Time);

    /// <summary>Takes the present inputs and states, and says whether the inputs have moved by more than rounding.</summary>
    public bool Read(ReadOnlySpan<double> inputs)
    {
        bool hasMoved = false;
        for (int i = 0; i < inputs.Length; i++)
        {
            bool isNear = Math.Abs(inputs[i] - _inputs[i]) <= SettledShare * Math.Abs(inputs[i]);
            hasMoved |= !isNear && !inputs[i].Equals(_inputs[i]);
            _inputs[i] = inputs[i];
        }

        for (int i = 0; i < _states.Length; i++)
        {
            _states[i] = _run[_addresses[i]];
        }

        return hasMoved;
    }

    /// <summary>Tells the resource what was read, and stores the states. Says whether it answered yes or changed one.</summary>
    public bool Tell(Func<BlockResource, ResourceCall, bool> tell)
    {
        try
        {
            bool answer = tell(Resource, new ResourceCall(_run.Time, _inputs, _states, IsTimeEvent));
            ReadNextEventTime();
            return WriteStates() || answer;
        }
        catch (Exception fault) when (Faults.IsReportable(fault))
        {
            throw Explain(fault);
        }
    }

    public object Save()
    {
        try
        {
            return Resource.Save();
        }
        catch (Exception fault) when (Faults.IsReportable(fault))
        {
            throw Explain(fault);
        }
    }

    public void Restore(object saved)
    {
        try
        {
            Resource.Restore(saved);
            ReadNextEventTime();
        }
        catch (Exception fault) when (Faults.IsReportable(fault))
        {
            throw Explain(fault);
        }
    }

    /// <summary>Disposes the resource, if it has been made. A fault there must not hide the one that ended the run.</summary>
    public void Release()
    {
        try
        {
            _resource?.Dispose();
        }
        catch (Exception fault) when (Faults.IsReportable(fault))
        {
            Warn(Faults.Describe(fault, Block.Placed.Plugin));
        }

        _resource = null;
        NextEventTime = double.PositiveInfinity;
    }

    private BlockResource Create()
    {
        double[] parameters = [.. _parameters.Evaluate(_run.Time, _run.State)];
        return _equations.Declaration.Create(new ResourceContext(Block.Name, parameters, Print, Warn)
        {
            StartTime = _run.Settings.Start,
            RelativeTolerance = _run.Settings.Options.RelativeTolerance,
        });
    }

    private void ReadNextEventTime()
    {
        double time = Resource.NextEventTime;
        NextEventTime = double.IsNaN(time) ? throw new ModelException("the time of its next event is NaN") : time;
    }

    private bool WriteStates()
    {
        bool hasChanged = false;
        for (int i = 0; i < _states.Length; i++)
        {
            if (!double.IsFinite(_states[i]))
            {
                throw new ModelException($"it gave the state '{Expr.Of(_equations.States[i])}' a value that is not finite");
            }

            ref double state = ref _run[_addresses[i]];
            hasChanged |= state != _states[i];
            state = _states[i];
        }

        return hasChanged;
    }

    private void Print(string line) => _options.Log?.WriteLine(line);

    private void Warn(string message) => _options.Warn?.Invoke(Block.Problem(AtPresent(message), severity: Severity.Warning));

    private DiagnosticException Explain(Exception fault) =>
        new([Block.Problem(AtPresent(Faults.Describe(fault, Block.Placed.Plugin)))], fault);

    private string AtPresent(string message) => $"at t = {Faults.Show(_run.Time)}, {message}";
}
