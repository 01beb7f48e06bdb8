namespace BdHost;

/// <summary>
/// Minimises a sum of squares within bounds, a step at a time: <c>Start(point)</c>, and then <c>Step()</c> until that gives false
/// or the error is small enough. Where several steps are equally good it takes the shortest. It allocates nothing once it is
/// made, and serves one thread.
/// </summary>
/// <remarks>
/// A trust region, as in Moré, The Levenberg-Marquardt algorithm: implementation and theory (1978). A trial that climbs the side
/// of a curved valley is first brought back down with the same slopes (Fletcher, Second order corrections for
/// non-differentiable optimization, 1982).
/// </remarks>
public sealed class LevenbergMarquardt
{
    // A trial's gain is the fall in the sum of squares, as a share of the fall that the slopes promised.
    private const double AcceptedGain = 1e-4;
    private const double PoorGain = 0.25;
    private const double GoodGain = 0.75;

    // A gain this near to one shows that the residuals are nearly linear.
    private const double NearlyLinear = 0.01;

    // What the radius becomes, as a multiple of the length of the last trial.
    private const double AfterFailure = 0.1;
    private const double AfterPoorGain = 0.4;
    private const double AfterGoodGain = 2;
    private const double AfterLinearGain = 10;

    // A first step much shorter than this share of the error would be lost in the residuals' own noise.
    private const double MinFirstEffect = 1e-3;
    private const double LongestCorrection = 0.5;

    private readonly LeastSquaresProblem _problem;
    private readonly DampedLeastSquares _linear;
    private readonly double[] _largestSlopes;
    private readonly double[] _units;
    private readonly bool[] _isPinned;

    // The step is in those units, and the change is the same step in the problem's.
    private readonly double[] _step;
    private readonly double[] _change;
    private readonly double[] _corrected;
    private readonly double[] _projected;
    private readonly double[] _projectedTrial;
    private readonly double[] _predicted;
    private Evaluation _best;
    private Evaluation _trial;
    private Evaluation _spare;
    private double _radius;
    private double _damping;

    /// <summary>Makes the working memory for a problem.</summary>
    public LevenbergMarquardt(LeastSquaresProblem problem)
    {
        int count = problem.UnknownCount;
        _problem = problem;
        _linear = new DampedLeastSquares(problem.ResidualCount, count);
        _largestSlopes = new double[count];
        _units = new double[count];
        _isPinned = new bool[count];
        _step = new double[count];
        _change = new double[count];
        _corrected = new double[count];
        _projected = new double[count];
        _projectedTrial = new double[count];
        _predicted = new double[count];
        _best = new Evaluation(problem);
        _trial = new Evaluation(problem);
        _spare = new Evaluation(problem);
    }

    /// <summary>The least value of each unknown, or null for none. The problem is never evaluated out of bounds.</summary>
    public IReadOnlyList<double>? Lower { get; init; }

    /// <summary>The greatest value of each unknown, or null for none.</summary>
    public IReadOnlyList<double>? Upper { get; init; }

    /// <summary>
    /// A sizeable change of each unknown. Steps are measured in these, and the first is about one long. If it is null,
    /// each unknown is measured by the largest effect that it has had on the residuals, so that its units do not matter.
    /// </summary>
    public IReadOnlyList<double>? Scales { get; init; }

    /// <summary>No trial is made that promises to remove less than this share of the sum of squares.</summary>
    public double Tolerance { get; init; } = 1e-15;

    /// <summary>The best point so far.</summary>
    public ReadOnlySpan<double> Point => _best.Point;

    /// <summary>The residuals there.</summary>
    public ReadOnlySpan<double> Residuals => _best.Residuals;

    /// <summary>The root of the sum of their squares, or infinity if one is not finite.</summary>
    public double ResidualNorm => _best.Error;

