using System.Numerics;

namespace BdHost.Kernel;

/// <summary>The implicit Runge-Kutta method Radau IIA of order 5; see <see cref="RadauTableau"/>.</summary>
internal sealed class Radau : ImplicitSolver
{
    private const int ErrorOrder = 4;
    private const int StageCount = 3;
    private const int LastStage = StageCount - 1;
    private const int MaxNewtonIterations = 7;

    // Newton's method may leave at most this error, in tolerances, and is never asked for less than this many rounding errors.
    private const double LoosestNewtonGoal = 0.03;
    private const double RoundingUlps = 10;

    // Corrections that shrink more slowly than this show that the Jacobian is out of date.
    private const double SlowNewtonRate = 0.03;

    // A new step length needs new LU factors, so the step is kept while the ideal one is within these multiples of it.
    private const double KeepStepAbove = 0.93;
    private const double KeepStepBelow = 1.2;

    // Where a cubic through the start and the nodes strays furthest from a smooth curve.
    private const double CheckShare = 0.86;

    private readonly int _size;
    private readonly double[][] _slopes;
    private readonly double[] _point;
    private readonly double[] _residual;
    private readonly double[] _correction;
    private readonly Complex[] _pairResidual;
    private readonly Complex[] _pairCorrection;
    private (ShiftedLu<double> Real, ShiftedLu<Complex> Pair)? _factors;
    private double[] _state;
    private double[] _lastState;
    private double[] _rates;
    private double[] _endRates;
    private double[] _lastEvaluated;

    // Each stage's state less the state at the start: of the step being tried, and of the last one taken.
    private double[][] _increments;
    private double[][] _lastIncrements;
    private double _lastStart;
    private bool _hasRates;

    public Radau(OdeSystem system, SolverOptions options)
        : base(system, options, ErrorOrder,
            new NewtonMonitor(NewtonGoal(Tolerance.For(system, options).Relative), MaxNewtonIterations))
    {
        _size = system.Size;
        double[] Vector() => new double[_size];
        double[][] Stages() => [Vector(), Vector(), Vector()];
        _slopes = Stages();
        _increments = Stages();
        _lastIncrements = Stages();
        _state = Vector();
        _lastState = Vector();
        _rates = Vector();
        _endRates = Vector();
        _point = Vector();
        _residual = Vector();
        _correction = Vector();
        _pairResidual = new Complex[_size];
        _pairCorrection = new Complex[_size];
        _lastEvaluated = _rates;
    }

    public override ReadOnlySpan<double> State => _state;

    protected override ReadOnlySpan<double> LastRates => _lastEvaluated;

    protected override ReadOnlySpan<double> LastError => _correction;

    // Made at first use, since ordering a sparse matrix takes time and the auto solver may need only the Jacobian.
    private (ShiftedLu<double> Real, ShiftedLu<Complex> Pair) Factors => _factors ??= Create(new LuPlan(Jacobian.Pattern));

    public override void Restart(double time, ReadOnlySpan<double> state)
    {
        base.Restart(time, state);
        state.CopyTo(_state);
        _lastStart = time;
        _hasRates = false;
    }

    public override void Interpolate(double time, Span<double> state)
    {
        if (time == Time || _lastStart == Time)
        {
            State.CopyTo(state);
            return;
        }

        Combine(_lastState, RadauTableau.Rise((time - _lastStart) / (Time - _lastStart)), _lastIncrements, state);
    }

    protected override bool Prepare(double limit)
    {
        _hasRates = _hasRates || Evaluate(Time, _state, _rates);
        if (_hasRates && Control.Step == 0)
        {
            Control.Step = new FirstStep(System, Tolerance, _point, _residual).Choose(Time, limit, _state, _rates, ErrorOrder);
        }

        return _hasRates;
    }

    protected override bool Factor(double step) =>
        Factors.Real.Factor(RadauTableau.Real.Eigenvalue.Real / step, Jacobian.Entries)
        && Factors.Pair.Factor(RadauTableau.Pair.Eigenvalue / step, Jacobian.Entries);

    protected override NewtonStatus Iterate(double end)
    {
        double step = end - Time;
        if (!EnsureFactors(step, Time, _state))
        {
            return NewtonStatus.Singular;
        }

        Predict(step);
        Newton.Begin();
        NewtonStatus status = NewtonStatus.Iterating;
        while (status == NewtonStatus.Iterating)
        {
            if (!EvaluateStages(end))
            {
                return NewtonStatus.NotFinite;
            }

            FindResiduals(step);
            Factors.Real.Solve(_residual, _correction);
            Factors.Pair.Solve(_pairResidual, _pairCorrection);
            status = Newton.Judge(Correct());
        }

        return status == NewtonStatus.TooSlow && OnlyNoiseIsLeft(step) ? NewtonStatus.Converged : status;
    }

    /// <summary>
    /// The published estimate is the cubic's defect at the start of the step. On a stiff state that follows a slow input it
    /// allows steps whose ends are right and whose middles are far off, so the defect within the step is bounded too.
    /// </summary>
    protected override double EstimateError(double end)
    {
        double step = end - Time;
        double atStart = ErrorFromDefect(0, _rates, step);
        if (atStart > 1)
        {
            return atStart;
        }

        Combine(_state, RadauTableau.Rise(CheckShare), _increments, _point);
        if (!Evaluate(Time + CheckShare * step, _point, _endRates))
        {
            return double.NaN;
        }

        double error = Math.Max(atStart, ErrorFromDefect(CheckShare, _endRates, step));
        MoveToStage(LastStage);
        return error > 1 || Evaluate(end, _point, _endRates) ? error : double.NaN;
    }

