using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>
/// The backward differentiation formulas of orders 1 to 5, at a step that changes only now and then (Shampine and Reichelt,
/// "The MATLAB ODE suite", 1997, section 2). A restart goes back to order 1, as the past says nothing across a jump.
/// </summary>
internal sealed unsafe class Bdf : ImplicitSolver
{
    // The error that steps aim at, in tolerances. The margin below 1 makes rejections rare.
    private const double TargetError = 0.35;
    private const double MaxGrowth = 10;
    private const double MinShrinkFactor = 0.1;

    // A new step length needs new LU factors, so the step is kept while the ideal one is within these multiples of it.
    private const double KeepStepFrom = 0.9;
    private const double KeepStepBelow = 1.2;

    // A step that differs from the last by less than this share still counts as equal to it.
    private const double EqualStepShare = 1e-3;

    // An error above this, in tolerances, straight after a change of step suggests a corner in the solution.
    private const double CornerError = 2;

    // This many steps before a limit are made equal. The slack keeps rounding from adding one to their count.
    private const int EqualisedSteps = 4;
    private const double StepCountSlack = 1e-6;

    private const int StartingErrorOrder = 2;
    private const double NewtonGoal = 0.05;
    private const int MaxNewtonIterations = 4;

    private readonly BackwardDifferences _past;
    private readonly ShiftedLu<double> _factors;
    private readonly AlignedVectors _vectors;
    private readonly double* _point;
    private readonly double* _rates;
    private readonly double* _predictedRates;
    private readonly double* _departure;
    private readonly double* _residual;
    private readonly double* _correction;
    private double _departureSize;
    private int _equalSteps;
    private int _nextOrder;
    private bool _isStarted;

    public Bdf(OdeSystem system, SolverOptions options)
        : base(system, options, StartingErrorOrder, new NewtonMonitor(NewtonGoal, MaxNewtonIterations))
    {
        _past = new BackwardDifferences(system.Size);
        _factors = new LuPlan(Jacobian.Pattern).Create<double>();
        _vectors = new AlignedVectors(6, system.Size);
        _point = _vectors[0];
        _rates = _vectors[1];
        _predictedRates = _vectors[2];
        _departure = _vectors[3];
        _residual = _vectors[4];
        _correction = _vectors[5];
    }

    public override ReadOnlySpan<double> State => _past[0];

    /// <summary>The order of the last step.</summary>
    public int Order => _past.Order;

    protected override ReadOnlySpan<double> LastRates => Span(_rates);

    protected override ReadOnlySpan<double> LastError => Span(_departure);

    public override void Restart(double time, ReadOnlySpan<double> state)
    {
        base.Restart(time, state);
        state.CopyTo(_past[0]);
        _isStarted = false;
    }

    public override void Interpolate(double time, Span<double> state)
    {
        if (!_isStarted)
        {
            State.CopyTo(state);
            return;
        }

        _past.Evaluate(time - Time, _point);
        Span(_point).CopyTo(state);
    }

    protected override bool Prepare(double limit)
    {
        if (_isStarted)
        {
            return true;
        }

        System.Derivatives(Time, State, Span(_rates));
        if (_vectors.FirstNotFinite(_rates) >= 0)
        {
            return false;
        }

        var firstStep = new FirstStep(System, Tolerance, Span(_point), Span(_residual));
        double step = firstStep.Choose(Time, limit, State, LastRates, StartingErrorOrder);
        Control.Step = Math.Min(step, Control.MaxStep);
        _past.Start(LastRates, Control.Step);
        _nextOrder = 1;
        _equalSteps = 0;
        _isStarted = true;
        return true;
    }

    // The last few steps before a limit share the way equally, as a sliver would spoil the differences.
    protected override double PlanEnd(double limit)
    {
        double end = base.PlanEnd(limit);
        double steps = Math.Ceiling((limit - Time) / (end - Time) - StepCountSlack);
        return steps is > 1 and <= EqualisedSteps ? Time + (limit - Time) / steps : end;
    }

    protected override bool Factor(double step) => _factors.Factor(1 / step, Jacobian.Entries);