    /// <summary>Begins afresh at a point, moved within the bounds. False if the residuals are not finite there.</summary>
    /// <exception cref="ArgumentException">The point, the bounds or the scales do not suit the problem.</exception>
    public bool Start(ReadOnlySpan<double> point)
    {
        int count = _step.Length;
        if (point.Length != _best.Point.Length || (Lower?.Count ?? count) != count || (Upper?.Count ?? count) != count
            || (Scales?.Count ?? count) != count)
        {
            throw new ArgumentException("The point, the bounds and the scales must each have one number for each unknown.");
        }

        point.CopyTo(_best.Point);
        for (int j = 0; j < count && HasBounds; j++)
        {
            _best.Point[j] = Math.Clamp(point[j], LowerOf(j), UpperOf(j));
        }

        Array.Clear(_largestSlopes);
        _radius = double.NaN;
        Evaluate(_best);
        return double.IsFinite(ResidualNorm);
    }

    /// <summary>Moves to a point with a smaller error. False if none can be found, as at a minimum.</summary>
    public bool Step()
    {
        if (ResidualNorm is 0 or double.PositiveInfinity || !Linearise())
        {
            return false;
        }

        while (true)
        {
            bool isCut = ChooseStep();
            double promised = PredictedFall();
            double length = Vectors.Norm(_step);
            if (isCut && !(promised > Tolerance) && _radius > 0)
            {
                // A shorter step is nearer to the steepest descent, which no bound is in the way of.
                _radius = AfterFailure * Math.Min(_radius, length);
                continue;
            }

            if (!(promised > Tolerance) || !TryMove(_step, _trial))
            {
                return false;
            }

            Correct(promised);
            double gain = Fall(_trial) / promised;
            _radius = gain switch
            {
                < -1 => AfterFailure * Math.Min(_radius, length),
                < PoorGain => AfterPoorGain * Math.Min(_radius, length),
                < GoodGain => _radius,
                _ => Math.Max(_radius, (Math.Abs(gain - 1) < NearlyLinear ? AfterLinearGain : AfterGoodGain) * length),
            };
            if (gain > AcceptedGain)
            {
                (_best, _trial) = (_trial, _best);
                return true;
            }
        }
    }

    private bool HasBounds => Lower is not null || Upper is not null;

    private double LowerOf(int unknown) => Lower?[unknown] ?? double.NegativeInfinity;

    private double UpperOf(int unknown) => Upper?[unknown] ?? double.PositiveInfinity;

    /// <summary>The share of the sum of squares that a trial removes.</summary>
    private double Fall(Evaluation trial) => (1 - trial.Error / ResidualNorm) * (1 + trial.Error / ResidualNorm);

    private void Evaluate(Evaluation at)
    {
        at.Error = double.PositiveInfinity;
        _problem.ComputeResiduals(at.Point, at.Residuals);
        double norm = Vectors.Norm(at.Residuals);
        at.Error = double.IsNaN(norm) ? double.PositiveInfinity : norm;
    }

    /// <summary>Factors the slopes at the best point. False if no unknown that is free to move has any.</summary>
    private bool Linearise()
    {
        _problem.ComputeJacobian(Point, _linear.Matrix);
        double steepest = 0;
        for (int j = 0; j < _units.Length; j++)
        {
            double slope = Vectors.Norm(_linear.Column(j));
            _largestSlopes[j] = Math.Max(_largestSlopes[j], double.IsNormal(slope) ? slope : 0);
            _units[j] = double.IsNormal(slope) && !IsStoppedByBound(j) ? Scales?[j] ?? 1 / _largestSlopes[j] : 0;
            steepest = _units[j] > 0 ? Math.Max(steepest, slope * _units[j]) : steepest;
        }

        _linear.Factor(_units);
        if (_linear.Rank == 0)
        {
            return false;
        }

        _linear.Project(Residuals, _projected);
        _radius = double.IsNaN(_radius) ? Math.Max(FirstRadius(), MinFirstEffect * ResidualNorm / steepest) : _radius;
        return true;
    }

    /// <summary>Whether an unknown is on a bound, and the way down leads out of it.</summary>
    private bool IsStoppedByBound(int unknown)
    {
        bool isLowest = Lower is not null && Point[unknown] <= Lower[unknown];
        bool isHighest = Upper is not null && Point[unknown] >= Upper[unknown];
        if (!isLowest && !isHighest)
        {
            return false;
        }

        double uphill = 0;
        Span<double> slopes = _linear.Column(unknown);
        for (int i = 0; i < slopes.Length; i++)
        {
            uphill += slopes[i] * (Residuals[i] / ResidualNorm);
        }

        return (isLowest && uphill >= 0) || (isHighest && uphill <= 0);
    }