    protected override void Commit(double end, double error)
    {
        _point.CopyTo(_lastState, 0);
        (_state, _lastState) = (_lastState, _state);
        (_rates, _endRates) = (_endRates, _rates);
        (_increments, _lastIncrements) = (_lastIncrements, _increments);
        _lastStart = Time;

        double step = end - Time;
        Control.Accept(step, error);
        if (Newton.Rate is > SlowNewtonRate and < 1)
        {
            RenewJacobian();
        }
        else if (Control.Step > KeepStepAbove * step && Control.Step < KeepStepBelow * step)
        {
            Control.Step = step;
        }
    }

    // The solution is far more accurate than its error estimate, and the iteration must not spoil that.
    private static double NewtonGoal(double relative) =>
        Math.Min(LoosestNewtonGoal, Math.Max(RoundingUlps * StepControl.Epsilon / relative, Math.Sqrt(relative)));

    private static (ShiftedLu<double>, ShiftedLu<Complex>) Create(LuPlan plan) => (plan.Create<double>(), plan.Create<Complex>());

    private static void Combine(double[] start, StageWeights weights, double[][] rises, Span<double> result)
    {
        double[] first = rises[0];
        double[] second = rises[1];
        double[] third = rises[2];
        for (int i = 0; i < start.Length; i++)
        {
            result[i] = start[i] + weights.Of(first[i], second[i], third[i]);
        }
    }

    private bool Evaluate(double time, double[] state, double[] rates)
    {
        _lastEvaluated = rates;
        System.Derivatives(time, state, rates);
        return MaxNorm.FirstNotFinite(rates) < 0;
    }

    // Starts from the last step's cubic, unless that would be carried too far.
    private void Predict(double step)
    {
        double ratio = step / (Time - _lastStart);
        for (int stage = 0; stage < StageCount; stage++)
        {
            Array.Clear(_increments[stage]);
            if (ratio <= 2 * StepRule.MaxGrowth)
            {
                StageWeights weights = RadauTableau.Rise(1 + ratio * RadauTableau.Nodes[stage]);
                Combine(_increments[stage], weights with { Third = weights.Third - 1 }, _lastIncrements, _increments[stage]);
            }
        }
    }

    private void MoveToStage(int stage)
    {
        double[] rise = _increments[stage];
        for (int i = 0; i < _size; i++)
        {
            _point[i] = _state[i] + rise[i];
        }
    }

    private bool EvaluateStages(double end)
    {
        for (int stage = 0; stage < StageCount; stage++)
        {
            MoveToStage(stage);
            if (!Evaluate(stage == LastStage ? end : Time + RadauTableau.Nodes[stage] * (end - Time), _point, _slopes[stage]))
            {
                return false;
            }
        }

        return true;
    }

    private void FindResiduals(double step)
    {
        StageWeights[] slopes = RadauTableau.NodeSlopes;
        RadauTableau.Mode real = RadauTableau.Real;
        RadauTableau.Mode pair = RadauTableau.Pair;
        double perStep = 1 / step;
        for (int i = 0; i < _size; i++)
        {
            double first = _increments[0][i];
            double second = _increments[1][i];
            double third = _increments[2][i];
            double a = _slopes[0][i] - perStep * slopes[0].Of(first, second, third);
            double b = _slopes[1][i] - perStep * slopes[1].Of(first, second, third);
            double c = _slopes[2][i] - perStep * slopes[2].Of(first, second, third);
            _residual[i] = real.LeftReal.Of(a, b, c);
            _pairResidual[i] = new Complex(pair.LeftReal.Of(a, b, c), pair.LeftImaginary.Of(a, b, c));
        }
    }

    // Applies the corrections to the stages, and returns their size. Each state's largest change is left in _correction.
    private double Correct()
    {
        RadauTableau.Mode real = RadauTableau.Real;
        RadauTableau.Mode pair = RadauTableau.Pair;
        double size = 0;
        for (int i = 0; i < _size; i++)
        {
            double single = _correction[i];
            Complex twice = 2 * _pairCorrection[i];
            double largest = 0;
            for (int stage = 0; stage < StageCount; stage++)
            {
                double change = real.RightReal[stage] * single
                    + pair.RightReal[stage] * twice.Real - pair.RightImaginary[stage] * twice.Imaginary;
                _increments[stage][i] += change;
                largest = MaxNorm.Include(largest, change);
            }

            _correction[i] = largest;
            size = MaxNorm.Include(size, largest / Allowed(i));
        }

        return size;
    }

    private bool OnlyNoiseIsLeft(double step)
    {
        for (int i = 0; i < _size; i++)
        {
            double residual = RadauTableau.Real.RightReal.Third * _residual[i];
            if (!NewtonMonitor.IsNoise(_correction[i], step * residual, _state[i], Tolerance.At(i, _state[i])))
            {
                return false;
            }
        }

        return true;
    }

    // The real factors turn a defect into the error that it causes, whether the state is stiff or not.
    private double ErrorFromDefect(double share, double[] rates, double step)
    {
        StageWeights slope = RadauTableau.Slope(share);
        Combine(rates, new(-slope.First / step, -slope.Second / step, -slope.Third / step), _increments, _residual);
        Factors.Real.Solve(_residual, _correction);
        double error = 0;
        for (int i = 0; i < _size; i++)
        {
            error = MaxNorm.Include(error, _correction[i] / Allowed(i));
        }

        return double.IsFinite(error) ? error : double.MaxValue;
    }

    private double Allowed(int i) =>
        Tolerance.At(i, Scalars.Max(Math.Abs(_state[i]), Math.Abs(_state[i] + _increments[LastStage][i])));
}
