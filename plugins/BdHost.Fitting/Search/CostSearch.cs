using MathNet.Numerics.LinearAlgebra;

namespace BdHost.Fitting;

/// <summary>
/// Minimises one cell within bounds, by BFGS on the unknowns that no bound holds (Nocedal and Wright, Numerical Optimization,
/// sections 6.1 and 16.7). Math.NET's own minimisers cannot step back from a trial that fails.
/// </summary>
internal sealed class CostSearch : ISearch
{
    /// <summary>The length of a first step, as a share of the unknowns' sizes.</summary>
    private const double FirstStep = 0.1;

    // What the line search multiplies a step by, after a trial that is worse and after one that is still improving.
    private const double Shortening = 0.25;
    private const double Lengthening = 2;

    /// <summary>A trial that fails even when it has been shortened to this shows a point on the edge of failure.</summary>
    private const double FailureEdgeLength = 1e-4;

    private const int MaxTrials = 30;

    /// <summary>A fall of less than this share of the solver's error is no progress.</summary>
    private const double MinFall = 1e-3;

    /// <summary>An unknown that has grown by this factor is probably on its way to infinity.</summary>
    private const double Runaway = 1e4;

    private readonly Trials _trials;
    private readonly Slopes _slopes;
    private readonly Unknowns _unknowns;
    private Vector<double> _gradient;

    /// <summary>The estimate of the second derivatives, in units of <see cref="_sizes"/>; null before the first step.</summary>
    private Matrix<double>? _hessian;
    private Vector<double> _sizes;

    public CostSearch(Trials trials, Slopes slopes)
    {
        _trials = trials;
        _slopes = slopes;
        _unknowns = trials.Unknowns;
        Point = _unknowns.Start;
        Cost = trials.AtStart[0];
        _gradient = CreateVector.DenseOfArray(slopes.At(Point));
        _sizes = Sizes();
    }

    public double[] Point { get; private set; }

    public double Cost { get; private set; }

    /// <summary>Whether the way down from the best point leads at once to runs that fail.</summary>
    public bool IsBlocked { get; private set; }

    /// <summary>
    /// Tries the quasi-Newton step; then steepest descent, with the Hessian forgotten; and last each unknown alone, which may be
    /// the only way down at a corner of the cost.
    /// </summary>
    public bool Step()
    {
        IsBlocked = false;
        if (_hessian is not null && Move(QuasiNewtonStep()))
        {
            return true;
        }

        _hessian = null;
        _sizes = Sizes();
        Vector<double> downhill = CreateVector.Dense(Point.Length, j => IsStoppedByBound(j) ? 0 : -_gradient[j] * _sizes[j]);
        bool MoveAlone(int j) => Move(CreateVector.Dense(Point.Length, k => k == j ? FirstStep * Math.Sign(downhill[j]) : 0));
        return Move(FirstStep * downhill.Normalize(2)) || Enumerable.Range(0, Point.Length).Any(MoveAlone);
    }

    public IEnumerable<string> Warnings()
    {
        foreach ((int j, Unknown unknown) in _unknowns.Index().Where(one => !one.Item.IsOnBound(Point[one.Index])))
        {
            if (_gradient[j] == 0 && Point[j] == unknown.Start)
            {
                yield return $"a small change of {unknown.Name} has no effect on the cost, so it has stayed where it was";
            }
            else if (unknown.Start != 0 && Math.Abs(Point[j]) > Runaway * Math.Abs(unknown.Start))
            {
                yield return $"{unknown.Name} has grown from {(Expr)unknown.Start} to {FitReport.Show(Point[j])}; if the "
                    + "cost falls for as long as it grows, give it a bound, or add a cost of effort";
            }
        }
    }

    private bool IsStoppedByBound(int j) => _gradient[j] > 0 ? Point[j] <= _unknowns[j].Lower : Point[j] >= _unknowns[j].Upper;

    /// <summary>Each unknown's own size; or at zero, the change that would matter to the cost.</summary>
    private Vector<double> Sizes() => CreateVector.Dense(Point.Length, j =>
    {
        if (Point[j] != 0)
        {
            return Math.Abs(Point[j]);
        }

        double change = Math.Abs(Cost / _gradient[j]);
        return double.IsNormal(change) ? change : 1;
    });

    private Vector<double> QuasiNewtonStep()
    {
        // An unknown that a bound stops gets a row and a column of the identity, and so no step.
        double Entry(int i, int j, double entry) => IsStoppedByBound(i) || IsStoppedByBound(j) ? (i == j ? 1 : 0) : entry;
        Matrix<double> free = _hessian!.MapIndexed(Entry, Zeros.Include);
        return free.Solve(CreateVector.Dense(Point.Length, j => IsStoppedByBound(j) ? 0 : -_gradient[j] * _sizes[j]));
    }

    /// <summary>Goes along a step, shortened until the cost falls, or lengthened for as long as it goes on falling.</summary>
    private bool Move(Vector<double> step)
    {
        double least = MinFall * _slopes.Noise * Math.Abs(Cost);
        double predictedFall = -step.PointwiseMultiply(_sizes).DotProduct(_gradient);
        (double[] Point, double Cost)? best = null;
        double length = 1;
        bool hasFailed = false;
        for (int trial = 0; trial < MaxTrials && length * predictedFall > least && double.IsFinite(predictedFall); trial++)
        {
            double[] point = [.. _unknowns.Select((unknown, j) => unknown.Clamp(Point[j] + length * step[j] * _sizes[j]))];
            double cost = _trials.Try(point)?[0] ?? double.PositiveInfinity;
            hasFailed |= double.IsInfinity(cost) && length < FailureEdgeLength;
            bool isBetter = cost < (best?.Cost ?? Cost) - least;
            best = isBetter ? (point, cost) : best;

            // At a parabola's minimum the cost has fallen by half of what the slope predicts. Far more means that it lies
            // further.
            bool isStillFalling = isBetter && length >= 1 && Cost - cost > (1 - Shortening) * length * predictedFall;
            if (best is not null && !isStillFalling)
            {
                break;
            }

            length *= isBetter ? Lengthening : Shortening;
        }

        if (best is var (reached, lower))
        {
            Accept(reached, lower);
        }

        IsBlocked |= hasFailed;
        return best is not null;
    }

    private void Accept(double[] point, double cost)
    {
        Vector<double> gradient = CreateVector.DenseOfArray(_slopes.At(point));
        Vector<double> moved = CreateVector.Dense(point.Length, j => (point[j] - Point[j]) / _sizes[j]);
        Vector<double> gradientChange = (gradient - _gradient).PointwiseMultiply(_sizes);
        Point = point;
        Cost = cost;
        _gradient = gradient;

        // Where the cost curves downwards, the update would spoil the estimate.
        double curvature = moved.DotProduct(gradientChange);
        if (curvature > 0)
        {
            _hessian ??= CreateMatrix.DenseDiagonal(point.Length, curvature / moved.DotProduct(moved));
            Vector<double> expected = _hessian * moved;
            _hessian += gradientChange.OuterProduct(gradientChange) / curvature
                - expected.OuterProduct(expected) / moved.DotProduct(expected);
        }
    }
}