    /// <summary>The size of the start itself, since a longer first step can land on a plateau.</summary>
    private double FirstRadius()
    {
        if (Scales is not null)
        {
            return 1;
        }

        for (int j = 0; j < _step.Length; j++)
        {
            _step[j] = Point.Length == _step.Length ? Point[j] * _largestSlopes[j] : 0;
        }

        return Vectors.Norm(_step) is var size and > 0 ? size : ResidualNorm;
    }

    /// <summary>Pins unknowns to the bounds that they would pass, and solves for the rest again. True if any is pinned.</summary>
    private bool ChooseStep()
    {
        Array.Clear(_isPinned);
        bool hasPinned = true;
        while (hasPinned)
        {
            _damping = _linear.SolveWithin(_projected, _radius, _isPinned, _step);
            hasPinned = false;
            for (int j = 0; j < _step.Length && HasBounds; j++)
            {
                double reached = Point[j] + _step[j] * _units[j];
                if (!_isPinned[j] && (reached < LowerOf(j) || reached > UpperOf(j)))
                {
                    _step[j] = (Math.Clamp(reached, LowerOf(j), UpperOf(j)) - Point[j]) / _units[j];
                    _isPinned[j] = true;
                    hasPinned = true;
                }
            }
        }

        return _isPinned.AsSpan().Contains(true);
    }

    /// <summary>The share of the sum of squares that the step would remove if the residuals were linear.</summary>
    private double PredictedFall()
    {
        _linear.Predict(_step, _predicted);
        double promise = 0;
        for (int k = 0; k < _linear.Rank; k++)
        {
            promise -= _predicted[k] / ResidualNorm * ((2 * _projected[k] + _predicted[k]) / ResidualNorm);
        }

        return promise;
    }

    /// <summary>Evaluates the problem after a step. False if the step is lost in rounding.</summary>
    private bool TryMove(ReadOnlySpan<double> step, Evaluation to)
    {
        for (int j = 0; j < step.Length; j++)
        {
            _change[j] = step[j] * _units[j];
        }

        _problem.Move(Point, _change, to.Point);
        for (int j = 0; j < step.Length && HasBounds; j++)
        {
            // A pinned unknown lands on its bound exactly, or it would not be seen to be there.
            to.Point[j] = _isPinned[j] && step[j] != 0
                ? (step[j] < 0 ? LowerOf(j) : UpperOf(j))
                : Math.Clamp(to.Point[j], LowerOf(j), UpperOf(j));
        }

        if (Point.SequenceEqual(to.Point))
        {
            return false;
        }

        Evaluate(to);
        return true;
    }

    /// <summary>Solves for the step again, from the residuals that the trial found, for as long as that helps much.</summary>
    private void Correct(double promised)
    {
        double before = double.PositiveInfinity;
        while (_trial.Error < before / 2 && Fall(_trial) < GoodGain * promised)
        {
            before = _trial.Error;
            _linear.Project(_trial.Residuals, _projectedTrial);
            _linear.Predict(_step, _predicted);
            MatrixProduct.AddScaled(_projectedTrial, -1, _predicted);
            _step.CopyTo(_corrected, 0);
            _linear.Solve(_projectedTrial, _damping, _isPinned, _corrected);
            _corrected.CopyTo(_change, 0);
            MatrixProduct.AddScaled(_change, -1, _step);
            if (Vectors.Norm(_change) < LongestCorrection * Vectors.Norm(_step) && TryMove(_corrected, _spare)
                && _spare.Error < _trial.Error)
            {
                (_trial, _spare) = (_spare, _trial);
                _corrected.CopyTo(_step, 0);
            }
        }
    }

    private sealed class Evaluation(LeastSquaresProblem problem)
    {
        public double[] Point { get; } = new double[problem.PointSize];

        public double[] Residuals { get; } = new double[problem.ResidualCount];

        public double Error { get; set; } = double.PositiveInfinity;
    }
}
