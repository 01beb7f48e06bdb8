namespace BdHost.Kernel;

/// <summary>What the explicit methods share: the stages of a step, and the dense output that is made from them.</summary>
internal abstract unsafe class RungeKutta : Solver
{
    private readonly StageTerm[] _denseTerms;
    private readonly double* _dense;
    private double* _state;
    private double* _other;
    private double _time;
    private double _stepStart;
    private int _worstState = -1;
    private FirstSlope _firstSlope;
    private DenseStages _denseStages;

    protected RungeKutta(OdeSystem system, Tableau tableau)
    {
        int stages = tableau.Nodes.Length;
        System = system;
        Tableau = tableau;
        Vectors = new AlignedVectors(stages + 4, system.Size);
        Slopes = new StageSums(Vectors, stages);
        _state = Vectors[stages];
        _other = Vectors[stages + 1];
        _dense = Vectors[stages + 2];
        Trial = Vectors[stages + 3];
        _denseTerms = new StageTerm[stages];
    }

    private enum FirstSlope { Unknown, InLastStage, Ready }

    private enum DenseStages { Unknown, Ready, NotFinite }

    public sealed override double Time => _time;

    public sealed override ReadOnlySpan<double> State => Vectors.AsSpan(_state);

    public sealed override int WorstState => _worstState;

    public Tableau Tableau { get; }

    /// <summary>The length of the last step.</summary>
    public double LastStep => _time - _stepStart;

    protected OdeSystem System { get; }

    protected AlignedVectors Vectors { get; }

    protected StageSums Slopes { get; }

    /// <summary>The state at <see cref="Time"/>.</summary>
    protected double* Current => _state;

    /// <summary>Where an attempt leaves its solution. After a commit, this holds the state that the step began at.</summary>
    protected double* Candidate => _other;

    /// <summary>The state at which the latest inner stage was evaluated.</summary>
    protected double* Trial { get; }

    /// <summary>A vector that is free until the next call of <see cref="Interpolate"/>.</summary>
    protected double* Scratch => _dense;

    public override void Restart(double time, ReadOnlySpan<double> state)
    {
        state.CopyTo(Vectors.AsSpan(_state));
        _stepStart = time;
        _time = time;
        _firstSlope = FirstSlope.Unknown;
    }

    public sealed override void Interpolate(double time, Span<double> state)
    {
        double step = LastStep;
        if (time == _time || step == 0)
        {
            State.CopyTo(state);
            return;
        }

        if (_denseStages == DenseStages.Unknown)
        {
            _denseStages = EvaluateDenseStages(step);
        }

        bool cubicOnly = _denseStages == DenseStages.NotFinite;
        Span<StageTerm> terms = cubicOnly ? _denseTerms.AsSpan(0, Tableau.Stages) : _denseTerms;
        Tableau.DenseWeights((time - _stepStart) / step, cubicOnly, terms);
        Slopes.Add(_other, step, terms, _dense);
        Vectors.AsSpan(_dense).CopyTo(state);
    }

    /// <summary>Makes stage 0 the slope at the current point.</summary>
    protected void PrepareFirstSlope()
    {
        if (_firstSlope == FirstSlope.InLastStage)
        {
            Slopes.MakeFirst(Tableau.Stages - 1);
        }
        else if (_firstSlope == FirstSlope.Unknown)
        {
            Evaluate(0, _time, _state);
        }

        _firstSlope = FirstSlope.Ready;
    }

    /// <summary>Fills the stages after the first, and <see cref="Candidate"/>, for a step that ends at a time.</summary>
    protected void EvaluateStages(double end)
    {
        Tableau tableau = Tableau;
        double step = end - _time;
        int inner = tableau.EndsOnNextSlope ? tableau.Stages - 1 : tableau.Stages;
        for (int stage = 1; stage < inner; stage++)
        {
            Slopes.Add(_state, step, tableau.Rows[stage], Trial);
            Evaluate(stage, StageTime(stage, end), Trial);
        }

        Slopes.Add(_state, step, tableau.Weights, _other);
        if (tableau.EndsOnNextSlope)
        {
            Evaluate(inner, end, _other);
        }
    }

    /// <summary>Moves on to <see cref="Candidate"/>.</summary>
    protected void Commit(double end)
    {
        double* start = _state;
        _state = _other;
        _other = start;
        _stepStart = _time;
        _time = end;
        _firstSlope = Tableau.EndsOnNextSlope ? FirstSlope.InLastStage : FirstSlope.Unknown;
        _denseStages = DenseStages.Unknown;
    }

    protected StepOutcome Fail(StepOutcome outcome, int worstState)
    {
        _worstState = worstState;
        _stepStart = _time;
        return outcome;
    }

    /// <summary>Repeats the failed step up to its first slope that is not finite, where the host looks for the cause.</summary>
    protected StepOutcome FailNotFinite(double end)
    {
        for (int stage = 0; stage < Tableau.Stages; stage++)
        {
            Slopes.Add(_state, end - _time, Tableau.Rows[stage], Trial);
            Evaluate(stage, StageTime(stage, end), Trial);
            if (Vectors.FirstNotFinite(Slopes[stage]) is >= 0 and int culprit)
            {
                return Fail(StepOutcome.NotFinite, culprit);
            }
        }

        return Fail(StepOutcome.NotFinite, Vectors.FirstNotFinite(_other));
    }

    private double StageTime(int stage, double end) =>
        Tableau.Nodes[stage] == 1 ? end : _time + Tableau.Nodes[stage] * (end - _time);

    private void Evaluate(int stage, double time, double* state) =>
        System.Derivatives(time, Vectors.AsSpan(state), Vectors.AsSpan(Slopes[stage]));

    private DenseStages EvaluateDenseStages(double step)
    {
        for (int stage = Tableau.Stages; stage < Tableau.Nodes.Length; stage++)
        {
            Slopes.Add(_other, step, Tableau.Rows[stage], _dense);
            Evaluate(stage, _stepStart + Tableau.Nodes[stage] * step, _dense);
            if (Vectors.FirstNotFinite(Slopes[stage]) >= 0)
            {
                return DenseStages.NotFinite;
            }
        }

        return DenseStages.Ready;
    }
}