    protected override NewtonStatus Iterate(double end)
    {
        ApplyOrderAndSpacing(end);
        _past.Predict(_point, _predictedRates);
        Span(_departure).Clear();
        double scaledStep = _past.Spacing / BackwardDifferences.Harmonic[Order];
        if (!EnsureFactors(scaledStep, end, Span(_point)))
        {
            return NewtonStatus.Singular;
        }

        Newton.Begin();
        NewtonStatus status = NewtonStatus.Iterating;
        while (status == NewtonStatus.Iterating)
        {
            System.Derivatives(end, Span(_point), Span(_rates));
            FindResidual(1 / scaledStep);
            _factors.Solve(Span(_residual), Span(_correction));
            status = Newton.Judge(Correct());
        }

        if (status == NewtonStatus.Converged)
        {
            return status;
        }

        if (_vectors.FirstNotFinite(_rates) >= 0)
        {
            return NewtonStatus.NotFinite;
        }

        return OnlyNoiseIsLeft(scaledStep) ? NewtonStatus.Converged : status;
    }

    protected override double EstimateError(double end) => _departureSize / (Order + 1);

    protected override bool Reject(double step, double error)
    {
        // A lower order recovers sooner from a corner in the solution.
        if (Order > 1 && _equalSteps == 0 && error > CornerError)
        {
            _nextOrder = Order - 1;
        }

        return Control.Shrink(Time, step, Math.Max(MinShrinkFactor, Growth(error, Order)));
    }

    protected override void Commit(double end, double error)
    {
        _past.Append(_departure);
        if (++_equalSteps <= Order)
        {
            return;
        }

        // The neighbouring orders cost a pass each, so they are weighed only once in each span of the formula.
        int order = Order;
        double growth = Growth(error, Order);
        if (_equalSteps % (Order + 1) == 0 || _equalSteps == Order + 2)
        {
            double lower = Order > 1 ? GrowthAt(Order - 1) : 0;
            double higher = Order < BackwardDifferences.MaxOrder ? GrowthAt(Order + 1) : 0;
            if (lower > growth)
            {
                order = Order - 1;
                growth = lower;
            }

            if (higher > growth)
            {
                order = Order + 1;
                growth = higher;
            }
        }

        if (order != Order || growth is < KeepStepFrom or >= KeepStepBelow)
        {
            _nextOrder = order;
            Control.Step = Math.Min(growth, MaxGrowth) * _past.Spacing;
        }
    }

    private static double Growth(double error, int order) => Math.Pow(TargetError / error, 1.0 / (order + 1));

    private double GrowthAt(int order) => Growth(_past.Norm(order + 1, Tolerance) / (order + 1), order);

    private Span<double> Span(double* vector) => _vectors.AsSpan(vector);

    // Changes of order and spacing wait until now, as dense output needs the last step's polynomial.
    private void ApplyOrderAndSpacing(double end)
    {
        if (_nextOrder != Order)
        {
            _past.Order = _nextOrder;
            _equalSteps = 0;
        }

        double step = end - Time;
        if (Math.Abs(step - _past.Spacing) > StepControl.Epsilon * (Math.Abs(end) + step))
        {
            _equalSteps = Math.Abs(step - _past.Spacing) > EqualStepShare * step ? 0 : _equalSteps;
            _past.Respace(step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindResidual(double shift)
    {
        for (nint i = 0; i < _vectors.PaddedSize; i += AlignedVectors.Lanes)
        {
            Vector512<double> slope = Vector512.Load(_predictedRates + i) + shift * Vector512.Load(_departure + i);
            (Vector512.Load(_rates + i) - slope).Store(_residual + i);
        }
    }

    // Applies the correction and gives its size; the same pass measures the departure from the prediction.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Correct()
    {
        Tolerance tolerance = Tolerance;
        Vector512<double> largestCorrection = default;
        Vector512<double> largestDeparture = default;
        for (nint i = 0; i < _vectors.PaddedSize; i += AlignedVectors.Lanes)
        {
            Vector512<double> correction = Vector512.Load(_correction + i);
            Vector512<double> departure = Vector512.Load(_departure + i) + correction;
            Vector512<double> point = Vector512.Load(_point + i) + correction;
            departure.Store(_departure + i);
            point.Store(_point + i);

            // The last term is zero, or NaN if the point has overflowed.
            Vector512<double> weight = Vector512<double>.One / tolerance.At(i, point) + (point - point);
            largestCorrection = MaxNorm.Include(largestCorrection, weight * correction);
            largestDeparture = MaxNorm.Include(largestDeparture, weight * departure);
        }

        _departureSize = MaxNorm.Across(largestDeparture);
        return MaxNorm.Across(largestCorrection);
    }

    private bool OnlyNoiseIsLeft(double scaledStep)
    {
        for (int i = 0; i < _vectors.Size; i++)
        {
            if (!NewtonMonitor.IsNoise(_correction[i], scaledStep * _residual[i], _point[i], Tolerance.At(i, _point[i])))
            {
                return false;
            }
        }

        return true;
    }
}
