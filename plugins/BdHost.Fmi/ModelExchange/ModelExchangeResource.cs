namespace BdHost.Fmi;

/// <summary>An instance for Model Exchange. This part answers queries at the solver's points.</summary>
internal sealed partial class ModelExchangeResource : FmuResource
{
    // Far above what the time loop takes for one instant, and far below any step.
    private const double RoundingShare = 1e-12;

    private readonly ModelExchangeLayout _layout;

    // The point that the instance is at, so that only what has changed is set.
    private readonly double[] _states;
    private readonly double[] _inputs;
    private double _time;
    private bool _isPointKnown;

    private Mode _mode = Mode.Initialization;
    private bool _hasDiscarded;
    private double[] _seed = [];

    public ModelExchangeResource(FmuSetup setup, FmuInputs inputs, ModelExchangeLayout layout, ResourceContext context)
        : base(setup, inputs, context)
    {
        _layout = layout;
        _states = new double[layout.States.Count];
        _inputs = Given[ContinuousPart];
        _acceptedStates = new double[layout.States.Count];
        _indicators = new double[layout.Indicators.Count];
        _wasAbove = new bool[layout.Indicators.Count];
        _reached = context.StartTime;
    }

    private enum Mode
    {
        /// <summary>Only inputs may be set: the FMU is still working out its states.</summary>
        Initialization,
        ContinuousTime,

        /// <summary>The FMU has asked to end the run, and is only read.</summary>
        Ended,
    }

    /// <summary>Gives NaN where the FMU has no answer, so that the solver tries a shorter step.</summary>
    public void Evaluate(Query query, ReadOnlySpan<double> point, Span<double> results)
    {
        if (_mode == Mode.Initialization && query.Kind != QueryKind.Variables)
        {
            results.Clear();
            return;
        }

        try
        {
            if (TryMoveTo(query, point))
            {
                Read(query, results);
                return;
            }
        }
        catch (DiscardedException discarded)
        {
            NoteDiscard(discarded);
        }

        results.Fill(double.NaN);
    }

    /// <summary>Asks the FMU for the slopes by one state or input, if it offers them.</summary>
    public bool TryGetSlopes(Query query, ReadOnlySpan<double> point, VariableSet.Element known, Span<double> slopes)
    {
        if (!Setup.Kind.HasDirectionalDerivatives || !query.AreUnknowns || _mode != Mode.ContinuousTime
            || known.Variable.Type != VariableType.Float64)
        {
            return false;
        }

        _seed = _seed.Length >= known.Whole.Count ? _seed : new double[known.Whole.Count];
        Span<double> seed = _seed.AsSpan(0, known.Whole.Count);
        seed.Clear();
        seed[known.Index] = 1;
        try
        {
            if (!TryMoveTo(query, point))
            {
                return false;
            }

            // Some FMUs take the slopes wherever they last computed values, which they do only when asked for some.
            Read(query, slopes);
            Instance.GetDirectionalDerivative(query.Variables.Groups[0].References, known.Variable.Reference, seed, slopes);
            return true;
        }
        catch (DiscardedException discarded)
        {
            NoteDiscard(discarded);
            return false;
        }
    }

    private void NoteDiscard(DiscardedException discarded)
    {
        _isPointKnown = false;
        if (!_hasDiscarded)
        {
            _hasDiscarded = true;
            Context.Warn($"{discarded.Message}; the solver will try other points");
        }
    }

    private void Read(Query query, Span<double> results)
    {
        switch (query.Kind)
        {
            case QueryKind.Derivatives:
                Instance.GetDerivatives(results);
                break;
            case QueryKind.Indicators:
                Instance.GetIndicators(results);
                break;
            default:
                Instance.Get(query.Variables, results);
                break;
        }
    }

    /// <summary>Inputs that the query does not read stay as they are.</summary>
    private bool TryMoveTo(Query query, ReadOnlySpan<double> point)
    {
        foreach (double value in point)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        ReadOnlySpan<double> inputs = point[(1 + _states.Length)..];
        bool haveInputsMoved = false;
        for (int i = 0; i < inputs.Length; i++)
        {
            haveInputsMoved |= _inputs[query.Inputs[i]] != inputs[i];
            _inputs[query.Inputs[i]] = inputs[i];
        }

        MoveTo(point[0], point.Slice(1, _states.Length), haveInputsMoved);
        return true;
    }

    private void MoveTo(double time, ReadOnlySpan<double> states, bool haveInputsMoved)
    {
        // Rows and the run itself may be a rounding behind the last step or event, and the FMU must not see time go back.
        bool isRounding = _reached - time <= RoundingShare * Math.Max(Math.Abs(time), Math.Abs(Context.StartTime));
        time = isRounding ? Math.Max(time, _reached) : time;
        if (_mode == Mode.ContinuousTime && (!_isPointKnown || time != _time))
        {
            Instance.SetTime(_time = time);
        }

        if (_mode == Mode.ContinuousTime && (!_isPointKnown || !states.SequenceEqual(_states)))
        {
            states.CopyTo(_states);
            Instance.SetStates(_states);
        }

        if (_mode != Mode.Ended && (!_isPointKnown || haveInputsMoved))
        {
            Instance.Set(Inputs.Continuous, _inputs);
        }

        _isPointKnown = true;
    }

    private void MoveTo(double time, ReadOnlySpan<double> states, ReadOnlySpan<double> inputs)
    {
        bool haveInputsMoved = !inputs.SequenceEqual(_inputs);
        inputs.CopyTo(_inputs);
        MoveTo(time, states, haveInputsMoved);
    }
}
